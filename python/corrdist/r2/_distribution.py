"""The distribution functions, moments and sampler of R²."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.imports import IMPORTING
from .._laws import moments, sampling, tables
from .._laws.evaluate import evaluate
from .._laws.law import Predictors, r2_law
from .._laws.moments import Stats
from .._laws.sampling import Seed, Size
from .._laws.tables import QuantileTable
from ._words import described

if TYPE_CHECKING:
    from .._laws.frozen import Distribution

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def cdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The probability that R² is at most x.

    >>> print(f"{r2.cdf(0.5, n=20, k=3, rho2=0.3):.6g}")
    0.731008
    """
    return evaluate(r2_law(predictors), "cdf", out, workers, x=x, n=n, k=k, rho2=rho2)


@described
def sf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
       predictors: Predictors = "random", out: Out | None = None,
       workers: int | None = 1) -> Values:
    """The probability that R² exceeds x, accurate where 1 - cdf is not.

    >>> print(f"{r2.sf(0.99, n=20, k=3, rho2=0.3):.6g}")
    5.76022e-13
    """
    return evaluate(r2_law(predictors), "sf", out, workers, x=x, n=n, k=k, rho2=rho2)


@described
def pdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The density of R².

    >>> print(f"{r2.pdf(0.5, n=20, k=3, rho2=0.3):.6g}")
    1.94719
    """
    return evaluate(r2_law(predictors), "pdf", out, workers, x=x, n=n, k=k, rho2=rho2)


@described
def logcdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
           predictors: Predictors = "random", out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The natural log of the probability that R² is at most x, however small.

    >>> print(f"{r2.logcdf(0.01, n=20, k=3, rho2=0.3):.6g}")
    -7.35193
    """
    return evaluate(r2_law(predictors), "logcdf", out, workers, x=x, n=n, k=k, rho2=rho2)


@described
def logsf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
          predictors: Predictors = "random", out: Out | None = None,
          workers: int | None = 1) -> Values:
    """The natural log of the probability that R² exceeds x, however small.

    >>> print(f"{r2.logsf(0.99, n=20, k=3, rho2=0.3):.6g}")
    -28.1826
    """
    return evaluate(r2_law(predictors), "logsf", out, workers, x=x, n=n, k=k, rho2=rho2)


@described
def logpdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
           predictors: Predictors = "random", out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The natural log of the density of R², however small.

    >>> print(f"{r2.logpdf(0.5, n=20, k=3, rho2=0.3):.6g}")
    0.666385
    """
    return evaluate(r2_law(predictors), "logpdf", out, workers, x=x, n=n, k=k, rho2=rho2)


@described
def ppf(q: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The quantile: the value that R² stays below with probability q.

    >>> print(f"{r2.ppf(0.95, n=20, k=3, rho2=0.3):.6g}")
    0.660729
    """
    return evaluate(r2_law(predictors), "ppf", out, workers, q=q, n=n, k=k, rho2=rho2)


@described
def isf(q: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The value that R² exceeds with probability q, accurate however small q is.

    >>> print(f"{r2.isf(1e-6, n=20, k=3, rho2=0.3):.6g}")
    0.935813
    """
    return evaluate(r2_law(predictors), "isf", out, workers, q=q, n=n, k=k, rho2=rho2)


@described
def mean(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, predictors: Predictors = "random",
         out: Out | None = None, workers: int | None = 1) -> Values:
    """The expected value of R².

    >>> print(f"{r2.mean(n=20, k=3, rho2=0.3):.6g}")
    0.392736
    """
    return moments.moment(r2_law(predictors), 1, out, workers, n=n, k=k, rho2=rho2)


@described
def var(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, predictors: Predictors = "random",
        out: Out | None = None, workers: int | None = 1) -> Values:
    """The variance of R².

    >>> print(f"{r2.var(n=20, k=3, rho2=0.3):.6g}")
    0.0263501
    """
    return moments.variance(r2_law(predictors), out, workers, n=n, k=k, rho2=rho2)


@described
def moment(order: int, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
           predictors: Predictors = "random", out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The expected value of R² raised to the power `order`.

    >>> print(f"{r2.moment(3, n=20, k=3, rho2=0.3):.6g}")
    0.0917844
    """
    return moments.moment(r2_law(predictors), order, out, workers, n=n, k=k, rho2=rho2)


@described
def stats(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, predictors: Predictors = "random",
          workers: int | None = 1) -> Stats[Values]:
    """The mean, variance, skewness and excess kurtosis of R².

    >>> print(*(f"{value:.4f}" for value in r2.stats(n=20, k=3, rho2=0.3)))
    0.3927 0.0264 0.0380 -0.5456
    """
    return moments.stats(r2_law(predictors), workers, n=n, k=k, rho2=rho2)


@described
def rvs(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, size: Size | None = None, rng: Seed = None, *,
        predictors: Predictors = "random") -> Values:
    """Draw random values of R², without simulating the data behind them.

    >>> draws = r2.rvs(n=20, k=3, rho2=0.3, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.39
    """
    return sampling.sample(r2_law(predictors), size, rng, n=n, k=k, rho2=rho2)


@described
def distribution(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
                 predictors: Predictors = "random") -> Distribution:
    """The distribution of R² as a frozen scipy.stats object.

    >>> low, high = r2.distribution(n=20, k=3, rho2=0.3).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.1247 0.6607
    """
    with IMPORTING:
        from .._laws.frozen import freeze

    return freeze(r2_law(predictors), n=n, k=k, rho2=rho2)


@described
def tabulate(n: float, k: float, rho2: float, *,
             predictors: Predictors = "random") -> QuantileTable:
    """A table of the quantiles of R², for large batches with one set of parameters.

    >>> fixed = r2.tabulate(n=20, k=3, rho2=0.3)
    >>> print(f"{fixed.ppf(0.95):.6g}")
    0.660729
    """
    return tables.tabulate(r2_law(predictors), n=n, k=k, rho2=rho2)
