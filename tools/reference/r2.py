"""R² from the beta mixture where that is short enough, and by Laplace inversion elsewhere."""

import math

import gmpy2 as g
from gmpy2 import mpc, mpfr

from .precision import BITS, Real, Values, lgam


def r2_series(x: Real, n: float, k: float, rho2: Real, bits: int) -> Values | None:
    with g.context(g.get_context(), precision=bits):
        x, r, a, b = mpfr(x), mpfr(rho2), mpfr(k) / 2, (mpfr(n) - k - 1) / 2
        c = a + b
        d = g.exp(lgam(c) - lgam(a + 1) - lgam(b) + a * g.log(x) + b * g.log1p(-x))
        w = mass = (1 - r) ** c
        cdf = pdf = mpfr(0)
        tiny = mpfr(2) ** (20 - bits)
        for j in range(40_000):
            cdf += d * mass
            pdf += d * w * (a + j)
            ratio = x * (c + j) / (a + j + 1)
            d *= ratio
            w *= r * (c + j) / (j + 1)
            mass += w
            worst = max(ratio, x)
            if worst < 1 and d / (1 - worst) < cdf * tiny:
                return cdf, 1 - cdf, pdf / (x * (1 - x))
    return None


def r2_saddle(x: Real, n: float, k: float, rho2: Real) -> tuple[Real, ...]:
    x, r, a, b = mpfr(x), mpfr(rho2), mpfr(k) / 2, (mpfr(n) - k - 1) / 2
    c, q, y = a + b, 1 - r, x / (1 - x)
    t = 1 - (a + g.sqrt(a * a + 4 * b * c * r * x)) / (2 * c * x)
    return b, c, q, y, t


def r2_score(x: Real, n: float, k: float, rho2: Real) -> float:
    b, c, q, y, t = r2_saddle(x, n, k, rho2)
    cgf = b * g.log1p(-t) - c * g.log1p(-t / q) - b * g.log1p(y * t)
    return math.copysign(float(g.sqrt(abs(2 * cgf))), t)


def r2_contour(x: Real, n: float, k: float, rho2: Real) -> Values | None:
    b, c, q, y, t0 = r2_saddle(x, n, k, rho2)
    width = 1 / g.sqrt(-b / (1 - t0) ** 2 + c / (q - t0) ** 2 + b * (y / (1 + y * t0)) ** 2)
    if abs(t0) < width:  # keep clear of the pole at 0
        t0 = min(width, q / 2) if t0 > 0 else -min(width, 1 / y / 2)
    width = min(width, q - t0, t0 + 1 / y, abs(t0))

    def node(u: Real) -> tuple[Real, ...]:
        t = mpc(t0, width * g.sinh(u))
        m = (
            g.exp(b * g.log(1 - t) - c * g.log(1 - t / q) - b * g.log(1 + y * t))
            * width
            * g.cosh(u)
        )
        return (m / t).real, (m / (1 + y * t)).real, abs(m / t), abs(m / (1 + y * t))

    def sweep(start: Real, step: Real) -> tuple[Real, Real]:
        tail = dens = mpfr(0)
        u = start
        while True:
            p, f, size_p, size_f = node(u)
            tail, dens, u = tail + p, dens + f, u + step
            if size_p < first[2] * 1e-34 and size_f < first[3] * 1e-34:
                return tail, dens

    first, h = node(mpfr(0)), mpfr(1) / 4
    tail, dens = sweep(h, h)
    tail, dens = tail + first[0] / 2, dens + first[1] / 2
    while h > 4e-4:
        more = sweep(h / 2, h)
        done = abs(more[0] / (tail) - 1) < 1e-24 and abs(more[1] / dens - 1) < 1e-24
        tail, dens, h = tail + more[0], dens + more[1], h / 2
        if done:
            p, f = abs(tail) * h / g.const_pi(), dens * h / g.const_pi() * b * (1 + y) ** 2
            return (1 - p, p, f) if t0 > 0 else (p, 1 - p, f)
    return None


def r2_exact(x: Real, n: float, k: float, rho2: Real, check: bool = False) -> Values | None:
    z = r2_score(x, n, k, rho2)
    bits = BITS + (int(z * z * 0.75) + 40 if z > 0 else 0)
    short = (n * x / (1 - x) + bits / (1 - x)) < 30_000 and bits < 4000
    by_series = r2_series(x, n, k, rho2, bits) if short else None
    if by_series and not check:
        return by_series
    by_contour = r2_contour(x, n, k, rho2)
    if by_series and by_contour:
        assert all(abs(u / v - 1) < 1e-21 for u, v in zip(by_series, by_contour, strict=True)), (
            x,
            n,
            k,
            rho2,
        )
    return by_series or by_contour
