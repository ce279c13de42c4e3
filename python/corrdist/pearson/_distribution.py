"""The distribution functions, moments and sampler of r."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike, NDArray

from .._laws import moments, ruben, sampling, tables
from .._laws.evaluate import evaluate
from .._laws.law import PEARSON
from .._laws.moments import Stats
from .._laws.tables import QuantileTable
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def cdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
        workers: int | None = 1) -> Any:
    """The probability that r is at most x.

    >>> print(f"{pearson.cdf(0.8, n=11, rho=0.5):.6g}")
    0.932698
    """
    return evaluate(PEARSON, "cdf", (x, n, rho), out, workers)


@described
def sf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
       workers: int | None = 1) -> Any:
    """The probability that r exceeds x, accurate where 1 - cdf is not.

    >>> print(f"{pearson.sf(0.999, n=11, rho=0.5):.6g}")
    1.58634e-11
    """
    return evaluate(PEARSON, "sf", (x, n, rho), out, workers)


@described
def pdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
        workers: int | None = 1) -> Any:
    """The density of r.

    >>> print(f"{pearson.pdf(0.8, n=11, rho=0.5):.6g}")
    0.995958
    """
    return evaluate(PEARSON, "pdf", (x, n, rho), out, workers)


@described
def logcdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
           workers: int | None = 1) -> Any:
    """The natural log of the probability that r is at most x, however small.

    >>> print(f"{pearson.logcdf(-0.9, n=11, rho=0.5):.6g}")
    -14.4672
    """
    return evaluate(PEARSON, "logcdf", (x, n, rho), out, workers)


@described
def logsf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
          workers: int | None = 1) -> Any:
    """The natural log of the probability that r exceeds x, however small.

    >>> print(f"{pearson.logsf(0.999, n=11, rho=0.5):.6g}")
    -24.867
    """
    return evaluate(PEARSON, "logsf", (x, n, rho), out, workers)


@described
def logpdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
           workers: int | None = 1) -> Any:
    """The natural log of the density of r, however small.

    >>> print(f"{pearson.logpdf(0.8, n=11, rho=0.5):.6g}")
    -0.00404983
    """
    return evaluate(PEARSON, "logpdf", (x, n, rho), out, workers)


@described
def ppf(q: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
        workers: int | None = 1) -> Any:
    """The quantile: the value that r stays below with probability q.

    >>> print(f"{pearson.ppf(0.95, n=11, rho=0.5):.6g}")
    0.818735
    """
    return evaluate(PEARSON, "ppf", (q, n, rho), out, workers)


@described
def isf(q: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
        workers: int | None = 1) -> Any:
    """The value that r exceeds with probability q, accurate however small q is.

    >>> print(f"{pearson.isf(1e-6, n=11, rho=0.5):.6g}")
    0.988081
    """
    return evaluate(PEARSON, "isf", (q, n, rho), out, workers)


@described
def mean(n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
         workers: int | None = 1) -> Any:
    """The expected value of r.

    >>> print(f"{pearson.mean(n=11, rho=0.5):.6g}")
    0.480822
    """
    return moments.moment(PEARSON, 1, (n, rho), out, workers)


@described
def var(n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
        workers: int | None = 1) -> Any:
    """The variance of r.

    >>> print(f"{pearson.var(n=11, rho=0.5):.6g}")
    0.0634641
    """
    return moments.variance(PEARSON, (n, rho), out, workers)


@described
def moment(order: int, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
           workers: int | None = 1) -> Any:
    """The expected value of r raised to the power `order`.

    >>> print(f"{pearson.moment(3, n=11, rho=0.5):.6g}")
    0.189394
    """
    return moments.moment(PEARSON, order, (n, rho), out, workers)


@described
def stats(n: ArrayLike, rho: ArrayLike, *, workers: int | None = 1) -> Stats:
    """The mean, variance, skewness and excess kurtosis of r.

    >>> print(*(f"{value:.4f}" for value in pearson.stats(n=11, rho=0.5)))
    0.4808 0.0635 -0.8326 0.6616
    """
    return moments.stats(PEARSON, (n, rho), workers)


@described
def rvs(n: ArrayLike, rho: ArrayLike, size: int | tuple[int, ...] | None = None,
        rng: Any = None) -> Any:
    """Draw random values of r, by the exact representation of Ruben (1965).

    >>> draws = pearson.rvs(n=11, rho=0.5, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.48
    """
    return sampling.sample(PEARSON, (n, rho), size, rng)


@described
def distribution(n: ArrayLike, rho: ArrayLike) -> Any:
    """The distribution of r as a frozen scipy.stats object.

    >>> low, high = pearson.distribution(n=11, rho=0.5).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.0038 0.8187
    """
    from .._laws.frozen import freeze

    return freeze(PEARSON, (n, rho))


@described
def prob_positive(n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
                  workers: int | None = 1) -> Any:
    """The probability that r is positive, which Ruben (1965) reduced to Student's t.

    >>> print(f"{pearson.prob_positive(n=11, rho=0.5):.6g}")
    0.951073
    """
    return ruben.prob_positive(n, rho, out, workers)


@described
def tilde_moment(order: int, n: ArrayLike, rho: ArrayLike, *, out: NDArray[Any] | None = None,
                 workers: int | None = 1) -> Any:
    """The expected value of r/√(1 - r²), the r-tilde of Ruben (1965), to the power `order`.

    >>> print(f"{pearson.tilde_moment(2, n=11, rho=0.5):.6g}")
    0.619048
    """
    return ruben.tilde_moment(order, n, rho, out, workers)


@described
def tabulate(n: float, rho: float) -> QuantileTable:
    """A table of the quantiles of r, for large batches with one set of parameters.

    >>> fixed = pearson.tabulate(n=11, rho=0.5)
    >>> print(f"{fixed.ppf(0.95):.6g}")
    0.818735
    """
    return tables.tabulate(PEARSON, (n, rho))
