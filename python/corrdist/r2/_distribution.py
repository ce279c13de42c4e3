"""The distribution functions, moments and sampler of R²."""

from typing import Any

from numpy.typing import ArrayLike, NDArray

from .._laws import moments as _moments
from .._laws import sampling as _sampling
from .._laws.evaluate import evaluate
from .._laws.law import R2
from .._text.docstrings import describing

_described = describing(
    x="""\
x : array_like
    Value of R². Any real number is allowed.""",
    law="""\
n : array_like
    Sample size, from k + 2 to 1e12. It need not be whole.
k : array_like
    Number of predictors, from 1 to 1e9. The intercept is not counted: AS 260's IP is k + 1.
rho2 : array_like
    Squared multiple correlation in the population, from 0 to 1.""",
)


@_described
def cdf(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The probability that R² is at most x.

    Parameters
    ----------
    {x}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.cdf(0.5, n=20, k=3, rho2=0.3):.6g}")
    0.731008
    """
    return evaluate(R2, "cdf", (x, n, k, rho2), out, workers)


@_described
def sf(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The probability that R² exceeds x, accurate where 1 - cdf is not.

    Parameters
    ----------
    {x}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.sf(0.99, n=20, k=3, rho2=0.3):.6g}")
    5.76022e-13
    """
    return evaluate(R2, "sf", (x, n, k, rho2), out, workers)


@_described
def pdf(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The density of R².

    Parameters
    ----------
    {x}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.pdf(0.5, n=20, k=3, rho2=0.3):.6g}")
    1.94719
    """
    return evaluate(R2, "pdf", (x, n, k, rho2), out, workers)


@_described
def logcdf(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The natural log of `cdf`, accurate even where `cdf` underflows.

    Parameters
    ----------
    {x}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.logcdf(0.01, n=20, k=3, rho2=0.3):.6g}")
    -7.35193
    """
    return evaluate(R2, "logcdf", (x, n, k, rho2), out, workers)


@_described
def logsf(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The natural log of `sf`, accurate even where `sf` underflows.

    Parameters
    ----------
    {x}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.logsf(0.99, n=20, k=3, rho2=0.3):.6g}")
    -28.1826
    """
    return evaluate(R2, "logsf", (x, n, k, rho2), out, workers)


@_described
def logpdf(
    x: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The natural log of `pdf`, accurate even where `pdf` underflows.

    Parameters
    ----------
    {x}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.logpdf(0.5, n=20, k=3, rho2=0.3):.6g}")
    0.666385
    """
    return evaluate(R2, "logpdf", (x, n, k, rho2), out, workers)


@_described
def ppf(
    q: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The quantile: the value that R² stays below with probability q.

    Parameters
    ----------
    {q}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.ppf(0.95, n=20, k=3, rho2=0.3):.6g}")
    0.660729
    """
    return evaluate(R2, "ppf", (q, n, k, rho2), out, workers)


@_described
def isf(
    q: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The value that R² exceeds with probability q, accurate however small q is.

    Parameters
    ----------
    {q}
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.isf(1e-6, n=20, k=3, rho2=0.3):.6g}")
    0.935813
    """
    return evaluate(R2, "isf", (q, n, k, rho2), out, workers)


@_described
def mean(
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The expected value of R².

    Parameters
    ----------
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.mean(n=20, k=3, rho2=0.3):.6g}")
    0.392736
    """
    return _moments.moment(R2, 1, (n, k, rho2), out, workers)


@_described
def var(
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The variance of R².

    Parameters
    ----------
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.var(n=20, k=3, rho2=0.3):.6g}")
    0.0263501
    """
    return _moments.variance(R2, (n, k, rho2), out, workers)


@_described
def moment(
    order: int,
    n: ArrayLike,
    k: ArrayLike,
    rho2: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The expected value of R² raised to the power `order`.

    For central moments use `stats`: forming them from these loses digits in a large sample.

    Parameters
    ----------
    order : int
        From 0 to 4.
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(f"{r2.moment(3, n=20, k=3, rho2=0.3):.6g}")
    0.0917844
    """
    return _moments.moment(R2, order, (n, k, rho2), out, workers)


@_described
def stats(
    n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, workers: int | None = 1
) -> _moments.Stats:
    """The mean, variance, skewness and excess kurtosis of R².

    Parameters
    ----------
    {law}
    {workers}

    Returns
    -------
    mean, var, skewness, kurtosis : float or array
        A named tuple. The last two are NaN, with a DomainWarning, at rho2 = 1.

    Examples
    --------
    >>> from corrdist import r2
    >>> print(*(f"{value:.4f}" for value in r2.stats(n=20, k=3, rho2=0.3)))
    0.3927 0.0264 0.0380 -0.5456
    """
    return _moments.stats(R2, (n, k, rho2), workers)


@_described
def rvs(
    n: ArrayLike, k: ArrayLike, rho2: ArrayLike, size: _sampling.Size = None, rng: Any = None
) -> Any:
    """Draw random values of R², without simulating the data behind them.

    Parameters
    ----------
    {law}
    {size, rng}

    Returns
    -------
    float or array
        Independent draws.

    Examples
    --------
    >>> from corrdist import r2
    >>> draws = r2.rvs(n=20, k=3, rho2=0.3, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.39
    """
    return _sampling.sample(R2, (n, k, rho2), size, rng)


@_described
def distribution(n: ArrayLike, k: ArrayLike, rho2: ArrayLike) -> Any:
    """The law of R² as a frozen scipy.stats distribution.

    Parameters
    ----------
    {law}

    Returns
    -------
    rv_continuous_frozen
        It gives the numbers that this module's functions give, and it pickles.

    Examples
    --------
    >>> from corrdist import r2
    >>> low, high = r2.distribution(n=20, k=3, rho2=0.3).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.1247 0.6607
    """
    from .._laws.frozen import freeze

    return freeze(R2, (n, k, rho2))
