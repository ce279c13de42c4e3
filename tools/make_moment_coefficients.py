"""Write fortran/moments/moment_coefficients.f90: two Gauss rules, and series for large samples.

usage: python tools/make_moment_coefficients.py

Let c = (n - 1)/2, q = 1 - ρ², and let p be 0 or 1. Expanding the hypergeometric form of the
moments about q = 0 gives, asymptotically in c and uniformly in ρ,

    E[r^p (1 - r²)^m] ~ ρ^p (c - ½)_m Σ_j (-1)^j (m + p/2)_j² q^(m+j) / (j! (c - 1)…(c - m - j)).

Forming the fourth cumulant from these cancels a factor q⁴/n³, which is hopeless in floating
point. So it is done once, on the coefficients, in integers: in powers of e = 1/(8c) they are all
whole. A series is an array of them, indexed by the power of e and the power of q.
"""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import mpmath as mp
import numpy as np
from numpy.typing import NDArray
from scipy import special

TARGET = Path(__file__).parents[1] / "fortran" / "moments" / "moment_coefficients.f90"

# With these the rules reach rounding error wherever mean_and_variance.f90 uses them.
GAUSS_ORDER = 64
GAUSS_NODES_KEPT = 38

# From n = 60 on, the first term dropped from each cumulant is below its rounding error.
_TERMS = 26
# The coefficient of e^j has degree at most j + 4 in q.
_SHAPE = (_TERMS, _TERMS + 4)

Series = NDArray[Any]


@mp.workdps(60)
def gauss_rule(power: float) -> tuple[list[float], list[float]]:
    """The first nodes and weights of Gauss's rule for the weight u^power·exp(-u)."""
    order, nodes, weights = GAUSS_ORDER, [], []
    for start in special.roots_genlaguerre(order, power)[0][:GAUSS_NODES_KEPT]:
        u = mp.mpf(start)
        for _ in range(3):
            slope = -mp.laguerre(order - 1, power + 1, u)
            u -= mp.laguerre(order, power, u) / slope
        nodes.append(float(u))
        weights.append(float(mp.rf(order + 1, power) / (u * slope**2)))
    return nodes, weights


def r_series() -> list[Series]:
    """κ_j / (ρ^(j mod 2) q^j) of r, for j = 3 and 4."""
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
    return [_in_rho2(cumulants[j - 1][:, j:])[:, 2:] for j in (3, 4)]


def residual_series() -> list[Series]:
    """κ_j of (1 - r²)/q, for j = 3 and 4."""
    cumulants = _cumulants(*(_moment(0, m) for m in range(1, 5)))
    return [_in_rho2(cumulants[j - 1][:, j:]) for j in (3, 4)]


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


def _in_rho2(series: Series) -> Series:
    """Substitute q = 1 - ρ², and only then round."""
    powers = range(series.shape[1])
    binomials = np.array([[(-1) ** j * math.comb(i, j) for j in powers] for i in powers], object)
    return np.asarray(series @ binomials, np.float64)


def packed(series: Series) -> list[float]:
    """Row j has degree at most j in ρ², so only a triangle is kept."""
    assert not np.triu(series, 1).any()
    square = np.pad(series, ((0, 0), (0, _TERMS)))
    return [c for j, row in enumerate(square) for c in row[: j + 1]]


def declaration(name: str, meaning: str, values: Iterable[float]) -> list[str]:
    numbers = [f"{float(value)!r}_wp" for value in values]
    rows = ("      " + ", ".join(numbers[i : i + 3]) for i in range(0, len(numbers), 3))
    opening = f"   real(wp), parameter, public :: {name}({len(numbers)}) = [ &"
    return ["", f"   !> {meaning}", opening, ", &\n".join(rows) + "]"]


def main() -> None:
    lines = [
        "!> Gauss rules and series for the moments. Written by tools/make_moment_coefficients.py.",
        "!> A series lists the polynomial in rho**2 of each power of 1/(4 (n - 1)), lowest first.",
        "module corrdist_moment_coefficients",
        "   use corrdist_lanes, only: wp",
        "   implicit none(type, external)",
        "   private",
        "",
        f"   integer, parameter, public :: series_terms = {_TERMS}",
    ]
    for name, weight, power in ("whole", "exp(-u)", 0), ("half", "exp(-u)/sqrt(u)", -0.5):
        nodes, weights = gauss_rule(power)
        lines += declaration(f"{name}_nodes", f"Gauss's rule for the weight {weight}", nodes)
        lines += declaration(f"{name}_weights", "Its weights", weights)
    tables = {
        "r_third": "The third cumulant of r, over rho q**3",
        "r_fourth": "The fourth cumulant of r, over q**4",
        "residual_third": "The third cumulant of (1 - r**2)/q",
        "residual_fourth": "The fourth cumulant of (1 - r**2)/q",
    }
    for (name, meaning), series in zip(tables.items(), r_series() + residual_series(), strict=True):
        lines += declaration(name, meaning, packed(series))
    TARGET.write_text("\n".join([*lines, "", "end module corrdist_moment_coefficients", ""]))


if __name__ == "__main__":
    main()
