"""The laws, a file for each. Shared code asks a law's attributes, never which law it is."""

from collections.abc import Collection
from typing import TypeVar

from ..._arrays.checks import require_choice
from .base import Law, Predictors, Words, inner_probability, probability
from .coherence import COHERENCE
from .correlation import MAX_K, MAX_N, CorrelationLaw
from .ncf import NCF
from .pearson import PEARSON
from .r2 import R2
from .r2_fixed import FIXED_R2

__all__ = [
    "COHERENCE",
    "CORRELATIONS",
    "FIXED_R2",
    "LAWS",
    "MAX_K",
    "MAX_N",
    "NCF",
    "PEARSON",
    "R2",
    "CorrelationLaw",
    "Law",
    "Predictors",
    "Words",
    "inner_probability",
    "named",
    "of_module",
    "probability",
    "r2_law",
]

CORRELATIONS: tuple[CorrelationLaw, ...] = (R2, FIXED_R2, PEARSON, COHERENCE)
LAWS: dict[str, Law] = {law.name: law for law in (*CORRELATIONS, NCF)}

_R2_LAWS: dict[str, CorrelationLaw] = {law.predictors: law for law in (R2, FIXED_R2)}

_Law = TypeVar("_Law", bound=Law)


def named(name: str) -> Law:
    """The law of that name. Pickles name this function."""
    return LAWS[name]


def r2_law(predictors: Predictors) -> CorrelationLaw:
    """The law of R² for the user's `predictors`."""
    try:
        return _R2_LAWS[predictors]
    except (KeyError, TypeError):
        return of_module("r2", CORRELATIONS, predictors)


def of_module(module: str, among: Collection[_Law], predictors: str = "random") -> _Law:
    """The law that a user means by the name of a public module, or a ValueError."""
    require_choice("law", module, dict.fromkeys(law.module for law in among))
    offered: dict[str, _Law] = {law.predictors: law for law in among if law.module == module}
    if len(offered) == 1 and predictors not in list(offered):
        raise ValueError(f"{module} has no choice of predictors, got predictors = {predictors!r}")
    require_choice("predictors", predictors, offered)
    return offered[predictors]
