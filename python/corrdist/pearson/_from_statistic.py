"""Exact inference about ρ, and the planning of studies of it, for bivariate normal data."""

from typing import Any, Literal

from numpy.typing import ArrayLike

from .._inference import estimation, planning, rejection, significance, widths
from .._inference.driver import Alternative
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.law import PEARSON


def pvalue(
    x: ArrayLike,
    n: ArrayLike,
    *,
    null: ArrayLike = 0.0,
    alternative: Alternative = "two-sided",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Exact p-value of an observed r, against ρ = `null`.

    Parameters
    ----------
    x : array_like
        Observed r.
    n : array_like
        Number of pairs.
    null : array_like
        ρ under the null hypothesis. With 0 this is the usual t test.
    alternative : {"two-sided", "greater", "less"}
        "two-sided" doubles the smaller tail.
    workers : int
        Threads to use; -1 for every core.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(f"{pearson.pvalue(0.9, 50):.6e}")
    6.207067e-19
    """
    return significance.pvalue(
        PEARSON, alternative, workers, x=x, n=n, null=null, n_covariates=n_covariates
    )


def confidence_interval(
    x: ArrayLike,
    n: ArrayLike,
    *,
    confidence_level: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> ConfidenceInterval:
    """Exact confidence interval for ρ: the null values that `pvalue` does not reject.

    Parameters
    ----------
    x, n, workers
        As in `pvalue`.
    confidence_level : array_like
        Strictly between 0 and 1.
    alternative : {"two-sided", "greater", "less"}
        "greater" gives (low, 1) and "less" gives (-1, high).

    Returns
    -------
    low, high
        A named tuple.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print("{:.7f} {:.7f}".format(*pearson.confidence_interval(0.5, 200)))
    0.3873358 0.5963240
    """
    return significance.confidence_interval(
        PEARSON,
        alternative,
        workers,
        x=x,
        n=n,
        confidence_level=confidence_level,
        n_covariates=n_covariates,
    )


def estimate(
    x: ArrayLike,
    n: ArrayLike,
    *,
    method: Literal["olkin-pratt", "median-unbiased", "maximum-likelihood"] = "olkin-pratt",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Estimate ρ from an observed r.

    Parameters
    ----------
    x, n, workers
        As in `pvalue`.
    method : str
        "olkin-pratt" is exactly unbiased. "median-unbiased" is the ρ whose median r is `x`.
        "maximum-likelihood" maximises the density of r at `x`.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(f"{pearson.estimate(0.5, 10):.4f}")
    0.5290
    """
    return estimation.estimate(PEARSON, method, workers, x=x, n=n, n_covariates=n_covariates)


def power(
    n: ArrayLike,
    rho: ArrayLike,
    *,
    null: ArrayLike = 0.0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Probability that the exact test rejects ρ = `null` when ρ is really `rho`.

    Parameters
    ----------
    n, null, alternative, workers
        As in `pvalue`. Two-sided power counts rejections in both tails.
    rho : array_like
        The true ρ.
    alpha : array_like
        Level of the test, strictly between 0 and 1.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(f"{pearson.power(46, 0.5):.7f}")
    0.9535111
    """
    return rejection.power(
        PEARSON,
        alternative,
        workers,
        n=n,
        rho=rho,
        null=null,
        alpha=alpha,
        n_covariates=n_covariates,
    )


def sample_size(
    rho: ArrayLike,
    *,
    power: ArrayLike = 0.8,
    null: ArrayLike = 0.0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Smallest whole n at which the exact test has at least the given power.

    Parameters
    ----------
    rho, null, alpha, alternative, workers
        As in the function `power`.
    power : array_like
        The power wanted, strictly between 0 and 1.

    Raises
    ------
    ValueError
        If `rho` equals the null or lies on the wrong side of it, if n would exceed 1e12, or if
        an argument is NaN.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(pearson.sample_size([0.2, 0.3, 0.5]))
    [193  84  29]
    """
    return planning.sample_size(
        PEARSON,
        alternative,
        workers,
        rho=rho,
        power=power,
        null=null,
        alpha=alpha,
        n_covariates=n_covariates,
    )


def detectable_effect(
    n: ArrayLike,
    *,
    power: ArrayLike = 0.8,
    null: ArrayLike = 0.0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
    side: Side | None = None,
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """The ρ nearest to the null that the exact test detects with the given power.

    Parameters
    ----------
    n, power, null, alpha, alternative, workers
        As in `sample_size`.
    side : {"above", "below"}, optional
        A two-sided test detects a ρ on each side of the null. The default is the one above.

    Raises
    ------
    ValueError
        If `power` does not exceed `alpha`, or no ρ lies on that side of the null.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(f"{pearson.detectable_effect(4, power=0.95):.7f}")
    0.9921287
    """
    return rejection.detectable_effect(
        PEARSON,
        alternative,
        side,
        workers,
        n=n,
        power=power,
        null=null,
        alpha=alpha,
        n_covariates=n_covariates,
    )


def sample_size_for_width(
    rho: ArrayLike,
    width: ArrayLike,
    *,
    confidence_level: ArrayLike = 0.95,
    assurance: ArrayLike | None = None,
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Smallest whole n at which the two-sided interval for ρ is narrow enough.

    Parameters
    ----------
    rho, workers
        As in `power`.
    width : array_like
        The full width wanted, high - low.
    confidence_level : array_like
        Level of the interval.
    assurance : array_like, optional
        The probability with which the interval must be no wider than `width`. Without it, the
        expected width must be no more than `width`.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(pearson.sample_size_for_width(0.5, 0.2, assurance=0.9))
    253
    """
    return widths.sample_size_for_width(
        PEARSON,
        workers,
        rho=rho,
        width=width,
        confidence_level=confidence_level,
        assurance=assurance,
        n_covariates=n_covariates,
    )
