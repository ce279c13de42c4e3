"""Lee (1971): R²/(1 − R²) as a multiple of a noncentral F that has three moments right."""

from collections.abc import Mapping

import numpy as np

from ..._arrays.checks import Floats, show
from .._correlation import R2Method
from .._docstrings import documented
from .._method import Obstacles
from .._noncentral import chi2_ratio_tail
from .._special import MAX_BETA_PARAMETER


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
    """Lee's (1971) three-moment noncentral F, which G*Power offers and MBESS uses.

    It is exact at ρ = 0.

    Examples
    --------
    >>> from corrdist.approx import lee
    >>> print(f"{lee.ppf(0.95, 20, 3, 0.3):.7f}")
    0.6607579
    """

    name = "lee"
    summary = "three-moment noncentral F (Lee 1971)"

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        yield from super()._obstacles(values)
        yield values["n"] > MAX_BETA_PARAMETER, f"n <= {show(MAX_BETA_PARAMETER)}"

    def _tail(self, x: Floats, n: Floats, k: Floats, rho2: Floats, upper: bool) -> Floats:
        g, nu, noncentrality = fit(n, k, rho2)
        return chi2_ratio_tail(x / (1 - x) / g, nu, n - k - 1, noncentrality, upper)
