"""Moschopoulos & Mudholkar (1983): a power of T = −log(1 − R²) is nearly normal.

The paper's N is our n, its p is k + 1, and it tabulates R where we take and return R².
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Floats, first_flagged
from ..._arrays.errors import warn
from .._correlation import R2Method
from .._docstrings import documented
from .._special import normal_deviate, normal_tail
from .._warnings import AccuracyWarning, refuse
from . import log_residual

# We warn when cutting off the series in k/n moves the cdf by more than this, at the median or
# one standard deviation either side. No case in the paper's tables comes so far.
_SERIES_TOLERANCE = 0.01
_PROBES = np.array([[-1.0], [0.0], [1.0]])


def normalising_power(cumulants: Floats) -> Floats:
    """Return k₁, h, m and s: ((T/k₁)^h − 1)/h has mean m, deviation s and no leading skewness."""
    k1, k2, k3 = cumulants[:3]
    c2, c3 = k2 / k1**2, k3 / k1**3
    h = 1 - k1 * k3 / (3 * k2**2)
    m = (h - 1) * c2 / 2 + (h - 1) * (h - 2) * (4 * c3 + 3 * (h - 3) * c2**2) / 24
    variance = c2 + (h - 1) * (2 * c3 + (3 * h - 5) * c2**2) / 2
    return np.array([k1, h, m, np.sqrt(np.where(variance > 0, variance, np.nan))])


def deviate(t: Floats, power: Floats) -> Floats:
    """The paper's w, in the Box–Cox form that also holds for h ≤ 0."""
    k1, h, m, s = power
    return np.asarray((special.boxcox(t / k1, h) - m) / s)


def _inverse_deviate(w: Floats, power: Floats) -> Floats:
    k1, h, m, s = power
    # The normal law spills past T = 0 (past T = ∞ if h < 0), and that mass sits on the end.
    spilled = 1 + h * (m + s * w) <= 0
    return np.where(spilled, np.where(h > 0, 0, np.inf), k1 * special.inv_boxcox(m + s * w, h))


