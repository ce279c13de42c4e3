"""Write fortran/special/coefficients.f90: Chebyshev fits for the elementary functions.

usage: python tools/make_coefficients.py
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import mpmath as mp

TARGET = Path(__file__).parents[1] / "fortran" / "special" / "coefficients.f90"
mp.mp.dps = 60


def normal_shortfall(s: Any) -> Any:
    """t - z at t = 1/s², where z is the normal score whose upper tail is exp(-t²/2)."""
    t = 1 / s**2
    return t - mp.findroot(lambda z: mp.log(mp.ncdf(-z)) + t * t / 2, t - 1 / t)


def of_square(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda square: function(mp.sqrt(square))


# name, what is fitted, function, interval, number of terms
FITS = [
    ("exp", "(exp(r) - 1 - r)/r**2 for |r| <= log(2)/2",
     lambda r: mp.hyp1f1(1, 3, r) / 2, (-0.3466, 0.3466), 11),
    ("log", "(2 artanh(s) - 2 s)/s**3 in s**2, for |s| <= 3 - sqrt(8)",
     of_square(lambda s: 2 * (mp.atanh(s) - s) / s**3), (0, 0.02944), 7),
    ("atan", "(atan(t) - t)/t**3 in t**2, for |t| <= tan(pi/8)",
     of_square(lambda t: (mp.atan(t) - t) / t**3), (0, 0.17158), 11),
    ("normal", "t - z in 1/sqrt(t), where the normal tail beyond z is exp(-t**2/2) <= 1/2",
     normal_shortfall, (0.16, 0.922), 8),
]  # fmt: skip

# The same for odd functions f(r) = r·odd(r²)/even(r²): the largest r, and the terms of both parts.
RATIOS = [
    ("tanh", "tanh(r log(2)/2)", lambda r: mp.tanh(r * mp.log(2) / 2), 0.5, 3, 3),
    ("tan", "tan(pi r)", lambda r: mp.tan(mp.pi * r), 0.5, 5, 5),
    ("single_tanh", "tanh(r log(2)/2)", lambda r: mp.tanh(r * mp.log(2) / 2), 0.5, 2, 2),
    ("single_tan", "tan(pi r)", lambda r: mp.tan(mp.pi * r), 0.5, 3, 3),
]


def fit_ratio(
    function: Callable[[Any], Any], limit: float, odd_terms: int, even_terms: int
) -> tuple[list[Any], list[Any], Any]:
    """Interpolate at Chebyshev points. The error is that of the arctangent of the ratio."""
    count = odd_terms + even_terms - 1
    points = [limit * mp.cos(mp.pi * (2 * i + 1) / (4 * count + 2)) for i in range(count)]
    rows = [
        [r ** (2 * j + 1) for j in range(odd_terms)]
        + [-function(r) * r ** (2 * j) for j in range(1, even_terms)]
        for r in points
    ]
    solution = list(mp.lu_solve(rows, [function(r) for r in points]))
    odd, even = solution[:odd_terms], [mp.mpf(1), *solution[odd_terms:]]
    error = max(
        abs(
            mp.atan2(r * mp.polyval(odd[::-1], r * r), mp.polyval(even[::-1], r * r))
            - mp.atan(function(r))
        )
        for r in mp.linspace(0, limit, 200, endpoint=False)
    )
    return odd, even, error


def fit_stirling(degree: int = 10) -> tuple[list[Any], list[Any], Any]:
    """Interpolate a times the error of Stirling's formula for log gamma(a), in u = 1/a² <= 4."""

    def scaled(u: Any) -> Any:
        a = 1 / mp.sqrt(u)
        return a * (mp.loggamma(a) - (a - 0.5) * mp.log(a) + a - mp.log(2 * mp.pi) / 2)

    # The points crowd towards the singularity at u = 0.
    count = 2 * degree + 1
    points = [4 * mp.sin(mp.pi * (2 * i + 1) / (4 * count)) ** 4 for i in range(count)]
    rows = [
        [u**j for j in range(degree + 1)] + [-scaled(u) * u**j for j in range(1, degree + 1)]
        for u in points
    ]
    solution = list(mp.lu_solve(rows, [scaled(u) for u in points]))
    top, bottom = solution[: degree + 1], [mp.mpf(1), *solution[degree + 1 :]]
    error = max(
        abs(mp.polyval(top[::-1], t * t) / mp.polyval(bottom[::-1], t * t) - scaled(t * t)) * t
        for t in mp.linspace(0.01, 2, 200)
    )
    return top, bottom, error


def declaration(name: str, coefficients: list[Any]) -> str:
    values = ", &\n".join(f"      {float(c)!r}_wp" for c in coefficients)
    return f"   real(wp), parameter, public :: {name}({len(coefficients)}) = [ &\n{values}]"


def main() -> None:
    lines = [
        "!> Polynomial coefficients, constant term first. Written by tools/make_coefficients.py.",
        "module corrdist_coefficients",
        "   use corrdist_lanes, only: wp",
        "   implicit none(type, external)",
        "   private",
    ]
    for name, meaning, function, interval, terms in FITS:
        highest_first, error = mp.chebyfit(function, interval, terms, error=True)
        lines += [
            "",
            f"   !> {meaning}; error {float(error):.0e}",
            declaration(f"{name}_fit", highest_first[::-1]),
        ]
    for name, meaning, function, limit, *terms_of_parts in RATIOS:
        odd, even, error = fit_ratio(function, limit, *terms_of_parts)
        lines += [
            "",
            f"   !> {meaning} = r odd(r**2)/even(r**2), |r| <= {limit}; error {float(error):.0e}",
            declaration(f"{name}_odd", odd),
            declaration(f"{name}_even", even),
        ]
    top, bottom, error = fit_stirling()
    lines += [
        "",
        "   !> a times Stirling's error = top/bottom in 1/a**2, a >= 1/2; "
        f"error {float(error):.0e}",
        declaration("stirling_top", top),
        declaration("stirling_bottom", bottom),
    ]
    TARGET.write_text("\n".join([*lines, "", "end module corrdist_coefficients", ""]))


if __name__ == "__main__":
    main()
