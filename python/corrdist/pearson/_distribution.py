"""The distribution functions, moments and sampler of r."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.imports import IMPORTING
from .._laws import moments, ruben, sampling, tables
from .._laws.evaluate import evaluate
from .._laws.law import PEARSON
from .._laws.moments import Stats
from .._laws.sampling import Seed, Size
from .._laws.tables import QuantileTable
from ._words import described

if TYPE_CHECKING:
    from .._laws.frozen import Distribution

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def cdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The probability that r is at most x.

    >>> print(f"{pearson.cdf(0.8, n=11, rho=0.5):.6g}")
    0.932698
    """
    return evaluate(PEARSON, "cdf", out, workers, x=x, n=n, rho=rho)


@described
def sf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
       workers: int | None = 1) -> Values:
    """The probability that r exceeds x, accurate where 1 - cdf is not.

    >>> print(f"{pearson.sf(0.999, n=11, rho=0.5):.6g}")
    1.58634e-11
    """
    return evaluate(PEARSON, "sf", out, workers, x=x, n=n, rho=rho)


@described
def pdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The density of r.

    >>> print(f"{pearson.pdf(0.8, n=11, rho=0.5):.6g}")
    0.995958
    """
    return evaluate(PEARSON, "pdf", out, workers, x=x, n=n, rho=rho)


@described
def logcdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The natural log of the probability that r is at most x, however small.

    >>> print(f"{pearson.logcdf(-0.9, n=11, rho=0.5):.6g}")
    -14.4672
    """
    return evaluate(PEARSON, "logcdf", out, workers, x=x, n=n, rho=rho)


@described
def logsf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
          workers: int | None = 1) -> Values:
    """The natural log of the probability that r exceeds x, however small.

    >>> print(f"{pearson.logsf(0.999, n=11, rho=0.5):.6g}")
    -24.867
    """
    return evaluate(PEARSON, "logsf", out, workers, x=x, n=n, rho=rho)


@described
def logpdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The natural log of the density of r, however small.

    >>> print(f"{pearson.logpdf(0.8, n=11, rho=0.5):.6g}")
    -0.00404983
    """
    return evaluate(PEARSON, "logpdf", out, workers, x=x, n=n, rho=rho)


@described
def ppf(q: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The quantile: the value that r stays below with probability q.

    >>> print(f"{pearson.ppf(0.95, n=11, rho=0.5):.6g}")
    0.818735
    """
    return evaluate(PEARSON, "ppf", out, workers, q=q, n=n, rho=rho)


@described
def isf(q: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The value that r exceeds with probability q, accurate however small q is.

    >>> print(f"{pearson.isf(1e-6, n=11, rho=0.5):.6g}")
    0.988081
    """
    return evaluate(PEARSON, "isf", out, workers, q=q, n=n, rho=rho)


@described
def mean(n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
         workers: int | None = 1) -> Values:
    """The expected value of r.

    >>> print(f"{pearson.mean(n=11, rho=0.5):.6g}")
    0.480822
    """
    return moments.moment(PEARSON, 1, out, workers, n=n, rho=rho)


@described
def var(n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The variance of r.

    >>> print(f"{pearson.var(n=11, rho=0.5):.6g}")
    0.0634641
    """
    return moments.variance(PEARSON, out, workers, n=n, rho=rho)


@described
def moment(order: int, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The expected value of r raised to the power `order`.

    >>> print(f"{pearson.moment(3, n=11, rho=0.5):.6g}")
    0.189394
    """
    return moments.moment(PEARSON, order, out, workers, n=n, rho=rho)


@described
def stats(n: ArrayLike, rho: ArrayLike, *, workers: int | None = 1) -> Stats[Values]:
    """The mean, variance, skewness and excess kurtosis of r.

    >>> print(*(f"{value:.4f}" for value in pearson.stats(n=11, rho=0.5)))
    0.4808 0.0635 -0.8326 0.6616
    """
    return moments.stats(PEARSON, workers, n=n, rho=rho)


@described
def rvs(n: ArrayLike, rho: ArrayLike, size: Size | None = None,
        rng: Seed = None) -> Values:
    """Draw random values of r, by the exact representation of Ruben (1965).

    >>> draws = pearson.rvs(n=11, rho=0.5, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.48
    """
    return sampling.sample(PEARSON, size, rng, n=n, rho=rho)


@described
def distribution(n: ArrayLike, rho: ArrayLike) -> Distribution:
    """The distribution of r as a frozen scipy.stats object.

    >>> low, high = pearson.distribution(n=11, rho=0.5).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.0038 0.8187
    """
    with IMPORTING:
        from .._laws.frozen import freeze

    return freeze(PEARSON, n=n, rho=rho)


@described
def prob_positive(n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
                  workers: int | None = 1) -> Values:
    """The probability that r is positive, which Ruben (1965) reduced to Student's t.

    >>> print(f"{pearson.prob_positive(n=11, rho=0.5):.6g}")
    0.951073
    """
    return ruben.prob_positive(n, rho, out, workers)


@described
def tilde_moment(order: int, n: ArrayLike, rho: ArrayLike, *, out: Out | None = None,
                 workers: int | None = 1) -> Values:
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
    return tables.tabulate(PEARSON, n=n, rho=rho)
