"""The incomplete beta ratio, with the far tail that SciPy loses."""

import numpy as np

from .._arrays.checks import Floats
from .._arrays.imports import IMPORTING
from .law import R2

# With one parameter below 40, SciPy sums a series whose first term can underflow although the sum
# is as large as 1e-250. Below this, its value is not trusted.
_SCIPY_TRUSTED_FROM = 1e-200
# Past this x, 1 - x has lost two digits, so the ratio is taken from y.
_NEAR_1 = 0.99
_SMALLEST_NORMAL = float(np.finfo(float).tiny)
_LIFT = 2.0**52
# With both parameters below this, all the mass is on 0 and 1 to rounding. SciPy can give 0 there.
_TWO_POINTS_BELOW = 1e-19


def incomplete_beta(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """I_x(a, b) on arrays of one shape, given y = 1 - x with digits of its own."""
    with IMPORTING:
        from scipy.special import betainc, betaincc

    # SciPy loses a subnormal x. There the ratio is a constant times x^a.
    lift = np.where((x < _SMALLEST_NORMAL) & (b < 1e270), _LIFT, 1.0)
    lifted = x * lift
    tail = np.empty(x.shape)
    near_1 = x > _NEAR_1
    tail[near_1] = 1 - betainc(b[near_1], a[near_1], y[near_1])
    # SciPy's own complement is slower, and at a = b = ½ loses a tiny y.
    small = near_1.copy()
    small[near_1] = tail[near_1] < 0.5
    tail[small] = betaincc(b[small], a[small], y[small])
    tail[~near_1] = betainc(a[~near_1], b[~near_1], lifted[~near_1])
    tail *= lift**-a
    two_points = (np.maximum(a, b) < _TWO_POINTS_BELOW) & (x > 0) & (y > 0)
    tail[two_points] = b[two_points] / (a + b)[two_points]

    far = ~(tail >= _SCIPY_TRUSTED_FROM)
    if far.any():
        # At ρ = 0, R² is a beta variable. The engine gives NaN outside its own domain.
        a, b, x, y = a[far], b[far], x[far], y[far]
        n = 2 * (a + b) + 1
        exact = np.where(x <= y, R2.kernel("cdf")(x, n, 2 * a, 0), R2.kernel("sf")(y, n, 2 * b, 0))
        tail[far] = np.where(np.isnan(exact), tail[far], exact)
    return tail
