"""Dasgupta (1968): the law of r from its first four moments, whatever the parent."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ... import pearson
from ..._arrays.annotations import Out
from ..._arrays.checks import Floats, Rule
from ..._text.names import public
from .._correlation import PearsonDistribution
from .._docstrings import documented
from .._method import Formula, Method
from .._warnings import refuse
from . import jacobi
from .delta_method import Series, normal_series
from .parent import Parent

# Given raw moments must fix the kurtosis to within this, when each is off by a unit of rounding.
_KURTOSIS_NOISE = 1e-4
# A law on two points lies on the edge of what is possible, and rounding may carry it over.
_EDGE = 1e-9


@public("corrdist.approx")
class Coefficients(NamedTuple):
    """Dasgupta's (1968) expansion, as fitted to the moments of r.

    Attributes
    ----------
    a, b : float or array
        The parameters of the beta distribution of (1 + r)/2.
    a3, a4 : float or array
        The coefficients of the Jacobi polynomials J₃ and J₄.
    """

    a: Any
    b: Any
    a3: Any
    a4: Any


def _cumulants_from_moments(e1: Floats, e2: Floats, e3: Floats, e4: Floats) -> Floats:
    k2 = e2 - e1**2
    k3 = e3 - 3 * e1 * k2 - e1**3
    return np.array([e1, k2, k3, e4 - 4 * e1 * k3 - 3 * k2**2 - 6 * e1**2 * k2 - e1**4])


def _raw_form(series: Series, n: Floats, rho: Floats) -> Floats:
    """The paper's moments, each cut off after n⁻². About ρ they are the same and do not cancel."""
    a1, a2, b1, b2, c2, _ = series
    cumulants = _cumulants_from_moments(
        a1 / n + a2 / n**2,
        b1 / n + (b2 + a1**2) / n**2,
        (c2 + 3 * a1 * b1) / n**2,
        3 * b1**2 / n**2,
    )
    cumulants[0] += rho
    return cumulants


class _Expansion(Method):
    """The formulas, for any parameters from which `_fit` gets the cumulants of r."""

    _fit: Formula

    def _tail(self, x: Floats, *parameters: Floats, upper: bool) -> Floats:
        return jacobi.tail(x, *self._fit(*parameters), upper=upper)

    def _quantile(self, q: Floats, *parameters: Floats, upper: bool) -> Floats:
        fitted = self._fit(*parameters)
        return jacobi.quantile(q, *fitted, upper=upper, bounds=PearsonDistribution._line)

    def _turns(self, *parameters: Floats) -> Floats | None:
        return None if self._chosen["terms"] == 2 else jacobi.turns(*self._fit(*parameters))

    def _beta_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        return self._with({"terms": 2})._tail(x, *parameters, upper=False)

    def _density(self, x: Floats, *parameters: Floats) -> Floats:
        return jacobi.density(x, *self._fit(*parameters))

    def _densities(self, **values: Floats) -> Floats:
        x, *parameters = self._in_order(values)
        self._review(*parameters)
        result = self._answer(self._density, values, np.abs(x) <= 1)
        self._audit(x, *parameters)
        return result

    def _pdf(self, arguments: tuple[ArrayLike, ...], out: Out | None, workers: int | None) -> Any:
        named = dict(zip(("x", *self._parameters), arguments, strict=True))
        return self._apply(self._densities, named, domain=self._rules, out=out, workers=workers)


@public("corrdist.approx")
@documented
class GivenMoments(_Expansion):
    """Dasgupta's (1968) distribution of r for four given moments.

    Make it with `dasgupta.from_moments`.

    See Also
    --------
    corrdist.approx.dasgupta : The method and its limits.

    References
    ----------
    Dasgupta, P. (1968). An approximation to the distribution of sample correlation coefficient,
    when the population is non-normal. Sankhyā, Series B.
    """

    name = "dasgupta"
    law = PearsonDistribution.law
    summary = "Jacobi expansion from four given moments of r (Dasgupta 1968)"
    options: ClassVar[Mapping[str, tuple[str | int, ...]]] = {"terms": (4, 3, 2)}
    _parameters = ("m1", "m2", "m3", "m4")
    _rules = (Rule("m1", -1, 1), Rule("m2", 0, 1), Rule("m3", -1, 1), Rule("m4", 0, 1))
    _support = PearsonDistribution._support

    def __init__(self, moments: tuple[ArrayLike, ...]) -> None:
        super().__init__()
        self._moments = moments

    def _true_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        return self._beta_cdf(x, *parameters)

    def _fit(self, *parameters: Floats) -> Floats:
        m1, m2, m3, m4 = parameters
        cumulants = _cumulants_from_moments(m1, m2, m3, m4)
        fitted = jacobi.fit(cumulants, int(self._chosen["terms"]))
        _, k2, k3, k4 = cumulants
        noise = 16 * np.finfo(float).eps * m4 / k2**2
        reason = "the distribution is too narrow for raw moments to determine it; pass a Parent"
        fitted = refuse(fitted, noise > _KURTOSIS_NOISE, reason, m1=m1, m2=m2)
        # Neither p(r)² for a quadratic p, nor (1 − r²)p(r)² for a linear p, has a negative mean.
        impossible = (k4 / k2**2 + 2 < k3**2 / k2**3 - noise - _EDGE) | (
            (1 - m2) * (m2 - m4) < (m1 - m3) ** 2 - _EDGE
        )
        reason = "no distribution on [-1, 1] has these moments"
        return refuse(fitted, impossible, reason, m1=m1, m2=m2, m3=m3, m4=m4)

    def cdf(self, x: ArrayLike, *, out: Out | None = None, workers: int | None = 1) -> Any:
        """Approximate P(r ≤ x)."""
        return self._call("cdf", (x, *self._moments), out, workers)

    def sf(self, x: ArrayLike, *, out: Out | None = None, workers: int | None = 1) -> Any:
        """Approximate P(r > x)."""
        return self._call("sf", (x, *self._moments), out, workers)

    def pdf(self, x: ArrayLike, *, out: Out | None = None, workers: int | None = 1) -> Any:
        """Approximate the density of r."""
        return self._pdf((x, *self._moments), out, workers)

    def ppf(self, q: ArrayLike, *, out: Out | None = None, workers: int | None = 1) -> Any:
        """Approximate the x with P(r ≤ x) = q."""
        return self._call("ppf", (q, *self._moments), out, workers)

    def isf(self, q: ArrayLike, *, out: Out | None = None, workers: int | None = 1) -> Any:
        """Approximate the x with P(r > x) = q."""
        return self._call("isf", (q, *self._moments), out, workers)


