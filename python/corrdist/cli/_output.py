"""What a command found, and its text, CSV and JSON forms."""

import csv
import io
import json
import math
from dataclasses import dataclass, field
from typing import Any

Row = dict[str, Any]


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
    if isinstance(value, int) or (value.is_integer() and abs(value) < 10**digits):
        return str(int(value))
    text = f"{value:#.{digits}g}"
    return repr(value) if abs(float(text)) == 1 else text


def _for_json(value: Any) -> Any:
    """JSON has no infinity or NaN, so those become the strings that float parsers accept."""
    return json.dumps(value) if isinstance(value, float) and not math.isfinite(value) else value
