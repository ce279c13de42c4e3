"""Dasgupta's (1968) expansion of a law on [−1, 1] from its first four cumulants.

X = (1 + r)/2 is taken as Beta(a, b), with its mean and variance matched, times a correction in
the Jacobi polynomials J₃ and J₄. The functions take the rows of `fit` after their first argument.
"""

import numpy as np
from scipy import special, stats

from ..._arrays.checks import Floats
from .._method import solve_tail
from .._special import MAX_BETA_PARAMETER, beta_tail, normal_deviate
from .._warnings import refuse, refuse_if_cancelled

# Past this, 1 − X rounds too coarsely for SciPy's beta density and tail.
_MAX_SUM = 1e14
# At its end a beta density jumps from ∞ to 0 as a parameter passes 1. Rounding must not decide it.
_SAME_AS_1 = 1e-12
# Five points, in standard deviations from the mean, at which to sample a quartic.
_NODES = np.arange(-2.0, 3)


def fit(cumulants: Floats, terms: int) -> Floats:
    """Return the mean of r, a, b, a₃ and a₄. Coefficients past `terms` are 0."""
    mean, variance, k3, k4 = cumulants
    s = (1 - mean) * (1 + mean) / variance - 1
    a, b = s * (1 + mean) / 2, s * (1 - mean) / 2

    # The paper's (5) is in raw moments, and loses every digit by n = 1e5. This equal form takes
    # the excess of each cumulant of X over that of the beta law.
    excess3 = k3 / 8 - 2 * a * b * (b - a) / (s**3 * (s + 1) * (s + 2))
    beta_k4 = 6 * a * b * ((a - b) ** 2 * (s + 1) - a * b * (s + 2)) / s**4
    excess4 = k4 / 16 - beta_k4 / ((s + 1) ** 2 * (s + 2) * (s + 3))
    excess4 -= 12 * (b - a) * excess3 / (s * (s + 6))
    a3 = -special.poch(s, 6) * excess3 / (special.poch(a, 3) * special.poch(b, 3))
    a4 = special.poch(s, 8) * excess4 / (special.poch(a, 4) * special.poch(b, 4))
    result = np.array([mean, a, b, np.where(terms >= 3, a3, 0), np.where(terms >= 4, a4, 0)])

    reason = "dasgupta needs a mean and variance of r that a beta distribution can have"
    result = refuse(result, ~((a > 0) & (b > 0) & (s < np.inf)), reason, mean=mean, var=variance)
    reason = "the beta distribution of dasgupta is too narrow for double precision"
    narrow = (np.minimum(a, b) > MAX_BETA_PARAMETER) | (s > _MAX_SUM)
    return refuse(result, narrow, reason, mean=mean, var=variance)


def _polynomials(d: Floats, a: Floats, b: Floats) -> list[Floats]:
    """J₀ to J₄ for Beta(a, b), at distance d from its mean.

    Powers of X would cancel when the law is narrow. The monic recurrence in d does not.
    """
    s = a + b
    monic = [np.ones(d.shape), d]
    for k in (1, 2, 3):
        m = 2 * k + s
        centre = 2 * k * (k + s - 1) * (b - a) / (s * (m - 2) * m)
        norm = k * (k + a - 1) * (k + b - 1) / ((m - 2) ** 2 * (m - 1))
        if k > 1:
            norm *= (k + s - 2) / (m - 3)
        monic.append((d - centre) * monic[k] - norm * monic[k - 1])
    return [(-1) ** k * special.binom(2 * k + s - 2, k) * p for k, p in enumerate(monic)]


def _beta_density(x: Floats, a: Floats, b: Floats) -> Floats:
    """The density of X at (1 + x)/2, measured from the nearer end."""
    return np.asarray(stats.beta.pdf((1 - np.abs(x)) / 2, *np.where(x < 0, [a, b], [b, a])))


def density(x: Floats, *fitted: Floats) -> Floats:
    """(3), cut off at 0."""
    mean, a, b, a3, a4 = fitted
    j = _polynomials((x - mean) / 2, a, b)
    factor = 1 + a3 * j[3] + a4 * j[4]
    a, b = (np.where(np.abs(shape - 1) < _SAME_AS_1, 1, shape) for shape in (a, b))
    return np.where(factor <= 0, 0, _beta_density(x, a, b) / 2 * factor)


def tail(x: Floats, *fitted: Floats, upper: bool) -> Floats:
    """(4), with a plus sign before the correction, as integrating (3) requires."""
    mean, a, b, a3, a4 = fitted
    s = a + b
    j = _polynomials((x - mean) / 2 - (b - a) / (s * (s + 2)), a + 1, b + 1)
    starred = a * b / (s * (s + 1))
    correction = _beta_density(x, a + 1, b + 1) * starred * (a3 / 3 * j[2] + a4 / 4 * j[3])
    return beta_tail(a, b, (1 + x) / (1 - x), upper) + (-correction if upper else correction)


def turns(*fitted: Floats) -> Floats:
    """Four rows that include every point at which the density changes sign."""
    mean, a, b, a3, a4 = fitted
    spread = np.sqrt(a * b / (a + b + 1)) / (a + b)
    j = _polynomials(_NODES[:, None] * spread, a, b)
    quartic = np.linalg.solve(
        np.vander(_NODES, increasing=True), np.nan_to_num(1 + a3 * j[3] + a4 * j[4])
    )
    # The eigenvalues are the reciprocals of the roots, which stay finite when a₄ is 0.
    companion = np.tile(np.eye(4, k=-1), (mean.size, 1, 1))
    companion[:, 0] = np.nan_to_num(-quartic[1:] / quartic[0], posinf=0, neginf=0).T
    return np.asarray(mean + 2 * spread / np.linalg.eigvals(companion).real.T)


def quantile(q: Floats, *fitted: Floats, upper: bool, bounds: tuple[float, float]) -> Floats:
    """The root of `tail` nearest the quantile of the beta law."""
    _, a, b, _, _ = fitted
    near, far = (b, a) if upper else (a, b)
    start = special.logit(special.betaincinv(near, far, q)) / (-2 if upper else 2)
    spread = np.sqrt(1 / a + 1 / b) / 2
    # SciPy's inverse gives up on some very narrow laws, which are all but normal.
    start = np.where(np.isnan(start), np.log(a / b) / 2 + normal_deviate(q, upper) * spread, start)

    def on_line(z: Floats, *rest: Floats) -> Floats:
        return tail(np.tanh(z), *rest, upper=upper)

    z = solve_tail(
        on_line, q, fitted, rising=not upper, start=start, step=spread / 8, bounds=bounds
    )
    return refuse_if_cancelled(np.tanh(z), q, beta_tail(a, b, np.exp(2 * z), upper), "dasgupta")
