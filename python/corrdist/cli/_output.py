"""What a command found, and its text, CSV and JSON forms."""

import csv
import io
import json
import math
import sys
from collections.abc import Iterable, Sized
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any

Row = dict[str, Any]

# A report is held in memory, since the widths of its columns depend on all of it.
MOST_ROWS = 1_000_000
# A computed logarithm has about this many correct digits, and its whole part uses some of them.
_DIGITS_OF_A_LOG = 13


class WithLog(float):
    """A result that has underflowed or overflowed. Text shows it from its natural logarithm."""

    log: float

    @classmethod
    def of(cls, value: float, log: float) -> float:
        if not math.isfinite(log):
            return value
        result = cls(value)
        result.log = log
        return result


def is_out_of_range(value: float | None) -> bool:
    return value is not None and not sys.float_info.min <= value < math.inf


def require_small_grid(axes: Iterable[Sized]) -> None:
    if (rows := math.prod(map(len, axes))) > MOST_ROWS:
        raise ValueError(
            f"these values make {rows:,} combinations, and the limit is {MOST_ROWS:,}; "
            "give fewer at a time, or pass arrays to the function in Python"
        )


@dataclass
class Report:
    """A command's rows, in which None stands for no answer, and the same as readable text."""

    rows: list[Row] = field(default_factory=list)
    text: str = ""
    warnings: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def render(report: Report, form: str) -> str:
    if form == "json":
        rows = [{name: _for_json(value) for name, value in row.items()} for row in report.rows]
        return "[" + ",\n ".join(json.dumps(row, allow_nan=False) for row in rows) + "]\n"
    if form == "csv" and report.rows:
        names = dict.fromkeys(name for row in report.rows for name in row)
        file = io.StringIO()
        writer = csv.DictWriter(file, list(names), lineterminator="\n")
        writer.writeheader()
        writer.writerows(report.rows)
        return file.getvalue()
    return f"{report.text}\n" if report.text and form == "text" else ""


def readable(value: float | None, digits: int = 10) -> str:
    """Round a result, but never up to ±1."""
    if value is None:
        return "no answer"
    if isinstance(value, WithLog):
        known = _DIGITS_OF_A_LOG - math.ceil(math.log10(abs(value.log)))
        context = Context(max(min(digits, known), 1), Emin=MIN_EMIN, Emax=MAX_EMAX)
        return f"{context.exp(Decimal(value.log)):e}"
    if isinstance(value, int) or (value.is_integer() and abs(value) < 10**digits):
        return str(int(value))
    text = f"{value:#.{digits}g}"
    return repr(value) if abs(float(text)) == 1 else text


def _for_json(value: Any) -> Any:
    """JSON has no infinity or NaN, so those become the strings that float parsers accept."""
    return json.dumps(value) if isinstance(value, float) and not math.isfinite(value) else value
