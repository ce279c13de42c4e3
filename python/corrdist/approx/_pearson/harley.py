"""Harley's approximation, as Ruben (1965) derives it: a multiple of r̃ as noncentral t."""

import numpy as np

from ..._arrays.checks import Floats
from .._correlation import PearsonMethod
from .._docstrings import documented
from .._noncentral import t_tail
from .._special import normal_deviate, tilde
from .._warnings import refuse


@documented
class Harley(PearsonMethod):
    """Harley's (1957) method, which treats a multiple of r/√(1 − r²) as a noncentral t.

    The t has n − 2 degrees of freedom. The method is exact at ρ = 0.

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.approx.ruben_edgeworth : Usually more accurate, except in the far tails.

    References
    ----------
    Harley, B. I. (1957). Relation between the distributions of non-central t and of a transformed
    correlation coefficient. Biometrika 44, 219–224.

    Examples
    --------
    >>> from corrdist.approx import harley
    >>> print(f"{harley.cdf(0.8, 11, 0.5):.6f}")
    0.932739
    """

    name = "harley"
    summary = "noncentral t (Harley 1957)"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        sigma = np.sqrt(1 + tilde(rho) ** 2 / 2)
        noncentrality = np.sqrt(n - 1.5) * tilde(rho) / sigma
        return t_tail(np.sqrt(n - 2) * tilde(x) / sigma, n - 2, noncentrality, upper)

    def _limit(self, q: Floats, x: Floats, n: Floats, upper: bool) -> Floats:
        # As ρ tends to ±1 the noncentrality stops at ±√(2n − 3), and the tail stops with it.
        z = normal_deviate(q, upper)
        reason = "harley needs z^2 < 2n - 3, where z is the normal deviate of the probability"
        return refuse(
            self._searched_limit(q, x, n, upper=upper), z**2 >= 2 * n - 3, reason, z=z, n=n
        )
