"""A test and an interval that give the exact law only as many observations as the data are worth.

Arguments are valid arrays that broadcast, k is 1 for r, and n is the total less the covariates.
"""

from typing import NamedTuple

import numpy as np

from .._arrays.checks import Floats
from .._laws.law import PEARSON, Law
from .driver import rejecting_tails


class Spread(NamedTuple):
    """What the jackknife found."""

    inflation: Floats
    """The variance of Fisher's z over its variance in normal samples."""
    df: Floats
    """The degrees of freedom of that estimate."""


def effective_n(law: Law, n: Floats, k: Floats, *spread: Floats) -> Floats:
    """The size of a normal sample that would be as informative."""
    return np.asarray(n - np.maximum(n - k - 2, 0) * (1 - 1 / np.maximum(spread[0], 1)))


def pvalue(
    law: Law, alternative: str, x: Floats, n: Floats, k: Floats, null: Floats, *spread: Floats
) -> Floats:
    return np.asarray(np.exp(log_pvalue(law, alternative, x, n, k, null, *spread)))


def log_pvalue(
    law: Law, alternative: str, x: Floats, n: Floats, k: Floats, null: Floats, *spread: Floats
) -> Floats:
    from scipy.special import ndtri_exp

    tails = rejecting_tails(alternative)
    logs = []
    for upper in tails:
        kernel = law.kernel("logsf" if upper else "logcdf")
        exact = np.max([kernel(x, *d, null) for d in _designs(law, n, k, *spread)], axis=0)
        angle = np.arctan2(ndtri_exp(exact), np.sqrt(spread[1]))
        logs.append(PEARSON.kernel("logcdf")(np.sin(angle), spread[1] + 2, 0.0))
    log_p = np.minimum(np.min(logs, axis=0) + np.log(len(tails)), 0)
    return np.where((np.abs(null) == 1) & (x == null) & ~np.isnan(log_p), 0.0, log_p)


def limits(
    law: Law, alternative: str, x: Floats, n: Floats, k: Floats, level: Floats, *spread: Floats
) -> tuple[Floats, Floats]:
    from scipy.special import ndtr, stdtrit

    tails = rejecting_tails(alternative)
    p = ndtr(stdtrit(spread[1], (1 - level) / len(tails)))
    designs = _designs(law, n, k, *spread)
    low = np.min([law.kernel("effect_from_sf")(p, x, *d) for d in designs], axis=0)
    high = np.max([law.kernel("effect_from_cdf")(p, x, *d) for d in designs], axis=0)
    if True not in tails:
        low = 0 * low + law.support[0]
    if False not in tails:
        high = 0 * high + law.support[1]
    return np.minimum(low, high), high


def _designs(law: Law, n: Floats, k: Floats, *spread: Floats) -> list[tuple[Floats, ...]]:
    worth = effective_n(law, n, k, *spread)
    if "k" not in law.design:
        return [(worth,)]
    fewer = np.maximum(k / np.maximum(spread[0], 1), 1)
    return [(worth, k), (worth - k + fewer, fewer)]
