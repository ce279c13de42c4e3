"""From observations to an answer about ρ²."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from numpy.typing import ArrayLike

from .._arrays.annotations import Data
from .._arrays.reading.observations import NanPolicy
from .._data.analyze import analyze as analyze_data
from .._data.results.analysis import Analysis
from .._inference.equivalence import Claim
from .._laws.law import Predictors, r2_law
from .._text.data_parameters import with_shared_entries


@with_shared_entries
def analyze(
    X: Data,
    y: Data,
    *,
    covariates: Data | None = None,
    robust: bool = False,
    autocorrelated: bool = False,
    axis: int = 0,
    dim: Hashable | Sequence[Hashable] | None = None,
    nan_policy: NanPolicy = "propagate",
    null: ArrayLike = 0.0,
    alternative: Claim = "greater",
    margin: ArrayLike | None = None,
    predictors: Predictors = "random",
) -> Analysis:
    """Regress `y` on the columns of `X` and an intercept, and test ρ².

    Parameters
    ----------
    X : array_like, shape (n,), (n, k) or (..., n, k)
        The predictors, of which a categorical column counts as its indicators.
        Constant and collinear columns are not counted in k. With `dim`, they
        run along the dimension that `y` lacks.
    y : array_like
        The response, or several with their observations along `axis`. Its other axes broadcast
        against the leading axes of `X`.
    {covariates}
    {robust}
    {autocorrelated}
    axis : int
        The axis of the observations, if `y` has more than one.
    {dim}
    {nan_policy}
    null : array_like
        ρ² under the null hypothesis. With 0 this is the usual F test.
    {alternative}
    {margin}
    predictors : {"random", "fixed"}
        Whether the rows of `X` were sampled with `y`, or set by design. It changes the interval,
        and the test of a null other than 0. "fixed" cannot be combined with `robust` or
        `autocorrelated`.

    Returns
    -------
    {result}
        With covariates, `r2_full` and `r2_reduced` are the R² with and without `X`.

    Raises
    ------
    ValueError
        For rows that cannot be aligned, infinite values, a constant `y` or too few rows.
        In a batch the last two give NaN in that element, and a DomainWarning.
        With `autocorrelated`, also for a time index that is out of order, or a list in `dim`.

    See Also
    --------
    corrdist.r2.pvalue, corrdist.r2.confidence_interval : Start from R² instead of the data.
    corrdist.pearson.analyze : One predictor, with the sign of its correlation.

    Notes
    -----
    The result is exact for independent rows from a multivariate normal population, by the
    distribution of Fisher (1928). With fixed predictors, it is exact for independent normal
    errors of one variance.

    References
    ----------
    {references}

    Examples
    --------
    >>> from corrdist import r2
    >>> result = r2.analyze([[1, 0], [2, 1], [3, 0], [4, 1], [5, 1]], [2, 1, 4, 3, 5])
    >>> print(f"{result.statistic:.4f}", result.n, result.k)
    0.9600 5 2
    """
    return analyze_data(
        r2_law(predictors),
        x=X,
        y=y,
        covariates=covariates,
        signed=False,
        robust=robust,
        autocorrelated=autocorrelated,
        axis=axis,
        dim=dim,
        nan_policy=nan_policy,
        null=null,
        alternative=alternative,
        margin=margin,
    )
