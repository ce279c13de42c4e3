"""The laws, a file for each. Shared code asks a law's attributes, never which law it is."""

from collections.abc import Collection
from typing import TypeVar

from ..._arrays.checks import require_choice
from .base import Law, Words, inner_probability, probability
from .coherence import COHERENCE
from .correlation import MAX_K, MAX_N, CorrelationLaw
from .pearson import PEARSON
from .r2 import R2

__all__ = [
    "COHERENCE",
    "CORRELATIONS",
    "LAWS",
    "MAX_K",
    "MAX_N",
    "PEARSON",
    "R2",
    "CorrelationLaw",
    "Law",
    "Words",
    "inner_probability",
    "named",
    "of_module",
    "probability",
]

CORRELATIONS: tuple[CorrelationLaw, ...] = (R2, PEARSON, COHERENCE)
LAWS: dict[str, Law] = {law.name: law for law in CORRELATIONS}

_Law = TypeVar("_Law", bound=Law)


def named(name: str) -> Law:
    """The law of that name. Pickles name this function."""
    return LAWS[name]


def of_module(module: str, among: Collection[_Law], predictors: str = "random") -> _Law:
    """The law that a user means by the name of a public module, or a ValueError."""
    require_choice("law", module, dict.fromkeys(law.module for law in among))
    offered = {law.predictors: law for law in among if law.module == module}
    if len(offered) == 1 and predictors not in list(offered):
        raise ValueError(f"{module} has no choice of predictors, got predictors = {predictors!r}")
    require_choice("predictors", predictors, offered)
    return offered[predictors]
