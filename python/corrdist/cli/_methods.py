"""Computing one result by the exact law, an approximation or a legacy routine."""

import argparse
import importlib
import inspect
import math
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import legacy
from .._arrays.checks import require
from .._inference import significance
from .._laws.law import LAWS, Law, of_module, probability
from ._arguments import add_option, number
from ._names import choose, find, suggestion
from ._output import Report, WithLog, is_out_of_range, readable
from ._parsing import Parser

# The laws that `approx` and `legacy` serve. Asking `approx` would load SciPy for every command.
APPROXIMATED = ("r2", "pearson")
LEGACY_ROUTINES = {"r2": {"cdf": "sqmcor", "ppf": "sqmcq"}}

Values = Mapping[str, Any]
Results = list[float | None]
Function = Callable[..., ArrayLike]
# Takes the arguments by name, and returns the results with None for no answer.
Solver = Callable[[Values, Report], Results]


def functions(law: Law) -> dict[str, Function]:
    """The public functions of a law's module, by name."""
    module = importlib.import_module(f"corrdist.{law.module}")
    return {name: getattr(module, name) for name in module.__all__}


def add_method_options(parser: Parser) -> None:
    add_option(parser, "method", "exact", help="one of those that 'corrdist methods' lists")
    parser.add_argument(
        "--option",
        action="append",
        default=[],
        type=_option,
        metavar="NAME=VALUE",
        help="an option of the method; may be repeated",
    )


def legacy_options(routine: str) -> dict[str, float]:
    """The constants that a routine lets its caller change, with their published values."""
    parameters = inspect.signature(getattr(legacy, routine)).parameters
    return {
        name: parameters[name].default for name in ("eps", "errmax", "itrmax") if name in parameters
    }


def solver(
    law: Law, verb: str, method: str = "exact", options: Values | None = None
) -> tuple[str, Solver]:
    """The method's own name and its way to compute `verb`, or a ValueError."""
    options = options or {}
    exact, routines = functions(law)[verb], LEGACY_ROUTINES.get(law.name, {})
    built_in = ["exact", "legacy"] if verb in routines else ["exact"]
    name = find(method, built_in)
    if name == "exact":
        _spelled_options(name, options, {})
        return name, partial(by_function, exact, log=_log_form(law, verb))
    if name == "legacy":
        routine = routines[verb]
        constants = _spelled_options(name, options, dict.fromkeys(legacy_options(routine), ()))
        return name, partial(_by_legacy, routine, constants)

    from .. import approx

    able = {name: m for name, m in approx.methods(law.name).items() if verb in m.verbs}
    name = choose(f"--method for {law.name} {verb}", method, [*built_in, *able], "corrdist methods")
    chosen = _spelled_options(name, options, able[name].options)
    function = partial(getattr(able[name], verb), **chosen)
    return name, partial(_by_approximation, function, exact, _log_form(law, verb))


def require_domain(law: Law, values: Values) -> None:
    """Raise for input at which the library would give NaN, or 0 or 1 outside the support."""
    rules = [*law.rules, law.in_support("x"), probability("q")]
    wanted = [rule for rule in rules if rule.name in values]
    require(wanted, {rule.name: np.asarray(values[rule.name], float) for rule in wanted})


def review_legacy(routine: str, arguments: Values, report: Report) -> float | None:
    """Run a routine and return its value, reporting a fault or a silently wrong result."""
    first, *others = arguments
    found = legacy.check(routine, arguments[first], **{name: arguments[name] for name in others})
    where = ", ".join(f"{name} = {value}" for name, value in arguments.items())
    name = routine.upper()
    if found.ifault:
        meaning = legacy.explain(routine, found.ifault)
        message = f"{name} set IFAULT = {found.ifault} at {where}: {meaning}"
        if math.isnan(found.exact):
            raise ValueError(message)
        report.failures.append(message)
        return None
    if found.silently_wrong:
        report.warnings.append(
            f"{name} gives {found.value:.7g} with no fault at {where}, "
            f"but the exact value is {found.exact:.7g}"
        )
    return float(found.value)


def _log_form(law: Law, verb: str) -> Function | None:
    """The function that takes the same arguments as `verb` and gives the log of its result."""
    if verb == "bayes_factor":
        return partial(functions(law)[verb], log=True)
    if verb != "pvalue":
        return functions(law).get(f"log{verb}")

    def log_pvalue(alternative: str, predictors: str = "random", **values: float) -> ArrayLike:
        chosen = of_module(law.module, LAWS.values(), predictors)
        return significance.log_pvalue(chosen, alternative, 1, **values)

    return log_pvalue


def by_function(
    function: Function, values: Values, report: Report, *, log: Function | None = None
) -> Results:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = function(**values)
    results = np.atleast_1d(answer).tolist()
    if log and is_out_of_range(results[0]) and not caught:
        results = [WithLog.of(results[0], float(np.asarray(log(**values))))]
    messages = [str(w.message).removesuffix("; the result is NaN there") for w in caught]
    if any(map(math.isnan, results)):
        report.failures += messages or ["the result is undefined"]
    else:
        report.warnings += messages
    return [None if math.isnan(result) else result for result in results]


def _by_approximation(
    function: Function,
    exact: Function,
    log: Function | None,
    values: Values,
    report: Report,
) -> Results:
    values = _of_random_predictors(values)
    if "n_covariates" in values:
        # The approximations know nothing of covariates, so the exact function checks the count.
        by_function(exact, values, Report())
        values["n"] -= values.pop("n_covariates")
    results = by_function(function, values, report)
    if log and results == [0]:
        true = readable(by_function(exact, values, Report(), log=log)[0])
        if true != "0":
            report.warnings.append(f"the approximation gives 0, where the exact value is {true}")
    return results


def _by_legacy(routine: str, options: Values, values: Values, report: Report) -> Results:
    values = _of_random_predictors(values)
    first = {"x": values["x"]} if "x" in values else {"cdf": values["q"]}
    arguments = {**first, "ip": values["k"] + 1, "n": values["n"], "rho2": values["rho2"]}
    for name, value in options.items():
        if isinstance(value, str):
            raise ValueError(f"the option {name} must be a number, got {value!r}")
    return [review_legacy(routine, {**arguments, **options}, report)]


def _of_random_predictors(values: Values) -> dict[str, Any]:
    """The arguments for a published method, all of which assume random predictors."""
    others = dict(values)
    if others.pop("predictors", "random") != "random":
        raise ValueError("fixed predictors need --method exact; the others are for random ones")
    return others


def _option(text: str) -> tuple[str, str | float]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, got {text!r}")
    return name, value if value[:1].isalpha() else number(value)


def _spelled_options(method: str, given: Values, known: Values) -> dict[str, str | float]:
    """The options as the method spells them. `known` has the choices of each."""
    spelled = {}
    for typed, value in given.items():
        name = find(typed, known)
        if name is None:
            advice = suggestion(typed, known) or f"its options: {', '.join(known) or 'none'}"
            raise ValueError(f"the method {method} has no option {typed!r}; {advice}")
        words = [choice for choice in known[name] if isinstance(choice, str)]
        spelled[name] = choose(name, value, words) if words and isinstance(value, str) else value
    return spelled
