"""Cumulants and moment generating function of T = −log(1 − R²).

After Moschopoulos & Mudholkar (1983), with a = k/2, b = (n − k − 1)/2, c = a + b and q = ρ².
Each cumulant is a null part, which is its value at ρ = 0, plus an effect that is free of k.
"""

import numpy as np
from scipy import special

from ..._arrays.checks import Floats
from ..._laws.stirling import stirling_remainder
from .._special import polygamma_step
from .hypergeometric import log_hypergeometric

# The j-th term of the exact effect falls as j^−(c + 1): from this c up, so many terms give double
# precision. Below it we integrate, which in turn would lose c² units of rounding at large c.
_SUM_FROM = 20
_SUM_TERMS = 64
# A double-exponential rule for ∫ exp(−v) f(v) dv over (0, ∞).
_STEP = 0.1
_GRID = np.arange(-40, 41) * _STEP
_NODES = np.exp(_GRID - np.exp(-_GRID))
_WEIGHTS = _STEP * _NODES * (1 + np.exp(-_GRID)) * np.exp(-_NODES)


def series_null(n: Floats, k: Floats, order: int) -> Floats:
    """The terms of (2.17) without ρ, to order n⁻³ or n⁻⁴. A row for each of k₁…k₄."""
    e, v = 1 / (n - 1), k
    last = e**4 if order == 4 else 0 * e
    two, three = v * (v + 2), v * (v + 1) * (v + 2)
    return np.array(
        [
            v * e + two / 2 * e**2 + three / 3 * e**3 + two**2 / 4 * last,
            2 * v * e**2 + 2 * two * e**3 + 2 * three * last,
            8 * v * e**3 + 12 * two * last,
            48 * v * last,
        ]
    )


def series_effect(n: Floats, q: Floats) -> Floats:
    """The terms of (2.17) with ρ, which the paper takes to order n⁻³ only."""
    e = 1 / (n - 1)
    return np.array(
        [
            -np.log1p(-q),
            4 * q * e + 4 * q**2 * e**2 + 8 * q**2 * (4 * q / 3 - 1) * e**3,
            24 * q * (1 - q) * e**2 + 96 * q**2 * (1 - q) * e**3,
            (192 * q + 160 * q**2 * (2 * q - 3)) * e**3,
        ]
    )


def exact_null(n: Floats, k: Floats) -> Floats:
    """The cumulants of −log of a Beta(b, a) variable."""
    return np.array([(-1) ** m * polygamma_step(m, (n - k - 1) / 2, k / 2) for m in range(4)])


def exact_effect(n: Floats, q: Floats) -> Floats:
    """The cumulants from the factor (1 − q)^−t ₂F₁(−t, −t; c − t; q) of (2.4).

    With ₂F₁ = 1 + S₂t² + S₃t³ + S₄t⁴ + …, they are −log(1 − q), 2S₂, 6S₃ and 24S₄ − 12S₂².
    """
    c, column = (n[:, None] - 1) / 2, q[:, None]
    higher = np.where(c.T < _SUM_FROM, _integrated(c, column), _summed(c, column))
    return np.array([-np.log1p(-q), *higher])


def _summed(c: Floats, q: Floats) -> Floats:
    j = np.arange(1.0, _SUM_TERMS + 1)
    w = np.cumprod(q * j / (c + j - 1), axis=1) / j**2
    d = np.cumsum(1 / (c + j - 1), axis=1) - 2 * (np.cumsum(1 / j) - 1 / j)
    e = np.cumsum(1 / (c + j - 1) ** 2, axis=1) - 2 * (np.cumsum(1 / j**2) - 1 / j**2)
    # In k₄ the second term's 24w₂ cancels 12w₁² to leading order, so take that pair out exactly.
    factor = d**2 + e
    pair = 1 / c + 1 / (c + 1)
    factor[:, 1:2] = pair * (pair - 4) + 1 / c**2 + 1 / (c + 1) ** 2 - 2 / c
    first, others = w[:, 0], w[:, 1:].sum(axis=1)
    k4 = 12 * ((w * factor).sum(axis=1) - others * (2 * first + others))
    return np.array([2 * (first + others), 6 * (w * d).sum(axis=1), k4])


def _integrated(c: Floats, q: Floats) -> Floats:
    # Euler's integral for ₂F₁, expanded in t, with 1 − u = exp(−v/c).
    u = -np.expm1(-_NODES / c)
    ell = np.where(q * u < 0.5, -np.log1p(-q * u), -np.log(1 - q + q * np.exp(-_NODES / c)))
    d = special.digamma(1) - special.digamma(c) - np.log(u)
    e = special.polygamma(1, c) - special.polygamma(1, 1)
    integrands = [ell, ell * (d - ell / 2), ell * ((d**2 + e - d * ell) / 2 + ell**2 / 6)]
    s2, s3, s4 = (_WEIGHTS / (c * u) * np.array(integrands)).sum(axis=2)
    return np.array([2 * s2, 6 * s3, 24 * s4 - 12 * s2**2])


def mgf(t: Floats, n: Floats, k: Floats, q: Floats) -> Floats:
    """(2.4): (1 − q)^−t Γ(b − t) Γ(c) / [Γ(b) Γ(c − t)] ₂F₁(−t, −t; c − t; q), for t < b."""
    b, c = (n - k - 1) / 2, (n - 1) / 2
    # Stirling's formula for the four gamma functions, its large terms cancelled by hand.
    log_ratio = (
        (b - 0.5) * np.log1p(-t / b)
        - (c - 0.5) * np.log1p(-t / c)
        + t * np.log1p(k / 2 / (b - t))
        + (stirling_remainder(b - t) - stirling_remainder(b))
        - (stirling_remainder(c - t) - stirling_remainder(c))
    )
    return np.asarray(np.exp(log_ratio - t * np.log1p(-q) + log_hypergeometric(t, c, q)))
