"""P-values, and the confidence intervals that invert them."""

import math
from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.alignment import Arguments
from .._arrays.annotations import Value_co, Values
from .._arrays.checks import Floats
from .._arrays.elementwise import CHUNK_SIZE
from .._laws.law import Law
from .._text.names import public
from . import equivalence
from .driver import evaluate, evaluate_values, rejecting_tails
from .study import Study

# Beside a tail below this, the other one is the larger whatever the rounding.
_SURELY_SMALLER = 0.5 - 1e-9


@public()
class ConfidenceInterval(NamedTuple, Generic[Value_co]):
    """The limits of a confidence interval. It unpacks as a pair.

    Attributes
    ----------
    low, high
        The lower and the upper limit, each shaped like the broadcast arguments.
    """

    low: Value_co
    high: Value_co


class Procedure(NamedTuple):
    """A test and the interval that inverts it, as functions for `evaluate`."""

    pvalue: Callable[..., Floats]
    limits: Callable[..., tuple[Floats, Floats]]
    chunk_size: int


def pvalue(
    law: Law,
    alternative: str,
    workers: int | None,
    /,
    *,
    margin: ArrayLike | None = None,
    **arguments: ArrayLike,
) -> Values:
    return pvalue_by(EXACT, law, alternative, workers, arguments, margin=margin, log=False)


def log_pvalue(
    law: Law,
    alternative: str,
    workers: int | None,
    /,
    *,
    margin: ArrayLike | None = None,
    **arguments: ArrayLike,
) -> Values:
    """The natural log of `pvalue`, which keeps its digits where that underflows."""
    return pvalue_by(EXACT, law, alternative, workers, arguments, margin=margin, log=True)


def confidence_interval(
    law: Law, alternative: str, workers: int | None, /, **arguments: ArrayLike
) -> ConfidenceInterval[Values]:
    return interval_by(EXACT, law, alternative, workers, arguments)


def pvalue_by(
    procedure: Procedure,
    law: Law,
    alternative: str,
    workers: int | None,
    arguments: Arguments,
    *,
    margin: ArrayLike | None,
    log: bool,
) -> Values:
    test, bound = equivalence.choose_test(partial(procedure.pvalue, log=log), alternative, margin)
    return evaluate_values(
        test, law, {**arguments, **bound}, workers=workers, chunk_size=procedure.chunk_size
    )


def interval_by(
    procedure: Procedure, law: Law, alternative: str, workers: int | None, arguments: Arguments
) -> ConfidenceInterval[Values]:
    function = partial(procedure.limits, tails=rejecting_tails(alternative))
    dtypes, size = (np.float64, np.float64), procedure.chunk_size
    return ConfidenceInterval(
        *evaluate(function, law, arguments, workers=workers, dtypes=dtypes, chunk_size=size)
    )


def _pvalue(
    study: Study, x: Floats, null: Floats, *, tails: tuple[bool, ...], log: bool = False
) -> Floats:
    tail, certain = (Study.log_tail, 0.0) if log else (Study.tail, 1.0)
    any_effect = np.count_nonzero(null)
    if len(tails) == 1:
        p = tail(study, tails[0], x, null)
    else:
        if any_effect or not study.law.symmetric:
            smaller = _smaller_tail(study, x, null, log)
        else:
            smaller = tail(study, True, np.abs(x), null)
        p = np.minimum(smaller + math.log(2) if log else smaller + smaller, certain)
    if any_effect:
        # A perfect null puts all the mass on one point, which belongs to both tails.
        p[study.law.is_perfect(null) & (x == null)] = certain
    return p


def _smaller_tail(study: Study, x: Floats, null: Floats, log: bool) -> Floats:
    """Compute the tail on x's side of a rough median, and the other only where that misled."""
    tail, limit = (
        (Study.log_tail, math.log(_SURELY_SMALLER)) if log else (Study.tail, _SURELY_SMALLER)
    )
    above = x > study.law.rough_median(study.design, null)
    smaller = np.empty_like(x)
    for upper in (False, True):
        if (rows := np.flatnonzero(above == upper)).size:
            smaller[rows] = found = tail(study[rows], upper, x[rows], null[rows])
            if (rows := rows[found > limit]).size:
                other = tail(study[rows], not upper, x[rows], null[rows])
                smaller[rows] = np.minimum(smaller[rows], other)
    return smaller


def _limits(
    study: Study, x: Floats, confidence_level: Floats, *, tails: tuple[bool, ...]
) -> tuple[Floats, Floats]:
    level = confidence_level
    low, high = (np.full_like(x, end) for end in study.law.effect_range)
    if len(tails) == 2:
        outside = (1 - level) / 2
        low, high = study.effect(True, outside, x), study.effect(False, outside, x)
        # At a level near 0 the limits meet, and rounding must not cross them.
        return np.minimum(low, high), high
    upper = tails[0]
    limit = low if upper else high
    small = level < 0.5
    limit[small] = study[small].effect(not upper, level[small], x[small])
    limit[~small] = study[~small].effect(upper, 1 - level[~small], x[~small])
    return low, high


EXACT = Procedure(_pvalue, _limits, CHUNK_SIZE)
