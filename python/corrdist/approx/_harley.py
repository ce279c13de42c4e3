"""Harley's approximation, as Ruben (1965) derives it: a multiple of r̃ as noncentral t."""

import numpy as np

from .._checks import Floats
from ._correlation import PearsonMethod
from ._noncentral import t_tail
from ._special import tilde


class Harley(PearsonMethod):
    """Harley's noncentral t on n − 2 degrees of freedom. It is exact at ρ = 0.

    Examples
    --------
    >>> from corrdist.approx import harley
    >>> print(f"{harley.cdf(0.8, 11, 0.5):.6f}")
    0.932739
    """

    name = "harley"
    summary = "noncentral t (Harley)"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        sigma = np.sqrt(1 + tilde(rho) ** 2 / 2)
        noncentrality = np.sqrt(n - 1.5) * tilde(rho) / sigma
        return t_tail(np.sqrt(n - 2) * tilde(x) / sigma, n - 2, noncentrality, upper)
