"""Giving each function of a method a docstring that stands alone."""

import inspect
import re
import textwrap
from types import FunctionType
from typing import TypeVar

from .._text.docstrings import section
from .._text.verbs import PARAMETERS
from ._method import VERB_NAMES, Method

_Class = TypeVar("_Class", bound=type[Method])

_SHARED = {
    **{name: PARAMETERS[name] for name in ("q", "confidence_level", "out", "workers")},
    "alternative": """{"two-sided", "greater", "less"}
"greater" gives only a lower limit, and "less" only an upper one.""",
    "n_covariates": "array_like\nNumber of variables held constant. n is still the total.",
    "t": "array_like\nArgument of the moment generating function.",
    **{f"m{order}": f"array_like\nThe raw moment E r^{order}." for order in (1, 2, 3, 4)},
}
_BY_LAW = {
    "r2": {
        "x": "array_like\nValue of R², not of R.",
        "n": "array_like\nSample size, from k + 2 to 1e12.",
        "k": "array_like\nNumber of predictors, without the intercept. The papers' p is k + 1.",
        "rho2": "array_like\nρ², the population's R², from 0 to 1.",
    },
    "pearson": {
        "x": "array_like\nValue of r.",
        "n": "array_like\nNumber of pairs, from 3 to 1e12.",
        "rho": "array_like\nρ, the population's correlation, from -1 to 1.",
    },
    "f": {
        "x": "array_like\nValue of F.",
        "dfn": "array_like\nDegrees of freedom of the numerator. They may be infinite.",
        "dfd": "array_like\nDegrees of freedom of the denominator. They may be infinite.",
    },
}
_RHO_OR_PARENT = "array_like or Parent\nρ of a normal population, or a population of any shape."
_NO_ANSWER = "Where it is not defined, the result is NaN, with a NoAnswerWarning."
_EXACT = {"r2": "corrdist.r2.{}", "pearson": "corrdist.pearson.{}", "f": "scipy.stats.f"}


def documented(method: _Class) -> _Class:
    """Give a method its own copy of each public function, described with the method's options.

    The options and the references are read from the method's docstring.
    """
    for name, function in inspect.getmembers(method, inspect.isfunction):
        if not name.startswith("_") and function.__doc__ and "Parameters\n" not in function.__doc__:
            own = FunctionType(function.__code__, function.__globals__, name, function.__defaults__)
            own.__kwdefaults__ = function.__kwdefaults__
            own.__annotations__ = function.__annotations__
            own.__qualname__ = f"{method.__name__}.{name}"
            own.__doc__ = _completed(method, function)
            setattr(method, name, own)
    return method


def _completed(method: type[Method], function: FunctionType) -> str:
    options = re.findall(r"^(\w+) : (.*(?:\n .*)*)", _section_of(method, "Parameters"), re.M)
    entries = {
        name: text.replace("\n", "\n    ") for name, text in (_SHARED | _BY_LAW[method.law]).items()
    } | dict(options)
    signature = inspect.signature(function).parameters
    if "Parent" in str(signature.get("rho")) and getattr(method, "_takes_parent", False):
        entries["rho"] = _RHO_OR_PARENT.replace("\n", "\n    ")
    names = [name for name in signature if name not in ("self", "options")]
    names += [name for name, _ in options if "options" in signature]
    parameters = "\n".join(f"{name} : {entries[name]}" for name in names)
    own, heading, examples = (inspect.getdoc(function) or "").partition("Examples\n")
    related = [f"corrdist.approx.{method.name} : The method and its limits."]
    if function.__name__ in VERB_NAMES:
        related.append(f"{_EXACT[method.law].format(function.__name__)} : The exact counterpart.")
    sections = {
        "Parameters": parameters,
        "See Also": "\n".join(related),
        "Notes": textwrap.fill(f"The method: {method.summary}. {_NO_ANSWER}", 92),
        "References": _section_of(method, "References"),
    }
    shared = (section(title, text) for title, text in sections.items() if text)
    return "\n\n".join([own.rstrip(), *shared, heading + examples]).rstrip()


def _section_of(method: type[Method], title: str) -> str:
    """The text under one heading of the method's docstring, or nothing."""
    pattern = rf"^{title}\n-+\n(.*?)(?:\n\n[\w ]+\n-+\n|\Z)"
    found = re.search(pattern, inspect.getdoc(method) or "", re.DOTALL | re.MULTILINE)
    return found[1] if found else ""
