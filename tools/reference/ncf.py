"""The noncentral F from the Poisson mixture where that is short, else by Laplace inversion.

With a = dfn/2, b = dfd/2, mu = nc/2 and y = a x/b, F <= x exactly when a variable with the cumulant
generating function mu t/(1 - t) - a log(1 - t) - b log(1 + y t) is at most 0.
"""

import math

import gmpy2 as g
from gmpy2 import mpc, mpfr

from .methods import agreed, beta_mixture, bits_for_mixture, invert
from .precision import Real, Values


class _Generator:
    """That function, with 1 - t and 1 + y t at its saddlepoint t, each free of cancellation."""

    def __init__(self, x: Real, dfn: float, dfd: float, nc: Real) -> None:
        a, b, mu = self.a, self.b, self.mu = mpfr(dfn) / 2, mpfr(dfd) / 2, mpfr(nc) / 2
        y = self.y = a * x / b
        u = mu * y / (1 + y)
        top = a + u + g.sqrt((a + u) ** 2 + 4 * b * u)
        self.left = (1 + y) * 2 * b / (top + 2 * b)
        self.right = (1 + y) / y * top / (top + 2 * b)
        self.t = (self.left - 1) / y

    def at(self, move: Real) -> Real:
        right, left = self.right - move, self.left + self.y * move
        return self.mu * (self.t + move) / right - self.a * g.log(right) - self.b * g.log(left)


def ncf_score(x: Real, dfn: float, dfd: float, nc: Real) -> float:
    cgf = _Generator(x, dfn, dfd, nc)
    return math.copysign(float(g.sqrt(abs(2 * cgf.at(0)))), g.sign(cgf.t))


def ncf_series(x: Real, dfn: float, dfd: float, nc: Real, bits: int) -> Values | None:
    with g.context(g.get_context(), precision=bits):
        explained, mu = mpfr(x) * dfn, mpfr(nc) / 2
        share = explained / (explained + dfd)
        found = beta_mixture(
            share, mpfr(dfn) / 2, mpfr(dfd) / 2, g.exp(-mu), lambda j: mu / (j + 1)
        )
        return found and (found[0], found[1], found[2] * share * (1 - share) / x)


def ncf_contour(x: Real, dfn: float, dfd: float, nc: Real) -> Values | None:
    cgf = _Generator(x, dfn, dfd, nc)
    right, left = cgf.right, cgf.left / cgf.y  # the distances to the branch points
    width = 1 / g.sqrt((cgf.a + 2 * cgf.mu / right) / right**2 + cgf.b / left**2)
    width = min(width, right, left) / 2
    upper = cgf.t > 0
    shift = (width / 2 if upper else -width / 2) if abs(cgf.t) < width else 0  # from the pole
    # On a straight line the integrand would oscillate as it slowly dies away.
    bend = 0.25 if right < left else -0.25

    def node(u: Real) -> tuple[Real, Real]:
        move = shift + width * mpc(bend * (g.cosh(u) - 1), g.sinh(u))
        m = g.exp(cgf.at(move)) * width * mpc(g.cosh(u), -bend * g.sinh(u))
        return m / (cgf.t + move), m * cgf.a / (cgf.left + cgf.y * move)

    return invert(node, upper)


def ncf_exact(x: Real, dfn: float, dfd: float, nc: Real, check: bool = False) -> Values | None:
    bits = bits_for_mixture(ncf_score(x, dfn, dfd, nc), mpfr(x) * dfn / dfd, dfn + dfd)
    by_series = ncf_series(x, dfn, dfd, nc, bits) if bits and nc < 20_000 else None
    return agreed(by_series, lambda: ncf_contour(x, dfn, dfd, nc), check)
