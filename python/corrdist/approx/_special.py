"""Rearrangements of special functions that keep their digits when n is large."""

import math

import numpy as np
from scipy import special

from .._arrays.checks import Floats
from .._laws.incomplete_beta import incomplete_beta
from .._laws.stirling import ASYMPTOTIC_FROM, BERNOULLI

# SciPy 1.12's incomplete beta function is off by about 4e-17 times its smaller parameter.
MAX_BETA_PARAMETER = 1e10


def normal_tail(deviate: Floats, upper: bool) -> Floats:
    """Φ(deviate), or its complement."""
    return special.ndtr(-deviate if upper else deviate)


def normal_deviate(tail: Floats, upper: bool) -> Floats:
    """The inverse of `normal_tail`."""
    return -special.ndtri(tail) if upper else special.ndtri(tail)


def tilde(r: Floats) -> Floats:
    """Ruben's r̃ = r/√(1 − r²)."""
    return r / np.sqrt((1 - r) * (1 + r))


def untilde(t: Floats) -> Floats:
    """The inverse of `tilde`."""
    return np.where(np.isinf(t), np.sign(t), t / np.hypot(1, t))


def beta_tail(a: Floats, b: Floats, odds: Floats, upper: bool) -> Floats:
    """I_y(a, b) or its complement, at y/(1 − y) = odds."""
    y, rest = np.where(np.isinf(odds), 1, odds / (1 + odds)), 1 / (1 + odds)
    return incomplete_beta(b, a, rest, y) if upper else incomplete_beta(a, b, y, rest)


def polygamma_step(order: int, x: Floats, step: Floats) -> Floats:
    """ψ⁽ᵒʳᵈᵉʳ⁾(x + step) − ψ⁽ᵒʳᵈᵉʳ⁾(x), also where step ≪ x."""
    growth = np.log1p(step / x)

    def fall(power: int) -> Floats:
        # (power − 1)! [x^−power − (x + step)^−power], which tends to `growth` at power 0.
        share: Floats = growth * special.exprel(-power * growth)
        return math.factorial(power) * x**-power * share

    series = fall(order) + fall(order + 1) / 2
    for m, number in BERNOULLI.items():
        series = series + number / math.factorial(m) * fall(order + m)
    direct = special.polygamma(order, x + step) - special.polygamma(order, x)
    return np.where(x < ASYMPTOTIC_FROM, direct, -series if order % 2 else series)
