"""The expected value of any function. Importing this module loads SciPy.

SciPy integrates over x and can step over a narrow density. Here each half of the law is integrated
over its depth t, the fall in the log of the tail probability, where every law looks alike.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Any

import numpy as np
from scipy import integrate, optimize

from .._arrays.checks import require_choice, show
from .._arrays.errors import DomainWarning, warn
from .law import Law

# The user's function, of a float or a NumPy scalar, with any kind of number for its value.
Function = Callable[[Any], Any]
Pair = tuple[float, float]

# The depths at which a tail is cut into panels. Below the last, even the largest long double times
# the probability is nothing, and below `_DEPTH_OF_DOUBLES` the largest double.
_CUTS = (1.0, 2.0, 6.0, 16.0, 40.0, 90.0, *(float(root**2) for root in range(14, 112, 3)))
_DEPTH_OF_DOUBLES = 1450.0
# Below this depth a probability is lost in the rounding of 1.
_DEPTH_OF_ROUNDING = 37.0
# A function that lives between two cuts shows at neither, so the panels to this one always count.
_LEAST_DEPTH = 196.0
# A panel is left out if the integrand at both its ends is this share of the largest seen.
_NEGLIGIBLE = 1e-30
# The quantile kernels take the probability itself, so they serve only while that is a double.
_LOG_SMALLEST = -700.0
_LOG_HALF = math.log(0.5)
# Limits that are closer in depth than this would lose digits of the probability between them.
_SLIVER = 1e-3
# The shares of the result, in doubt for want of doubles, that bring a warning and a NaN.
_DOUBTFUL, _UNKNOWN = 1e-6, 1e-2

# quad's own absolute tolerance would swallow the variance of a narrow law.
_QUAD_DEFAULTS = {"epsabs": 0.0, "limit": 200}
_WEIGHTS = ("cos", "sin", "alg", "alg-loga", "alg-logb", "alg-log", "cauchy")


def expectation(
    law: Law,
    parameters: Sequence[float],
    func: Function | None,
    placement: Pair,
    limits: Pair,
    conditional: bool,
    options: dict[str, Any],
) -> complex:
    """The integral of `func` between `limits`, for ``loc + scale * X`` with valid parameters."""
    loc, scale = placement
    options = _QUAD_DEFAULTS | options
    # With this, quad would return its warnings instead of issuing them.
    options.pop("full_output", None)
    points, weight, wvar = (options.pop(name, None) for name in ("points", "weight", "wvar"))
    start, end = sorted(limits)
    plain: Function = (lambda y: y) if func is None else partial(_widened, func)
    weighted = plain if weight is None else _weighted(plain, weight, wvar, start, end)

    def standard(y: float) -> float:
        # The ends of the support must not be rounded to points inside it.
        low, high = law.support
        return (
            low
            if y <= loc + scale * low
            else high
            if y >= loc + scale * high
            else (y - loc) / scale
        )

    # Shifting can round a point onto a limit, where the function may be infinite.
    inside = math.nextafter(start, end), math.nextafter(end, start)

    def function(x: float) -> object:
        y = loc + scale * np.float64(x)
        return weighted(np.clip(y, *inside))

    variable = _Variable(law, tuple(parameters))
    if law.is_perfect(atom := parameters[-1]):
        log_mass = 0.0 if start <= loc + scale * atom <= end else -math.inf
        mean = _times_exp(weighted(np.float64(loc + scale * atom)), 0) if log_mass == 0 else 0.0
    else:
        low, high = standard(start), standard(end)
        log_mass = variable.log_mass(low, high)
        # The parts come divided by the mass, which may itself be too small for a double.
        factor = 1.0 if conditional else math.exp(max(log_mass, _LOG_SMALLEST))
        options["epsabs"] /= factor
        breaks = [] if points is None else [standard(y) for y in np.ravel(points)]
        job = _Integral(variable, log_mass, breaks, options)
        if weight == "cauchy" and low < (pole := standard(wvar)) < high:
            mean = job.principal_value(
                lambda x: plain(loc + scale * np.float64(x)) / scale, low, pole, high
            )
        else:
            mean = job.between(function, low, high)
        mean = job.checked(mean)

    if not conditional:
        return _times_exp(mean if limits[0] <= limits[1] else -mean, log_mass)
    if log_mass == -math.inf:
        where = f"lb = {show(limits[0])} and ub = {show(limits[1])}"
        warn(f"{where} enclose no probability; the result is NaN", DomainWarning)
        return math.nan
    return mean


def _widened(func: Function, y: float) -> complex:
    """`func` at y, tried again in extended precision if a double cannot hold it."""
    value: complex = math.nan
    with np.errstate(all="ignore"):
        with suppress(ArithmeticError):
            value = func(y)
        if not abs(value) < math.inf:
            # Many of SciPy's functions refuse a long double.
            with suppress(ArithmeticError, TypeError):
                value = func(np.longdouble(y))
    return value


def _weighted(func: Function, weight: str, wvar: Any, start: float, end: float) -> Function:
    """`func` times one of quad's weights."""
    require_choice("weight", weight, _WEIGHTS)
    algebraic = weight.startswith("alg")
    if wvar is None or np.shape(wvar) != ((2,) if algebraic else ()):
        wanted = "a pair of exponents" if algebraic else "one number"
        raise ValueError(f"weight={weight!r} needs wvar to be {wanted}, got {wvar!r}")
    if algebraic and (min(wvar) <= -1 or math.isinf(end - start)):
        raise ValueError(f"weight={weight!r} needs finite limits and wvar above -1, got {wvar!r}")

    def product(y: float) -> object:
        if weight == "cauchy":
            return func(y) / (y - wvar)
        if not algebraic:
            return func(y) * getattr(math, weight)(wvar * y)
        left, right = y - start, end - y
        value = func(y) * left ** wvar[0] * right ** wvar[1]
        value *= np.log(left) if weight in ("alg-loga", "alg-log") else 1
        return value * (np.log(right) if weight in ("alg-logb", "alg-log") else 1)

    return product


