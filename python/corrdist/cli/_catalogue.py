"""``corrdist methods`` and ``corrdist reproduce``: the published methods and their tables."""

import argparse
import math
from collections import Counter

from .._text.tables import aligned
from ._methods import APPROXIMATED, LEGACY_ROUTINES, legacy_options
from ._names import choose
from ._output import Report
from ._parsing import Commands

_STATUSES = ("ok", "misprint", "mismatch")


def register(commands: Commands) -> None:
    commands.command("methods", "list what --method and --option accept", ["methods"], _methods)
    parser = commands.command(
        "reproduce",
        "recompute the published tables; the status is 1 on a mismatch",
        ["reproduce", "reproduce ashby_1968_table2"],
        _reproduce,
    )
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help="show these cell by cell (default: count all)"
    )


def _methods(arguments: argparse.Namespace) -> Report:
    from .. import approx

    constants = " ".join(f"{name}={value}" for name, value in legacy_options("sqmcq").items())
    entries = [
        (law, "legacy", " ".join(verbs), constants, "AS 260 and AS 261")
        for law, verbs in LEGACY_ROUTINES.items()
    ]
    for law in APPROXIMATED:
        for name, method in approx.methods(law).items():
            verbs = " ".join(method.verbs).replace("confidence_", "")
            choices = [f"{key}={'|'.join(map(str, c))}" for key, c in method.options.items()]
            entries.append((law, name, verbs, " ".join(choices), method.summary))
    heads = ("law", "method", "verbs", "options", "summary")
    paragraphs = [
        f"{law} --method {name}: {summary}\n    {verbs}" + (options and f"; --option {options}")
        for law, name, verbs, options, summary in entries
    ]
    return Report([dict(zip(heads, e, strict=True)) for e in entries], "\n".join(paragraphs))


def _reproduce(arguments: argparse.Namespace) -> Report:
    from .. import approx

    known = approx.tables()
    names = [choose("TABLE", name, known, "corrdist reproduce") for name in arguments.tables]
    tables = [approx.reproduce(name) for name in names or known]

    report, summary = Report(), [["table", *_STATUSES]]
    for table in tables:
        counts = Counter[str](cell.status for cell in table.cells)
        summary.append([table.name, *(str(counts[status]) for status in _STATUSES)])
        if table.mismatches:
            report.failures.append(f"{counts['mismatch']} cells of {table.name} do not match")
        report.rows += [
            {
                "table": table.name,
                "inputs": " ".join(f"{name}={value:g}" for name, value in cell.inputs.items()),
                "quantity": cell.quantity,
                "printed": cell.printed,
                "recomputed": None if math.isnan(cell.recomputed) else cell.recomputed,
                "status": cell.status,
                "note": cell.note,
            }
            for cell in table.cells
        ]
    in_full = "\n\n".join(map(str, tables))
    report.text = in_full if arguments.tables else aligned(summary, flush_left=True)
    return report
