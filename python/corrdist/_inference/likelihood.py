"""The population value under which the observed statistic has the greatest density.

Differentiating either density in its population value gives the density of a slightly larger
study, so the likelihood equations need nothing but the engine's ``logpdf``.
"""

import numpy as np

from .._arrays.checks import Floats
from .._laws.law import MAX_N
from .roots import Rows, find_root
from .study import Study

# Past these sizes the closed forms below are exact to rounding: they err by about the inverse
# square of the first, and the inverse cube of the second.
_R2_CLOSED_FORM = 1e7
_PEARSON_CLOSED_FORM = 1e5
_LOGPDF_NOISE = 1e-15


def r2_maximum(study: Study, x: Floats) -> Floats:
    """Solve f(x; n + 2, k + 2, ρ²) = f(x; n, k, ρ²), or give 0 where x <= k/(n - 1).

    With a = k/2, c = (n - 1)/2 and u = cρ²/(1 - ρ²), the hypergeometric differential equation
    turns that into u (1 - x) = cx - a + δ for some δ in (0, 1); δ = 0 is the adjusted R². For
    large u + a, δ has a closed form.
    """
    a, b, c = study.k / 2, (study.n - study.k - 1) / 2, (study.n - 1) / 2
    excess = c * x - a

    def from_delta(delta: Floats | float) -> Floats:
        return np.clip((excess + delta) / (b + delta), 0, x)

    delta = excess * (1 - x) * b / (a * c * (1 - x) + excess * (b + c))
    result = np.where(excess <= 0, 0.0, np.where(x == 1, 1.0, from_delta(delta)))

    solve = (excess > 0) & (x < 1) & (excess / (1 - x) + a < _R2_CLOSED_FORM)
    observed = x[solve]
    # Staying inside the engine's domain moves the result by two parts in 1e12.
    this = study.with_n(np.minimum(study.n, MAX_N - 2))[solve]
    larger = Study(this.law, this.n + 2, this.k + 2)

    def descent(rho2: Floats, rows: Rows) -> Floats:
        return this[rows].logpdf(observed[rows], rho2) - larger[rows].logpdf(observed[rows], rho2)

    result[solve] = find_root(
        descent, from_delta(0)[solve], from_delta(1)[solve], noise=_LOGPDF_NOISE
    )
    return result


def pearson_maximum(study: Study, x: Floats) -> Floats:
    """Solve ρ/√(1 - ρ²) = r/√(1 - r²) · (n - 2)/(n - 1) · f(r; n + 1, ρ)/f(r; n, ρ).

    Equivalently ρ(1 - ρr)/(1 - ρ²) = Kr, where K lies between 3/4 and 1 and is (n - 1)/(n - ½)
    times the ratio of ₂F₁(½, ½; n ± ½; (1 + ρr)/2).
    """
    n, r = study.n, np.abs(x)
    factor = (n - 1) / (n - 0.5) * (1 - (1 + r**2) / (8 * n**2))
    solve = (n < _PEARSON_CLOSED_FORM) & (r < 1)
    this, observed = study[solve], r[solve]
    larger = this.with_n(this.n + 1)

    def surplus(trial: Floats, rows: Rows) -> Floats:
        at, size = observed[rows], this.n[rows]
        rho = _from_factor(at, trial)
        ratio = np.exp(larger[rows].logpdf(at, rho) - this[rows].logpdf(at, rho))
        cosh = (1 - at + at * (1 - rho)) / np.sqrt((1 - rho) * (1 + rho) * (1 - at) * (1 + at))
        return np.asarray(trial - cosh * ratio * (size - 2) / (size - 1))

    factor[solve] = find_root(surplus, 1 - 1 / this.n, np.ones_like(observed), noise=_LOGPDF_NOISE)
    return np.where(r == 1, x, np.copysign(_from_factor(r, factor), x))


def _from_factor(r: Floats, factor: Floats) -> Floats:
    root = np.sqrt(1 - 4 * r**2 * factor * (1 - factor))
    return np.asarray(np.minimum(2 * r * factor / (1 + root), r))