def _times_exp(value: complex, power: float) -> complex:
    """``value * exp(power)``, where the second factor alone may underflow."""
    with np.errstate(all="ignore"):
        root = np.exp(np.longdouble(power) / 2)
        product = np.asarray(value * root * root)
        return complex(product.item()) if product.dtype.kind == "c" else float(product.item())


@dataclass(frozen=True)
class _Variable:
    """One law at one set of parameters."""

    law: Law
    parameters: tuple[float, ...]

    def __call__(self, verb: str, x: float) -> float:
        return float(self.law.kernel(verb)(x, *self.parameters))

    def log_tail(self, upper: bool, x: float) -> float:
        return self("logsf" if upper else "logcdf", x)

    def quantile(self, upper: bool, log_p: float) -> float:
        verb = "isf" if upper else "ppf"
        if log_p >= _LOG_SMALLEST:
            return self(verb, math.exp(log_p))
        end = self.law.support[upper]
        last = math.nextafter(end, self.law.support[not upper])
        if self.log_tail(upper, last) >= log_p:
            return end
        # The root may lie at any power of ten from a finite end, or else from 0.
        origin = end if math.isfinite(end) else 0.0
        side = math.copysign(1, last - origin)
        ends = math.log(abs(last - origin)), math.log(2 * abs(self(verb, 0.5) - origin))

        def excess(log_gap: float) -> float:
            return self.log_tail(upper, origin + side * math.exp(log_gap)) - log_p

        return origin + side * math.exp(optimize.brentq(excess, *ends, xtol=1e-15, disp=False))

    def halves(self, low: float, high: float) -> list[tuple[bool, float, float]]:
        """Each tail that the limits reach, its log probability at the inner one, and a depth."""
        found = []
        for upper in False, True:
            bottom, top = sorted(min(self.log_tail(upper, x), _LOG_HALF) for x in (low, high))
            if bottom < top:
                found.append((upper, top, top - bottom))
        return found

    def is_sliver(self, low: float, high: float) -> bool:
        return sum(depth for *_, depth in self.halves(low, high)) < _SLIVER

    def log_mass(self, low: float, high: float) -> float:
        if low == high:
            return -math.inf
        if self.is_sliver(low, high):
            nodes, weights = np.polynomial.legendre.leggauss(4)
            logs = [self("logpdf", x) for x in low + (high - low) * (1 + nodes) / 2]
            return float(np.logaddexp.reduce(logs + np.log(weights / 2))) + math.log(high - low)
        logs = [top + math.log(-math.expm1(-depth)) for _, top, depth in self.halves(low, high)]
        return float(np.logaddexp.reduce(logs))


