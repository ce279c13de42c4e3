"""The Bayes factor of R² against the intercept alone, after Liang and others (2008).

It is the mean of (1 + g)^((n - k - 1)/2) · (1 + g·(1 - R²))^(-(n - 1)/2), for g inverse gamma with
shape ½ and scale β = n·scale²/2. The integral is over log g.
"""

import numpy as np

from ..._arrays.checks import Floats
from ..._laws.law import CorrelationLaw
from ..._laws.roots import Rows, find_root
from ..quadrature import edges_around, log_integral
from ..study import Study


def log_factor(
    study: Study[CorrelationLaw], x: Floats, scale: Floats, *, tails: tuple[bool, ...]
) -> Floats:
    """R² has no sign, so `tails` make no difference."""
    m, half_k, beta = (study.n - 1) / 2, study.k / 2, study.n * scale**2 / 2
    rest = np.where(x == 1, 1, 1 - x)
    log_rest = np.log(rest)

    def integrand(s: Floats, at: Rows) -> Floats:
        inverse = np.exp(-s)
        gain = (m[at] - half_k[at]) * np.log1p(x[at] / (inverse + rest[at]))
        fit = gain - half_k[at] * np.logaddexp(0, s + log_rest[at])
        return np.asarray(fit - s / 2 - beta[at] * inverse)

    def descent(s: Floats, at: Rows) -> Floats:
        g = np.exp(s)
        fit = (m[at] * x[at] / (1 + g * rest[at]) - half_k[at]) * g / (1 + g)
        return np.asarray(0.5 - beta[at] / g - fit)

    # A narrow prior makes a second peak. The slope has the sign of a cubic in g, whose turning
    # points separate the two.
    first, last = np.log(beta / (2 * half_k + 1)), np.log(2 * (m / rest + beta))
    cubic, linear = (half_k + 0.5) * rest, beta * (1 + rest) - 0.5
    quadratic = m * x - half_k - (1 + rest) / 2 + beta * rest
    root = quadratic + np.sqrt(quadratic**2 + 3 * cubic * linear)
    dip, rise = (
        np.clip(np.nan_to_num(np.log(g), nan=-np.inf, posinf=-np.inf), first, last)
        for g in (-linear / root, root / (3 * cubic))
    )
    edges = []
    for start, end in ((first, dip), (rise, last)):
        mode = find_root(descent, start, end, noise=1e-3)
        g = np.exp(mode)
        curvature = beta / g + (half_k - m) / (g + 2 + 1 / g) + m / (g * rest + 2 + 1 / (g * rest))
        edges.append(edges_around(mode, curvature))
    result = log_integral(integrand, np.sort(np.hstack(edges))) + np.log(beta / np.pi) / 2
    return np.where(x == 1, np.inf, result)
