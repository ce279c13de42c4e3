"""Tails of the noncentral t and F laws, for Harley's and Lee's methods.

SciPy's versions do not serve. Far out in a tail its t gives NaN or rounding noise, the upper tail
of its F is negative at noncentrality 0, and the cost of both grows with the noncentrality.
"""

import numpy as np
from scipy import special

from .._arrays.checks import Floats
from ._roots import nearest_root
from ._special import LOG_ROOT_2PI, beta_tail, stirling_remainder

# A trapezoid rule in units of the integrand's width. The left side is the longer, because at one
# degree of freedom the integrand falls only as exp(s) there.
_STEP = 0.2
_GRID = np.arange(-80, 46) * _STEP
_NODES, _WEIGHTS = 4 * np.sinh(_GRID / 4), _STEP * np.cosh(_GRID / 4)
_LOG_CHI_BOUNDS = (-60.0, 60.0)

# Strides are about half the width of the peak, so these reach ten widths or more each way.
_STRIDES = np.arange(-40, 41)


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


def chi2_ratio_tail(ratio: Floats, dfn: Floats, dfd: Floats, nc: Floats, upper: bool) -> Floats:
    """P(χ²_dfn(nc)/χ²_dfd ≤ ratio), or its complement, as a Poisson mixture of beta tails.

    The terms are a smooth bell in j of width √(j/2) to √j, so a sample of them gives the sum.
    """
    a, b, mean = dfn / 2, dfd / 2, nc / 2
    # A small tail has its largest term where the density has, and a large one at the mean.
    pull = mean * ratio / (1 + ratio)
    density_peak = (pull - a + np.sqrt((pull - a) ** 2 + 4 * pull * (a + b))) / 2
    peak = np.round((np.maximum if upper else np.minimum)(mean, density_peak))
    stride = np.maximum(1, np.floor(np.sqrt(peak) / 2))

    j = peak[:, None] + stride[:, None] * _STRIDES
    weights = _poisson(j, mean[:, None])
    terms = np.zeros(j.shape)
    used = weights > 0
    row = np.nonzero(used)[0]
    terms[used] = weights[used] * beta_tail(a[row] + j[used], b[row], ratio[row], upper)
    return np.asarray(stride * terms.sum(axis=1))


def _poisson(j: Floats, mean: Floats) -> Floats:
    deviance = j * np.log1p((j - mean) / mean) - (j - mean)
    mass = np.exp(-deviance - 0.5 * np.log(j) - LOG_ROOT_2PI - stirling_remainder(j))
    return np.where(j > 0, mass, np.where(j == 0, np.exp(-mean), 0.0))
