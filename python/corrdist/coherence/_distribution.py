"""The distribution functions, moments and sampler of the sample coherence."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike, NDArray

from .._laws import sampling
from .._laws.evaluate import evaluate
from .._laws.law import COHERENCE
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
def rvs(n_segments: ArrayLike, gamma2: ArrayLike, size: int | tuple[int, ...] | None = None,
        rng: Any = None, *, n_inputs: ArrayLike = 1) -> Any:
    """Draw random sample coherences, without simulating the signals behind them.

    >>> draws = coherence.rvs(n_segments=10, gamma2=0.3, size=100_000, rng=1)
    >>> print(f"{draws.mean():.2f}")
    0.35
    """
    return sampling.sample(COHERENCE, (n_segments, n_inputs, gamma2), size, rng)
