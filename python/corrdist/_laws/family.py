"""Any law as a scipy.stats distribution. Importing this module loads SciPy."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Values
from .._arrays.checks import Columns, Flags, Floats, screen
from .._arrays.errors import held_warnings
from . import fitting
from . import moments as _moments
from .evaluate import argument_of, evaluate
from .expectation import Function, expectation
from .law import PEARSON, R2, Law, named
from .sampling import Seed, Size, sample
from .scipy_private import shape_info

if TYPE_CHECKING:
    # The stubs leave out the hooks that a subclass is meant to override.
    rv_continuous: Any = object
else:
    from scipy.stats import rv_continuous


def _hook(verb: str) -> Callable[..., Values]:
    def method(self: _Family, first: Floats, /, *args: Floats, **shapes: Floats) -> Values:
        arguments = {argument_of(verb): first, **self._by_name(args, shapes)}
        return evaluate(self.law, verb, None, 1, **arguments)

    return method


class _Family(rv_continuous):  # type: ignore[misc]
    """The sampling distribution of a correlation, with its parameters as SciPy's shapes."""

    law: Law

    # There is no `_munp`. Given one, make_distribution would take the variance as a difference of
    # raw moments, which is all rounding error for a narrow law.
    _cdf, _sf, _pdf = _hook("cdf"), _hook("sf"), _hook("pdf")
    _logcdf, _logsf, _logpdf = _hook("logcdf"), _hook("logsf"), _hook("logpdf")
    _ppf, _isf = _hook("ppf"), _hook("isf")

    def __init__(self, *, law: Law | None = None, **options: object) -> None:
        self.law = law or named(str(options["name"]))
        super().__init__(**options)

    @classmethod
    def of(cls, law: Law) -> Self:
        """The family of `law`, whose shapes are its parameters."""
        low, high = law.support
        return cls(law=law, a=low, b=high, name=law.name, shapes=", ".join(law.parameters))

    def _updated_ctor_param(self) -> dict[str, object]:
        # Freezing makes a new family from these, whose name the user may have changed.
        return {**super()._updated_ctor_param(), "law": self.law}

    def _by_name(self, args: Sequence[Floats], shapes: Columns) -> dict[str, Floats]:
        """The parameters, which make_distribution passes by name and the rest of SciPy by place."""
        names = self.law.parameters
        return {name: args[i] if i < len(args) else shapes[name] for i, name in enumerate(names)}

    def _shape_info(self) -> list[object]:
        rules = {rule.name: rule for rule in self.law.rules}
        shapes = []
        for name in self.law.parameters:
            rule = rules[name]
            least = rule.low + (rules[rule.above].low if rule.above else 0)
            shapes.append(shape_info(name, least, rule.high))
        return shapes

    def _argcheck(self, *parameters: ArrayLike) -> Flags:
        values = dict(zip(self.law.parameters, np.broadcast_arrays(*parameters), strict=True))
        with held_warnings():
            return screen(self.law.rules, values)

    def _open_support_mask(self, x: Floats, *parameters: Floats) -> Flags:
        # The kernels decide at the ends too, since at ρ = -1 all the mass is on one.
        low, high = self.law.support
        return (low <= x) & (x <= high)

    def _rvs(
        self, *args: Floats, size: Size | None = None, random_state: Seed = None, **shapes: Floats
    ) -> Floats:
        return np.asarray(sample(self.law, size, random_state, **self._by_name(args, shapes)))

    def _stats(
        self, *args: Floats, moments: str = "mv", **shapes: Floats
    ) -> Sequence[Values | None]:
        parameters = self._by_name(args, shapes)
        if "s" in moments or "k" in moments:
            return _moments.stats(self.law, 1, **parameters)
        with held_warnings():
            return *_moments.stats(self.law, 1, **parameters)[:2], None, None

    def moment(self, order: float, *args: ArrayLike, **kwds: ArrayLike) -> Floats:
        """Return the moment about zero of a whole `order`, for the shapes, `loc` and `scale`."""
        if order < 0 or order != math.floor(order):
            raise ValueError(f"order must be a whole number, 0 or more, got order = {order}")
        order, either = int(order), Parameter.POSITIONAL_OR_KEYWORD
        placement = [Parameter(name, either, default=None) for name in ("loc", "scale")]
        signature = Signature([*(Parameter(n, either) for n in self.law.parameters), *placement])
        shapes = signature.bind(*args, **kwds).arguments
        loc, scale = np.asarray(shapes.pop("loc", 0), float), shapes.pop("scale", 1)
        scale = np.where(np.greater(scale, 0), scale, np.nan)
        total = sum(
            math.comb(order, j) * loc ** (order - j) * scale**j * self._raw_moment(j, shapes)
            for j in range(0 if loc.any() else order, order + 1)
        )
        return np.where(np.isnan(scale), np.nan, total)[()]

    def _raw_moment(self, order: int, shapes: Columns) -> Floats:
        if order <= _moments.HIGHEST_ORDER:
            with held_warnings():
                return np.asarray(_moments.moment(self.law, order, None, 1, **shapes))
        one = np.vectorize(lambda *args: self.expect(lambda x: x**order, args), otypes=[float])
        return np.asarray(one(*self.law.in_order(shapes)))

    def _entropy(self, *args: Floats, **shapes: Floats) -> Floats:
        def one(*parameters: float) -> float:
            if self.law.is_perfect(parameters[-1]):
                return -math.inf
            log_density = self.law.kernel("logpdf")
            return -float(self.expect(lambda x: log_density(x, *parameters), parameters))

        with np.errstate(all="ignore"):
            parameters = self.law.in_order(self._by_name(args, shapes))
            return np.asarray(np.vectorize(one, otypes=[float])(*parameters))

    def expect(
        self,
        func: Function | None = None,
        args: tuple[ArrayLike, ...] = (),
        loc: float = 0,
        scale: float = 1,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **options: object,
    ) -> Any:
        """Return the expected value of `func`, however narrow the law or far out the mass.

        Parameters
        ----------
        func : callable, optional
            A function of one number. The default gives the mean.
        args : tuple
            The shapes, each one number.
        loc, scale : float
            The variable is ``loc + scale * X``.
        lb, ub : float, optional
            The limits of the integral. The default is the support.
        conditional : bool
            Divide by the probability between the limits.
        **options
            Keywords of `scipy.integrate.quad`. `points`, `weight` and `wvar` refer to the
            variable, and the "alg" weights measure it from `lb` and `ub`.

        Warns
        -----
        scipy.integrate.IntegrationWarning
            If `func` overflows, or has a pole at an end of the support, where that could move
            the result by more than a millionth. Past a hundredth the result is NaN.
        """
        if any(np.size(value) != 1 for value in (*args, loc, scale)):
            raise ValueError("expect needs a distribution whose parameters are scalars")
        *parameters, loc, scale = (np.asarray(v, float).item() for v in (*args, loc, scale))
        low, high = (loc + scale * end for end in self.law.support)
        limits = (low if lb is None else float(lb), high if ub is None else float(ub))
        if not (self._argcheck(*parameters) and scale > 0) or np.isnan([loc, *limits]).any():
            return math.nan
        return expectation(self.law, parameters, func, (loc, scale), limits, conditional, options)

    def fit(self, data: fitting.Data, *args: float, **kwds: object) -> tuple[float, ...]:
        """Estimate the shapes from observed values of the statistic, by maximum likelihood.

        Parameters
        ----------
        data : array_like or scipy.stats.CensoredData
            Independent values. Masked ones are left out.
        *args : float
            Starting values of the shapes. None are needed.
        **kwds
            ``fn=20`` holds the shape n at 20, and likewise for the others. Hold those that you
            know: data can hardly tell more predictors from a stronger correlation. `loc` and
            `scale` are held at 0 and 1, or at `floc` and `fscale`, unless you give them starting
            values. ``method="MM"`` matches moments instead, and `optimizer` replaces the search.

        Returns
        -------
        tuple of float
            The shapes, then `loc` and `scale`.

        Examples
        --------
        >>> from corrdist import pearson
        >>> family = pearson.distribution(20, 0.5).dist
        >>> n, rho, loc, scale = family.fit([0.41, 0.62, 0.35, 0.58], fn=20)
        >>> print(f"{rho:.3f}")
        0.488
        """
        return fitting.fit(self.law, super().fit, data, args, kwds)


class _R2Family(_Family):
    """What the pickles of the first release name. They hold no law of their own."""

    law = R2


class _PearsonFamily(_Family):
    """What the pickles of the first release name. They hold no law of their own."""

    law = PEARSON
