"""A row of results for each combination of the values that a command was given."""

import argparse
import inspect
import itertools
from collections.abc import Mapping, Sequence

from .._text.tables import aligned
from ._arguments import add_option
from ._methods import Solver
from ._output import Report, Row, readable, require_small_grid
from ._parsing import Parser

# Scripts read the columns of CSV by position, so a new option adds none until it is used.
_SHOWN_IF_GIVEN = ("n_covariates", "predictors", "margin")


def add_parameter(parser: Parser, parameter: inspect.Parameter, **details: object) -> None:
    """Add the option for a function's parameter, which takes several values."""
    name = parameter.name
    if parameter.default is parameter.empty:
        add_option(parser, name, nargs="+", **details)
    elif parameter.default is None or name in _SHOWN_IF_GIVEN:
        add_option(parser, name, None, nargs="+", **details)
    else:
        add_option(parser, name, [parameter.default], nargs="+", **details)


def given_values(names: Sequence[str], arguments: argparse.Namespace) -> dict[str, list[object]]:
    given: dict[str, list[object]] = {
        name: getattr(arguments, name) or [None]
        for name in names
        if getattr(arguments, name) or name not in _SHOWN_IF_GIVEN
    }
    require_small_grid(given.values())
    return given


def over_grid(
    solve: Solver, given: Mapping[str, list[object]], outputs: Sequence[str], labels: Row
) -> Report:
    """`labels` are the same in every row of CSV and JSON, where they precede the `outputs`."""
    report, refusals = Report(), []
    for values in itertools.product(*given.values()):
        case = dict(zip(given, values, strict=True))
        try:
            results = solve(case, report)
        except ValueError as error:
            # An impossible combination leaves the others their answers.
            refusals.append(str(error))
            report.failures.append(str(error))
            results = [None] * len(outputs)
        report.rows.append({**case, **labels, **dict(zip(outputs, results, strict=True))})
    if len(refusals) == len(report.rows):
        raise ValueError(refusals[0])
    report.text = _text(report.rows, [name for name in given if len(given[name]) > 1], outputs)
    return report


def _text(rows: list[Row], varied: list[str], outputs: Sequence[str]) -> str:
    """A bare number for one result, and otherwise a table with the inputs that vary."""
    if not varied and all(rows[0][name] is None for name in outputs):
        return ""
    lines = [
        [*(str(row[name]) for name in varied), *(readable(row[name]) for name in outputs)]
        for row in rows
    ]
    heads = [*varied, *outputs]
    return aligned([heads, *lines]) if len(heads) > 1 else lines[0][0]
