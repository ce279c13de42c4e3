"""Cumulants of a smooth function of sample moments, in powers of 1/n.

For a standardised pair (x, y), let δ be the sample mean of Z = (x, y, x² − 1, y² − 1, xy − ρ).
Both r and Ruben's linear form are functions of δ. Their cumulants follow from their first four
derivatives at δ = 0 and from the cumulants of Z.
"""

import itertools
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._arrays.checks import Floats

_DEGREE = 4
_VARIABLES = 5

# A polynomial in δ, cut off after `_DEGREE`. A key lists the variables of a monomial, in order.
Taylor = dict[tuple[int, ...], float]


class Series(NamedTuple):
    """κ₁ = f(0) + A₁/n + A₂/n², κ₂ = B₁/n + B₂/n², κ₃ = C₂/n² and κ₄ = D₃/n³."""

    a1: Floats
    a2: Floats
    b1: Floats
    b2: Floats
    c2: Floats
    d3: Floats

    def cumulants(self, centre: Floats, n: Floats) -> Floats:
        a1, a2, b1, b2, c2, d3 = self
        return np.array([centre + (a1 + a2 / n) / n, (b1 + b2 / n) / n, c2 / n**2, d3 / n**3])


def combination(*terms: tuple[float, Taylor]) -> Taylor:
    """A weighted sum."""
    total: Taylor = defaultdict(float)
    for weight, term in terms:
        for monomial, coefficient in term.items():
            total[monomial] += weight * coefficient
    return total


def _product(left: Taylor, right: Taylor) -> Taylor:
    total: Taylor = defaultdict(float)
    for one, other in itertools.product(left, right):
        if len(one + other) <= _DEGREE:
            total[tuple(sorted(one + other))] += left[one] * right[other]
    return total


def _power(base: Taylor, exponent: float) -> Taylor:
    constant = base[()]
    small = {monomial: value / constant for monomial, value in base.items() if monomial}
    one: Taylor = {(): 1.0}
    powers = itertools.accumulate([small] * _DEGREE, _product, initial=one)
    weights = constant**exponent * special.binom(exponent, np.arange(_DEGREE + 1))
    return combination(*zip(weights, powers, strict=True))


def statistics(rho: float) -> tuple[Taylor, Taylor, Taylor]:
    """Return r, and the parts P and Q of Ruben's form L = P − x̃Q, which is ≤ 0 when r ≤ x."""
    var_x: Taylor = {(): 1, (2,): 1, (0, 0): -1}
    var_y: Taylor = {(): 1, (3,): 1, (1, 1): -1}
    covariance: Taylor = {(): rho, (4,): 1, (0, 1): -1}
    explained = _product(covariance, _power(var_x, -0.5))
    residual = _power(combination((1, var_y), (-1, _product(explained, explained))), 0.5)
    return _product(explained, _power(var_y, -0.5)), explained, residual


def _derivatives(function: Taylor) -> list[Floats]:
    arrays = [np.zeros((_VARIABLES,) * order) for order in range(_DEGREE + 1)]
    for monomial, coefficient in function.items():
        repeats = math.prod(math.factorial(monomial.count(v)) for v in set(monomial))
        for index in itertools.permutations(monomial):
            arrays[len(monomial)][index] = coefficient * repeats
    return arrays[1:]


def cumulants_of_z(moments: Floats) -> tuple[Floats, Floats, Floats]:
    """Σ, K and Λ from the 9 × 9 array of standardised moments E xⁱyʲ."""
    i, j = np.array([1, 0, 2, 0, 1, 0]), np.array([0, 1, 0, 2, 1, 0])
    # Z in terms of the monomials xⁱyʲ, of which the last is 1.
    z = np.column_stack([np.eye(_VARIABLES), -moments[i, j][:-1]])

    def central(order: int) -> Floats:
        tensor = moments[sum(np.ix_(*[i] * order)), sum(np.ix_(*[j] * order))]
        for _ in range(order):
            tensor = np.tensordot(tensor, z, (0, 1))
        return np.asarray(tensor)

    sigma = central(2)
    pairs = sum(np.einsum(f"{p}->abcd", sigma, sigma) for p in ("ab,cd", "ac,bd", "ad,bc"))
    return sigma, central(3), central(4) - pairs


def series(function: Taylor, z_cumulants: tuple[Floats, Floats, Floats]) -> Series:
    """The coefficients of the cumulants of `function`."""
    g, h, t, q = _derivatives(function)
    sigma, k, lam = z_cumulants
    s = sigma @ g
    hs = h @ s
    return Series(
        a1=np.einsum("ab,ab", h, sigma) / 2,
        a2=np.sum(t * k) / 6 + np.einsum("abcd,ab,cd", q, sigma, sigma) / 8,
        b1=g @ s,
        b2=np.sum((g @ k) * h) + np.trace(h @ sigma @ h @ sigma) / 2 + np.sum((s @ t) * sigma),
        c2=k @ g @ g @ g + 3 * s @ hs,
        d3=lam @ g @ g @ g @ g + 12 * (k @ g @ g + hs @ sigma) @ hs + 4 * t @ s @ s @ s,
    )


def normal_series(rho: Floats) -> Series:
    """The same coefficients for r in closed form, when the parent is normal."""
    w = (1 - rho) * (1 + rho)
    return Series(
        a1=-rho * w / 2,
        a2=-3 * rho * w * (1 + 3 * rho**2) / 8,
        b1=w**2,
        b2=w**2 * (1 + 11 * rho**2 / 2),
        c2=-6 * rho * w**3,
        d3=6 * w**4 * (12 * rho**2 - 1),
    )
