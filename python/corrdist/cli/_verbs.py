"""``corrdist r2`` and ``corrdist pearson``: a subcommand for each function of those modules."""

import argparse
import inspect
from functools import partial
from typing import NamedTuple

from .._inference.estimation import METHODS
from .._laws.law import PEARSON, R2, Law
from .._text.tables import aligned
from ._methods import MODULES, add_method_options, require_domain, solver
from ._output import Report, readable
from ._parsing import ARGUMENTS, REQUIRED, Commands, add_option


class Verb(NamedTuple):
    summary: str
    example: str
    """Its arguments, with {design} for --n and --k, {k} for --k alone, and {effect}."""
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
    "power": Verb("power of the exact test", "{design} {effect} --alpha 0.01"),
    "sample_size": Verb("smallest n that gives the power", "{k} {effect} --power 0.9"),
    "detectable_effect": Verb("population value that gives the power", "{design} --power 0.9"),
    "sample_size_for_width": Verb(
        "smallest n that makes the interval narrow enough", "{k} {effect} --width 0.2"
    ),
}
_SUMMARIES = {
    "r2": "R-squared, with k random normal predictors",
    "pearson": "Pearson's r, for a bivariate normal population",
}
_POSITIONAL = ("x", "q")


def register(commands: Commands) -> None:
    for law in (R2, PEARSON):
        shown = [_example(law, verb) for verb in ("ppf", "confidence_interval", "sample_size")]
        verbs = commands.group(law.name, _SUMMARIES[law.name], shown).add_commands("VERB")
        for verb in _VERBS:
            _register_verb(verbs, law, verb)


def _command_name(verb: str) -> str:
    return verb.removeprefix("confidence_").replace("_", "-")


def _example(law: Law, verb: str) -> str:
    k = "--k 3" if "k" in law.design else ""
    arguments = _VERBS[verb].example.format(design=f"--n 20 {k}", k=k, effect=f"--{law.effect} 0.3")
    return " ".join([law.name, _command_name(verb), *arguments.split()])


def _register_verb(verbs: Commands, law: Law, verb: str) -> None:
    parameters = dict(inspect.signature(getattr(MODULES[law.name], verb)).parameters)
    for name in ("out", "workers", "n_covariates"):
        parameters.pop(name, None)
    command = _command_name(verb)
    parser = verbs.command(
        command,
        _VERBS[verb].summary,
        [_example(law, verb)],
        partial(_run, law, verb, tuple(parameters)),
        aliases=[] if verb == command else [verb],
    )
    for name, parameter in parameters.items():
        if name in _POSITIONAL:
            parser.add_argument(name, nargs="+", **ARGUMENTS[name])
        elif name == "method":
            add_option(parser, name, parameter.default, choices=METHODS[law.name], help="estimator")
        else:
            required = parameter.default is parameter.empty
            add_option(parser, name, REQUIRED if required else parameter.default)
    if _VERBS[verb].has_methods:
        add_method_options(parser)


def _run(law: Law, verb: str, names: tuple[str, ...], arguments: argparse.Namespace) -> Report:
    given = {name: getattr(arguments, name) for name in names}
    method = {"method": arguments.method} if _VERBS[verb].has_methods else {}
    solve = (
        solver(law, verb, arguments.method, dict(arguments.option)) if method else solver(law, verb)
    )
    outputs = ["low", "high"] if verb == "confidence_interval" else [verb]
    first = names[0]
    cases = [{**given, first: v} for v in given[first]] if first in _POSITIONAL else [given]

    report = Report()
    for case in cases:
        require_domain(law, case)
        results = dict(zip(outputs, solve(case, report), strict=True))
        report.rows.append({**case, **method, **results})

    lines = [[readable(row[name]) for name in outputs] for row in report.rows]
    if len(cases) > 1:
        lines = [[str(case[first]), *line] for case, line in zip(cases, lines, strict=True)]
        report.text = aligned([[first, *outputs], *lines])
    elif any(report.rows[0][name] is not None for name in outputs):
        report.text = aligned([outputs, *lines]) if len(outputs) > 1 else lines[0][0]
    return report
