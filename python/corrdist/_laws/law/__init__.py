"""The laws, a file for each. Shared code asks a law's attributes, never which law it is."""

from .base import Law, Words, inner_probability, probability
from .coherence import COHERENCE
from .correlation import MAX_K, MAX_N, CorrelationLaw
from .pearson import PEARSON
from .r2 import R2

__all__ = [
    "COHERENCE",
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
    "probability",
]

LAWS = {law.name: law for law in (R2, PEARSON, COHERENCE)}


def named(name: str) -> Law:
    """The law of that name. Pickles name this function."""
    return LAWS[name]
