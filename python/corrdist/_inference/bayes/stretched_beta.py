"""The Bayes factor of r and the posterior of ρ, when (ρ + 1)/2 is beta(a, a) with a = 1/scale.

With m = (n - 1)/2 and F(p) = ₂F₁(½, ½; n - ½; p), the likelihood over that of ρ = 0 is

    (1 - ρ²)^m · (1 - ρr)^(3/2 - n) · F((1 + ρr)/2)/F(½),

and z = artanh ρ has the prior density sech(z)^2a / B(a, ½). The engine's densities would not do:
their logs are of order n, and the log of the factor may be of order 1.
"""

import numpy as np

from ..._arrays.checks import Floats
from ..._arrays.imports import IMPORTING
from ..._laws.law import CorrelationLaw
from ..._laws.roots import Rows, find_root
from ..._laws.stirling import LOG_ROOT_2PI, stirling_remainder
from ..quadrature import edges_around, log_cosh, log_integral
from ..study import Study

# So many terms give F to 1e-13 for any n if p ≤ ½, and for any p from this n on.
_TERMS, _FAST_SERIES = 30, 25
# The series of the two-sided factor. Past this b, its log cancels against that of the power.
_MOST_TERMS, _TERMS_AT_ONCE, _LARGEST_SERIES_B = 160, 8, 50
# Edges of panels for a function that falls from 0, in units of its first fall.
_FALLING = np.array([0.0, 5, 22, 126])
# Past this log of the whole factor, the contradicted half, which is at most 1, is lost in rounding.
_OVERWHELMING = 37


def log_factor(
    study: Study[CorrelationLaw], x: Floats, scale: Floats, *, tails: tuple[bool, ...]
) -> Floats:
    n, r, a = study.n, np.abs(x), 1 / scale
    if len(tails) == 2:
        return _two_sided(r, n, a)
    favoured = x > 0 if tails[0] else x < 0
    both, half = np.zeros((2, r.size))
    both[favoured] = _two_sided(r[favoured], n[favoured], a[favoured])
    needed = np.flatnonzero(both < _OVERWHELMING)
    needed = needed[n[needed].argsort()]  # so that neighbours take as many terms of F
    half[needed] = _contradicted(r[needed], n[needed], a[needed])
    # The two halves average to the two-sided factor, and the larger loses nothing by subtraction.
    return np.where(favoured, both + np.log(2 - np.exp(half - both)), half)


def _two_sided(r: Floats, n: Floats, a: Floats) -> Floats:
    """B(a + m, ½)/B(a, ½) · ₂F₁(m, m; m + b; r²) with b = a + ½: Ly, Verhagen and Wagenmakers."""
    m, b = (n - 1) / 2, a + 0.5
    log_f = _by_series(r, m, b)
    if (slow := np.isnan(log_f)).any():
        log_f[slow] = _by_quadrature(r[slow], m[slow], b[slow])
    return log_f + _log_beta_half(a + m) - _log_beta_half(a)


def _by_series(r: Floats, m: Floats, b: Floats) -> Floats:
    """The log of ₂F₁ as (1 - r²)^(b - m) · ₂F₁(b, b; m + b; r²), or NaN where that is slow."""
    sums = np.full_like(r, np.nan)
    # With few observations it converges only through the powers of r.
    rows = np.flatnonzero((b <= _LARGEST_SERIES_B) & (r < np.where(m < b + 4, 0.93, 1)))
    term, total = np.ones((2, rows.size))
    for first in range(0, _MOST_TERMS, _TERMS_AT_ONCE):
        square, top, bottom = r[rows] ** 2, b[rows], m[rows] + b[rows]
        for j in range(first, first + _TERMS_AT_ONCE):
            factor = (top + j) ** 2 / ((bottom + j) * (j + 1))
            term *= factor * square
            total += term
        # The terms are positive, and no later ratio of two is greater than this.
        ratio = np.maximum(factor, 1) * square
        done = term < 1e-14 * (1 - ratio) * total
        sums[rows[done]] = total[done]
        rows, term, total = rows[~done], term[~done], total[~done]
        if not rows.size:
            break
    log_rest = np.where(r < 0.5, np.log1p(-r * r), np.log((1 - r) * (1 + r)))
    return np.asarray((b - m) * log_rest + np.log(sums))


def _by_quadrature(r: Floats, m: Floats, b: Floats) -> Floats:
    """By Euler's integral, ₂F₁ is the mean of (1 + r²/(1 - r² + u))^m, for u beta prime (b, m)."""
    perfect = r == 1
    square, rest = r * r, np.where(perfect, 1, (1 - r) * (1 + r))
    # The density of v = log(u·m/b) is written from its mode and with its smaller parameter, so
    # that no large terms cancel.
    least, both, usual = np.minimum(b, m), b + m, b / m
    sign, share = np.where(b < m, 1.0, -1.0), least / both

    def integrand(v: Floats, at: Rows) -> Floats:
        signed = sign[at] * v
        density = least[at] * signed - both[at] * np.log1p(share[at] * np.expm1(signed))
        return density + m[at] * np.log1p(square[at] / (rest[at] + usual[at] * np.exp(v)))

    # The peak solves m·u² + (m - b)·u = b·(1 - r²).
    root = np.abs(m - b) + np.hypot(m - b, 2 * np.sqrt(m * b * rest))
    u = np.where(m > b, 2 * b * rest / root, root / (2 * m))
    curvature = b * u / (1 + u) ** 2 + m * u * rest / (rest + u) ** 2
    at_b = stirling_remainder(b)
    log_mean = (
        log_integral(integrand, edges_around(np.log(u / usual), curvature))
        + (np.log(b * m / both) / 2 - LOG_ROOT_2PI)
        + (stirling_remainder(both) - at_b - stirling_remainder(m))
    )
    if perfect.any():
        # The mean is then Γ(b - m)·Γ(b + m)/Γ(b)², if that exists.
        gauss = (b - 0.5) * np.log1p(-((m / b) ** 2)) + 2 * m * np.arctanh(m / b)
        gauss += stirling_remainder(b - m) + stirling_remainder(both) - 2 * at_b
        log_mean[perfect] = np.where(b > m, gauss, np.inf)[perfect]
    return np.asarray(log_mean)


