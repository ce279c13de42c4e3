"""The distribution functions, moments and sampler of the sample coherence."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.imports import IMPORTING
from .._laws import moments, sampling, tables
from .._laws.evaluate import evaluate
from .._laws.law import COHERENCE
from .._laws.moments import Stats
from .._laws.sampling import Seed, Size
from .._laws.tables import QuantileTable
from ._words import described

if TYPE_CHECKING:
    from .._laws.frozen import Distribution

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def cdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out | None = None, workers: int | None = 1) -> Values:
    """The probability that the sample coherence is at most x.

    >>> print(f"{coherence.cdf(0.5, n_segments=10, gamma2=0.3):.6g}")
    0.808908
    """
    return evaluate(COHERENCE, "cdf", out, workers, x=x, n_segments=n_segments, n_inputs=n_inputs,
                    gamma2=gamma2)


@described
def sf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
       out: Out | None = None, workers: int | None = 1) -> Values:
    """The probability that the sample coherence exceeds x, accurate where 1 - cdf is not.

    >>> print(f"{coherence.sf(0.99, n_segments=10, gamma2=0.3):.6g}")
    1.13119e-14
    """
    return evaluate(COHERENCE, "sf", out, workers, x=x, n_segments=n_segments, n_inputs=n_inputs,
                    gamma2=gamma2)


@described
def pdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out | None = None, workers: int | None = 1) -> Values:
    """The density of the sample coherence.

    >>> print(f"{coherence.pdf(0.5, n_segments=10, gamma2=0.3):.6g}")
    1.64316
    """
    return evaluate(COHERENCE, "pdf", out, workers, x=x, n_segments=n_segments, n_inputs=n_inputs,
                    gamma2=gamma2)


@described
def logcdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: Out | None = None, workers: int | None = 1) -> Values:
    """The natural log of the probability that the sample coherence is at most x, however small.

    >>> print(f"{coherence.logcdf(0.01, n_segments=10, gamma2=0.3):.6g}")
    -5.86855
    """
    return evaluate(COHERENCE, "logcdf", out, workers, x=x, n_segments=n_segments,
                    n_inputs=n_inputs, gamma2=gamma2)


@described
def logsf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
          out: Out | None = None, workers: int | None = 1) -> Values:
    """The natural log of the probability that the sample coherence exceeds x, however small.

    >>> print(f"{coherence.logsf(0.99, n_segments=10, gamma2=0.3):.6g}")
    -32.1129
    """
    return evaluate(COHERENCE, "logsf", out, workers, x=x, n_segments=n_segments, n_inputs=n_inputs,
                    gamma2=gamma2)


@described
def logpdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: Out | None = None, workers: int | None = 1) -> Values:
    """The natural log of the density of the sample coherence, however small.

    >>> print(f"{coherence.logpdf(0.5, n_segments=10, gamma2=0.3):.6g}")
    0.49662
    """
    return evaluate(COHERENCE, "logpdf", out, workers, x=x, n_segments=n_segments,
                    n_inputs=n_inputs, gamma2=gamma2)


@described
def ppf(q: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out | None = None, workers: int | None = 1) -> Values:
    """The quantile: the value that the sample coherence stays below with probability q.

    >>> print(f"{coherence.ppf(0.95, n_segments=10, gamma2=0.3):.6g}")
    0.620377
    """
    return evaluate(COHERENCE, "ppf", out, workers, q=q, n_segments=n_segments, n_inputs=n_inputs,
                    gamma2=gamma2)


@described
def isf(q: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out | None = None, workers: int | None = 1) -> Values:
    """The value that the sample coherence exceeds with probability q, accurate however small q is.

    >>> print(f"{coherence.isf(1e-6, n_segments=10, gamma2=0.3):.6g}")
    0.917173
    """
    return evaluate(COHERENCE, "isf", out, workers, q=q, n_segments=n_segments, n_inputs=n_inputs,
                    gamma2=gamma2)


@described
def mean(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
         out: Out | None = None, workers: int | None = 1) -> Values:
    """The expected value of the sample coherence.

    >>> print(f"{coherence.mean(n_segments=10, gamma2=0.3):.6g}")
    0.351894
    """
    return moments.moment(COHERENCE, 1, out, workers, n_segments=n_segments, n_inputs=n_inputs,
                          gamma2=gamma2)


@described
def var(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out | None = None, workers: int | None = 1) -> Values:
    """The variance of the sample coherence.

    >>> print(f"{coherence.var(n_segments=10, gamma2=0.3):.6g}")
    0.0256665
    """
    return moments.variance(COHERENCE, out, workers, n_segments=n_segments, n_inputs=n_inputs,
                            gamma2=gamma2)


@described
def moment(order: int, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: Out | None = None, workers: int | None = 1) -> Values:
    """The expected value of the sample coherence raised to the power `order`.

    >>> print(f"{coherence.moment(3, n_segments=10, gamma2=0.3):.6g}")
    0.0711292
    """
    return moments.moment(COHERENCE, order, out, workers, n_segments=n_segments, n_inputs=n_inputs,
                          gamma2=gamma2)


@described
def stats(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
          workers: int | None = 1) -> Stats[Values]:
    """The mean, variance, skewness and excess kurtosis of the sample coherence.

    >>> print(*(f"{value:.4f}" for value in coherence.stats(n_segments=10, gamma2=0.3)))
    0.3519 0.0257 0.1116 -0.5457
    """
    return moments.stats(COHERENCE, workers, n_segments=n_segments, n_inputs=n_inputs,
                         gamma2=gamma2)


@described
def rvs(n_segments: ArrayLike, gamma2: ArrayLike, size: Size | None = None,
        rng: Seed = None, *, n_inputs: ArrayLike = 1) -> Values:
    """Draw random sample coherences, without simulating the signals behind them.

    >>> draws = coherence.rvs(n_segments=10, gamma2=0.3, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.35
    """
    return sampling.sample(COHERENCE, size, rng, n_segments=n_segments, n_inputs=n_inputs,
                           gamma2=gamma2)


@described
def distribution(n_segments: ArrayLike, gamma2: ArrayLike, *,
                 n_inputs: ArrayLike = 1) -> Distribution:
    """The distribution of the sample coherence as a frozen scipy.stats object.

    >>> low, high = coherence.distribution(n_segments=10, gamma2=0.3).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.0914 0.6204
    """
    with IMPORTING:
        from .._laws.frozen import freeze

    return freeze(COHERENCE, n_segments=n_segments, n_inputs=n_inputs, gamma2=gamma2)


@described
def tabulate(n_segments: float, gamma2: float, *, n_inputs: float = 1) -> QuantileTable:
    """A table of the quantiles of the sample coherence, for large batches at fixed parameters.

    >>> fixed = coherence.tabulate(n_segments=10, gamma2=0.3)
    >>> print(f"{fixed.ppf(0.95):.6g}")
    0.620377
    """
    return tables.tabulate(COHERENCE, n_segments=n_segments, n_inputs=n_inputs, gamma2=gamma2)
