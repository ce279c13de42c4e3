"""Pearson's r by quadrature of Hotelling's density."""

import flint
import gmpy2 as g
from gmpy2 import mpfr

from .precision import BITS, Real, Values, lgam


def half_2f1(c: Real, z: Real) -> Real:
    if c < 120 and z > 0.6:
        one = flint.arb(0.5)
        for prec in (BITS, 4 * BITS):
            flint.ctx.prec = prec
            m, e = z.as_mantissa_exp()
            v = (flint.arb(int(m)) * flint.arb(2) ** int(e)).hypgeom_2f1(one, one, float(c))
            if v.rel_accuracy_bits() > 110:
                m, e = v.mid().man_exp()
                return (
                    g.mul_2exp(mpfr(int(m)), int(e))
                    if e >= 0
                    else g.div_2exp(mpfr(int(m)), -int(e))
                )
        raise ArithmeticError((c, z))
    term = total = mpfr(1)
    j = 0
    while term > 1e-34:
        term *= (j + 0.5) ** 2 * z / ((c + j) * (j + 1))
        total += term
        j += 1
    return total


def r_exact(x: Real, n: Real, rho: Real) -> Values:
    x, rho, n = mpfr(x), mpfr(rho), mpfr(n)
    zeta, z0 = g.atanh(rho), g.atanh(x)
    const = g.log(n - 2) + lgam(n - 1) - lgam(n - 0.5) - g.log(2 * g.const_pi() * g.cosh(zeta)) / 2

    def density(z: Real) -> Real:  # of atanh(r)
        body = g.exp(const + g.log(g.cosh(z)) / 2 - (n - 1.5) * g.log(g.cosh(z - zeta)))
        return body * half_2f1(n - 0.5, (1 + rho * g.tanh(z)) / 2)

    side = 1 if z0 > zeta else -1
    scale = 1 / (g.sqrt(n) + (n - 2) * g.tanh(abs(z0 - zeta)))

    def node(u: Real) -> Real:
        s = g.exp(u - g.exp(-u)) * scale
        return density(z0 + side * s) * s * (1 + g.exp(-u))

    def sweep(start: Real, step: Real) -> Real:
        total, u = mpfr(0), start
        while True:
            v = node(u)
            total, u = total + v, u + step
            if u > 1 and v < total * 1e-32:
                return total

    h = mpfr(1) / 8
    total = sweep(mpfr(-4.5), h)
    while True:
        more = sweep(-4.5 + h / 2, h)
        done = abs(more / total - 1) < 1e-22
        total, h = total + more, h / 2
        if done:
            p, f = total * h, density(z0) / (1 - x * x)
            return (1 - p, p, f) if side > 0 else (p, 1 - p, f)
