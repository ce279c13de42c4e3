"""Exact inference about the noncentrality."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Values
from .._inference import rejection, significance
from .._inference.driver import Alternative
from .._inference.significance import ConfidenceInterval
from .._laws.law import NCF
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def confidence_interval(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, *,
                        confidence_level: ArrayLike = 0.95, alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[Values]:
    """Exact confidence interval for the noncentrality, from an observed F.

    A limit is 0 if the observed F is below that limit's quantile of the central F distribution.

    >>> print("{:.4f} {:.4f}".format(*ncf.confidence_interval(6.5, 3, 20)))
    2.4691 43.4466
    """
    return significance.confidence_interval(NCF, alternative, workers, x=x, dfn=dfn, dfd=dfd,
                                            confidence_level=confidence_level)


@described
def power(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, alpha: ArrayLike = 0.05, *,
          workers: int | None = 1) -> Values:
    """Probability that the F test of level `alpha` rejects when the noncentrality is `nc`.

    >>> print(f"{ncf.power(3, 20, 5):.7f}")
    0.3692085
    """
    return rejection.power(NCF, "greater", workers, dfn=dfn, dfd=dfd, nc=nc, null=0.0, alpha=alpha)
