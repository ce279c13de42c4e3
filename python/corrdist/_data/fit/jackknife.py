"""How far Fisher's z moves when each row is left out, from one pass over the residuals.

Rows lie along the last axis. The sums add over blocks of rows, and a row of zeros adds nothing.
They are the first four powers of the change in z, then the squares of the rows' Mahalanobis
distances, which are scaled to lie in [0, 1]. docs/robust.md has the method and its evidence.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Flags, Floats
from ..._inference.robust import Spread
from .record import Fit

# What is left of a sum of squares, as a share of it, when one row has taken the whole.
_NOTHING = 1e-12
# R² cannot come closer to 0 or 1 than its own rounding, and is taken as 1 a little before that.
_ROUNDING = 1e-15
_PERFECT = 1 - 1e-13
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


def pair_sums(x: Floats, y: Floats, leverage: ArrayLike, r: Floats | float) -> Floats:
    """Sum over the rows of unit-length residuals, whose inner product over all rows is `r`."""
    # One r stays a scalar, on which NumPy is several times faster.
    r = np.asarray(r)[..., None] if np.ndim(r) else r
    weight = _weight(leverage)
    unexplained = np.maximum((1 - r) * (1 + r), _ROUNDING)
    weighted = weight * x
    distance = (y - r * x) ** 2 * (weight / unexplained) + weighted * x
    # Without the row, the pair's determinant is (1 - r²)(1 - distance), which does not cancel.
    sinh = (r - weighted * y) / np.sqrt(unexplained * np.maximum(1 - distance, _NOTHING))
    return _sums(np.arcsinh(sinh) - np.arcsinh(r / np.sqrt(unexplained)), distance)


def regression_sums(
    y: Floats,
    residual: Floats,
    reduced_leverage: ArrayLike,
    full_leverage: ArrayLike,
    r2: ArrayLike,
    unexplained: ArrayLike,
) -> Floats:
    """Sum over the rows of a unit-length response, and of what the predictors leave of it.

    There are two distances: among all the variables, and in the plane of fit and residual.
    """
    r2 = np.asarray(r2)[..., None]
    unexplained = np.maximum(unexplained, _ROUNDING)[..., None]
    weight = _weight(reduced_leverage)
    square = residual**2
    loss = square * _weight(full_leverage)
    explained = np.maximum(r2 - weight * y**2 + loss, 0)
    sinh = np.sqrt(explained / np.maximum(unexplained - loss, _NOTHING * unexplained))
    change = np.arcsinh(sinh) - np.arcsinh(np.sqrt(r2 / unexplained))

    of_residual = square / unexplained
    of_predictors = np.maximum(np.subtract(full_leverage, reduced_leverage), 0)
    of_fit = (y - residual) ** 2 / np.maximum(r2, _ROUNDING)
    return _sums(change, weight * (of_predictors + of_residual), weight * (of_fit + of_residual))


def pair_spread(sums: Floats, r: ArrayLike, n: ArrayLike, n_covariates: ArrayLike) -> Spread:
    """What `pair_sums` over all `n` rows say of the variance of r."""
    return regression_spread(sums, np.square(r), n, 1, n_covariates)


def regression_spread(
    sums: Floats, r2: ArrayLike, n: ArrayLike, k: ArrayLike, n_covariates: ArrayLike
) -> Spread:
    """What `regression_sums` over all `n` rows say of the variance of R²."""
    r2, n, k = np.asarray(r2), np.asarray(n, dtype=float), np.asarray(k, dtype=float)
    s1, s2, s3, s4 = (sums[..., power] for power in range(4))
    free = n - n_covariates - 1
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = s1 / n
        second = np.maximum(s2 - mean * s1, _ROUNDING**2)
        fourth = s4 - mean * (4 * s3 - mean * (6 * s2 - 3 * mean * s1))
        df = 2 * (free - k) / np.maximum(n * fourth / second**2 - _FREE_KURTOSIS, 1)

        inflation = np.maximum(_inflation(second, n, free, k), 1)
        # A perfect fit has only rounding error to measure, unless one row alone makes it.
        of_perfect_fit = np.where(second > _COLLAPSE, np.inf, 1.0)
        inflation = np.where(r2 >= _PERFECT, of_perfect_fit, inflation)

        excess = np.maximum(
            _excess_kurtosis(sums[..., 4] / n, k + 1, free),
            _excess_kurtosis(sums[..., -1] / n, 2.0, free),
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


def _weight(leverage: ArrayLike) -> Floats:
    """Leaving out a row takes this many times its squared residual from a sum of squares."""
    rest = 1 - np.asarray(leverage)
    # A row that the model fits by itself has no residual, only rounding error.
    return np.asarray((rest > _NOTHING) / np.maximum(rest, _NOTHING))


def _sums(change: Floats, *distances: Floats) -> Floats:
    square = change * change
    factors = [(change, change), (square, change), (square, square), *((d, d) for d in distances)]
    sums = np.empty((*change.shape[:-1], 1 + len(factors)))
    sums[..., 0] = change.sum(axis=-1)
    for place, (a, b) in enumerate(factors, 1):
        sums[..., place] = np.einsum("...i,...i->...", a, b) if a.ndim > 1 else a @ b
    return sums


def _excess_kurtosis(mean_square: Floats, dimension: Floats | float, free: Floats) -> Floats:
    """Mardia's kurtosis over its mean in normal samples, less 1 and what chance could add."""
    # A normal row's distance is Beta(dimension/2, (free - dimension)/2).
    moment = dimension * (dimension + 2)
    excess = mean_square * free * (free + 2) / moment - 1
    return np.asarray(np.maximum(excess - _CHANCE_KURTOSIS * np.sqrt(8 / (moment * free)), 0))