@dataclass
class _Integral:
    """Integrals against the density divided by ``exp(log_mass)``, and how far to trust them."""

    variable: _Variable
    log_mass: float
    breaks: Sequence[float]
    options: dict[str, Any]
    size: float = 0.0
    doubt: float = 0.0

    def between(self, function: Function, low: float, high: float) -> complex:
        if low == high:
            return 0.0
        if self.variable.is_sliver(low, high):
            inner = [x for x in self.breaks if low < x < high]
            return self._over_x(function, low, high, points=inner or None)
        # A quantile can round onto a limit, where the function may be infinite.
        first, last = math.nextafter(low, high), math.nextafter(high, low)
        halves = self.variable.halves(low, high)
        return sum(self._over_tail(function, (first, last), *half) for half in halves)

    def principal_value(self, function: Function, low: float, pole: float, high: float) -> complex:
        """The integral of ``function(x) / (x - pole)``."""
        spread = self.variable("isf", 0.25) - self.variable("ppf", 0.25)
        reach = min(pole - low, high - pole, spread) / 2
        left, right = pole - reach, pole + reach
        total: complex = self._over_x(function, left, right, weight="cauchy", wvar=pole) + sum(
            self.between(lambda x: function(x) / (x - pole), *side)
            for side in ((low, left), (right, high))
        )
        return total

    def checked(self, total: complex) -> complex:
        size = max(self.size, abs(total))
        if self.doubt <= _DOUBTFUL * size:
            return total
        known = self.doubt < _UNKNOWN * size
        outcome = (
            f"may be off by {self.doubt / size:.0e} of its size or more" if known else "is NaN"
        )
        warn(
            "func is not finite, or has a pole, where the density is not negligible, so the "
            f"expected value may not exist; the result {outcome}",
            integrate.IntegrationWarning,
        )
        return total if known else math.nan

    def _over_x(self, function: Function, low: float, high: float, **extra: Any) -> complex:
        def integrand(x: float) -> complex:
            return _times_exp(function(x), self.variable("logpdf", x) - self.log_mass)

        integral: complex = integrate.quad(integrand, low, high, **self.options, **extra)[0]
        return integral

    def _over_tail(
        self, function: Function, inside: Pair, upper: bool, top: float, depth: float
    ) -> complex:
        share = top - self.log_mass

        def integrand(t: float) -> complex:
            x = min(max(self.variable.quantile(upper, top - t), inside[0]), inside[1])
            return _times_exp(function(x), share - t)

        # Beyond the last double before the limit, the function is taken as constant.
        last = inside[upper]
        beyond = self.variable.log_tail(upper, last)
        reach, finite = self._reach(integrand, depth)
        if finite and math.isinf(depth) and top - beyond < reach:
            is_bounded = math.isfinite(self.variable.law.support[upper])
            before = math.nextafter(last, inside[not upper]) if is_bounded else last / 2
            weight = min(beyond, top) - self.log_mass
            self.doubt += _magnitude(
                lambda x: _times_exp(1.0 * function(x) - function(before), weight), last
            )

        cuts = [*_CUTS, *(top - self.variable.log_tail(upper, x) for x in self.breaks)]
        points = [cut for cut in cuts if 0 < cut < reach] or None
        integral: complex = integrate.quad(integrand, 0, reach, points=points, **self.options)[0]
        return integral

    def _reach(self, integrand: Function, depth: float) -> tuple[float, bool]:
        """The depth to which the integrand matters, and whether it is finite that far."""
        good = peak = 0.0
        # The first cut of the latest run of negligible ones.
        enough = None
        for cut in takewhile(lambda cut: cut < depth, _CUTS):
            height = _magnitude(integrand, cut)
            if math.isinf(height) and enough is None:
                return self._last_finite(integrand, good, cut), False
            if math.isinf(height) or (enough and cut > _DEPTH_OF_DOUBLES):
                break
            good, peak = cut, max(peak, height)
            self.size = max(self.size, peak)
            negligible = cut >= _LEAST_DEPTH and height <= _NEGLIGIBLE * peak
            enough = (enough or cut) if negligible else None
        return enough or min(depth, _CUTS[-1]), True

    def _last_finite(self, integrand: Function, good: float, bad: float) -> float:
        """The depth at which the integrand stops being finite. What lies beyond is in doubt."""
        while bad - good > 0.1:
            middle = (good + bad) / 2
            good, bad = (
                (good, middle) if math.isinf(_magnitude(integrand, middle)) else (middle, bad)
            )
        # What is left is taken to go on falling at the last rate seen.
        edge, before = (_magnitude(integrand, t) for t in (good, max(good - 1, 0)))
        if good < _DEPTH_OF_ROUNDING or self.size == 0:
            self.doubt = math.inf
        elif edge:
            self.doubt += edge / math.log(before / edge) if before > edge else math.inf
        return good


def _magnitude(function: Function, at: float) -> float:
    """The size of a value, or infinity if it has none."""
    with np.errstate(all="ignore"):
        size = float(abs(function(at)))
    return math.inf if math.isnan(size) else size
