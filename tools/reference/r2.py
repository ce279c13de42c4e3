"""R² from the beta mixture where that is short enough, and by Laplace inversion elsewhere."""

import math

import gmpy2 as g
from gmpy2 import mpc, mpfr

from .methods import agreed, beta_mixture, bits_for_mixture, invert
from .precision import Real, Values


def r2_series(x: Real, n: float, k: float, rho2: Real, bits: int) -> Values | None:
    with g.context(g.get_context(), precision=bits):
        x, r, a, b = mpfr(x), mpfr(rho2), mpfr(k) / 2, (mpfr(n) - k - 1) / 2
        return beta_mixture(x, a, b, (1 - r) ** (a + b), lambda j: r * (a + b + j) / (j + 1))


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

    def node(u: Real) -> tuple[Real, Real]:
        t = mpc(t0, width * g.sinh(u))
        m = (
            g.exp(b * g.log(1 - t) - c * g.log(1 - t / q) - b * g.log(1 + y * t))
            * width
            * g.cosh(u)
        )
        return m / t, m * b * (1 + y) ** 2 / (1 + y * t)

    return invert(node, upper=t0 > 0)


def r2_exact(x: Real, n: float, k: float, rho2: Real, check: bool = False) -> Values | None:
    bits = bits_for_mixture(r2_score(x, n, k, rho2), x / (1 - x), n)
    by_series = r2_series(x, n, k, rho2, bits) if bits else None
    return agreed(by_series, lambda: r2_contour(x, n, k, rho2), check)
