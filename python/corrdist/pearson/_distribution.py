"""The distribution functions, moments and sampler of Pearson's r."""

from functools import partial
from typing import Any

from numpy.typing import ArrayLike, NDArray

from .._arrays.batch import apply
from .._laws import moments as _moments
from .._laws import ruben as _ruben
from .._laws import sampling as _sampling
from .._laws.evaluate import evaluate
from .._laws.law import PEARSON
from .._text.docstrings import describing

_described = describing(
    x="""\
x : array_like
    Value of Pearson's r. Any real number is allowed.""",
    law="""\
n : array_like
    Number of pairs, from 3 to 1e12. It need not be whole.
rho : array_like
    Correlation in the population, from -1 to 1.""",
)


@_described
def cdf(
    x: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The probability that r is at most x.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.cdf(0.8, n=11, rho=0.5):.6g}")
    0.932698
    """
    return evaluate(PEARSON, "cdf", (x, n, rho), out, workers)


@_described
def sf(
    x: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The probability that r exceeds x, accurate where 1 - cdf is not.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.sf(0.999, n=11, rho=0.5):.6g}")
    1.58634e-11
    """
    return evaluate(PEARSON, "sf", (x, n, rho), out, workers)


@_described
def pdf(
    x: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The density of r.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.pdf(0.8, n=11, rho=0.5):.6g}")
    0.995958
    """
    return evaluate(PEARSON, "pdf", (x, n, rho), out, workers)


@_described
def logcdf(
    x: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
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
    >>> from corrdist import pearson
    >>> print(f"{pearson.logcdf(-0.9, n=11, rho=0.5):.6g}")
    -14.4672
    """
    return evaluate(PEARSON, "logcdf", (x, n, rho), out, workers)


@_described
def logsf(
    x: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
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
    >>> from corrdist import pearson
    >>> print(f"{pearson.logsf(0.999, n=11, rho=0.5):.6g}")
    -24.867
    """
    return evaluate(PEARSON, "logsf", (x, n, rho), out, workers)


@_described
def logpdf(
    x: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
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
    >>> from corrdist import pearson
    >>> print(f"{pearson.logpdf(0.8, n=11, rho=0.5):.6g}")
    -0.00404983
    """
    return evaluate(PEARSON, "logpdf", (x, n, rho), out, workers)


@_described
def ppf(
    q: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The quantile: the value that r stays below with probability q.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.ppf(0.95, n=11, rho=0.5):.6g}")
    0.818735
    """
    return evaluate(PEARSON, "ppf", (q, n, rho), out, workers)


@_described
def isf(
    q: ArrayLike,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The value that r exceeds with probability q, accurate however small q is.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.isf(1e-6, n=11, rho=0.5):.6g}")
    0.988081
    """
    return evaluate(PEARSON, "isf", (q, n, rho), out, workers)


@_described
def mean(
    n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None, workers: int | None = 1
) -> Any:
    """The expected value of r.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.mean(n=11, rho=0.5):.6g}")
    0.480822
    """
    return _moments.moment(PEARSON, 1, (n, rho), out, workers)


@_described
def var(
    n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None, workers: int | None = 1
) -> Any:
    """The variance of r.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.var(n=11, rho=0.5):.6g}")
    0.0634641
    """
    return _moments.variance(PEARSON, (n, rho), out, workers)


@_described
def moment(
    order: int,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The expected value of r raised to the power `order`.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.moment(3, n=11, rho=0.5):.6g}")
    0.189394
    """
    return _moments.moment(PEARSON, order, (n, rho), out, workers)


@_described
def stats(n: ArrayLike, rho: ArrayLike, *, workers: int | None = 1) -> _moments.Stats:
    """The mean, variance, skewness and excess kurtosis of r.

    Parameters
    ----------
    {law}
    {workers}

    Returns
    -------
    mean, var, skewness, kurtosis : float or array
        A named tuple. The last two are NaN, with a DomainWarning, at rho = ±1.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(*(f"{value:.4f}" for value in pearson.stats(n=11, rho=0.5)))
    0.4808 0.0635 -0.8326 0.6616
    """
    return _moments.stats(PEARSON, (n, rho), workers)


@_described
def rvs(n: ArrayLike, rho: ArrayLike, size: _sampling.Size = None, rng: Any = None) -> Any:
    """Draw random values of r, by Ruben's exact representation.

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
    >>> from corrdist import pearson
    >>> draws = pearson.rvs(n=11, rho=0.5, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.48
    """
    return _sampling.sample(PEARSON, (n, rho), size, rng)


@_described
def distribution(n: ArrayLike, rho: ArrayLike) -> Any:
    """The law of r as a frozen scipy.stats distribution.

    Parameters
    ----------
    {law}

    Returns
    -------
    rv_continuous_frozen
        It gives the numbers that this module's functions give, and it pickles.

    Examples
    --------
    >>> from corrdist import pearson
    >>> low, high = pearson.distribution(n=11, rho=0.5).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.0038 0.8187
    """
    from .._laws.frozen import freeze

    return freeze(PEARSON, (n, rho))


@_described
def prob_positive(
    n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None, workers: int | None = 1
) -> Any:
    """The probability that r is positive, by Ruben's reduction to Student's t.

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
    >>> from corrdist import pearson
    >>> print(f"{pearson.prob_positive(n=11, rho=0.5):.6g}")
    0.951073
    """
    arguments = {"n": n, "rho": rho}
    return apply(_ruben.prob_positive, arguments, domain=PEARSON.rules, out=out, workers=workers)


@_described
def tilde_moment(
    order: int,
    n: ArrayLike,
    rho: ArrayLike,
    *,
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
) -> Any:
    """The expected value of r/√(1 - r²), Ruben's r-tilde, raised to the power `order`.

    Parameters
    ----------
    order : int
        From 0 to 100. The moment exists for n > order + 2; a smaller n is outside the domain.
    {law}
    {out}
    {workers}

    Returns
    -------
    float or array
        Of the arguments' broadcast shape and kind of container.

    Examples
    --------
    >>> from corrdist import pearson
    >>> print(f"{pearson.tilde_moment(2, n=11, rho=0.5):.6g}")
    0.619048
    """
    order = _moments.checked_order(order, _ruben.HIGHEST_ORDER)
    return apply(
        partial(_ruben.tilde_moment, order),
        {"n": n, "rho": rho},
        domain=_ruben.tilde_domain(order),
        out=out,
        workers=workers,
    )
