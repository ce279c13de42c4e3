"""What the jackknife's sums say of the variance of r or R².

fortran/fits/jackknife.f90 defines the sums. docs/robust.md has the method and its evidence.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Flags, Floats
from ..._inference.robust import Spread
from .record import Fit

# R² cannot come closer to 0 or 1 than its own rounding, and is taken as 1 a little before that.
ROUNDING = 1e-15
PERFECT = 1 - 1e-13
# The squared change in z of a perfect fit passes this only if the fit hangs on one row.
_COLLAPSE = 25.0

# These were tuned on the "tuning" data sets of tools/measure_coverage.py: run it after a change.
# The jackknife overstates a variance, so this much of it, over √n, is put down to chance.
_CHANCE_INFLATION = 1.0
# The kurtosis of the changes that costs no degrees of freedom. Normal samples have about 5 to 9.
_FREE_KURTOSIS = 6.0
# The standard errors by which Mardia's kurtosis may pass the normal one and be put down to chance.
_CHANCE_KURTOSIS = 1.5
# The weight of rows that the sample missed, and the n past which it fades like 1/√n.
_UNSEEN_WEIGHT = 8.0
_UNSEEN_FADES = 300.0

_Real = TypeVar("_Real", float, Floats)


def spread(
    sums: Floats, r2: ArrayLike, n: ArrayLike, k: ArrayLike, n_covariates: ArrayLike
) -> Spread:
    """From the sums over all n rows, along the last axis. For r, k is 1."""
    r2, n, k = np.asarray(r2), np.asarray(n, dtype=float), np.asarray(k, dtype=float)
    s1, s2, s3, s4 = (sums[..., power].copy() for power in range(4))
    free = n - n_covariates - 1
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.where(np.isnan(r2), np.nan, s1 / n)
        second = np.maximum(s2 - mean * s1, ROUNDING**2)
        fourth = s4 - mean * (4 * s3 - mean * (6 * s2 - 3 * mean * s1))
        df = 2 * (free - k) / np.maximum(n * fourth / second**2 - _FREE_KURTOSIS, 1)

        inflation = np.maximum(_inflation(second, n, free, k), 1)
        # A perfect fit has only rounding error to measure, unless one row alone makes it.
        of_perfect_fit = np.where(second > _COLLAPSE, np.inf, 1.0)
        inflation = np.where(r2 >= PERFECT, of_perfect_fit, inflation)

        excess = np.maximum(
            _excess_kurtosis(sums[..., 4] / n, k + 1, free),
            _excess_kurtosis(sums[..., 5] / n, 2.0, free),
        )
        unseen = _UNSEEN_WEIGHT * r2 * np.sqrt(excess / (1 + n / _UNSEEN_FADES))
    return Spread(inflation, np.asarray(unseen), np.asarray(np.maximum(df, 2)))


def contradicts_normality(fit: Fit[Floats]) -> Flags:
    """Whether the statistic varies more than it does in over 99 % of normal samples."""
    assert fit.inflation is not None
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(fit.inflation > _normal_limit(fit.n - fit.n_covariates - fit.k - 1))


def looks_normal(sums: Floats, n: int) -> bool:
    """The opposite for one imperfect pair without covariates, at a fraction of the cost."""
    first, second = sums[:2].tolist()
    return bool(_inflation(second - first**2 / n, n, n - 1, 1) <= _normal_limit(n - 2))


def _inflation(second: _Real, n: _Real, free: _Real, k: _Real) -> _Real:
    # Each of the n rows holds a share of only free - k degrees of freedom.
    root: _Real = (free + 1) ** 0.5
    return (free - k - 1) * second * (free - k) / n - _CHANCE_INFLATION / root


def _normal_limit(residual_df: _Real) -> _Real:
    root: _Real = residual_df**0.5
    return 1 + 4 / root + 20 / residual_df


def _excess_kurtosis(mean_square: Floats, dimension: Floats | float, free: Floats) -> Floats:
    """Mardia's kurtosis over its mean in normal samples, less 1 and what chance could add."""
    # A normal row's distance is Beta(dimension/2, (free - dimension)/2).
    moment = dimension * (dimension + 2)
    excess = mean_square * free * (free + 2) / moment - 1
    return np.asarray(np.maximum(excess - _CHANCE_KURTOSIS * np.sqrt(8 / (moment * free)), 0))
