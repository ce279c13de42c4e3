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
    ("sin", "(sin(r) - r)/r**3 in r**2, for |r| <= pi/2",
     of_square(lambda r: (mp.sin(r) - r) / r**3), (0, 2.4675), 8),
    ("cos", "(cos(r) - 1)/r**2 in r**2, for |r| <= pi/2",
     of_square(lambda r: (mp.cos(r) - 1) / r**2), (0, 2.4675), 8),
    ("normal", "t - z in 1/sqrt(t), where the normal tail beyond z is exp(-t**2/2) <= 1/2",
     normal_shortfall, (0.16, 0.922), 8),
]  # fmt: skip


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
        values = ", &\n".join(f"      {float(c)!r}_wp" for c in reversed(highest_first))
        lines += [
            "",
            f"   !> {meaning}; error {float(error):.0e}",
            f"   real(wp), parameter, public :: {name}_fit({terms}) = [ &\n{values}]",
        ]
    TARGET.write_text("\n".join([*lines, "", "end module corrdist_coefficients", ""]))


if __name__ == "__main__":
    main()
