"""The distribution functions, moments and sampler of the sample coherence."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike, NDArray

from .._laws import moments, sampling, tables
from .._laws.evaluate import evaluate
from .._laws.law import COHERENCE
from .._laws.moments import Stats
from .._laws.tables import QuantileTable
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def cdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The probability that the sample coherence is at most x.

    >>> print(f"{coherence.cdf(0.5, n_segments=10, gamma2=0.3):.6g}")
    0.808908
    """
    return evaluate(COHERENCE, "cdf", (x, n_segments, n_inputs, gamma2), out, workers)


@described
def sf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
       out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The probability that the sample coherence exceeds x, accurate where 1 - cdf is not.

    >>> print(f"{coherence.sf(0.99, n_segments=10, gamma2=0.3):.6g}")
    1.13119e-14
    """
    return evaluate(COHERENCE, "sf", (x, n_segments, n_inputs, gamma2), out, workers)


@described
def pdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The density of the sample coherence.

    >>> print(f"{coherence.pdf(0.5, n_segments=10, gamma2=0.3):.6g}")
    1.64316
    """
    return evaluate(COHERENCE, "pdf", (x, n_segments, n_inputs, gamma2), out, workers)


@described
def logcdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The natural log of the probability that the sample coherence is at most x, however small.

    >>> print(f"{coherence.logcdf(0.01, n_segments=10, gamma2=0.3):.6g}")
    -5.86855
    """
    return evaluate(COHERENCE, "logcdf", (x, n_segments, n_inputs, gamma2), out, workers)


@described
def logsf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
          out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The natural log of the probability that the sample coherence exceeds x, however small.

    >>> print(f"{coherence.logsf(0.99, n_segments=10, gamma2=0.3):.6g}")
    -32.1129
    """
    return evaluate(COHERENCE, "logsf", (x, n_segments, n_inputs, gamma2), out, workers)


@described
def logpdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The natural log of the density of the sample coherence, however small.

    >>> print(f"{coherence.logpdf(0.5, n_segments=10, gamma2=0.3):.6g}")
    0.49662
    """
    return evaluate(COHERENCE, "logpdf", (x, n_segments, n_inputs, gamma2), out, workers)


@described
def ppf(q: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The quantile: the value that the sample coherence stays below with probability q.

    >>> print(f"{coherence.ppf(0.95, n_segments=10, gamma2=0.3):.6g}")
    0.620377
    """
    return evaluate(COHERENCE, "ppf", (q, n_segments, n_inputs, gamma2), out, workers)


@described
def isf(q: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The value that the sample coherence exceeds with probability q, accurate however small q is.

    >>> print(f"{coherence.isf(1e-6, n_segments=10, gamma2=0.3):.6g}")
    0.917173
    """
    return evaluate(COHERENCE, "isf", (q, n_segments, n_inputs, gamma2), out, workers)


@described
def mean(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
         out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The expected value of the sample coherence.

    >>> print(f"{coherence.mean(n_segments=10, gamma2=0.3):.6g}")
    0.351894
    """
    return moments.moment(COHERENCE, 1, (n_segments, n_inputs, gamma2), out, workers)


@described
def var(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The variance of the sample coherence.

    >>> print(f"{coherence.var(n_segments=10, gamma2=0.3):.6g}")
    0.0256665
    """
    return moments.variance(COHERENCE, (n_segments, n_inputs, gamma2), out, workers)


@described
def moment(order: int, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: NDArray[Any] | None = None, workers: int | None = 1) -> Any:
    """The expected value of the sample coherence raised to the power `order`.

    >>> print(f"{coherence.moment(3, n_segments=10, gamma2=0.3):.6g}")
    0.0711292
    """
    return moments.moment(COHERENCE, order, (n_segments, n_inputs, gamma2), out, workers)


@described
def stats(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
          workers: int | None = 1) -> Stats:
    """The mean, variance, skewness and excess kurtosis of the sample coherence.

    >>> print(*(f"{value:.4f}" for value in coherence.stats(n_segments=10, gamma2=0.3)))
    0.3519 0.0257 0.1116 -0.5457
    """
    return moments.stats(COHERENCE, (n_segments, n_inputs, gamma2), workers)


@described
def rvs(n_segments: ArrayLike, gamma2: ArrayLike, size: int | tuple[int, ...] | None = None,
        rng: Any = None, *, n_inputs: ArrayLike = 1) -> Any:
    """Draw random sample coherences, without simulating the signals behind them.

    >>> draws = coherence.rvs(n_segments=10, gamma2=0.3, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.35
    """
    return sampling.sample(COHERENCE, (n_segments, n_inputs, gamma2), size, rng)


@described
def distribution(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1) -> Any:
    """The distribution of the sample coherence as a frozen scipy.stats object.

    >>> low, high = coherence.distribution(n_segments=10, gamma2=0.3).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.0914 0.6204
    """
    from .._laws.frozen import freeze

    return freeze(COHERENCE, (n_segments, n_inputs, gamma2))


@described
def tabulate(n_segments: float, gamma2: float, *, n_inputs: float = 1) -> QuantileTable:
    """A table of the quantiles of the sample coherence, for large batches at fixed parameters.

    >>> fixed = coherence.tabulate(n_segments=10, gamma2=0.3)
    >>> print(f"{fixed.ppf(0.95):.6g}")
    0.620377
    """
    return tables.tabulate(COHERENCE, (n_segments, n_inputs, gamma2))
