"""From observations to an answer about ρ."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from numpy.typing import ArrayLike

from .._arrays.annotations import Data
from .._arrays.reading.observations import NanPolicy
from .._data.analyze import analyze as analyze_data
from .._data.pairwise import all_pairs
from .._data.results.analysis import Analysis
from .._data.results.table import CorrelationTable
from .._inference.equivalence import Claim
from .._laws.law import PEARSON
from .._text.data_parameters import with_shared_entries


@with_shared_entries
def analyze(
    x: Data,
    y: Data,
    *,
    covariates: Data | None = None,
    robust: bool = False,
    autocorrelated: bool = False,
    axis: int = 0,
    dim: Hashable | Sequence[Hashable] | None = None,
    nan_policy: NanPolicy = "propagate",
    null: ArrayLike = 0.0,
    alternative: Claim = "two-sided",
    margin: ArrayLike | None = None,
) -> Analysis:
    """Correlate `x` with `y`, and test ρ.

    Parameters
    ----------
    x, y : array_like
        Observations along `axis`; the other axes broadcast. A vector is one variable, so it is
        correlated with every variable of the other argument. The columns of two frames are
        paired by name if they have the same names, and otherwise in order.
    {covariates}
    {robust}
    {autocorrelated}
    axis : int
        The axis of the observations, in each of `x` and `y` that has more than one.
    {dim}
    {nan_policy}
    null : array_like
        ρ under the null hypothesis. With 0 this is the usual t test.
    {alternative}
    {margin}

    Returns
    -------
    {result}

    Raises
    ------
    ValueError
        For rows that cannot be aligned, infinite values, a constant variable or too few rows.
        In a batch the last two give NaN in that element, and a DomainWarning.
        With `autocorrelated`, also for a time index that is out of order, or a list in `dim`.

    See Also
    --------
    corrdist.pearson.pairwise : Every pair of the columns of a table.
    corrdist.pearson.pvalue, corrdist.pearson.confidence_interval : Start from r instead.
    corrdist.r2.analyze : Several predictors at once.
    scipy.stats.pearsonr : The same test of 0, with an approximate interval.

    Notes
    -----
    The result is exact for independent rows from a bivariate normal population, by the
    distribution of Fisher (1915).

    References
    ----------
    {references}

    Examples
    --------
    >>> from corrdist import pearson
    >>> result = pearson.analyze([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> print(f"{result.statistic:.4f} {result.pvalue:.4f}")
    0.8000 0.1041
    """
    return analyze_data(
        PEARSON,
        x=x,
        y=y,
        covariates=covariates,
        signed=True,
        robust=robust,
        autocorrelated=autocorrelated,
        axis=axis,
        dim=dim,
        nan_policy=nan_policy,
        null=null,
        alternative=alternative,
        margin=margin,
    )


@with_shared_entries
def pairwise(
    data: Data,
    other: Data | None = None,
    *,
    covariates: Data | None = None,
    robust: bool = False,
    autocorrelated: bool = False,
    nan_policy: NanPolicy = "omit",
    null: float = 0.0,
    alternative: Claim = "two-sided",
    margin: float | None = None,
) -> CorrelationTable:
    """Correlate and test every pair of a table's columns, or of two tables'.

    Each pair uses the rows that it has, and so has its own n. A pair with a constant column or
    too few rows is NaN, with one DomainWarning for the table.

    Parameters
    ----------
    data : array_like, shape (n, p)
        A frame, a dict or an array, with a column for each variable.
    other : array_like, shape (n,) or (n, q), optional
        Pair each column of `data` with each of these instead.
    covariates : array_like, shape (n,) or (n, g), optional
        Variables to hold constant in every pair, which need not be normal. The results are then
        partial correlations: Fisher (1924). Constant and collinear ones are not counted.
        They may be a list of series, or the names of the table's own columns, which then leave
        it. A categorical column counts as its indicators.
    {robust}
    {autocorrelated}
    {nan_policy}
    null : float
        ρ under the null hypothesis. With 0 these are the usual t tests.
    {alternative}
    {margin}

    Returns
    -------
    CorrelationTable
        It prints as a summary. `statistic`, `n`, `pvalue`, `confidence_interval()` and
        `adjusted_pvalue()` are matrices, and `to_frame()` has a row for each pair.

    Raises
    ------
    ValueError
        For rows that cannot be aligned, or infinite values. With `autocorrelated`, also for a
        time index that is out of order.

    See Also
    --------
    corrdist.pearson.analyze : One pair, or a batch of them.
    corrdist.plot.correlation_table : Draw the result.

    References
    ----------
    {references}

    Examples
    --------
    >>> from corrdist import pearson
    >>> pairs = pearson.pairwise([[1, 2, 5], [2, 1, None], [3, 4, 4], [4, 3, 1], [5, 5, 2]])
    >>> print(pairs.statistic[0].round(4), pairs.n[0])
    [ 1.      0.8    -0.8552] [5 5 4]
    """
    return all_pairs(
        data=data,
        other=other,
        covariates=covariates,
        robust=robust,
        autocorrelated=autocorrelated,
        nan_policy=nan_policy,
        null=null,
        alternative=alternative,
        margin=margin,
    )
