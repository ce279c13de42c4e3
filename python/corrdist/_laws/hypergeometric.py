"""The Gauss function ₂F₁(α, α; γ; z) of the Olkin-Pratt estimators, for α = ½ or 1.

SciPy's ``hyp2f1`` fails for large γ, loses digits where γ is nearly a whole number, and cannot
be told 1 - z, which decides the value as z nears 1.
"""

import numpy as np
from numpy.typing import NDArray

from .._arrays.imports import IMPORTING

Floats = NDArray[np.float64]

# With z <= 1/2, or with γ >= 20 and any z, the series is within rounding after 64 terms.
_SERIES_MAX_Z = 0.5
_SERIES_MIN_GAMMA = 20.0
_SERIES_TERMS = 64

# The trapezoidal rule in v = log s. For γ < 20 this step errs by less than exp(-45), and the
# integrand, which falls at least like exp(1.5 v), is negligible left of the first node.
_STEP = 0.25
_FIRST_NODE = -30.0
_PANEL = _STEP * np.arange(64)
_LOG_PRECISION = 40.0


def scaled_excess(
    alpha: float, gamma: Floats, z: Floats, log_gap: Floats, factor: Floats
) -> Floats:
    """Return ``factor * (₂F₁(α, α; γ; z) - 1)`` for γ > α, given ``log_gap = log(1 - z)``.

    The factor is applied here because the function alone may overflow where the product does not.
    """
    result = np.empty_like(z)
    fast = (z <= _SERIES_MAX_Z) | (gamma >= _SERIES_MIN_GAMMA)
    result[fast] = factor[fast] * _series(alpha, gamma[fast], z[fast])
    slow = ~fast
    if slow.any():
        log_scale = log_gap[slow] / 4
        integral = _euler_integral(alpha, gamma[slow], log_gap[slow], log_scale)
        result[slow] = integral * (factor[slow] * np.exp(-log_scale))
    return result


def _series(alpha: float, gamma: Floats, z: Floats) -> Floats:
    total = np.zeros_like(z)
    for j in reversed(range(_SERIES_TERMS)):
        total = (1 + total) * z * ((alpha + j) ** 2 / (j + 1)) / (gamma + j)
    return total


def _euler_integral(alpha: float, gamma: Floats, log_gap: Floats, log_scale: Floats) -> Floats:
    """Return ``exp(log_scale) * (₂F₁ - 1)``, from a positive integrand.

    With x = 1 - z and B the beta function,

        ₂F₁ - 1 = ∫ s^α (1 + s)^(-γ) [((1 + s)/(1 + xs))^α - 1] d(log s) / B(α, γ - α).

    Far beyond s = 1/x the nodes form a geometric series, which is summed in closed form.
    """
    with IMPORTING:
        from scipy.special import beta

    decay = gamma - alpha
    last_node = _LOG_PRECISION / (1 + decay) - log_gap
    panels = np.ceil((last_node - _FIRST_NODE) / (_STEP * _PANEL.size))
    total, last_value = np.zeros_like(gamma), np.zeros_like(gamma)
    for panel in range(int(panels.max())):
        rows = panel < panels
        v = _FIRST_NODE + panel * _STEP * _PANEL.size + _PANEL
        near, far = np.logaddexp(0, v), np.logaddexp(0, v + log_gap[rows, None])
        exponent = -alpha * (np.logaddexp(0, -v) + far) - (gamma[rows, None] - 2 * alpha) * near
        values = np.exp(exponent + log_scale[rows, None]) * -np.expm1(alpha * (far - near))
        total[rows] += values.sum(axis=1)
        last_value[rows] = values[:, -1]
    total += last_value / np.expm1(decay * _STEP)
    return np.asarray(_STEP * total / beta(alpha, decay))
