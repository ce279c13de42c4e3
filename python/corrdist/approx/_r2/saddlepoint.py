"""Barndorff-Nielsen's r* for R².

With a = k/2, b = (n − k − 1)/2, c = a + b, q = 1 − ρ² and y = x/(1 − x), R² ≤ x exactly when a
variable with the cumulant function K(t) = b log(1 − t) − c log(1 − t/q) − b log(1 + yt) is ≤ 0.
At the saddlepoint, w = ±√(−2K) and u = t√K″, and the cdf is taken as Φ(w + log(u/w)/w).

Both w and u vanish at the centre of the law, and K cancels heavily at large n. So we put
s = 1/(1 − t) = 1 + e, use K′ = 0 to write w² and u² as sums of positive terms, and divide each
by e². One formula then holds on both sides of the centre and on it.
"""

import numpy as np
from numpy.polynomial import polynomial

from ..._arrays.checks import Floats
from .._correlation import R2Method
from .._docstrings import documented
from .._special import normal_tail

# Below this size `_remainders` uses its Taylor series, of which these terms give every digit.
_SERIES_BELOW = 0.25
_SERIES = 2 * (-1.0) ** np.arange(28) / (np.arange(28) + 3)


def _remainders(e: Floats, log1p_e: Floats) -> tuple[Floats, Floats]:
    """Return H = 2(e − log(1 + e))/e² and R = (1 − H)/e, which are 1 and ⅔ at e = 0."""
    small = np.abs(e) < _SERIES_BELOW
    series = polynomial.polyval(e, _SERIES)
    h = np.where(small, 1 - e * series, 2 * (e - log1p_e) / e**2)
    return h, np.where(small, series, (1 - h) / e)


def _r_star(x: Floats, n: Floats, k: Floats, rho2: Floats) -> Floats:
    a, b, c, q = k / 2, (n - k - 1) / 2, (n - 1) / 2, 1 - rho2
    s = 2 * c * x / (a + np.sqrt(a**2 + 4 * b * c * rho2 * x))
    gap = np.where(rho2 > 0.5, b * q - c * (1 - x), c * (x - rho2) - a * q)
    e = gap / (b * rho2 * (s + 1) + a)
    # 1 + δe = q/(1 − ρ²s) and 1 + ηe = 1/(1 + yt).
    delta = rho2 / (q - rho2 * e)
    eta = -(a + c * delta * s) / b

    h1, r1 = _remainders(e, np.log(s))
    h2, r2 = _remainders(delta * e, -np.log1p(-rho2 * e / q))
    log3 = np.where(e > 0, -np.log1p(x / (1 - x) * e / s), np.log1p(eta * e))
    h3, r3 = _remainders(eta * e, log3)
    w2 = a * h1 + c * delta * (2 + delta * h2) + b * eta**2 * h3
    u2 = a + c * delta * s * (2 + delta * s) + b * eta**2
    # (u² − w²)/(e·w²)
    slope = (a * r1 + c * delta * (2 + delta * (2 + e) + delta**2 * r2) + b * eta**3 * r3) / w2

    excess = e * slope
    near_centre = slope * np.where(excess == 0, 1, np.log1p(excess) / excess)
    log_ratio_over_e = np.where(np.abs(excess) < _SERIES_BELOW, near_centre, np.log(u2 / w2) / e)
    return np.asarray(e * np.sqrt(w2) + log_ratio_over_e / (2 * np.sqrt(w2)))


@documented
class Saddlepoint(R2Method):
    """The saddlepoint approximation to R², which treats Barndorff-Nielsen's r* as normal.

    Its relative error stays moderate far into the tails.

    See Also
    --------
    corrdist.r2.cdf : The exact distribution function.
    corrdist.approx.lee : A more accurate approximation.

    References
    ----------
    Barndorff-Nielsen, O. E. (1986). Inference on full or partial parameters based on the
    standardized signed log likelihood ratio. Biometrika 73, 307–322.

    Examples
    --------
    >>> from corrdist.approx import saddlepoint
    >>> print(f"{saddlepoint.cdf(0.49, 50, 7, 0.25):.6f}")
    0.905296
    """

    name = "saddlepoint"
    summary = "Barndorff-Nielsen's r*"

    def _tail(self, x: Floats, n: Floats, k: Floats, rho2: Floats, upper: bool) -> Floats:
        return normal_tail(_r_star(x, n, k, rho2), upper)
