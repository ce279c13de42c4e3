"""The weight of evidence for a regression."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Values
from .._inference import bayes
from .._laws.law import R2
from ._words import described

# The signature is packed as those of the other verbs are.
# fmt: off


@described
def bayes_factor(x: ArrayLike, n: ArrayLike, k: ArrayLike, *, scale: ArrayLike = 2**0.5 / 4,
                 log: bool = False, n_covariates: ArrayLike = 0,
                 workers: int | None = 1) -> Values:
    """Bayes factor of an observed R², for the k predictors against the intercept alone.

    With covariates, both models hold them under flat priors.

    >>> print(f"{r2.bayes_factor(0.351, 54, 7, scale=0.5):.3f}")
    4.531
    """
    return bayes.bayes_factor(R2, "greater", workers, log=log, x=x, n=n, k=k, scale=scale,
                              n_covariates=n_covariates)
