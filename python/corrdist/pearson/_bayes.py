"""The weight of evidence for a correlation, and the posterior of ρ."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Values
from .._inference import bayes
from .._inference.driver import Alternative
from .._inference.significance import ConfidenceInterval
from .._laws.law import PEARSON
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def bayes_factor(x: ArrayLike, n: ArrayLike, *, scale: ArrayLike = 1.0,
                 alternative: Alternative = "two-sided", log: bool = False,
                 n_covariates: ArrayLike = 0, workers: int | None = 1) -> Values:
    """Bayes factor of an observed r, for a correlation against ρ = 0.

    >>> print(f"{pearson.bayes_factor(-0.856, 64, alternative='greater'):.4f}")
    0.0186
    """
    return bayes.bayes_factor(PEARSON, alternative, workers, log=log, x=x, n=n, scale=scale,
                              n_covariates=n_covariates)


@described
def credible_interval(x: ArrayLike, n: ArrayLike, *, scale: ArrayLike = 1.0,
                      credible_level: ArrayLike = 0.95, n_covariates: ArrayLike = 0,
                      workers: int | None = 1) -> ConfidenceInterval[Values]:
    """Central credible interval for ρ, from an observed r.

    >>> print("{:.4f} {:.4f}".format(*pearson.credible_interval(0.5, 200)))
    0.3835 0.5928
    """
    return bayes.credible_interval(workers, x=x, n=n, scale=scale, credible_level=credible_level,
                                   n_covariates=n_covariates)
