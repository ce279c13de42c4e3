"""How to compute each cell of each published table, from its inputs in the paper's letters."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ... import pearson, r2
from ..._arrays.checks import Floats
from .._f.paulson_ashby import CORRECTIONS, DEVIATES, Ashby, paulson_point
from .._pearson.classical import Fisher, FisherCorrected, Hotelling, Normal
from .._pearson.dasgupta import Dasgupta
from .._pearson.ruben import Ruben
from .._r2.moschopoulos_mudholkar import MoschopoulosMudholkar, deviate, normalising_power

_MM = MoschopoulosMudholkar()
_RUBEN_COLUMNS = {
    "C": Ruben(),
    "F1": Fisher(),
    "F2": FisherCorrected(),
    "H": Hotelling(),
    "N": Normal(),
}
# Ashby tabulates these dfn. His constants are checked on a grid from 2 to all but infinity.
_ASHBY_COLUMNS = np.array([2.0, 6.0, 24.0])
_ASHBY_CHECKED = np.array([*range(2, 31), 40, 60, 120, 1e3, 1e6])
_ASHBY_CLAIM = 0.01


@dataclass(frozen=True)
class Recipe:
    title: str
    inputs: tuple[str, ...]
    compute: Callable[..., Floats]
    """Takes the quantity and the inputs."""
    reference_precision: float = 0.0
    """Relative. Without it, a reference is good to one unit in its last decimal."""
    confirms: Callable[..., bool] | None = None
    """Judges a printed figure for which there is no tolerance."""


def _mm_example(
    quantity: str, N: float, p: float, x: float, rho: float = np.nan, confidence: float = np.nan
) -> Floats:
    if quantity.startswith("ci_"):
        low, high = _MM.confidence_interval(x**2, N, p - 1, confidence_level=confidence)
        return np.asarray(np.sqrt(low if quantity == "ci_lower" else high))
    k1, k2, k3, _ = cumulants = np.array(_MM.cumulants(N, p - 1, rho**2))
    _, h, m, _ = power = normalising_power(cumulants)
    quantities: dict[str, Floats] = {
        "k1": k1,
        "k2": k2,
        "k3": k3,
        "phi2": (N - 1) * k2 / k1,
        "phi3": (N - 1) ** 2 * k3 / k1,
        "h": h,
        "mean": 1 + h * m,
        "w": deviate(-np.log1p(-(x**2)), power),
        "cdf": _MM.cdf(x**2, N, p - 1, rho**2),
    }
    return quantities[quantity]


def _mm_probabilities(quantity: str, N: float, p: float, rho: float, x: float = np.nan) -> Floats:
    law = (N, p - 1, rho**2)
    if quantity == "theta":
        return np.asarray(_MM.theta(*law))
    exact = r2.cdf(x**2, *law)
    return np.asarray(exact if quantity == "exact_cdf" else (exact - _MM.cdf(x**2, *law)) * 1e4)


def _mm_percentiles(quantity: str, prob: float, N: float, p: float, rho: float) -> Floats:
    law = (N, p - 1, rho**2)
    if quantity == "approx_quantile_order3":
        return np.asarray(np.sqrt(_MM.ppf(prob, *law, order=3)))
    if quantity == "exact_quantile_interpolated":
        # N − p = 45 lies midway between two rows of the exact tables of the time.
        return np.asarray(np.sqrt(r2.ppf(prob, [p + 40, p + 50], p - 1, rho**2)).mean())
    exact = np.sqrt(r2.ppf(prob, *law))
    return np.asarray(
        exact if quantity == "exact_quantile" else abs(exact - _MM.ppf(prob, *law) ** 0.5) * 1e4
    )


def _ashby_points(quantity: str, prob: float, n1: Floats, n2: float) -> Floats:
    if quantity == "exact_F":
        return special.fdtri(n1, n2, prob)
    if quantity == "paulson_P":
        return paulson_point(np.array(DEVIATES[prob]), n1, np.array(n2))
    return np.asarray(Ashby().ppf(prob, n1, n2))


def _ashby_refit(quantity: str, prob: float, n2: float) -> Floats:
    p, f = (_ashby_points(name, prob, _ASHBY_COLUMNS, n2) for name in ("paulson_P", "exact_F"))
    return np.asarray(np.polyfit(p, f, 1)["mc".index(quantity)])


def _ashby_constant_holds(quantity: str, printed: float, prob: float, n2: float) -> bool:
    in_use = CORRECTIONS[int(n2) - 1, list(DEVIATES).index(prob), "mc".index(quantity)]
    g, f = (_ashby_points(name, prob, _ASHBY_CHECKED, n2) for name in ("modified_G", "exact_F"))
    return bool(in_use == printed and np.abs(g / f - 1).max() <= _ASHBY_CLAIM)


def _ruben(quantity: str, n: float, rho: float, r: float) -> Floats:
    exact, column = pearson.cdf(r, n, rho), quantity.partition("_")[0]
    return np.asarray(
        1e5 * (exact if column == "P" else _RUBEN_COLUMNS[column].cdf(r, n, rho) - exact)
    )


def _dasgupta(quantity: str, n: float, rho: float, r: float) -> Floats:
    exact, jacobi = pearson.cdf(r, n, rho), Dasgupta().cdf(r, n, rho, moments="series")
    percent = 100 * abs(jacobi / exact - 1)
    return np.asarray(
        {"exact_cdf": exact, "jacobi_cdf": jacobi, "abs_pct_error": percent}[quantity]
    )


_MM_PAPER = "Moschopoulos & Mudholkar (1983)"
_RUBEN_CASES = ((11, 0.5), (11, 0.9), (160, 0.8), (400, 0), (400, 0.4), (400, 0.9))

RECIPES = {
    "moschopoulos_mudholkar_1983_example": Recipe(
        f"{_MM_PAPER}, the worked examples", ("N", "p", "rho", "x", "confidence"), _mm_example
    ),
    "moschopoulos_mudholkar_1983_table1": Recipe(
        f"{_MM_PAPER}, Table I: the cdf of R, and exact minus approximate",
        ("N", "p", "rho", "x"),
        _mm_probabilities,
    ),
    **{
        f"moschopoulos_mudholkar_1983_table{number}": Recipe(
            f"{_MM_PAPER}, Table {subject}", ("prob", "N", "p", "rho"), _mm_percentiles
        )
        for number, subject in (
            (2, "II: 99th percentiles of R, and the error of the approximation"),
            (3, "III: 95th percentiles of R, and the error of the approximation"),
            (4, "IV: 5th and 95th percentiles of R, with the row labels swapped back"),
        )
    },
    **{
        f"ashby_1968_table{number}": Recipe(
            f"Ashby (1968), Table {number}: {subject}", ("prob", "n1", "n2"), _ashby_points, 1e-9
        )
        for number, subject in (
            (1, "exact percentage points of F"),
            (2, "Paulson's percentage points P"),
            (3, "corrected percentage points G"),
        )
    },
    "ashby_1968_table4": Recipe(
        "Ashby (1968), Table 4: the constants of G = mP + c, beside a least-squares refit",
        ("prob", "n2"),
        _ashby_refit,
        1e-5,
        _ashby_constant_holds,
    ),
    **{
        f"ruben_1965_table{number}": Recipe(
            f"Ruben (1965), Table {number}: David's cdf of r at n = {n}, rho = {rho}, "
            "and approximate minus exact",
            ("n", "rho", "r"),
            _ruben,
        )
        for number, (n, rho) in enumerate(_RUBEN_CASES, 1)
    },
    "dasgupta_1968_table1": Recipe(
        "Dasgupta (1968), Table 1: the cdf of r, exact and by the Jacobi expansion",
        ("n", "rho", "r"),
        _dasgupta,
    ),
}