def _contradicted(r: Floats, n: Floats, a: Floats) -> Floats:
    """The factor for the half of the prior in which ρ and r have opposite signs."""
    coefficients, cosh_power, power = _coefficients(n), 2 * a + n - 1, n - 1.5
    # The argument of F is at most ½ here.
    coefficients[coefficients * 0.5 ** np.arange(1, _TERMS + 1)[:, None] < 1e-12] = 0
    terms = np.count_nonzero(coefficients, axis=0)

    def integrand(z: Floats, at: Rows) -> Floats:
        growth = np.expm1(z)  # gives both tanh z and log cosh z
        doubled = growth * (growth + 2)
        product = r[at] * doubled / (doubled + 2)
        series = _series(coefficients[: terms[at].max(initial=0), at], 0.5 - 0.5 * product)
        fall = cosh_power[at] * np.log1p(growth * growth / (2 + 2 * growth))
        return np.asarray(np.log(series) - fall - power[at] * np.log1p(product))

    edges = _FALLING / (power * r + 1.5 * np.sqrt(cosh_power))[:, None]
    at_zero = _series(coefficients, np.full_like(r, 0.5))
    return log_integral(integrand, edges, falling=True) + np.log(2 / at_zero) - _log_beta_half(a)


def credible_limits(
    study: Study[CorrelationLaw], x: Floats, scale: Floats, credible_level: Floats
) -> tuple[Floats, Floats]:
    """The quantiles of the posterior that leave equal tails. That of -r is its mirror image."""
    outside = (1 - credible_level) / 2
    r = study.law.short_of_perfect(x)
    low, high = (s * _lower_quantile(s * r, study.n, 1 / scale, outside) for s in (1, -1))
    # A perfect r outweighs all but a strong prior.
    certain = (r != x) & (study.n - 2 >= 2 / scale)
    return np.where(certain, x, np.minimum(low, high)), np.where(certain, x, high)


def _lower_quantile(r: Floats, n: Floats, a: Floats, p: Floats) -> Floats:
    """The posterior of z is sech(z)^(2a + ½) · sech(z - artanh r)^(n - 3/2) · F, up to a factor."""
    with IMPORTING:
        from scipy.special import hyp2f1

    coefficients, observed, prior, data = _coefficients(n), np.arctanh(r), 2 * a + 0.5, n - 1.5

    def posterior(z: Floats, at: Rows) -> Floats:
        argument = (1 + r[at] * np.tanh(z)) / 2
        f = _series(coefficients[:, at], argument)
        slow = (argument > 0.5) & (n[at] < _FAST_SERIES)
        f[slow] = hyp2f1(0.5, 0.5, np.broadcast_to(n[at] - 0.5, z.shape)[slow], argument[slow])
        return np.log(f) - prior[at] * log_cosh(z) - data[at] * log_cosh(z - observed[at])

    def descent(z: Floats, at: Rows) -> Floats:
        return prior[at] * np.tanh(z) + data[at] * np.tanh(z - observed[at])

    mode = find_root(descent, np.minimum(observed, 0), np.maximum(observed, 0), noise=1e-3)
    edges = edges_around(mode, prior / np.cosh(mode) ** 2 + data / np.cosh(mode - observed) ** 2)
    target = log_integral(posterior, edges) + np.log(p)

    def surplus(limit: Floats, rows: Rows) -> Floats:
        below = np.minimum(edges[rows], limit[:, None])
        return log_integral(lambda z, at: posterior(z, rows[at]), below) - target[rows]

    # The fourth edge from either end is 81 widths from the mode.
    return np.tanh(find_root(surplus, edges[:, 3], edges[:, -4], noise=1e-13))


def _coefficients(n: Floats) -> Floats:
    """Those of F from the first power on, as rows."""
    rows = np.ones((1 + _TERMS, n.size))
    for j in range(_TERMS):  # cumprod is several times slower down a column
        rows[j + 1] = rows[j] * ((j + 0.5) ** 2 / (j + 1)) / (n + (j - 0.5))
    return rows[1:]


def _series(coefficients: Floats, p: Floats) -> Floats:
    total = np.zeros_like(p)
    for coefficient in coefficients[::-1]:
        total += coefficient
        total *= p
    return total + 1


def _log_beta_half(a: Floats) -> Floats:
    """log B(a, ½). SciPy's loses nine digits at a = 1e6."""
    stirling = stirling_remainder(a) - stirling_remainder(a + 0.5)
    return np.asarray(np.log(np.pi / a) / 2 + (0.5 - a * np.log1p(0.5 / a)) + stirling)