@documented
class MoschopoulosMudholkar(R2Method):
    """Moschopoulos & Mudholkar's (1983) method, which treats a power of −log(1 − R²) as normal.

    Parameters
    ----------
    cumulants : {"series", "exact"}
        The paper's series is in powers of k/n, and gives an `AccuracyWarning` where that ratio is
        too large. The exact cumulants hold for every k.
    order : {4, 3}
        The last power of 1/n in the series. The paper's Table IV uses 3.

    See Also
    --------
    corrdist.r2.cdf : The exact distribution function.
    corrdist.approx.lee : A more accurate approximation.

    References
    ----------
    Moschopoulos, P. G. and Mudholkar, G. S. (1983). A likelihood-ratio-based normal approximation
    for the non-null distribution of the multiple correlation coefficient.

    Examples
    --------
    >>> from corrdist.approx import moschopoulos_mudholkar
    >>> print(f"{moschopoulos_mudholkar.cdf(0.7**2, 50, 7, 0.5**2):.7f}")
    0.9059814
    """

    name = "moschopoulos_mudholkar"
    summary = "a power of -log(1 - R^2) as normal (Moschopoulos & Mudholkar 1983)"
    options: ClassVar[Mapping[str, tuple[str | int, ...]]] = {
        "cumulants": ("series", "exact"),
        "order": (4, 3),
    }

    def _cumulants(self, n: Floats, k: Floats, rho2: Floats) -> Floats:
        if self._chosen["cumulants"] == "exact":
            return log_residual.exact_null(n, k) + log_residual.exact_effect(n, rho2)
        null = log_residual.series_null(n, k, int(self._chosen["order"]))
        return null + log_residual.series_effect(n, rho2)

    def _power(self, n: Floats, k: Floats, rho2: Floats) -> Floats:
        power = normalising_power(self._cumulants(n, k, rho2))
        reason = f"the variance of {self.name} is not positive"
        return refuse(power, np.isnan(power[3]), reason, n=n, k=k, rho2=rho2)

    def _tail(self, x: Floats, n: Floats, k: Floats, rho2: Floats, upper: bool) -> Floats:
        return normal_tail(deviate(-np.log1p(-x), self._power(n, k, rho2)), upper)

    def _quantile(self, q: Floats, n: Floats, k: Floats, rho2: Floats, upper: bool) -> Floats:
        return -np.expm1(-_inverse_deviate(normal_deviate(q, upper), self._power(n, k, rho2)))

    def _review(self, *parameters: Floats) -> None:
        if self._chosen["cumulants"] == "exact":
            return
        n, k, rho2 = parameters
        uncut = log_residual.exact_null(n, k) + log_residual.series_effect(n, rho2)
        t = _inverse_deviate(_PROBES, normalising_power(uncut))
        w = deviate(t, normalising_power(self._cumulants(n, k, rho2)))
        poor = (np.abs(special.ndtr(w) - special.ndtr(_PROBES)) > _SERIES_TOLERANCE).any(axis=0)
        if poor.any():
            warn(
                f"k/n is too large for the series of {self.name}, which is off by more than "
                f"{_SERIES_TOLERANCE} in probability (got {first_flagged({'n': n, 'k': k}, poor)})"
                '; use cumulants="exact"',
                AccuracyWarning,
            )

    def _describe(
        self,
        function: Callable[..., Floats],
        n: ArrayLike,
        k: ArrayLike,
        rho2: ArrayLike,
        outputs: int = 1,
    ) -> Any:
        arguments = {"n": n, "k": k, "rho2": rho2}
        return self._apply(function, arguments, domain=self._rules, dtypes=[np.float64] * outputs)

    def _finite_cumulants(self, n: Floats, k: Floats, rho2: Floats) -> Floats:
        reason = "-log(1 - R^2) is infinite at rho2 = 1"
        return refuse(self._cumulants(n, k, rho2), rho2 == 1, reason)

    def _exponent(self, n: Floats, k: Floats, rho2: Floats) -> Floats:
        return np.asarray(normalising_power(self._finite_cumulants(n, k, rho2))[1])

    def _index(self, n: Floats, k: Floats, rho2: Floats) -> Floats:
        return np.asarray((n - 1) * self._finite_cumulants(n, k, rho2)[0])

    def _mgf(self, t: Floats, n: Floats, k: Floats, rho2: Floats) -> Floats:
        finite = np.isfinite(t) & (t < (n - k - 1) / 2)
        values = {"t": t, "n": n, "k": k, "rho2": rho2}
        return self._answer(log_residual.mgf, values, finite, np.where(t > 0, np.inf, 0.0))

    def cumulants(self, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, **options: str | int) -> Any:
        """Return the cumulants (k₁, k₂, k₃, k₄) of −log(1 − R²).

        Examples
        --------
        >>> from corrdist.approx import moschopoulos_mudholkar
        >>> values = moschopoulos_mudholkar.cumulants(50, 7, 0.25, cumulants="exact")
        >>> print(*(f"{value:.6f}" for value in values))
        0.445284 0.027620 0.002554 0.000293
        """
        return self._describe(self._with(options)._finite_cumulants, n, k, rho2, outputs=4)

    def h(self, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, **options: str | int) -> Any:
        """Return the power h = 1 − k₁k₃/(3k₂²) that makes −log(1 − R²) nearly symmetric.

        Examples
        --------
        >>> from corrdist.approx import moschopoulos_mudholkar
        >>> print(f"{moschopoulos_mudholkar.h(50, 7, 0.25):.6f}")
        0.508595
        """
        return self._describe(self._with(options)._exponent, n, k, rho2)

    def theta(self, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, **options: str | int) -> Any:
        """Return the accuracy index θ = (n − 1)k₁.

        The paper expects errors in the fourth decimal once θ > 20. k/n must also be small.

        Examples
        --------
        >>> from corrdist.approx import moschopoulos_mudholkar
        >>> print(f"{moschopoulos_mudholkar.theta(50, 7, 0.25):.2f}")
        21.82
        """
        return self._describe(self._with(options)._index, n, k, rho2)

    def mgf(self, t: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike) -> Any:
        """Return E (1 − R²)^(−t), the exact moment generating function of −log(1 − R²).

        It is infinite for t ≥ (n − k − 1)/2.

        Examples
        --------
        >>> from corrdist.approx import moschopoulos_mudholkar
        >>> print(f"{1 - moschopoulos_mudholkar.mgf(-1, 50, 7, 0.25):.6f}")  # the mean of R²
        0.350718
        """
        return self._apply(self._mgf, {"t": t, "n": n, "k": k, "rho2": rho2}, domain=self._rules)
