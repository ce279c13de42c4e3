"""Cumulants of r and of 1 - r² in a large sample, as power series in 1/(n - 1).

Let c = (n - 1)/2, q = 1 - ρ², and let p be 0 or 1. Expanding the hypergeometric form of the
moments about q = 0 gives, asymptotically in c and uniformly in ρ,

    E[r^p (1 - r²)^m] ~ ρ^p (c - ½)_m Σ_j (-1)^j (m + p/2)_j² q^(m+j) / (j! (c - 1)…(c - m - j)).

Forming the fourth cumulant from these cancels a factor q⁴/n³, which is hopeless in floating
point. So it is done once, on the coefficients, in integers: in powers of e = 1/(8c) they are all
whole. A series is an array of them, indexed by the power of e and the power of q.
"""

import functools
import math
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval2d
from numpy.typing import NDArray

from ..._arrays.checks import Floats

# From this n on, the first term dropped from each cumulant is below its rounding error.
SMALLEST_N = 100
_TERMS = 26
# The coefficient of e^j has degree at most j + 4 in q.
_SHAPE = (_TERMS, _TERMS + 4)

Series = NDArray[Any]


def r_cumulants(n: Floats, rho: Floats) -> Floats:
    """The mean of r, then its cumulants κ_j / q^j for j = 2, 3, 4."""
    cumulants = _evaluate(_r_tables(), n, rho * rho)
    cumulants[::2] *= rho
    return cumulants


def residual_cumulants(n: Floats, rho2: Floats) -> Floats:
    """The first four cumulants of (1 - r²)/q."""
    return _evaluate(_residual_tables(), n, rho2)


def _evaluate(tables: list[Floats], n: Floats, rho2: Floats) -> Floats:
    return np.array([polyval2d(0.25 / (n - 1), rho2, table) for table in tables])


@functools.cache
def _r_tables() -> list[Floats]:
    one, residual, residual_squared = (_moment(0, m) for m in range(3))
    first = _moment(1, 0)
    rho2 = one - np.roll(one, 1, axis=1)
    rho4 = _product(rho2, rho2)
    # ρr has moments that are even in ρ. Its cumulants are those of r times ρ^j.
    cumulants = _cumulants(
        _product(rho2, first),
        _product(rho2, one - residual),
        _product(rho4, first - _moment(1, 1)),
        _product(rho4, one - 2 * residual + residual_squared),
    )
    return [
        _in_rho2(series[:, q_power:])[:, rho2_power:]
        for series, q_power, rho2_power in zip(cumulants, (0, 2, 3, 4), (1, 1, 2, 2), strict=True)
    ]


@functools.cache
def _residual_tables() -> list[Floats]:
    cumulants = _cumulants(*(_moment(0, m) for m in range(1, 5)))
    return [_in_rho2(series[:, j:]) for j, series in enumerate(cumulants, start=1)]


def _moment(p: int, m: int) -> Series:
    """The series of E[r^p (1 - r²)^m] / ρ^p."""
    term = np.zeros(_TERMS, object)
    term[0] = 1
    for i in range(1, m + 1):
        term[1:] += (8 * i - 12) * term[:-1]
        _divide(term, 8 * i)
    series = np.zeros(_SHAPE, object)
    for j in range(_TERMS):
        series[j:, m + j] = term[: _TERMS - j]
        term = term * -2 * (2 * (m + j) + p) ** 2 // (j + 1)
        _divide(term, 8 * (m + j + 1))
    return series


def _divide(term: Series, slope: int) -> None:
    """Divide a series in e alone by 1 - slope·e, in place."""
    for power in range(1, _TERMS):
        term[power] += slope * term[power - 1]


def _product(left: Series, right: Series) -> Series:
    rows, columns = _SHAPE
    total = np.zeros(_SHAPE, object)
    for i, j in np.argwhere(left):
        total[i:, j:] += left[i, j] * right[: rows - i, : columns - j]
    return total


def _cumulants(m1: Series, m2: Series, m3: Series, m4: Series) -> list[Series]:
    k2 = m2 - _product(m1, m1)
    k3 = m3 - _product(m1, m2 + 2 * k2)
    k4 = m4 - _product(m1, m3 + 3 * k3) - 3 * _product(k2, m2)
    return [m1, k2, k3, k4]


def _in_rho2(series: Series) -> Floats:
    """Substitute q = 1 - ρ², and only then round."""
    powers = range(series.shape[1])
    binomials = np.array([[(-1) ** j * math.comb(i, j) for j in powers] for i in powers], object)
    return np.asarray(series @ binomials, np.float64)
