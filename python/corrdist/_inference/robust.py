"""A test and an interval that give the exact law an effective sample size.

Each tail of the test has its own law, which does not depend on the null. Its normal score is read
as Student's t, and a limit is the null at which that reaches the level, so the two always agree.

The two laws have different medians, so both tails can be under a half. A two-sided test then goes
by the tail that gives the limit away from 0, and so every interval holds the null at which that
tail is a half.
"""

from typing import NamedTuple

import numpy as np

from .._arrays.checks import Floats
from .._arrays.imports import IMPORTING
from .._laws.law import PEARSON, CorrelationLaw
from .driver import SLOW_CHUNK_SIZE
from .significance import Procedure
from .study import Study

# The normal tail beyond this score is too near underflow to hand to the engine's inverses.
_FARTHEST_SCORE = 37.0
# Enough to narrow the whole support to a rounding error.
_HALVINGS = 60

_Study = Study[CorrelationLaw]


class Spread(NamedTuple):
    """How much a statistic varies, in units of the variance of Fisher's z in normal samples."""

    inflation: Floats
    """The variance that the jackknife found: at least 1, and infinite if the data say nothing."""
    unseen: Floats
    """More variance, toward 0 only, for outlying rows that the sample may have missed."""
    df: Floats
    """The degrees of freedom of the jackknife's estimate."""


def effective_n(n: Floats, k: Floats, inflation: Floats) -> Floats:
    """The n at which z, whose variance is 1/(n - k - 2), varies so many times as much."""
    return np.asarray(np.minimum(n, k + 2) + np.maximum(n - k - 2, 0) / inflation)


def pvalue(
    study: _Study, x: Floats, null: Floats, *, tails: tuple[bool, ...], log: bool, **fields: Floats
) -> Floats:
    """The p-value or its log, given the fields of a `Spread`."""
    with IMPORTING:
        from scipy.special import ndtri_exp

    spread = Spread(**fields)
    if len(tails) == 1:
        effective = _effective_study(study, tails[0], x, spread)
        score = ndtri_exp(effective.log_tail(tails[0], x, null))
        # Student's t can be well short of 1 where the exact tail has rounded to it.
        if np.any(rounded := score > _FARTHEST_SCORE):
            score = np.where(rounded, -ndtri_exp(effective.log_tail(not tails[0], x, null)), score)
    elif study.law.symmetric and not np.count_nonzero(null):
        size = np.abs(x)
        score = ndtri_exp(_effective_study(study, True, size, spread).log_tail(True, size, null))
    else:
        lower, upper = (
            ndtri_exp(_effective_study(study, side, x, spread).log_tail(side, x, null))
            for side in (False, True)
        )
        away = np.where(x > 0, lower, upper)
        score = np.where(away <= 0, away, np.minimum(lower, upper))
    log_p = np.minimum(_log_student(score, spread.df) + np.log(len(tails)), 0)
    # A null of ±1 puts all the mass on one point, which belongs to both tails.
    log_p[(study.law.is_perfect(null) & (x == null)) | np.isinf(spread.inflation)] = 0
    return np.asarray(log_p if log else np.exp(log_p))


def limits(
    study: _Study, x: Floats, confidence_level: Floats, *, tails: tuple[bool, ...], **fields: Floats
) -> tuple[Floats, Floats]:
    spread = Spread(**fields)
    if len(tails) == 1:
        score = -_student_quantile(confidence_level, spread.df)
    else:
        score = _student_quantile((1 - confidence_level) / 2, spread.df)
    low, high = (np.full_like(x, end) for end in study.law.effect_range)
    for upper in tails:
        effective = _effective_study(study, upper, x, spread)
        for far, side in ((score <= 0, upper), (score > 0, not upper)):
            rows = far & np.isfinite(spread.inflation)
            limit = _effect(effective[rows], side, -np.abs(score[rows]), x[rows])
            (low if upper else high)[rows] = limit
    if len(tails) == 2:
        for upper, inner in (True, low), (False, high):
            other = _effective_study(study, not upper, x, spread)
            past = ((x > 0) == upper) & np.isfinite(spread.inflation)
            past[past] = other[past].tail(not upper, x[past], inner[past]) < 0.5
            inner[past] = other[past].effect(not upper, np.full_like(x[past], 0.5), x[past])
    # At a level near 0 the limits meet, and rounding must not cross them.
    return np.minimum(low, high), high


ROBUST = Procedure(pvalue, limits, SLOW_CHUNK_SIZE)


def _effective_study(study: _Study, upper: bool, x: Floats, spread: Spread) -> _Study:
    """The effective n and k for the tail above x, or below it."""
    inflation = spread.inflation + spread.unseen * ((x > 0) == upper)
    # The bias of R² is about k/n, and may or may not grow with the variance that the jackknife
    # found. Each tail assumes what is worse for it; unseen rows add variance alone.
    k = np.maximum(study.k / (1 + spread.unseen / spread.inflation if upper else inflation), 1)
    # Rounding must not carry the smallest design out of the engine's domain.
    n = np.maximum(effective_n(study.n, study.k, inflation) - study.k + k, k + 2)
    return Study(study.law, {"n": n, "k": k})


def _effect(study: _Study, upper: bool, score: Floats, x: Floats) -> Floats:
    """The population value at which a tail has this normal score, which is at most 0."""
    with IMPORTING:
        from scipy.special import log_ndtr, ndtr

    effect = study.effect(upper, ndtr(np.maximum(score, -_FARTHEST_SCORE)), x)
    # With few degrees of freedom, a level such as 99.99 % already asks for tails that underflow.
    far = score < -_FARTHEST_SCORE
    if far.any():
        target, x, study = log_ndtr(score[far]), x[far], study[far]
        inner, outer = effect[far], np.full_like(x, study.law.effect_range[0 if upper else 1])
        for _ in range(_HALVINGS):
            middle = (inner + outer) / 2
            beyond = study.log_tail(upper, x, middle) < target
            inner, outer = np.where(beyond, inner, middle), np.where(beyond, middle, outer)
        effect[far] = outer
    return effect


def _log_student(t: Floats, df: Floats) -> Floats:
    """The log of Student's cdf, through the null law of r: SciPy's underflows."""
    return np.asarray(PEARSON.kernel("logcdf")(np.sin(np.arctan2(t, np.sqrt(df))), df + 2, 0.0))


def _student_quantile(p: Floats, df: Floats) -> Floats:
    r = PEARSON.kernel("ppf")(p, df + 2, 0.0)
    with np.errstate(divide="ignore"):
        return np.asarray(r * np.sqrt(df / ((1 - r) * (1 + r))))
