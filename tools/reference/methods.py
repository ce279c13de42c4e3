"""The two methods that R² and the noncentral F share."""

from collections.abc import Callable

import gmpy2 as g
from gmpy2 import mpfr

from .precision import BITS, Real, Values, lgam


def bits_for_mixture(score: float, odds: Real, size: float) -> int | None:
    """The precision that keeps an upper tail at this normal score, or None if the sum is long."""
    bits = BITS + (int(score * score * 0.75) + 40 if score > 0 else 0)
    return bits if size * odds + bits * (1 + odds) < 30_000 and bits < 4000 else None


def beta_mixture(
    x: Real, a: Real, b: Real, weight: Real, growth: Callable[[int], Real]
) -> Values | None:
    """Beta(a + j, b) at x, where j = 0 has `weight`, and j + 1 has growth(j) times that of j."""
    c = a + b
    d = g.exp(lgam(c) - lgam(a + 1) - lgam(b) + a * g.log(x) + b * g.log1p(-x))
    mass = weight
    cdf = pdf = mpfr(0)
    tiny = mpfr(2) ** (20 - g.get_context().precision)
    for j in range(40_000):
        cdf += d * mass
        pdf += d * weight * (a + j)
        ratio = x * (c + j) / (a + j + 1)
        d *= ratio
        weight *= growth(j)
        mass += weight
        worst = max(ratio, x)
        if worst < 1 and d / (1 - worst) < cdf * tiny:
            return cdf, 1 - cdf, pdf / (x * (1 - x))
    return None


def invert(node: Callable[[Real], tuple[Real, Real]], upper: bool) -> Values | None:
    """Integrate a tail and a density over u > 0, halving the step until both settle."""

    def sweep(start: Real, step: Real) -> tuple[Real, Real]:
        tail = density = mpfr(0)
        u = start
        while True:
            p, f = node(u)
            tail, density, u = tail + p.real, density + f.real, u + step
            if abs(p) < abs(first[0]) * 1e-34 and abs(f) < abs(first[1]) * 1e-34:
                return tail, density

    first, h = node(mpfr(0)), mpfr(1) / 4
    tail, density = sweep(h, h)
    tail, density = tail + first[0].real / 2, density + first[1].real / 2
    while h > 4e-4:
        more = sweep(h / 2, h)
        done = abs(more[0] / tail - 1) < 1e-24 and abs(more[1] / density - 1) < 1e-24
        tail, density, h = tail + more[0], density + more[1], h / 2
        if done:
            p, f = abs(tail) * h / g.const_pi(), density * h / g.const_pi()
            return (1 - p, p, f) if upper else (p, 1 - p, f)
    return None


def agreed(
    by_series: Values | None, by_contour: Callable[[], Values | None], check: bool
) -> Values | None:
    """The series where it gave a value, compared with the contour if `check`; else the contour."""
    if by_series and not check:
        return by_series
    other = by_contour()
    if by_series and other:
        assert all(abs(u / v - 1) < 1e-21 for u, v in zip(by_series, other, strict=True))
    return by_series or other
