"""A test and an interval that give the exact law only as many observations as the data are worth.

Each tail of the test has its own law, which does not depend on the null. Its normal score is read
as Student's t, and a limit is the null at which that reaches the level, so the two always agree.

Arguments are valid arrays that broadcast, k is 1 for r, and n is the total less the covariates.
"""

from typing import NamedTuple

import numpy as np

from .._arrays.checks import Floats
from .._laws.law import PEARSON, Law
from .driver import rejecting_tails

# The normal tail beyond this score is too near underflow to hand to the engine's inverses.
_FARTHEST_SCORE = 37.0
# Enough to narrow the whole support to a rounding error.
_HALVINGS = 60


class Spread(NamedTuple):
    """How much a statistic varies, in units of the variance of Fisher's z in normal samples."""

    inflation: Floats
    """The variance that the jackknife found: at least 1, and infinite if the data say nothing."""
    unseen: Floats
    """More variance, toward 0 only, for outlying rows that the sample may have missed."""
    df: Floats
    """The degrees of freedom of the jackknife's estimate."""
    fitted: Floats
    """The number of coefficients that the model fitted, with the intercept and the covariates."""


def effective_n(law: Law, n: Floats, k: Floats, *spread: Floats) -> Floats:
    """The size of a normal sample whose statistic would vary as much."""
    return _shrunk(n, k, Spread(*spread).inflation)


def pvalue(
    law: Law, alternative: str, x: Floats, n: Floats, k: Floats, null: Floats, *spread: Floats
) -> Floats:
    return np.asarray(np.exp(log_pvalue(law, alternative, x, n, k, null, *spread)))


def log_pvalue(
    law: Law, alternative: str, x: Floats, n: Floats, k: Floats, null: Floats, *spread: Floats
) -> Floats:
    from scipy.special import ndtri_exp

    found, tails = Spread(*spread), rejecting_tails(alternative)
    scores = []
    for upper in tails:
        design = _design(law, upper, x, n, k, found)
        score = ndtri_exp(_log_tail(law, upper, x, design, null))
        # Student's t can be well short of 1 where the exact tail has rounded to it.
        if len(tails) == 1 and np.any(rounded := score > _FARTHEST_SCORE):
            score = np.where(rounded, -ndtri_exp(_log_tail(law, not upper, x, design, null)), score)
        scores.append(score)
    log_p = np.minimum(_log_student(np.min(scores, axis=0), found.df) + np.log(len(tails)), 0)
    # A null of ±1 puts all the mass on one point, which belongs to both tails.
    certain = ((np.abs(null) == 1) & (x == null)) | np.isinf(found.inflation)
    return np.where(certain & ~np.isnan(log_p), 0.0, log_p)


def limits(
    law: Law,
    alternative: str,
    x: Floats,
    n: Floats,
    k: Floats,
    confidence_level: Floats,
    *spread: Floats,
) -> tuple[Floats, Floats]:
    x, n, k, level, *rest = np.broadcast_arrays(x, n, k, confidence_level, *spread)
    found, tails = Spread(*rest), rejecting_tails(alternative)
    score = _student_quantile(level if len(tails) == 1 else (1 - level) / 2, found.df)
    if len(tails) == 1:
        score = -score
    missing = np.isnan(x + n + k + level + sum(rest))
    ends = []
    for upper, end in zip((True, False), law.support, strict=True):
        limit = np.full(x.shape, end)
        if upper in tails:
            design = _design(law, upper, x, n, k, found)
            for far, side in ((score <= 0, upper), (score > 0, not upper)):
                rows = far & ~missing & np.isfinite(found.inflation)
                chosen = [parameter[rows] for parameter in design]
                limit[rows] = _effect(law, side, -np.abs(score[rows]), x[rows], chosen)
        ends.append(np.where(missing, np.nan, limit))
    # At a level near 0 the limits meet, and rounding must not cross them.
    return np.asarray(np.minimum(*ends)), ends[1]


def _shrunk(n: Floats, k: Floats, inflation: Floats) -> Floats:
    """The n at which z, whose variance is 1/(n - k - 2), varies so many times as much."""
    return np.asarray(np.minimum(n, k + 2) + np.maximum(n - k - 2, 0) / inflation)


def _design(law: Law, upper: bool, x: Floats, n: Floats, k: Floats, found: Spread) -> list[Floats]:
    """The law's n, and its k if it has one, for the tail of x above it or below it."""
    inflation = found.inflation + found.unseen * ((x > 0) == upper)
    worth = _shrunk(n, k, inflation)
    if "k" not in law.design:
        return [worth]
    # The bias of R² is about k/n, and may or may not grow with the variance that the jackknife
    # found. Each tail assumes what is worse for it; unseen rows add variance alone.
    fewer = np.maximum(k / (1 + found.unseen / found.inflation if upper else inflation), 1)
    return [np.asarray(worth - k + fewer), np.asarray(fewer)]


def _log_tail(law: Law, upper: bool, x: Floats, design: list[Floats], effect: Floats) -> Floats:
    return np.asarray(law.kernel("logsf" if upper else "logcdf")(x, *design, effect))


def _effect(law: Law, upper: bool, score: Floats, x: Floats, design: list[Floats]) -> Floats:
    """The population value at which a tail has this normal score, which is at most 0."""
    from scipy.special import log_ndtr, ndtr

    inverse = law.kernel("effect_from_sf" if upper else "effect_from_cdf")
    effect: Floats = inverse(ndtr(np.maximum(score, -_FARTHEST_SCORE)), x, *design)
    # With few degrees of freedom, a level such as 99.99 % already asks for tails that underflow.
    far = score < -_FARTHEST_SCORE
    if far.any():
        target, x, design = log_ndtr(score[far]), x[far], [parameter[far] for parameter in design]
        inner, outer = effect[far], np.full_like(x, law.support[0 if upper else 1])
        for _ in range(_HALVINGS):
            middle = (inner + outer) / 2
            beyond = _log_tail(law, upper, x, design, middle) < target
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
