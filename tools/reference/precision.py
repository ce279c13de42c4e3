"""The working precision."""

from typing import Any

import flint
import gmpy2 as g

BITS = 200
g.get_context().precision = BITS
g.get_context().emin, g.get_context().emax = g.get_emin_min(), g.get_emax_max()
flint.ctx.prec = BITS

Real = Any  # a float or an mpfr
Values = tuple[Real, Real, Real]  # cdf, sf, pdf


def lgam(v: Real) -> Real:
    return g.lgamma(v)[0]
