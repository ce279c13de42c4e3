"""Closed forms from Ruben's (1965) representation of r/√(1 - r²)."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.checks import Floats, Rule
from .._arrays.elementwise import apply
from .._arrays.imports import IMPORTING
from .law import MAX_N, PEARSON
from .moments import checked_order

# A bound on the cost of an element; far beyond any order in use.
_HIGHEST_ORDER = 100


def prob_positive(n: ArrayLike, rho: ArrayLike, out: Out | None, workers: int | None) -> Values:
    arguments = {"n": n, "rho": rho}
    result: Values = apply(
        _prob_positive, arguments, domain=PEARSON.rules, out=out, workers=workers
    )
    return result


def tilde_moment(
    order: int, n: ArrayLike, rho: ArrayLike, out: Out | None, workers: int | None
) -> Values:
    order = checked_order(order, _HIGHEST_ORDER)
    # The tails of r/√(1 - r²) leave it moments only of order below n - 2.
    domain = (*PEARSON.rules, Rule("n", order + 2, MAX_N, open_low=True))
    function = partial(_tilde_moment, order)
    result: Values = apply(function, {"n": n, "rho": rho}, domain=domain, out=out, workers=workers)
    return result


def _prob_positive(n: Floats, rho: Floats) -> Floats:
    """Student's t on n - 1 degrees of freedom, below ρ√((n - 1)/(1 - ρ²))."""
    with IMPORTING:
        from scipy.special import betainc, betaincc

    # Both tails of t, from whichever of ρ² and 1 - ρ² is the smaller and so carries more digits.
    half_df, weak = (n - 1) / 2, rho**2 < 0.5
    tails = np.empty_like(rho)
    tails[weak] = betaincc(0.5, half_df[weak], rho[weak] ** 2)
    tails[~weak] = betainc(half_df[~weak], 0.5, ((1 - rho) * (1 + rho))[~weak])
    return np.where(rho < 0, tails / 2, 1 - tails / 2)


def _tilde_moment(order: int, n: Floats, rho: Floats) -> Floats:
    """Ruben's equation (14), a polynomial in ρ/√(1 - ρ²) whose terms all have one sign."""
    half, odd = -(-order // 2), order % 2
    start = n - 1 - odd
    coefficient = np.ones_like(n)
    for i in range(half):
        coefficient *= (start + 2 * i) / (n - (order + 2 - 2 * i))
    tilde = rho / np.sqrt((1 - rho) * (1 + rho))
    total = coefficient
    for i in range(order // 2):
        pairs = (order - 2 * i) * (order - 2 * i - 1) / (2 * i + 2)
        coefficient = coefficient * pairs / (start + 2 * (half - i - 1))
        total = total * tilde**2 + coefficient
    return total * tilde if odd else total
