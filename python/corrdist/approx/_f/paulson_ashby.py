"""The variance ratio F: Paulson's cube-root approximation, and Ashby's (1968) correction of it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.annotations import Out
from ..._arrays.checks import Floats, Rule
from .._docstrings import documented
from .._method import Method, Obstacles
from .._special import normal_deviate, normal_tail
from .._warnings import refuse

# Ashby fitted his constants with these rounded deviates. At dfd = 1 the first is so near the pole
# of P that the unrounded value would move G by 2 %.
DEVIATES = {0.95: 1.6449, 0.99: 2.3263, 0.999: 3.0902}
# Enough to recognise a level held in single precision, or computed as 1 − α.
_LEVEL_TOLERANCE = 1e-7

# His Table 4: m and c of G = mP + c, by dfd from 1 to 10 and then by level.
CORRECTIONS = np.array(
    [
        [(0.00000251, 65.9), (-84.33, 3758), (-46667, 487600)],
        [(0.3461, 10.723), (0.0042, 96.65), (-0.0034, 998.4)],
        [(1.066, -1.23), (1.826, -46.67), (-0.0972, 282.9)],
        [(1.024, -0.316), (1.11, -4.38), (1.488, -103.4)],
        [(1, -0.06), (1.05, -1.41), (1.087, -14.78)],
        [(1, -0.03), (1.035, -0.68), (1.038, -4.96)],
        [(1, -0.01), (1.027, -0.40), (1.0225, -2.28)],
        [(1, 0), (1.020, -0.25), (1.012, -1.19)],
        [(1, 0), (1.015, -0.167), (1.005, -0.67)],
        [(1, 0), (1.013, -0.125), (1, -0.42)],
    ]
)


def paulson_point(u: Floats, dfn: Floats, dfd: Floats) -> Floats:
    """Ashby's P: the root of Paulson's quadratic for the deviate u, quantile or not."""
    f1, f2 = 2 / (9 * dfn), 2 / (9 * dfd)
    a, b = 1 - f2, 1 - f1
    root = u * np.sqrt(a**2 * f1 + b**2 * f2 - u**2 * f1 * f2)
    # Two forms of one root, each free of cancellation on its side.
    y = np.where(u >= 0, (a * b + root) / (a**2 - u**2 * f2), (b**2 - u**2 * f1) / (a * b - root))
    return y**3


class _VarianceRatio(Method):
    law = "f"
    _parameters = ("dfn", "dfd")
    _rules = tuple(Rule(name, 0, np.inf, open_low=True) for name in _parameters)
    _support = (0.0, np.inf)

    def ppf(
        self,
        q: ArrayLike,
        dfn: ArrayLike,
        dfd: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
    ) -> Any:
        """Approximate the x with P(F ≤ x) = q.

        Examples
        --------
        >>> from corrdist.approx import ashby, paulson
        >>> print(f"{paulson.ppf(0.99, 6, 3):.2f} {ashby.ppf(0.99, 6, 3):.2f}")  # F is 27.91
        40.87 27.94
        """
        return self._call("ppf", (q, dfn, dfd), out, workers)

    def isf(
        self,
        q: ArrayLike,
        dfn: ArrayLike,
        dfd: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
    ) -> Any:
        """Approximate the x with P(F > x) = q.

        Examples
        --------
        >>> from corrdist.approx import ashby
        >>> print(f"{ashby.isf(0.01, 6, 3):.2f}")
        27.94
        """
        return self._call("isf", (q, dfn, dfd), out, workers)


@documented
class Paulson(_VarianceRatio):
    """Paulson's (1942) approximation to F, which treats the cube root of each χ² as normal.

    Its normal deviate is bounded, so it gives no quantiles far in the tails.

    See Also
    --------
    scipy.stats.f : The exact distribution.
    corrdist.approx.ashby : A correction for small dfd.

    References
    ----------
    Paulson, E. (1942). An approximate normalisation of the analysis of variance distribution.
    Annals of Mathematical Statistics 13, 233–235.

    Examples
    --------
    >>> from corrdist.approx import paulson
    >>> print(f"{paulson.ppf(0.95, 6, 10):.3f}")
    3.220
    """

    name = "paulson"
    summary = "cube roots of both mean squares as normal (Paulson 1942)"

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        fewer = np.minimum(values["dfn"], values["dfd"])
        yield fewer <= 2 / 9, "dfn and dfd above 2/9"
        yield np.isinf(fewer), "dfn or dfd to be finite"

    def _tail(self, x: Floats, dfn: Floats, dfd: Floats, upper: bool) -> Floats:
        f1, f2, y = 2 / (9 * dfn), 2 / (9 * dfd), np.cbrt(x)
        return normal_tail(((1 - f2) * y - (1 - f1)) / np.sqrt(f2 * y**2 + f1), upper)

    def _quantile(self, q: Floats, dfn: Floats, dfd: Floats, upper: bool) -> Floats:
        u = normal_deviate(q, upper)
        f = 2 / (9 * (dfd if upper else dfn))
        reason = "the tail of paulson never becomes as small as this"
        beyond = np.abs(u) * np.sqrt(f) >= 1 - f
        return refuse(paulson_point(u, dfn, dfd), beyond, reason, tail=q, dfn=dfn, dfd=dfd)

    def cdf(
        self,
        x: ArrayLike,
        dfn: ArrayLike,
        dfd: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
    ) -> Any:
        """Approximate P(F ≤ x).

        Examples
        --------
        >>> from corrdist.approx import paulson
        >>> print(f"{paulson.cdf(3.22, 6, 10):.5f}")
        0.94998
        """
        return self._call("cdf", (x, dfn, dfd), out, workers)

    def sf(
        self,
        x: ArrayLike,
        dfn: ArrayLike,
        dfd: ArrayLike,
        *,
        out: Out | None = None,
        workers: int | None = 1,
    ) -> Any:
        """Approximate P(F > x).

        Examples
        --------
        >>> from corrdist.approx import paulson
        >>> print(f"{paulson.sf(3.22, 6, 10):.5f}")
        0.05002
        """
        return self._call("sf", (x, dfn, dfd), out, workers)


@documented
class Ashby(_VarianceRatio):
    """Ashby's (1968) correction of Paulson's 95, 99 and 99.9 % points of F.

    The correction is tabulated for whole dfd up to 10, and above 10 Paulson's point is used
    unchanged. The method has no cdf.

    See Also
    --------
    scipy.stats.f : The exact distribution.
    corrdist.approx.paulson : The approximation that it corrects.

    References
    ----------
    Ashby, T. (1968). A modification to Paulson's approximation to the variance ratio distribution.

    Examples
    --------
    >>> from corrdist.approx import ashby
    >>> print(f"{ashby.ppf(0.95, 2, 1):.1f}")
    199.5
    """

    name = "ashby"
    summary = "Paulson's 95, 99 and 99.9 % points, corrected for small dfd (Ashby 1968)"

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        dfd = values["dfd"]
        yield values["dfn"] < 1, "dfn >= 1"
        yield (dfd < len(CORRECTIONS)) & (dfd % 1 != 0), "a whole dfd, or one above 10"

    def _quantiles(self, *, upper: bool, **values: Floats) -> Floats:
        return self._answer(self._point, {**values, "q": 1 - values["q"] if upper else values["q"]})

    def _point(self, q: Floats, dfn: Floats, dfd: Floats) -> Floats:
        distance = np.abs(q[:, None] - list(DEVIATES))
        level = distance.argmin(axis=1)
        u = np.array(list(DEVIATES.values()))[level]
        reason = "ashby has only the 0.95, 0.99 and 0.999 quantiles"
        u = refuse(u, distance.min(axis=1) > _LEVEL_TOLERANCE, reason, q=q)

        p = paulson_point(u, dfn, dfd)
        reason = "ashby needs a real root of Paulson's quadratic"
        p = refuse(p, np.isnan(p) & ~np.isnan(u), reason, q=q, dfn=dfn, dfd=dfd)
        m, c = CORRECTIONS[np.minimum(dfd, len(CORRECTIONS)).astype(int) - 1, level].T
        return np.where(dfd > len(CORRECTIONS), p, m * p + c)
