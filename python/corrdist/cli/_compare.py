"""``corrdist compare``: whether two correlations differ, and plans for two groups."""

import argparse
import inspect
from functools import partial

from .. import compare
from .._inference.comparison.differences import DESIGNS
from ._arguments import add_option, count, number, proportion
from ._grid import add_parameter, given_values, over_grid
from ._methods import Results, Values, by_function
from ._output import Report, WithLog, is_out_of_range
from ._parsing import Commands

# The summary and an example of each.
_VERBS = {
    "independent": ("the correlations of two groups", "--r1 0.5 --n1 80 --r2 0.2 --n2 60"),
    "overlapping": ("r12 against r13 in one sample", "--r12 0.5 --r13 0.2 --r23 0.3 --n 80"),
    "nonoverlapping": (
        "r12 against r34 in one sample",
        "--r12 0.5 --r34 0.2 --r13 0.3 --r14 0.1 --r23 0.2 --r24 0.3 --n 80",
    ),
    "power": ("exact power of the test of two groups", "--rho1 0.5 --n1 80 --rho2 0.2 --n2 60"),
    "sample_size": ("smallest n1 that gives that test the power", "--rho1 0.5 --rho2 0.2"),
}
_OPTIONS: dict[str, dict[str, object]] = {
    **{f"r{i}": {"type": proportion, "help": f"correlation in group {i}"} for i in "12"},
    **{f"rho{i}": {"type": proportion, "help": f"correlation in population {i}"} for i in "12"},
    **{f"n{i}": {"type": count, "help": f"size of group {i}"} for i in "12"},
    **{
        f"r{i}{j}": {"type": proportion, "help": f"correlation of variables {i} and {j}"}
        for i, j in ("12", "13", "14", "23", "24", "34")
    },
    "ratio": {"type": number, "help": "n2 is this times n1, rounded up"},
}
_OF_A_TEST = ("difference", "statistic", "pvalue", "low", "high")


def register(commands: Commands) -> None:
    examples = {v: f"compare {v.replace('_', '-')} {example}" for v, (_, example) in _VERBS.items()}
    group = commands.group("compare", "whether two correlations differ", list(examples.values()))
    verbs = group.add_commands("VERB")
    for verb, (summary, _) in _VERBS.items():
        parameters = dict(inspect.signature(getattr(compare, verb)).parameters)
        del parameters["workers"]
        run = partial(_test if verb in DESIGNS else _plan, verb, tuple(parameters))
        parser = verbs.command(verb.replace("_", "-"), summary, [examples[verb]], run)
        for name, parameter in parameters.items():
            add_parameter(parser, parameter, **_OPTIONS.get(name, {}))
        if verb in DESIGNS:
            add_option(parser, "confidence_level", [0.95], nargs="+")


def _plan(verb: str, names: tuple[str, ...], arguments: argparse.Namespace) -> Report:
    solve = partial(by_function, getattr(compare, verb))
    return over_grid(solve, given_values(names, arguments), [verb], {})


def _test(design: str, names: tuple[str, ...], arguments: argparse.Namespace) -> Report:
    def solve(case: Values, report: Report) -> Results:
        logs = []

        def numbers(confidence_level: float, **values: object) -> list[float]:
            result = getattr(compare, design)(**values)
            logs.append(float(result.log_pvalue))
            limits = result.confidence_interval(confidence_level)
            return [result.difference, result.statistic, result.pvalue, *limits]

        difference, statistic, pvalue, *limits = by_function(numbers, case, report)
        if pvalue is not None and is_out_of_range(pvalue):
            pvalue = WithLog.of(pvalue, *logs)
        return [difference, statistic, pvalue, *limits]

    method = DESIGNS[design].method
    given = given_values((*names, "confidence_level"), arguments)
    report = over_grid(solve, given, _OF_A_TEST, {"method": f"{method} (approximate)"})
    report.text += f"\n{method}, and Zou's two-sided interval; both are approximate"
    return report
