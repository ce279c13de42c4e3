"""A command for each law, such as ``corrdist r2``, with a subcommand for each function."""

import argparse
import inspect
import itertools
from functools import partial
from typing import NamedTuple

from .._laws.law import LAWS, Law
from .._text.tables import aligned
from ._arguments import ARGUMENTS, add_option, number, proportion
from ._methods import APPROXIMATED, add_method_options, functions, require_domain, solver
from ._output import Report, Row, readable, require_small_grid
from ._parsing import Commands


class Verb(NamedTuple):
    summary: str
    example: str
    """Its arguments, with {design} for the whole design, {k} for all but its size, and {effect}."""
    has_methods: bool = False


_AT_X, _AT_Q = "0.5 {design} {effect}", "0.95 {design} {effect}"
_VERBS = {
    "cdf": Verb("probability of a value at most x", _AT_X, True),
    "sf": Verb("probability of a value above x", _AT_X, True),
    "pdf": Verb("density at x", _AT_X, True),
    "logcdf": Verb("natural logarithm of cdf", _AT_X),
    "logsf": Verb("natural logarithm of sf", _AT_X),
    "logpdf": Verb("natural logarithm of pdf", _AT_X),
    "ppf": Verb("the value with probability q below it", _AT_Q, True),
    "isf": Verb("the value with probability q above it", "0.05 {design} {effect}", True),
    "mean": Verb("mean of the statistic", "{design} {effect}"),
    "var": Verb("variance of the statistic", "{design} {effect}"),
    "pvalue": Verb("p-value of the observed x", "0.5 {design} --null 0.1"),
    "confidence_interval": Verb(
        "confidence interval from the observed x", "0.5 {design} --confidence-level 0.9", True
    ),
    "estimate": Verb("estimate of the population value", "0.5 {design} --method median-unbiased"),
    "power": Verb("power of the exact test", "{design} {effect} --alpha 0.01 0.05"),
    "sample_size": Verb("smallest sample that gives the power", "{k} {effect} --power 0.8 0.9"),
    "detectable_effect": Verb("population value that gives the power", "{design} --power 0.9"),
    "sample_size_for_width": Verb(
        "smallest sample that makes the interval narrow enough", "{k} {effect} --width 0.2"
    ),
    "effective_segments": Verb(
        "how many independent segments Welch's overlapping ones are worth",
        "--length 4096 --nperseg 256 --noverlap 128 192",
    ),
}
_POSITIONAL = ("x", "q")
# Scripts read the columns of CSV by position, so a new option adds none until it is used.
_SHOWN_IF_GIVEN = ("n_covariates", "predictors")
_SHOWN_FIRST = ("ppf", "confidence_interval", "sample_size", "power")


def register(commands: Commands) -> None:
    for law in LAWS.values():
        if law.is_default:
            offered = [verb for verb in _VERBS if verb in functions(law)]
            shown = [_example(law, verb) for verb in _SHOWN_FIRST if verb in offered][:3]
            verbs = commands.group(law.module, law.words.summary, shown).add_commands("VERB")
            for verb in offered:
                _register_verb(verbs, law, verb)


def _command_name(verb: str) -> str:
    return verb.removeprefix("confidence_").replace("_", "-")


def _has_methods(law: Law, verb: str) -> bool:
    return _VERBS[verb].has_methods and law.name in APPROXIMATED


def _example(law: Law, verb: str) -> str:
    options = {name: f"--{name.replace('_', '-')} {v}" for name, v in law.words.example.items()}
    effect, design = options.pop(law.effect), " ".join(options.values())
    del options[law.size_rule.name]
    arguments = _VERBS[verb].example.format(
        design=design, k=" ".join(options.values()), effect=effect
    )
    return " ".join([law.name, _command_name(verb), *arguments.split()])


def _register_verb(verbs: Commands, law: Law, verb: str) -> None:
    parameters = dict(inspect.signature(functions(law)[verb]).parameters)
    for name in ("out", "workers"):
        parameters.pop(name, None)
    parser = verbs.command(
        _command_name(verb),
        _VERBS[verb].summary,
        [_example(law, verb)],
        partial(_run, law, verb, tuple(parameters)),
        alias=verb.replace("_", "-"),
    )
    first = next(iter(parameters))
    condition = f"With {first} first, options" if first in _POSITIONAL else "Options"
    parser.description = (
        f"{parser.description}\n\n{condition} take several values, for a row per combination."
    )
    for name, parameter in parameters.items():
        if name in _POSITIONAL:
            # Only a bounded statistic can be mistaken for a percentage.
            reader = number if name == "x" and law.support[1] > 1 else proportion
            parser.add_argument(name, nargs="+", type=reader, help=ARGUMENTS[name]["help"])
        elif name == "method":
            estimators = {"choices": list(law.estimators), "help": "estimator"}
            add_option(parser, name, [parameter.default], nargs="+", **estimators)
        elif parameter.default is parameter.empty:
            add_option(parser, name, nargs="+")
        elif parameter.default is None or name in _SHOWN_IF_GIVEN:
            add_option(parser, name, None, nargs="+")
        else:
            add_option(parser, name, [parameter.default], nargs="+")
    if _has_methods(law, verb):
        add_method_options(parser)


def _run(law: Law, verb: str, names: tuple[str, ...], arguments: argparse.Namespace) -> Report:
    given = {
        name: getattr(arguments, name) or [None]
        for name in names
        if getattr(arguments, name) or name not in _SHOWN_IF_GIVEN
    }
    require_small_grid(given.values())
    has_methods = _has_methods(law, verb)
    asked = (arguments.method, dict(arguments.option)) if has_methods else ("exact", {})
    method, solve = solver(law, verb, *asked)
    outputs = ["low", "high"] if verb == "confidence_interval" else [verb]
    varied = [name for name, values in given.items() if len(values) > 1]
    require_domain(law, {name: given[name] for name in _POSITIONAL if name in given})

    report, refusals = Report(), []
    for values in itertools.product(*given.values()):
        case = dict(zip(given, values, strict=True))
        try:
            require_domain(law, case)
            results = solve(case, report)
        except ValueError as error:
            # An impossible combination leaves the others their answers.
            refusals.append(str(error))
            report.failures.append(str(error))
            results = [None] * len(outputs)
        labels = {"method": method} if has_methods else {}
        report.rows.append({**case, **labels, **dict(zip(outputs, results, strict=True))})
    if len(refusals) == len(report.rows):
        raise ValueError(refusals[0])
    report.text = _text(report.rows, varied, outputs)
    return report


def _text(rows: list[Row], varied: list[str], outputs: list[str]) -> str:
    """A bare number for one result, and otherwise a table with the inputs that vary."""
    if not varied and all(rows[0][name] is None for name in outputs):
        return ""
    lines = [
        [*(str(row[name]) for name in varied), *(readable(row[name]) for name in outputs)]
        for row in rows
    ]
    heads = [*varied, *outputs]
    return aligned([heads, *lines]) if len(heads) > 1 else lines[0][0]
