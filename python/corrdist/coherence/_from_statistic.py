"""Exact inference about γ², and the planning of studies of it."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Counts, Values
from .._inference import estimation, interval_table, planning, rejection, significance, widths
from .._inference.driver import Alternative
from .._inference.estimation import R2Method
from .._inference.interval_table import IntervalTable
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.law import COHERENCE
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def pvalue(x: ArrayLike, n_segments: ArrayLike, *, n_inputs: ArrayLike = 1, null: ArrayLike = 0.0,
           alternative: Alternative = "greater", workers: int | None = 1) -> Values:
    """Exact p-value of an observed coherence, against γ² = `null`.

    >>> print(f"{coherence.pvalue(0.3, 10):.5f}")
    0.04035
    """
    return significance.pvalue(COHERENCE, alternative, workers, x=x, n_segments=n_segments,
                               n_inputs=n_inputs, null=null)


@described
def confidence_interval(x: ArrayLike, n_segments: ArrayLike, *, n_inputs: ArrayLike = 1,
                        confidence_level: ArrayLike = 0.95, alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[Values]:
    """Exact confidence interval for γ², from an observed coherence.

    A limit is 0 if the observed coherence is below that limit's quantile of the null distribution.
    So a coherence far below what chance alone would give has the interval (0, 0).

    >>> print("{:.4f} {:.4f}".format(*coherence.confidence_interval(0.5, 20)))
    0.2370 0.6805
    """
    return significance.confidence_interval(
        COHERENCE, alternative, workers, x=x, n_segments=n_segments, n_inputs=n_inputs,
        confidence_level=confidence_level
    )


@described
def estimate(x: ArrayLike, n_segments: ArrayLike, *, n_inputs: ArrayLike = 1,
             method: R2Method = "olkin-pratt", workers: int | None = 1) -> Values:
    """Estimate γ² from an observed coherence.

    The unbiased estimate can be negative, and is -inf at x = 0 if n_segments <= n_inputs + 1.
    The median-unbiased estimate is never below 0.

    >>> print(f"{coherence.estimate(0.5, 20):.4f}")
    0.4869
    """
    return estimation.estimate(COHERENCE, method, workers, x=x, n_segments=n_segments,
                               n_inputs=n_inputs)


@described
def power(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
          null: ArrayLike = 0.0, alpha: ArrayLike = 0.05, alternative: Alternative = "greater",
          workers: int | None = 1) -> Values:
    """Probability that the exact test rejects γ² = `null` when γ² is really `gamma2`.

    >>> print(f"{coherence.power(20, 0.2):.7f}")
    0.7651517
    """
    return rejection.power(COHERENCE, alternative, workers, n_segments=n_segments,
                           n_inputs=n_inputs, gamma2=gamma2, null=null, alpha=alpha)


@described
def sample_size(gamma2: ArrayLike, *, n_inputs: ArrayLike = 1, power: ArrayLike = 0.8,
                null: ArrayLike = 0.0, alpha: ArrayLike = 0.05,
                alternative: Alternative = "greater", workers: int | None = 1) -> Counts:
    """Fewest independent segments with which the exact test has at least the given power.

    >>> print(coherence.sample_size([0.05, 0.2, 0.5]))
    [94 22  8]
    """
    return planning.sample_size(COHERENCE, alternative, workers, n_inputs=n_inputs, gamma2=gamma2,
                                power=power, null=null, alpha=alpha)


@described
def detectable_effect(n_segments: ArrayLike, *, n_inputs: ArrayLike = 1, power: ArrayLike = 0.8,
                      null: ArrayLike = 0.0, alpha: ArrayLike = 0.05,
                      alternative: Alternative = "greater", side: Side | None = None,
                      workers: int | None = 1) -> Values:
    """The γ² nearest to the null that the exact test detects with the given power.

    >>> print(f"{coherence.detectable_effect(20):.7f}")
    0.2141822
    """
    return rejection.detectable_effect(COHERENCE, alternative, side, workers, n_segments=n_segments,
                                       n_inputs=n_inputs, power=power, null=null, alpha=alpha)


@described
def sample_size_for_width(gamma2: ArrayLike, width: ArrayLike, *, n_inputs: ArrayLike = 1,
                          confidence_level: ArrayLike = 0.95, assurance: ArrayLike | None = None,
                          workers: int | None = 1) -> Counts:
    """Fewest independent segments with which the two-sided interval for γ² is narrow enough.

    >>> print(coherence.sample_size_for_width(0.5, 0.2))
    95
    """
    return widths.sample_size_for_width(COHERENCE, workers, n_inputs=n_inputs, gamma2=gamma2,
                                        width=width, confidence_level=confidence_level,
                                        assurance=assurance)


@described
def tabulate_interval(n_segments: float, *, n_inputs: float = 1, confidence_level: float = 0.95,
                      alternative: Alternative = "two-sided") -> IntervalTable:
    """A table of the confidence limits for γ², for large batches with one design and level.

    >>> limits = coherence.tabulate_interval(n_segments=20)
    >>> print("{:.4f} {:.4f}".format(*limits(0.5)))
    0.2370 0.6805
    """
    return interval_table.tabulate_interval(COHERENCE, alternative, n_segments=n_segments,
                                            n_inputs=n_inputs, confidence_level=confidence_level)
