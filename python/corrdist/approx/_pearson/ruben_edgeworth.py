"""The expansion that Ruben (1965) proposes but does not write out.

r ≤ x exactly when L = ξ + ρ̃χ_{n−1} − x̃χ_{n−2} ≤ 0. L is much nearer normal than r is, and its
cumulants are known. His (25) and (26) give an L for any parent.
"""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from numpy.polynomial import polynomial
from scipy import special

from ..._arrays.checks import Floats
from ..._laws.stirling import LOG_ROOT_2PI, stirling_remainder
from .._correlation import PearsonMethod
from .._docstrings import documented
from .._special import tilde
from .._warnings import refuse, refuse_if_cancelled

# Here the closed forms have lost to cancellation what the series in 1/ν lose to truncation.
_SERIES_FROM = 100
_ONE_MINUS_TWICE_VARIANCE = (0, 1 / 4, 1 / 8, -5 / 64, -23 / 128)
_FOURTH_CUMULANT = (0, 0, 3 / 16, 3 / 16, -45 / 128)

# For a normal parent, from this n on the cdf falls only where a tail is far below 0.001.
_RISING_FROM = 20
# Its turns are sought at these standard deviations of artanh r, a quarter apart near the centre.
_PROBES = 2 * np.sinh(np.linspace(-3, 3, 49))


def chi_cumulants(nu: Floats) -> Floats:
    """The first four cumulants of χ_ν."""
    large = nu > _SERIES_FROM
    # The mean is √2 Γ((ν + 1)/2)/Γ(ν/2), which we write as √ν·exp(shrink).
    shrink = stirling_remainder((nu + 1) / 2) - stirling_remainder(nu / 2)
    shrink += (nu * np.log1p(1 / nu) - 1) / 2
    closed = 1 + 2 * nu * np.expm1(2 * shrink)
    deficit = np.where(large, polynomial.polyval(1 / nu, _ONE_MINUS_TWICE_VARIANCE), closed)
    variance = (1 - deficit) / 2
    mean = np.sqrt(nu - variance)
    closed = 4 * variance - 6 * variance**2 - 2 * nu * deficit
    fourth = np.where(large, polynomial.polyval(1 / nu, _FOURTH_CUMULANT), closed)
    return np.array([mean, variance, mean * deficit, fourth])


def pivot_cumulants(x: Floats, n: Floats, rho: Floats) -> Floats:
    """(17): the first four cumulants of L for a normal parent."""
    m = np.arange(1, 5)[:, None]
    chi_terms = tilde(rho) ** m * chi_cumulants(n - 1) + (-tilde(x)) ** m * chi_cumulants(n - 2)
    return np.asarray(chi_terms + (m == 2))


def _edgeworth(y: Floats, skew: Floats, kurtosis: Floats, order: int) -> Floats:
    terms = [skew * (y**2 - 1) / 6]
    terms += [kurtosis * (y**3 - 3 * y) / 24 + skew**2 * (y**5 - 10 * y**3 + 15 * y) / 72]
    return special.ndtr(y) - np.exp(-(y**2) / 2 - LOG_ROOT_2PI) * sum(terms[:order])


def _cornish_fisher(y: Floats, skew: Floats, kurtosis: Floats, order: int) -> Floats:
    terms = [skew * (y**2 - 1) / 6]
    terms += [kurtosis * (y**3 - 3 * y) / 24 - skew**2 * (4 * y**3 - 7 * y) / 36]
    deviate = y - sum(terms[:order])
    # Far out the polynomial can turn round and cross to the other tail.
    reason = "the Cornish-Fisher polynomial has changed sign this far into the tail"
    return refuse(special.ndtr(deviate), (deviate * y < 0) & (np.abs(y) > 1), reason, deviate=y)


@documented
class RubenEdgeworth(PearsonMethod):
    """An Edgeworth or Cornish–Fisher expansion of Ruben's (1965) linear form L.

    L is a linear combination of a normal and two χ variables, whose sign says whether r ≤ x. For a
    population that is not normal, the distribution functions take a `Parent` in place of `rho`.

    Parameters
    ----------
    order : {2, 1, 0}
        Order 0 treats L as normal, 1 adds its skewness, and 2 its kurtosis.
    expansion : {"edgeworth", "cornish-fisher"}
        Whether to correct the probability, which is then clipped to [0, 1], or the deviate.

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function, for a normal population.
    corrdist.approx.Parent : Describe a population that is not normal.
    corrdist.approx.dasgupta : The other method for such populations.

    References
    ----------
    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import ruben_edgeworth
    >>> print(*(f"{ruben_edgeworth.cdf(0.8, 11, 0.5, order=order):.6f}" for order in (0, 1, 2)))
    0.930909 0.932625 0.932663
    """

    name = "ruben_edgeworth"
    summary = "Edgeworth or Cornish-Fisher expansion of Ruben's linear form, for any parent"
    options: ClassVar[Mapping[str, tuple[str | int, ...]]] = {
        "order": (2, 1, 0),
        "expansion": ("edgeworth", "cornish-fisher"),
    }
    _takes_parent = True
    _reaches_0_and_1 = False

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        order = int(self._chosen["order"])
        if self._parent is None:
            k1, k2, k3, k4 = pivot_cumulants(x, n, rho)
        else:
            if order == 2:
                self._parent._require_order_8("order=2", "order=1")
            k1, k2, k3, k4 = self._parent._pivot_cumulants(x, n)
            reason = "n is too small for this parent: the series for a variance is not positive"
            k2 = refuse(k2, k2 <= 0, reason, x=x, n=n)
        side = -1 if upper else 1
        expand = _edgeworth if self._chosen["expansion"] == "edgeworth" else _cornish_fisher
        return expand(-side * k1 / np.sqrt(k2), side * k3 / k2**1.5, k4 / k2**2, order)

    def _turns(self, *parameters: Floats) -> Floats | None:
        n, rho = parameters
        if self._parent is None and n.min() >= _RISING_FROM:
            return None
        ends = np.full((2, n.size), [[-1], [1]])
        return np.vstack([np.tanh(np.arctanh(rho) + _PROBES[:, None] / np.sqrt(n)), ends])

    def _true_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        if self._parent is None:
            return super()._true_cdf(x, *parameters)
        return self._with({"order": 0})._clipped_cdf(x, *parameters)

    def _leading_term(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        if self._chosen["expansion"] != "edgeworth":
            return np.zeros(x.shape)
        return self._with({"order": 0})._tail(x, n, rho, upper)

    def _quantile(self, q: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        x = self._searched_quantile(q, n, rho, upper=upper)
        return refuse_if_cancelled(x, q, self._leading_term(x, n, rho, upper), self.name)

    def _limit(self, q: Floats, x: Floats, n: Floats, upper: bool) -> Floats:
        rho = self._searched_limit(q, x, n, upper=upper)
        return refuse_if_cancelled(rho, q, self._leading_term(x, n, rho, upper), self.name)
