"""What Stirling's formula leaves of log Γ, with which ratios of large gammas keep their digits."""

import math

import numpy as np

from .._arrays.checks import Floats
from .._arrays.imports import IMPORTING

# From here up, the asymptotic series in these Bernoulli numbers reach double precision.
ASYMPTOTIC_FROM = 20
BERNOULLI = {2: 1 / 6, 4: -1 / 30, 6: 1 / 42, 8: -1 / 30, 10: 5 / 66, 12: -691 / 2730, 14: 7 / 6}

LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


def stirling_remainder(x: Floats) -> Floats:
    """log Γ(x) − (x − ½) log x + x − log √(2π)."""
    with IMPORTING:
        from scipy.special import gammaln

    series, inverse_square = np.zeros_like(x), 1 / (x * x)
    for m in reversed(BERNOULLI):
        series = series * inverse_square + BERNOULLI[m] / (m * (m - 1))
    direct = gammaln(x) - (x - 0.5) * np.log(x) + x - LOG_ROOT_2PI
    return np.where(x < ASYMPTOTIC_FROM, direct, series / x)
