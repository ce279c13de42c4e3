"""Exact inference about ρ², and the planning of studies of it.

Everything here assumes that the response and the predictors are jointly normal, so that the
predictors are random. Fixed predictors lead to the noncentral F distribution instead.
"""

from typing import Any, Literal

from numpy.typing import ArrayLike

from .._inference import estimation, planning, rejection, significance, widths
from .._inference.driver import Alternative
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.law import R2


def pvalue(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    *,
    null: ArrayLike = 0.0,
    alternative: Alternative = "greater",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Exact p-value of an observed R², against ρ² = `null`.

    Parameters
    ----------
    x : array_like
        Observed R², not adjusted.
    n, k : array_like
        Sample size, and number of predictors without the intercept.
    null : array_like
        ρ² under the null hypothesis. With 0 this is the usual F test.
    alternative : {"greater", "less", "two-sided"}
        "two-sided" doubles the smaller tail.
    workers : int
        Threads to use; -1 for every core.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.pvalue(0.3, 50, 5):.5f}")
    0.00628
    """
    return significance.pvalue(
        R2, alternative, workers, x=x, n=n, k=k, null=null, n_covariates=n_covariates
    )


def confidence_interval(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    *,
    confidence_level: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> ConfidenceInterval:
    """Exact confidence interval for ρ²: the null values that `pvalue` does not reject.

    Parameters
    ----------
    x, n, k, workers
        As in `pvalue`.
    confidence_level : array_like
        Strictly between 0 and 1.
    alternative : {"two-sided", "greater", "less"}
        "greater" gives (low, 1) and "less" gives (0, high).

    Returns
    -------
    low, high
        A named tuple. A limit is 0 where no positive ρ² solves its equation, so an R² well
        below what chance alone gives has the interval (0, 0).

    Examples
    --------
    >>> from corrdist import r2
    >>> print("{:.4f} {:.4f}".format(*r2.confidence_interval(0.3, 50, 5)))
    0.0337 0.4603
    """
    return significance.confidence_interval(
        R2,
        alternative,
        workers,
        x=x,
        n=n,
        k=k,
        confidence_level=confidence_level,
        n_covariates=n_covariates,
    )


def estimate(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    *,
    method: Literal[
        "olkin-pratt", "median-unbiased", "maximum-likelihood", "adjusted"
    ] = "olkin-pratt",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Estimate ρ² from an observed R².

    Parameters
    ----------
    x, n, k, workers
        As in `pvalue`.
    method : str
        "olkin-pratt" is exactly unbiased, and so can be negative. It needs n > 3, and is -inf
        at R² = 0 if n <= k + 3. "median-unbiased" is the ρ² whose median R² is `x`, or 0.
        "maximum-likelihood" maximises the density of R² at `x`. "adjusted" is
        1 - (1 - R²)(n - 1)/(n - k - 1).

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.estimate(0.3, 50, 5):.4f}")
    0.2281
    """
    return estimation.estimate(R2, method, workers, x=x, n=n, k=k, n_covariates=n_covariates)


def power(
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    null: ArrayLike = 0.0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "greater",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Probability that the exact test rejects ρ² = `null` when ρ² is really `rho2`.

    Parameters
    ----------
    n, k, null, alternative, workers
        As in `pvalue`. Two-sided power counts rejections in both tails.
    rho2 : array_like
        The true ρ². Cohen's f² corresponds to f²/(1 + f²).
    alpha : array_like
        Level of the test, strictly between 0 and 1.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.power(95, 5, 0.1):.7f}")
    0.6626270
    """
    return rejection.power(
        R2,
        alternative,
        workers,
        n=n,
        k=k,
        rho2=rho2,
        null=null,
        alpha=alpha,
        n_covariates=n_covariates,
    )


def sample_size(
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    power: ArrayLike = 0.8,
    null: ArrayLike = 0.0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "greater",
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Smallest whole n at which the exact test has at least the given power.

    Parameters
    ----------
    k, rho2, null, alpha, alternative, workers
        As in the function `power`.
    power : array_like
        The power wanted, strictly between 0 and 1.

    Raises
    ------
    ValueError
        If `rho2` equals the null or lies on the wrong side of it, if n would exceed 1e12, or if
        an argument is NaN.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(r2.sample_size(5, 0.05, power=0.9, null=0.2, alternative="less"))
    153
    """
    return planning.sample_size(
        R2,
        alternative,
        workers,
        k=k,
        rho2=rho2,
        power=power,
        null=null,
        alpha=alpha,
        n_covariates=n_covariates,
    )


def detectable_effect(
    n: ArrayLike,
    k: ArrayLike,
    *,
    power: ArrayLike = 0.8,
    null: ArrayLike = 0.0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "greater",
    side: Side | None = None,
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """The ρ² nearest to the null that the exact test detects with the given power.

    Parameters
    ----------
    n, k, power, null, alpha, alternative, workers
        As in `sample_size`.
    side : {"above", "below"}, optional
        A two-sided test detects a ρ² on each side of the null. The default is the one above.

    Raises
    ------
    ValueError
        If `power` does not exceed `alpha`, or no ρ² on that side of the null reaches it.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.detectable_effect(95, 5):.7f}")
    0.1289187
    """
    return rejection.detectable_effect(
        R2,
        alternative,
        side,
        workers,
        n=n,
        k=k,
        power=power,
        null=null,
        alpha=alpha,
        n_covariates=n_covariates,
    )


def sample_size_for_width(
    k: ArrayLike,
    rho2: ArrayLike,
    width: ArrayLike,
    *,
    confidence_level: ArrayLike = 0.95,
    assurance: ArrayLike | None = None,
    n_covariates: ArrayLike = 0,
    workers: int | None = 1,
) -> Any:
    """Smallest whole n at which the two-sided interval for ρ² is narrow enough.

    Parameters
    ----------
    k, rho2, workers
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
    >>> from corrdist import r2
    >>> print(r2.sample_size_for_width(5, 0.5, 0.2))
    194
    """
    return widths.sample_size_for_width(
        R2,
        workers,
        k=k,
        rho2=rho2,
        width=width,
        confidence_level=confidence_level,
        assurance=assurance,
        n_covariates=n_covariates,
    )
