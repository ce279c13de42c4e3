"""A command for each law, such as ``corrdist r2``, with a subcommand for each function."""

import argparse
import inspect
from functools import partial
from typing import NamedTuple

from .._inference.bayes import PRIORS
from .._laws.law import LAWS, Law
from ._arguments import ARGUMENTS, add_option, number, proportion
from ._grid import add_parameter, given_values, over_grid
from ._methods import (
    APPROXIMATED,
    Results,
    Values,
    add_method_options,
    by_function,
    functions,
    require_domain,
    solver,
)
from ._output import Report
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
    "bayes_factor": Verb("Bayes factor of the observed x, against no effect", "0.5 {design}"),
    "credible_interval": Verb("central credible interval from the observed x", "0.5 {design}"),
    "effective_segments": Verb(
        "effective number of independent segments among overlapping ones",
        "--length 4096 --nperseg 256 --noverlap 128 192",
    ),
}
_POSITIONAL = ("x", "q")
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
        elif name == "log":
            parser.add_argument("--log", action="store_true", help="give the natural logarithm")
        elif name == "alternative" and "margin" in parameters:
            add_parameter(parser, parameter, choices=(*ARGUMENTS[name]["choices"], "equivalent"))
        else:
            add_parameter(parser, parameter)
    if _has_methods(law, verb):
        add_method_options(parser)


def _run(law: Law, verb: str, names: tuple[str, ...], arguments: argparse.Namespace) -> Report:
    given = given_values([name for name in names if name != "log"], arguments)
    has_methods = _has_methods(law, verb)
    asked = (arguments.method, dict(arguments.option)) if has_methods else ("exact", {})
    method, solve = solver(law, verb, *asked)
    require_domain(law, {name: given[name] for name in _POSITIONAL if name in given})
    if logged := "log" in names and arguments.log:
        solve = partial(by_function, partial(functions(law)[verb], log=True))

    def checked(case: Values, report: Report) -> Results:
        require_domain(law, case)
        return solve(case, report)

    outputs = ["low", "high"] if verb.endswith("_interval") else ["log_" * logged + verb]
    if "scale" not in names:
        return over_grid(checked, given, outputs, {"method": method} if has_methods else {})
    prior = PRIORS[law].words
    report = over_grid(checked, given, outputs, {"prior": prior})
    report.text += f"\nprior: {prior}, with scale {', '.join(f'{s:.10g}' for s in given['scale'])}"
    return report
