"""From observations to an answer."""

from numpy.typing import ArrayLike

from .._data import analysis
from .._data.result import Analysis
from .._data.samples import NanPolicy
from .._inference.driver import Alternative


def analyze(
    x: ArrayLike,
    y: ArrayLike,
    *,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    null: ArrayLike = 0.0,
    alternative: Alternative = "two-sided",
) -> Analysis:
    """Correlate `x` with `y`, and test ρ.

    Parameters
    ----------
    x, y : array_like
        Observations along `axis`; the other axes broadcast. A vector is one variable, so it is
        correlated with every variable of the other argument.
    axis : int
        The axis of the observations, in each argument that has more than one.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, has its pair left out, or is an error. Masked pairs are always
        left out.
    null, alternative
        As in `pvalue`.

    Returns
    -------
    result
        Has `statistic`, `n`, `k` (always 1) and `pvalue`, and the methods
        `confidence_interval` and `estimate`. It prints as a summary.

    Raises
    ------
    ValueError
        For unequal lengths or row labels, infinite values, a constant variable or fewer than
        3 pairs. In a batch the last two give NaN in that element, and a DomainWarning.

    Examples
    --------
    >>> from corrdist import pearson
    >>> result = pearson.analyze([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> print(f"{result.statistic:.4f} {result.pvalue:.4f}")
    0.8000 0.1041
    """
    return analysis.analyze_pairs(x, y, axis, nan_policy, null, alternative)
