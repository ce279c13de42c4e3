"""How far Fisher's z moves when each row is left out, from one pass over the residuals.

Rows lie along the last axis. The sums add over blocks of rows, and a row of zeros adds nothing.
"""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Flags, Floats
from .._inference.robust import Spread

# A share of a sum of squares below this is rounding error.
_NOTHING = 1e-12


def pair_sums(x: Floats, y: Floats, leverage: ArrayLike, r: ArrayLike) -> Floats:
    """Sum over the rows of unit-length residuals, whose inner product over all rows is `r`."""
    r = np.asarray(r)[..., None]
    weight = 1 / np.maximum(1 - np.asarray(leverage), _NOTHING)
    unexplained = np.maximum((1 - r) * (1 + r), _NOTHING)
    weighted = weight * x
    left = 1 - weighted * x - (weight / unexplained) * (y - r * x) ** 2
    sinh = (r - weighted * y) / np.sqrt(unexplained * np.maximum(left, _NOTHING))
    return _power_sums(np.arcsinh(sinh) - np.arcsinh(r / np.sqrt(unexplained)))


def regression_sums(
    y: Floats,
    residual: Floats,
    reduced_leverage: ArrayLike,
    full_leverage: ArrayLike,
    r2: ArrayLike,
    unexplained: ArrayLike,
) -> Floats:
    """Sum over the rows of a unit-length response, and of what the predictors leave of it."""
    r2 = np.asarray(r2)[..., None]
    unexplained = np.maximum(unexplained, _NOTHING**2)[..., None]
    total_loss = y**2 / np.maximum(1 - np.asarray(reduced_leverage), _NOTHING)
    loss = residual**2 / np.maximum(1 - np.asarray(full_leverage), _NOTHING)
    explained = np.maximum(r2 - total_loss + loss, 0)
    sinh = np.sqrt(explained / np.maximum(unexplained - loss, _NOTHING * unexplained))
    return _power_sums(np.arcsinh(sinh) - np.arcsinh(np.sqrt(r2 / unexplained)))


def pair_spread(sums: Floats, r: ArrayLike, n: ArrayLike, n_covariates: ArrayLike) -> Spread:
    """What `pair_sums` over all `n` rows say of the variance of r."""
    return regression_spread(sums, np.square(r), n, 1, n_covariates)


def regression_spread(
    sums: Floats, r2: ArrayLike, n: ArrayLike, k: ArrayLike, n_covariates: ArrayLike
) -> Spread:
    """What `regression_sums` over all `n` rows say of the variance of R²."""
    n = np.asarray(n, dtype=float)
    s1, s2, s3, s4 = np.moveaxis(sums, -1, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = s1 / n
        second = np.maximum(s2 - mean * s1, 1e-100)
        fourth = s4 - mean * (4 * s3 - mean * (6 * s2 - 3 * mean * s1))
        inflation = np.maximum(n - n_covariates - k - 2, 0) * second * (n - 1) / n
        df = 2 * n / np.maximum(n * fourth / second**2 - 1, 1)
    return Spread(np.asarray(inflation), np.asarray(np.maximum(np.minimum(df, n - 1), 2)))


def contradicts_normality(spread: Spread, n: ArrayLike) -> Flags:
    """Whether the statistic varies more than it plausibly could in a normal sample."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(spread.inflation > 1 + 9 / np.sqrt(n))


def _power_sums(change: Floats) -> Floats:
    square = change * change
    terms = (change, square, square * change, square * square)
    return np.stack([term.sum(axis=-1) for term in terms], axis=-1)
