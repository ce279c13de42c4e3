"""Tails of the noncentral t, for Harley's method.

SciPy's does not serve: far out in a tail it gives NaN or rounding noise, and its cost grows with
the noncentrality.
"""

import numpy as np
from scipy import special

from .._arrays.checks import Floats
from .._laws.stirling import stirling_remainder
from ._roots import nearest_root

# A trapezoid rule in units of the integrand's width. The left side is the longer, because at one
# degree of freedom the integrand falls only as exp(s) there.
_STEP = 0.2
_GRID = np.arange(-80, 46) * _STEP
_NODES, _WEIGHTS = 4 * np.sinh(_GRID / 4), _STEP * np.cosh(_GRID / 4)
_LOG_CHI_BOUNDS = (-60.0, 60.0)


def t_tail(t: Floats, df: Floats, delta: Floats, upper: bool) -> Floats:
    """P(T ≤ t) = E Φ(t·eˢ − δ) with s = log(χ/√df), or its complement.

    It needs δ² ≲ 2·df + 1, as in Harley's method, so that Φ varies no faster than χ's density.
    """
    # Only the tail that lies away from δ has an integrand of one scale.
    right = t > delta
    t, delta = np.where(right, [-t, -delta], [t, delta])
    mode = nearest_root(_descent, np.zeros(t.shape), df**-0.5, _LOG_CHI_BOUNDS, (t, df, delta))
    reach = t * np.exp(mode)
    slope = _log_normal_cdf_slope(reach - delta)
    bend = np.clip(slope * (reach - delta + slope), 0, 1)
    width = (df * (1 + np.exp(2 * mode)) + reach**2 * bend) ** -0.5

    s = mode[:, None] + width[:, None] * _NODES
    log_peak = 0.5 * np.log(df / np.pi) - stirling_remainder(df / 2)
    log_density = log_peak[:, None] - df[:, None] / 2 * (np.expm1(2 * s) - 2 * s)
    integrand = np.exp(log_density) * special.ndtr(t[:, None] * np.exp(s) - delta[:, None])
    tail = width * (integrand * _WEIGHTS).sum(axis=1)
    return np.asarray(np.where(right == upper, tail, 1 - tail))


def _log_normal_cdf_slope(w: Floats) -> Floats:
    return np.asarray(np.sqrt(2 / np.pi) / special.erfcx(-w / np.sqrt(2)))


def _descent(s: Floats, t: Floats, df: Floats, delta: Floats) -> Floats:
    """Minus the derivative of the log of the integrand."""
    reach = t * np.exp(s)
    return df * np.expm1(2 * s) - reach * _log_normal_cdf_slope(reach - delta)
