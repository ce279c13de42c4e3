"""The two laws as scipy.stats distributions. Importing this module loads SciPy."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import integrate

from .._arrays.checks import screen
from .._arrays.errors import DomainWarning, held_warnings, warn
from . import moments as _moments
from .evaluate import evaluate
from .law import PEARSON, R2, Law
from .sampling import sample

if TYPE_CHECKING:
    # The stubs leave out the hooks that a subclass is meant to override.
    rv_continuous: Any = object
else:
    from scipy.stats import rv_continuous

# Where `expect` cuts a tail, as falls in the log of the probability; the last ends it. The fourth
# moment at n = 3 with |ρ| next to 1 is decided 37 down.
_TAIL_CUTS = (2.0, 6.0, 16.0, 40.0, 90.0, 200.0)

# quad's own absolute tolerance would swallow the variance of a narrow law.
_QUAD_DEFAULTS = {"epsabs": 0.0, "limit": 200}


def unfrozen(law: Law) -> Any:
    """The family of `law`, whose shapes are its parameters."""
    low, high = law.support
    family = _R2Family if law == R2 else _PearsonFamily
    return family(a=low, b=high, name=law.name, shapes=", ".join(law.parameters))


def _hook(verb: str) -> Callable[..., Any]:
    def method(self: "_Family", first: Any, *parameters: Any) -> Any:
        return evaluate(self.law, verb, (first, *parameters), None, 1)

    return method


class _Family(rv_continuous):  # type: ignore[misc]
    law: Law

    _cdf, _sf, _pdf = _hook("cdf"), _hook("sf"), _hook("pdf")
    _logcdf, _logsf, _logpdf = _hook("logcdf"), _hook("logsf"), _hook("logpdf")
    _ppf, _isf = _hook("ppf"), _hook("isf")

    def _argcheck(self, *parameters: Any) -> Any:
        values = dict(zip(self.law.parameters, np.broadcast_arrays(*parameters), strict=True))
        with held_warnings():
            return screen(self.law.rules, values)

    def _open_support_mask(self, x: Any, *parameters: Any) -> Any:
        # The kernels decide at the ends too, since at ρ = -1 all the mass is on one.
        return self._support_mask(x, *parameters)

    def _rvs(self, *parameters: Any, size: Any = None, random_state: Any = None) -> Any:
        return np.asarray(sample(self.law, parameters, size, random_state))

    def _stats(self, *parameters: Any, moments: str = "mv") -> Any:
        if "s" in moments or "k" in moments:
            return _moments.stats(self.law, parameters, 1)
        with held_warnings():
            return *_moments.stats(self.law, parameters, 1)[:2], None, None

    def moment(self, order: Any, *args: Any, **kwds: Any) -> Any:
        """A moment about zero, with the arguments of `rv_continuous.moment`."""
        # SciPy would go by way of the skewness, which a point mass does not have.
        unshifted = len(args) == len(self.law.parameters) and not kwds
        if unshifted and order in range(_moments.HIGHEST_ORDER + 1):
            with held_warnings():
                return self._munp(order, *args)
        return super().moment(order, *args, **kwds)

    def _munp(self, order: Any, *parameters: Any) -> Any:
        if order <= _moments.HIGHEST_ORDER:
            return _moments.moment(self.law, int(order), parameters, None, 1)
        one = np.vectorize(lambda *args: self.expect(lambda x: x**order, args), otypes=[float])
        return one(*parameters)

    def _entropy(self, *parameters: Any) -> float:
        if abs(parameters[-1]) == 1:
            return -math.inf
        return -self.expect(lambda x: self._logpdf(x, *parameters), parameters)

    def expect(
        self,
        func: Callable[[float], float] | None = None,
        args: tuple[Any, ...] = (),
        loc: float = 0,
        scale: float = 1,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **options: Any,
    ) -> float:
        """The expected value of `func`, with the arguments of `rv_continuous.expect`.

        SciPy integrates over x and can step over a narrow density. This integrates over the log
        of each tail's probability, where every law looks alike.
        """
        if any(np.size(value) != 1 for value in args):
            raise ValueError("expect needs a distribution whose parameters are scalars")
        parameters = tuple(np.asarray(value, float).item() for value in args)
        ends = (-math.inf if lb is None else lb, math.inf if ub is None else ub)
        if not self._argcheck(*parameters) or np.isnan(ends).any():
            return math.nan
        limits = (np.sort(ends) - loc) / scale
        points = options.pop("points", None)
        breaks = (np.asarray(() if points is None else points, float) - loc) / scale
        # A quantile can round onto an end of the support, where func may be infinite.
        inside = np.nextafter(self.law.support, self.law.support[::-1])
        if abs(parameters[-1]) == 1:
            # A point mass does lie on an end, and counts if it lies on lb.
            inside = np.array(self.law.support)
            limits[0] = np.nextafter(limits[0], -math.inf)

        def integrand(x: float) -> float:
            x = loc + scale * np.clip(x, *inside)
            return x if func is None else func(x)

        total = mass = 0.0
        for tail, quantile in (self._cdf, self._ppf), (self._sf, self._isf):
            low, high = np.sort(np.minimum(tail(limits, *parameters), 0.5))
            mass += high - low
            total += _over_tail(
                lambda p: integrand(quantile(p, *parameters)),  # noqa: B023
                (low, high),
                tail(breaks, *parameters),
                _QUAD_DEFAULTS | options,
            )
        if not conditional:
            return total if ends[0] <= ends[1] else -total
        if mass == 0:
            warn(
                f"lb = {lb} and ub = {ub} enclose no probability; the result is NaN", DomainWarning
            )
            return math.nan
        return total / mass


def _over_tail(
    function: Callable[[float], float],
    limits: tuple[float, float],
    breaks: Any,
    options: dict[str, Any],
) -> float:
    """Integrate over probabilities between `limits`, in the variable log(upper limit / p)."""
    low, high = limits
    if low == high:
        return 0.0
    depth = _TAIL_CUTS[-1] if low == 0 else min(_TAIL_CUTS[-1], math.log1p((high - low) / low))
    cuts = [*_TAIL_CUTS, *(math.log(high) - math.log(p) for p in breaks if p > 0)]
    integral: float = integrate.quad(
        lambda t: function(high * math.exp(-t)) * math.exp(-t),
        0,
        depth,
        points=[cut for cut in cuts if 0 < cut < depth] or None,
        **options,
    )[0]
    return high * integral


class _R2Family(_Family):
    """The sampling distribution of R², with shapes n, k and rho2."""

    law = R2


class _PearsonFamily(_Family):
    """The sampling distribution of Pearson's r, with shapes n and rho."""

    law = PEARSON
