"""Cumulants of r and of 1 - r² in a small sample, by the trapezoid rule in z = artanh r.

With ζ = artanh ρ, Hotelling's density of z is proportional to

    √cosh z · cosh(z - ζ)^(3/2 - n) · H(ρr),
    H(t) = ∫ cosh(v)^(3 - 2n) / √(1 + ½(1 - t) sinh² v) dv,

where H is his hypergeometric factor in Euler's form. Both integrands are analytic in a strip of
half-width π/2 and decay exponentially, so equal steps converge geometrically. Powers are taken
about the mean, and z is paired with -z so that odd moments stay accurate as ρ goes to 0.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._arrays.checks import Floats

# Integrands are followed until they have fallen by this power of e: 2⁻⁵² with room for the
# polynomial factors of a fourth moment.
_DECAY = 46.0
# Node counts are rounded up to a multiple of this, so that elements share a few array shapes.
_NODE_MULTIPLE = 16
# Nodes in one array, which keeps the work in cache and the memory small.
_NODES_AT_ONCE = 16384


@dataclass(frozen=True)
class _Grid:
    """One row of nodes z > 0 for each element, with the probabilities that they carry."""

    r: Floats
    rho: Floats
    offset: Floats
    """(r - ρ)/q, free of cancellation."""
    residual: Floats
    """(1 - r²)/q."""
    near: Floats
    """The probability at r."""
    far: Floats
    """The probability at -r."""
    excess: Floats
    """near - far, free of cancellation."""


def r_cumulants(n: Floats, rho: Floats) -> Floats:
    """The mean of r, then its cumulants κ_j / q^j for j = 2, 3, 4."""
    size = np.abs(rho)
    cumulants = _integrate(_of_r, n, size, (1 - size) * (1 + size))
    cumulants[::2] *= np.sign(rho)
    return cumulants


def residual_cumulants(n: Floats, rho2: Floats) -> Floats:
    """The first four cumulants of (1 - r²)/q."""
    return _integrate(_of_residual, n, np.sqrt(rho2), 1 - rho2)


def _of_r(grid: _Grid, q: Floats) -> list[Floats]:
    mirror = 2 * grid.r / q
    mean = _total(grid.excess * grid.r)
    near = grid.offset - _total(grid.near * grid.offset + grid.far * (grid.offset - mirror))
    far = near - mirror
    k2 = _total(grid.near * near**2 + grid.far * far**2)
    # (r - mean)³ + (-r - mean)³, with the factor of the mean made explicit.
    cubes = -2 * mean * (3 * grid.r**2 + mean**2) / q**3
    k3 = _total(grid.excess * near**2 * near + grid.far * cubes)
    k4 = _total(grid.near * (near**2) ** 2 + grid.far * (far**2) ** 2) - 3 * k2**2
    return [np.minimum(mean, grid.rho), k2, k3, k4]


def _of_residual(grid: _Grid, q: Floats) -> list[Floats]:
    weight = grid.near + grid.far
    deviation = -grid.offset * (grid.r + grid.rho)
    deviation -= _total(weight * deviation)
    squares = weight * deviation**2
    k2 = _total(squares)
    k4 = _total(squares * deviation**2) - 3 * k2**2
    return [_total(weight * grid.residual), k2, _total(squares * deviation), k4]


def _total(terms: Floats) -> Floats:
    return np.asarray(terms.sum(axis=1, keepdims=True))


def _integrate(
    cumulants_of: Callable[[_Grid, Floats], list[Floats]], n: Floats, rho: Floats, q: Floats
) -> Floats:
    zeta = np.arcsinh(rho / np.sqrt(q))
    # A fourth moment of 1 - r² brings up to eight more powers of cosh.
    step = _step(n + 8)
    counts = np.ceil((zeta + _reach(n - 2)) / step / _NODE_MULTIPLE).astype(int) * _NODE_MULTIPLE
    cumulants = np.empty((4, n.size))
    for count in np.unique(counts):
        members = np.flatnonzero(counts == count)
        for rows in np.array_split(members, -(-members.size * count // _NODES_AT_ONCE)):
            z = step[rows, None] * (np.arange(count) + 0.5)
            grid = _grid(z, n[rows, None], rho[rows, None], zeta[rows, None])
            cumulants[:, rows] = np.hstack(cumulants_of(grid, q[rows, None])).T
    return cumulants


def _step(power: Floats) -> Floats:
    """A step at which the rule integrates cosh^(-power) to rounding error.

    It is a multiple of 2⁻¹⁰, which makes the nodes exact.
    """
    # The bell has width 1/√power; the 6 answers for its poles, which matter at a low power.
    step: Floats = np.floor(1024 * 0.6 / np.sqrt(power + 6)) / 1024
    return step


def _reach(power: Floats) -> Floats:
    """Where cosh^(-power) has become negligible."""
    reach: Floats = np.arccosh(np.exp(_DECAY / power))
    return reach


def _log_cosh(x: Floats) -> Floats:
    excess: Floats = 2 * np.sinh(x / 2) ** 2
    return np.log1p(excess)


def _grid(z: Floats, n: Floats, rho: Floats, zeta: Floats) -> _Grid:
    r = np.tanh(z)
    cosh_ratio = np.cosh(zeta) / np.cosh(z)
    # 1 - ρr, which subtraction would lose where both are near 1.
    gap = np.cosh(z - zeta) / (np.cosh(z) * np.cosh(zeta))
    bell = np.exp((1.5 - n) * _log_cosh(z - zeta)) / np.sqrt(cosh_ratio)
    log_mirror = (1.5 - n) * np.log1p(2 * rho * r / gap)
    far_factor, factor_excess = _hypergeometric_factor(n, rho * r, gap)
    far = bell * np.exp(log_mirror) * far_factor
    excess = bell * (factor_excess - np.expm1(log_mirror) * far_factor)
    mass = _total(excess + 2 * far)
    offset = np.sinh(z - zeta) * cosh_ratio
    return _Grid(r, rho, offset, cosh_ratio**2, (far + excess) / mass, far / mass, excess / mass)


def _hypergeometric_factor(n: Floats, t: Floats, gap: Floats) -> tuple[Floats, Floats]:
    """H(-t) and H(t) - H(-t), up to a factor that depends on n alone. `gap` is 1 - t."""
    power = 2 * n - 3
    step, reach = _step(power), _reach(power)
    far, excess = np.zeros_like(t), np.zeros_like(t)
    for node in range(int(np.max(reach / step)) + 1):
        v = step * (node + 0.5)
        # Zero past an element's own reach, so that its neighbours cannot change its bits.
        weight = np.where(v < reach, np.exp(-power * _log_cosh(v)), 0)
        spread = np.sinh(v) ** 2 / 2
        near_root, far_root = np.sqrt(1 + spread * gap), np.sqrt(1 + spread * (1 + t))
        far += weight / far_root
        excess += weight * spread / (near_root * far_root * (near_root + far_root))
    return far, 2 * t * excess
