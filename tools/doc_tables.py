"""Generated tables in docs/approximations.md. Each follows a comment that holds its name."""

import argparse
import math
import re
from collections.abc import Callable, Mapping
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "approximations.md"
# A smaller error than this is the rounding of an exact result.
_ROUNDING = 1e-10


def figure(error: float) -> str:
    """Two significant digits, or a dash where the method has no answer."""
    if math.isnan(error):
        return "–"
    if error < _ROUNDING:
        return "0"
    return f"{error:#.2g}" if error >= 1e-3 else f"{error:.1e}".replace("e-0", "e-")


def rounded(value: float, digits: int) -> str:
    """So many significant digits, or a dash."""
    text = f"{float(f'{value:.{digits}g}'):g}"
    return re.sub(r"e\+?(-?)0?", r"e\1", text).replace("nan", "–")


def markdown(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def locate(name: str, page: str) -> re.Match[str]:
    """Find the named table. The match's first group holds it, after a blank line."""
    match = re.search(rf"<!-- generated: {name} -->\n((?:\n(?:\|.*\n)+)?)", page)
    if match is None:
        raise LookupError(f"{PAGE.name} has no place for the table {name!r}")
    return match


def publish(description: str, tables: Mapping[str, Callable[[], str]]) -> None:
    """Be the command line of a script that makes `tables`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--write", action="store_true", help=f"update {PAGE.name}")
    write = parser.parse_args().write
    for name, make in tables.items():
        table = make()
        print(f"{name}\n\n{table}", flush=True)
        if write:
            page = PAGE.read_text("utf-8")
            start, end = locate(name, page).span(1)
            PAGE.write_text(f"{page[:start]}\n{table}{page[end:]}", "utf-8")
