"""The verbs of an approximation for R² or r, with numerical inverses where a paper gives none."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._arrays.annotations import Out
from .._arrays.checks import Floats, snap
from .._inference.domain import naming_elements, require_valid_chunk
from .._inference.driver import rejecting_tails
from .._inference.significance import ConfidenceInterval
from .._laws.law import PEARSON, R2, CorrelationLaw
from ._method import Formula, Method, Obstacles, on_smaller_tail, solve_tail
from ._pearson.parent import Parent
from ._special import normal_deviate
from ._warnings import refuse

# An observed 0 or ±1 is its own interval, if the method has an interval this near it.
_NEXT_TO_END = 1e-6
# A search starts no further out than this normal deviate, where expansions are still monotone.
_START_WITHIN = 2.0


class CorrelationMethod(Method):
    """A method whose statistic and population value share one bounded range."""

    _law: ClassVar[CorrelationLaw]
    _line: ClassVar[tuple[float, float]]
    """The open support in double precision, on the unbounded scale on which roots are sought."""
    _reaches_0_and_1: ClassVar[bool] = True
    """Whether the cdf takes every value, so that a root beyond `_line` rounds to the end."""

    _to_line: Formula
    _from_line: Formula
    _spread: Formula
    """Roughly the standard deviation on that scale, from the design and the typical value."""

    def _typical(self, *parameters: Floats) -> Floats:
        """Roughly the median of the statistic."""
        return parameters[-1]

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        if self._law.effect in values:
            yield (
                self._law.is_perfect(values[self._law.effect]),
                "a correlation that is not perfect",
            )

    def _true_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        return np.asarray(self._law.kernel("cdf")(x, *parameters))

    def _searched_quantile(self, q: Floats, *parameters: Floats, upper: bool) -> Floats:
        def tail(z: Floats, *rest: Floats) -> Floats:
            return self._tail(self._from_line(z), *rest, upper=upper)

        typical = self._typical(*parameters)
        step = self._spread(parameters[0], typical)
        deviate = np.clip(normal_deviate(q, upper), -_START_WITHIN, _START_WITHIN)
        start = self._to_line(typical) + deviate * step
        z = solve_tail(
            tail, q, parameters, rising=not upper, start=start, step=step, bounds=self._line
        )
        return self._found(z, q)

    def _searched_limit(self, q: Floats, x: Floats, *design: Floats, upper: bool) -> Floats:
        def tail(z: Floats, *rest: Floats) -> Floats:
            return self._tail(*rest, self._from_line(z), upper=upper)

        start, step = self._to_line(x), self._spread(design[0], x)
        z = solve_tail(
            tail, q, (x, *design), rising=upper, start=start, step=step, bounds=self._line
        )
        return self._found(z, q)

    _quantile: Formula = _searched_quantile
    _limit: Formula = _searched_limit
    """The population value at which `_tail` at x is q, from q, x and the design."""

    def _found(self, z: Floats, q: Floats) -> Floats:
        if not self._reaches_0_and_1:
            reason = f"the tail of {self.name} never becomes as small as this"
            z = refuse(z, np.isinf(z), reason, probability=q)
        return self._from_line(z)

    def _interval(
        self,
        arguments: Sequence[ArrayLike],
        alternative: str,
        workers: int | None,
        n_covariates: ArrayLike = 0,
    ) -> ConfidenceInterval:
        named = dict(zip(("x", *self._law.design, "confidence_level"), arguments, strict=True))
        if type(n_covariates) is not int or n_covariates:
            named["n_covariates"] = n_covariates
        with naming_elements(self._law, named):
            low, high = self._apply(
                functools.partial(self._intervals, rejecting_tails(alternative)),
                named,
                dtypes=(np.float64, np.float64),
                workers=workers,
            )
        return ConfidenceInterval(low, high)

    def _observed(self, formula: Formula, values: dict[str, Floats]) -> Floats:
        """Apply `formula` to an observed x. As in exact inference, bad input is an error."""
        values = {**values, "x": snap(values["x"], *self._support)}
        known = ~np.isnan(list(values.values())).any(axis=0)
        values = {name: value[known] for name, value in values.items()}
        require_valid_chunk(self._law, values)
        if "n_covariates" in values:
            values["n"] = self._law.regression(values)[0]
            del values["n_covariates"]
        result = np.full(known.shape, np.nan)
        result[known] = self._answer(formula, values)
        return result

    def _intervals(self, tails: tuple[bool, ...], /, **values: Floats) -> tuple[Floats, ...]:
        return tuple(
            self._observed(functools.partial(self._one_limit, tails, upper), values)
            for upper in (True, False)
        )

    def _one_limit(self, tails: tuple[bool, ...], upper: bool, x: Floats, *rest: Floats) -> Floats:
        """The lower limit, which the `upper` tail sets, or else the upper limit."""
        *design, level = rest
        low, high = self._support
        if upper not in tails:
            return np.full(x.shape, low if upper else high)
        at_end = (x == low) | (x == high)
        inner = np.where(at_end, np.clip(x, low + _NEXT_TO_END, high - _NEXT_TO_END), x)
        if len(tails) == 2:
            limit = self._limit((1 - level) / 2, inner, *design, upper=upper)
        else:
            limit = on_smaller_tail(self._limit, level, inner, *design, upper=not upper)
        self._review(*design, limit)
        tail = (1 - level) / len(tails)
        # A limit on an end of the range solves no equation.
        solved = np.where((low < limit) & (limit < high), x, np.nan)
        self._audit(solved, *design, limit, cdf=1 - tail if upper else tail)
        return np.where(at_end & ~np.isnan(limit), x, limit)


class R2Method(CorrelationMethod):
    """An approximation to the distribution of R², with the signatures of `corrdist.r2`."""

    law = R2.name
    _law = R2
    _parameters, _rules, _support = R2.parameters, R2.rules, R2.support
    _line = (-700.0, 36.0)
    _to_line: Formula = special.logit
    _from_line: Formula = special.expit

    def _spread(self, n: Floats, typical: Floats) -> Floats:
        return np.minimum(2 / np.sqrt(n * typical), 1)

    def _typical(self, *parameters: Floats) -> Floats:
        n, k, rho2 = parameters
        return rho2 + (1 - rho2) * k / (n - 1)

    def _limit(self, q: Floats, x: Floats, n: Floats, k: Floats, upper: bool) -> Floats:
        limit = np.zeros(x.shape)
        at_zero = self._tail(x, n, k, limit, upper=upper)
        i = ~(at_zero >= q if upper else at_zero <= q)
        if i.any():
            limit[i] = self._searched_limit(q[i], x[i], n[i], k[i], upper=upper)
        return limit

    def cdf(
        self,
        x: ArrayLike,
        n: ArrayLike,
        k: ArrayLike,
        rho2: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate P(R² ≤ x).

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.lee.cdf(0.49, 50, 7, 0.25):.6f}")
        0.905506
        """
        return self._with(options)._call("cdf", (x, n, k, rho2), out, workers)

    def sf(
        self,
        x: ArrayLike,
        n: ArrayLike,
        k: ArrayLike,
        rho2: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate P(R² > x).

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.saddlepoint.sf(0.49, 50, 7, 0.25):.6f}")
        0.094704
        """
        return self._with(options)._call("sf", (x, n, k, rho2), out, workers)

    def ppf(
        self,
        q: ArrayLike,
        n: ArrayLike,
        k: ArrayLike,
        rho2: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate the quantile x with P(R² ≤ x) = q.

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.lee.ppf(0.95, 20, 3, 0.3):.7f}")
        0.6607579
        """
        return self._with(options)._call("ppf", (q, n, k, rho2), out, workers)

    def isf(
        self,
        q: ArrayLike,
        n: ArrayLike,
        k: ArrayLike,
        rho2: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate the quantile x with P(R² > x) = q.

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.lee.isf(0.05, 20, 3, 0.3):.7f}")
        0.6607579
        """
        return self._with(options)._call("isf", (q, n, k, rho2), out, workers)

    def confidence_interval(
        self,
        x: ArrayLike,
        n: ArrayLike,
        k: ArrayLike,
        *,
        confidence_level: ArrayLike = 0.95,
        alternative: str = "two-sided",
        n_covariates: ArrayLike = 0,
        workers: int | None = 1,
        **options: str | int,
    ) -> ConfidenceInterval:
        """Approximate confidence limits (low, high) for ρ², from an observed x.

        Examples
        --------
        >>> from corrdist import approx
        >>> method = approx.moschopoulos_mudholkar
        >>> low, high = method.confidence_interval(0.63**2, 50, 4, confidence_level=0.9)
        >>> print(f"{low**0.5:.4f} {high**0.5:.4f}")
        0.4039 0.7294
        """
        arguments = (x, n, k, confidence_level)
        return self._with(options)._interval(arguments, alternative, workers, n_covariates)


class PearsonDistribution(CorrelationMethod):
    """An approximation to the distribution of r, with the signatures of `corrdist.pearson`."""

    law = PEARSON.name
    _law = PEARSON
    _parameters, _rules, _support = PEARSON.parameters, PEARSON.rules, PEARSON.support
    _line = (-18.5, 18.5)
    _to_line: Formula = np.arctanh
    _from_line: Formula = np.tanh

    _takes_parent: ClassVar[bool] = False
    _parent: Parent | None = None

    def _spread(self, n: Floats, typical: Floats) -> Floats:
        return 1 / np.sqrt(n)

    def _review(self, *parameters: Floats) -> None:
        if self._parent is not None:
            self._parent._review(parameters[0])

    def _for(
        self, rho: ArrayLike | Parent, options: Mapping[str, object]
    ) -> tuple[Self, ArrayLike]:
        """Return a copy that has the user's options and parent, and the parent's ρ."""
        method = self._with(options)
        if not isinstance(rho, Parent):
            return method, rho
        if not self._takes_parent:
            raise TypeError(
                f"{self.name} assumes a normal parent, so rho must be real; "
                "dasgupta and ruben_edgeworth take a Parent"
            )
        method._parent = rho
        return method, rho.rho

    def cdf(
        self,
        x: ArrayLike,
        n: ArrayLike,
        rho: ArrayLike | Parent,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate P(r ≤ x).

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.ruben.cdf(0.8, 11, 0.5):.6f}")
        0.929240
        """
        method, rho = self._for(rho, options)
        return method._call("cdf", (x, n, rho), out, workers)

    def sf(
        self,
        x: ArrayLike,
        n: ArrayLike,
        rho: ArrayLike | Parent,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate P(r > x).

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.fisher.sf(0.8, 11, 0.5):.6f}")
        0.060131
        """
        method, rho = self._for(rho, options)
        return method._call("sf", (x, n, rho), out, workers)

    def ppf(
        self,
        q: ArrayLike,
        n: ArrayLike,
        rho: ArrayLike | Parent,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate the quantile x with P(r ≤ x) = q.

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.ruben.ppf(0.95, 11, 0.5):.6f}")
        0.823360
        """
        method, rho = self._for(rho, options)
        return method._call("ppf", (q, n, rho), out, workers)

    def isf(
        self,
        q: ArrayLike,
        n: ArrayLike,
        rho: ArrayLike | Parent,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate the quantile x with P(r > x) = q.

        Examples
        --------
        >>> from corrdist import approx
        >>> print(f"{approx.ruben.isf(0.05, 11, 0.5):.6f}")
        0.823360
        """
        method, rho = self._for(rho, options)
        return method._call("isf", (q, n, rho), out, workers)


class PearsonMethod(PearsonDistribution):
    """An approximation to the distribution of r that gives an interval for ρ too."""

    def confidence_interval(
        self,
        x: ArrayLike,
        n: ArrayLike,
        *,
        confidence_level: ArrayLike = 0.95,
        alternative: str = "two-sided",
        n_covariates: ArrayLike = 0,
        workers: int | None = 1,
        **options: str | int,
    ) -> ConfidenceInterval:
        """Approximate confidence limits (low, high) for ρ, from an observed x.

        Examples
        --------
        >>> from corrdist import approx
        >>> low, high = approx.ruben.confidence_interval(0.6, 20)
        >>> print(f"{low:.6f} {high:.6f}")
        0.204825 0.817348
        """
        arguments = (x, n, confidence_level)
        return self._with(options)._interval(arguments, alternative, workers, n_covariates)