@documented
class Dasgupta(_Expansion, PearsonDistribution):
    """Dasgupta's (1968) expansion of the distribution of r in Jacobi polynomials.

    It is meant for populations that are not normal: pass a `Parent` in place of `rho`, or use
    `from_moments`. The expansion can be negative in a tail, so the density is cut off at 0 and
    the cdf clipped to [0, 1]; if that happens in the body of the distribution, there is an
    `AccuracyWarning`. The paper gives no interval for ρ.

    Parameters
    ----------
    moments : {"auto", "series", "cumulant", "exact"}
        The source of the moments of r. "series" is the paper's expansion to order n⁻².
        "cumulant" expands the cumulants instead, which is usually closer. "exact" needs a normal
        population. "auto" is "series" for a number `rho` and "cumulant" for a `Parent`.
    terms : {4, 3, 2}
        How many moments to match. 2 gives the plain beta. With "cumulant", a `Parent` of
        order 6 has at most 3.

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function, for a normal population.
    corrdist.approx.Parent : Describe a population that is not normal.
    corrdist.approx.ruben_edgeworth : The other method for such populations.

    References
    ----------
    Dasgupta, P. (1968). An approximation to the distribution of sample correlation coefficient,
    when the population is non-normal. Sankhyā, Series B.

    Examples
    --------
    >>> from corrdist.approx import dasgupta
    >>> print(f"{dasgupta.cdf(0.2, 10, 0.4, moments='exact'):.6f}")
    0.246348
    """

    name = "dasgupta"
    summary = "Jacobi expansion from four moments of r, for any parent (Dasgupta 1968)"
    options: ClassVar[Mapping[str, tuple[str | int, ...]]] = {
        "moments": ("auto", "series", "cumulant", "exact"),
        **GivenMoments.options,
    }
    _takes_parent = True

    def _fit(self, *parameters: Floats) -> Floats:
        n, rho = parameters
        parent, source, terms = self._parent, self._chosen["moments"], int(self._chosen["terms"])
        if source == "exact":
            if parent is not None:
                raise ValueError('moments="exact" needs a normal parent: pass rho, not a Parent')
            mean, variance, skewness, kurtosis = pearson.stats(n, rho)
            cumulants = np.array([mean, variance, skewness * variance**1.5, kurtosis * variance**2])
            return jacobi.fit(cumulants, terms)

        series = normal_series(rho) if parent is None else parent._series
        if source == "series" or (source == "auto" and parent is None):
            return jacobi.fit(_raw_form(series, n, rho), terms)
        if parent is not None and np.isnan(series.d3):
            terms = min(terms, 3)
        return jacobi.fit(series.cumulants(rho, n), terms)

    def _true_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        return (super()._true_cdf if self._parent is None else self._beta_cdf)(x, *parameters)

    def _coefficients(self, n: Floats, rho: Floats) -> Floats:
        self._review(n, rho)
        return self._fit(n, rho)[1:]

    def pdf(
        self,
        x: ArrayLike,
        n: ArrayLike,
        rho: ArrayLike | Parent,
        *,
        out: Out | None = None,
        workers: int | None = 1,
        **options: str | int,
    ) -> Any:
        """Approximate the density of r.

        Examples
        --------
        >>> from corrdist.approx import dasgupta
        >>> print(f"{dasgupta.pdf(0.2, 10, 0.4, moments='exact'):.6f}")
        0.890610
        """
        method, rho = self._for(rho, options)
        return method._pdf((x, n, rho), out, workers)

    def coefficients(
        self, n: ArrayLike, rho: ArrayLike | Parent, **options: str | int
    ) -> Coefficients:
        """Return the beta parameters a and b, and the coefficients a3 and a4 of J₃ and J₄.

        Examples
        --------
        >>> from corrdist.approx import dasgupta
        >>> print(*(f"{value:.4f}" for value in dasgupta.coefficients(10, 0.4, moments="exact")))
        6.2443 2.7972 0.0679 -0.0083
        """
        method, rho = self._for(rho, options)
        named, dtypes = {"n": n, "rho": rho}, [np.float64] * 4
        return Coefficients(
            *self._apply(method._coefficients, named, domain=self._rules, dtypes=dtypes)
        )

    def from_moments(
        self, m1: ArrayLike, m2: ArrayLike, m3: ArrayLike, m4: ArrayLike, *, terms: int = 4
    ) -> GivenMoments:
        """Return the distribution of r whose raw moments E r, …, E r⁴ are given.

        It has `cdf`, `sf`, `pdf`, `ppf` and `isf`, each of one argument.

        Examples
        --------
        >>> from corrdist.approx import dasgupta
        >>> law = dasgupta.from_moments(0.3812584292, 0.2304686998, 0.1363448613, 0.0932548052)
        >>> print(f"{law.cdf(0.2):.6f}")
        0.246348
        """
        return GivenMoments((m1, m2, m3, m4))._with({"terms": terms})
