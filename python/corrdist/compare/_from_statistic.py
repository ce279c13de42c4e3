"""Tests of two correlations, and the planning of studies of two groups."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Counts, Values
from .._data.results.comparison import Comparison, compare
from .._inference.comparison import planning
from .._inference.driver import Alternative
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def independent(r1: ArrayLike, n1: ArrayLike, r2: ArrayLike, n2: ArrayLike, *,
                alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[Values]:
    """Compare the correlations of two separate groups, by Fisher's z.

    >>> result = compare.independent(0.187, 54, 0.006, 28, alternative="greater")
    >>> print(f"{result.statistic:.4f} {result.pvalue:.4f}")
    0.7505 0.2265
    """
    return compare("independent", alternative, workers, r1=r1, n1=n1, r2=r2, n2=n2)


@described
def overlapping(r12: ArrayLike, r13: ArrayLike, r23: ArrayLike, n: ArrayLike, *,
                alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[Values]:
    """Compare r12 with r13 in one sample, by the t of Williams (1959).

    >>> result = compare.overlapping(0.148, -0.425, 0.408, 59)
    >>> print("{:.4f} {:.4f}".format(*result.confidence_interval()))
    0.3077 0.8069
    """
    return compare("overlapping", alternative, workers, r12=r12, r13=r13, r23=r23, n=n)


@described
def nonoverlapping(r12: ArrayLike, r34: ArrayLike, r13: ArrayLike, r14: ArrayLike, r23: ArrayLike,
                   r24: ArrayLike, n: ArrayLike, *, alternative: Alternative = "two-sided",
                   workers: int | None = 1) -> Comparison[Values]:
    """Compare r12 with r34 in one sample, by the z of Steiger (1980).

    >>> print(f"{compare.nonoverlapping(0.47, 0.279, -0.098, -0.842, 0.26, -0.252, 20).pvalue:.4f}")
    0.5655
    """
    return compare("nonoverlapping", alternative, workers, r12=r12, r34=r34, r13=r13, r14=r14,
                   r23=r23, r24=r24, n=n)


@described
def power(rho1: ArrayLike, n1: ArrayLike, rho2: ArrayLike, n2: ArrayLike, *,
          alpha: ArrayLike = 0.05, alternative: Alternative = "two-sided",
          workers: int | None = 1) -> Values:
    """Exact probability that `independent` rejects, when the correlations are `rho1` and `rho2`.

    >>> print(f"{compare.power(0.9, 8, 0.3, 40):.4f}")
    0.7512
    """
    return planning.power(alternative, workers, rho1=rho1, n1=n1, rho2=rho2, n2=n2, alpha=alpha)


@described
def sample_size(rho1: ArrayLike, rho2: ArrayLike, *, power: ArrayLike = 0.8, ratio: ArrayLike = 1,
                alpha: ArrayLike = 0.05, alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Counts:
    """Smallest whole n1 at which `independent` has at least the given power.

    >>> print(compare.sample_size(0.5, 0.3))
    276
    """
    return planning.sample_size(alternative, workers, rho1=rho1, rho2=rho2, power=power,
                                ratio=ratio, alpha=alpha)
