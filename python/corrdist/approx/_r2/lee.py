"""Lee (1971): R²/(1 − R²) as a multiple of a noncentral F that has three moments right."""

import numpy as np

from ..._arrays.checks import Floats
from ..._laws.law import NCF, R2
from ..._laws.law.ncf import MAX_DFN
from .._correlation import R2Method
from .._docstrings import documented


def fit(n: Floats, k: Floats, rho2: Floats) -> tuple[Floats, Floats, Floats]:
    """Return g, ν and λ: the numerator of R²/(1 − R²) is taken as g·χ²_ν(λ)."""
    t, m = rho2 / (1 - rho2), n - k - 1
    root = np.sqrt((1 + t) * (n - 1))
    w = t * root * np.sqrt(m)
    # φ₂ − 2w, with φ_j = (n − 1)((1 + t)^j − 1) + k, as a sum of positive terms.
    phi1 = (n - 1) * t + k
    central = k * (1 + t) + t * (phi1 / (root + np.sqrt(m))) ** 2
    g = (central + w) / phi1
    return g, central / g**2, w / g**2


@documented
class Lee(R2Method):
    """Lee's (1971) approximation of R²/(1 − R²) by a multiple of a noncentral F.

    It matches three moments, and is exact at ρ = 0. MBESS uses it, and G*Power offers it.

    See Also
    --------
    corrdist.r2.cdf : The exact distribution function.
    corrdist.approx.saddlepoint : An approximation in closed form.

    References
    ----------
    Lee, Y. S. (1971). Some results on the sampling distribution of the multiple correlation
    coefficient. Journal of the Royal Statistical Society B 33, 117–130.

    Examples
    --------
    >>> from corrdist.approx import lee
    >>> print(f"{lee.ppf(0.95, 20, 3, 0.3):.7f}")
    0.6607579
    """

    name = "lee"
    summary = "three-moment noncentral F (Lee 1971)"

    def _tail(self, x: Floats, n: Floats, k: Floats, rho2: Floats, upper: bool) -> Floats:
        g, nu, noncentrality = fit(n, k, rho2)
        verb, dfd = "sf" if upper else "cdf", n - k - 1
        # ν is at least 1 but for rounding.
        tail = NCF.kernel(verb)(
            x * (dfd / (g * nu * (1 - x))), np.maximum(nu, 1), dfd, noncentrality
        )
        # Past the engine's largest ν, the fit is within 1e-10 of the law that it fits.
        if (past := nu > MAX_DFN).any():
            tail[past] = R2.kernel(verb)(x[past], n[past], k[past], rho2[past])
        return tail
