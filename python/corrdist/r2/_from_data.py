"""From observations to an answer."""

from numpy.typing import ArrayLike

from .._data import analysis
from .._data.result import Analysis
from .._data.samples import NanPolicy
from .._inference.driver import Alternative


def analyze(
    X: ArrayLike,
    y: ArrayLike,
    *,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    null: ArrayLike = 0.0,
    alternative: Alternative = "greater",
) -> Analysis:
    """Regress `y` on the columns of `X` and an intercept, and test ρ².

    Parameters
    ----------
    X : array_like, shape (n,), (n, k) or (..., n, k)
        The predictors. Constant and collinear columns are not counted in k.
    y : array_like
        The response, or several with their observations along `axis`. Its other axes broadcast
        against the leading axes of `X`.
    axis : int
        The axis of the observations, if `y` has more than one.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, has its row left out, or is an error. Masked rows are always
        left out.
    null, alternative
        As in `pvalue`.

    Returns
    -------
    result
        Has `statistic`, `n`, `k`, `pvalue` and `dropped`, and the methods
        `confidence_interval` and `estimate`. It prints as a summary.

    Raises
    ------
    ValueError
        For unequal lengths or row labels, infinite values, a constant `y` or too few rows.
        In a batch the last two give NaN in that element, and a DomainWarning.

    Examples
    --------
    >>> from corrdist import r2
    >>> result = r2.analyze([[1, 0], [2, 1], [3, 0], [4, 1], [5, 1]], [2, 1, 4, 3, 5])
    >>> print(f"{result.statistic:.4f}", result.n, result.k)
    0.9600 5 2
    """
    return analysis.analyze_regression(X, y, axis, nan_policy, null, alternative)
