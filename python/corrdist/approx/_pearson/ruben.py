"""Ruben (1965): the normal approximation g_n, and the beta approximation for |ρ| near 1.

Both start from his exact (10), r̃ ~ (ξ + ρ̃χ_{n−1})/χ_{n−2}, where r̃ = r/√(1 − r²).
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.alignment import unwrap, without_axis
from ..._arrays.checks import Floats, show
from ..._inference.significance import ConfidenceInterval
from ..._text.names import public
from .._correlation import PearsonMethod
from .._docstrings import documented
from .._method import Obstacles, solve_tail
from .._special import MAX_BETA_PARAMETER, beta_tail, normal_deviate, normal_tail, tilde, untilde
from .._warnings import refuse


@public("corrdist.approx")
class CommonRhoTest(NamedTuple):
    """The result of Ruben's (1965) test that several samples all have a stated ρ.

    Attributes
    ----------
    statistic : float or array
        The χ² statistic, which has a degree of freedom for each sample.
    pvalue : float or array
        Its upper tail probability.
    """

    statistic: Any
    pvalue: Any


def _g(x: Floats, n: Floats, rho: Floats) -> Floats:
    """(21), with its limit at x = ±1."""
    r, p = tilde(x), tilde(rho)
    g = (np.sqrt(n - 2.5) * r - np.sqrt(n - 1.5) * p) / np.sqrt(1 + (r**2 + p**2) / 2)
    return np.where(np.abs(x) == 1, x * np.sqrt(2 * n - 5), g)


def _solve_g(known: Floats, d: Floats, n: Floats, offset: int) -> Floats:
    """Solve g_n = d for r given ρ (offset 5), or g_n = −d for ρ given r (offset 3, his (28))."""
    t, room = tilde(known), 2 * n - offset - d**2
    radicand = 2 * room + (4 * n - 8 - d**2) * t**2
    root = (np.sqrt((2 * n - 3) * (2 * n - 5)) * t + d * np.sqrt(radicand)) / room
    reason = f"ruben needs z^2 < 2n - {offset}, where z is the normal deviate of the probability"
    return refuse(untilde(root), room <= 0, reason, z=d, n=n)


class _RoughInterval(PearsonMethod):
    name = "ruben"

    def _limit(self, q: Floats, x: Floats, n: Floats, upper: bool) -> Floats:
        return untilde(tilde(x) - normal_deviate(q, upper) / np.sqrt(n * (1 - x) * (1 + x)))


@documented
class Ruben(PearsonMethod):
    """Ruben's (1965) method, which treats a function g_n of r/√(1 − r²) as standard normal.

    Its quantiles and intervals have a closed form. As x tends to ±1, g_n tends to ±√(2n − 5), so it
    gives no quantiles far in the tails.

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.approx.ruben_edgeworth : A more accurate expansion from the same paper.

    References
    ----------
    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import ruben
    >>> print(f"{ruben.cdf(0.8, 11, 0.5):.6f}")
    0.929240
    """

    name = "ruben"
    summary = "the normal deviate g_n, in closed form (Ruben 1965)"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        return normal_tail(_g(x, n, rho), upper)

    def _quantile(self, q: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        return _solve_g(rho, normal_deviate(q, upper), n, offset=5)

    def _limit(self, q: Floats, x: Floats, n: Floats, upper: bool) -> Floats:
        return _solve_g(x, -normal_deviate(q, upper), n, offset=3)

    def _turns(self, *parameters: Floats) -> Floats:
        # g_n turns only once, so whatever is out of order is so beside an end.
        return np.outer(self._support, np.ones_like(parameters[0]))

    def _deviates(self, x: Floats, n: Floats, rho: Floats) -> Floats:
        return self._observed(_g, {"x": x, "n": n, "rho": rho})

    def _terms(self, x: Floats, n: Floats, rho: Floats) -> tuple[Floats, Floats]:
        """What each sample adds to the statistic of `common_rho_test`, and to its freedom."""
        return self._deviates(x, n, rho) ** 2, np.ones_like(x)

    def g(self, x: ArrayLike, n: ArrayLike, rho: ArrayLike) -> Any:
        """Return g_n, which is nearly standard normal, for an observed correlation x.

        Examples
        --------
        >>> from corrdist.approx import ruben
        >>> print(f"{ruben.g(0.8, 11, 0.5):.6f}")
        1.470152
        """
        return self._apply(self._deviates, {"x": x, "n": n, "rho": rho})

    def rough_interval(
        self,
        x: ArrayLike,
        n: ArrayLike,
        *,
        confidence_level: ArrayLike = 0.95,
        alternative: str = "two-sided",
        workers: int | None = 1,
    ) -> ConfidenceInterval:
        """Return Ruben's simpler interval (29), ρ̃ = r̃ ∓ z/√(n(1 − r²)).

        Here r̃ = r/√(1 − r²), and likewise ρ̃. The coverage is below the nominal level.

        Examples
        --------
        >>> from corrdist.approx import ruben
        >>> low, high = ruben.rough_interval(0.6, 20)
        >>> print(f"{low:.6f} {high:.6f}")
        0.198164 0.792131
        """
        return _RoughInterval()._interval((x, n, confidence_level), alternative, workers)

    def common_rho_test(
        self, x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, axis: int = -1, dim: Hashable = None
    ) -> CommonRhoTest:
        """Test that independent samples all have the stated correlation: Ruben (1965), (27).

        The sum of g_n² is referred to χ², with a degree of freedom for each sample. This is no
        test of whether the samples share some unknown ρ.

        Parameters
        ----------
        x, n : array_like
            The correlation and the size of each sample. A masked sample is left out, and a NaN
            makes its test NaN.
        rho : array_like
            The stated value. It broadcasts with `x` and `n`.
        axis : int
            The axis along which the samples of one test lie.
        dim : str, optional
            For xarray input, the name of that axis.

        Returns
        -------
        CommonRhoTest
            The statistic and the p-value, each with the shape and the labels of the other axes.

        See Also
        --------
        corrdist.pearson.pvalue : The exact test for one sample.

        References
        ----------
        Ruben, H. (1965). Some new results on the distribution of the sample correlation
        coefficient. Technical Report 59, University of Minnesota.

        Examples
        --------
        >>> from corrdist.approx import ruben
        >>> result = ruben.common_rho_test([0.3, 0.6, 0.7], [11, 20, 30], 0.5)
        >>> print(f"{result.statistic:.4f} {result.pvalue:.4f}")
        3.4789 0.3235
        """
        arrays, layout = unwrap({"x": x, "n": n, "rho": rho})
        terms = self._apply(self._terms, arrays, dtypes=(np.float64, np.float64))
        shape = np.shape(terms[0])
        axis, layout = without_axis(layout, len(shape), axis, dim)
        layout = layout.with_array_methods() if dim is None else layout
        if shape and shape[axis] == 0:
            raise ValueError("x must hold at least one sample, got none")
        statistic, samples = (term.sum(axis) if shape else term for term in terms)
        pvalue = self._apply(_chi_square_tail, {"samples": samples, "statistic": statistic})
        return CommonRhoTest(layout.wrap(statistic), layout.wrap(pvalue))


def _chi_square_tail(samples: Floats, statistic: Floats) -> Floats:
    return special.chdtrc(samples, statistic)


def _chi_ratio(q: Floats, n: Floats, upper: bool) -> Floats:
    """The quantile of χ_{n−1}/χ_{n−2}."""
    a, b = (n - 1) / 2, (n - 2) / 2

    def tail(log_odds: Floats, a: Floats, b: Floats) -> Floats:
        return beta_tail(a, b, np.exp(log_odds), upper)

    # SciPy's inverse fails on small probabilities.
    start, step = np.log(a / b), np.sqrt(1 / a + 1 / b)
    z = solve_tail(tail, q, (a, b), rising=not upper, start=start, step=step, bounds=(-700, 700))
    return np.exp(z / 2)


@documented
class RubenBeta(PearsonMethod):
    """Ruben's (1965) equations (22) to (24), which treat r̃/ρ̃ as a ratio of χ variables.

    Here r̃ = r/√(1 − r²), and likewise ρ̃. The degrees of freedom are n − 1 and n − 2. At every n the
    spread is too small by the factor abs(ρ), so the method is useful only for ρ near ±1.

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.approx.ruben : An approximation for any ρ.

    References
    ----------
    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import ruben_beta
    >>> print(f"{ruben_beta.cdf(0.95, 11, 0.9):.6f}")
    0.836019
    """

    name = "ruben_beta"
    summary = "a beta distribution, for rho near -1 or 1 only (Ruben 1965)"

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        yield from super()._obstacles(values)
        yield values["n"] > MAX_BETA_PARAMETER, f"n <= {show(MAX_BETA_PARAMETER)}"
        divisor = "rho" if "rho" in values else "x"
        yield values[divisor] == 0, f"{divisor} other than 0"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        a, b, odds = (n - 1) / 2, (n - 2) / 2, np.maximum(tilde(x) / tilde(rho), 0) ** 2
        return np.where(rho > 0, beta_tail(a, b, odds, upper), beta_tail(a, b, odds, not upper))

    def _ratio(self, q: Floats, n: Floats, sign: Floats, upper: bool) -> Floats:
        return np.where(sign > 0, _chi_ratio(q, n, upper), _chi_ratio(q, n, not upper))

    def _quantile(self, q: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        return untilde(tilde(rho) * self._ratio(q, n, rho, upper))

    def _limit(self, q: Floats, x: Floats, n: Floats, upper: bool) -> Floats:
        return untilde(tilde(x) / self._ratio(q, n, x, upper))
