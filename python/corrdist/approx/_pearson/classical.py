"""The methods with which Ruben (1965) compares his own: his columns F1, F2, H and N."""

from collections.abc import Mapping

import numpy as np

from ... import pearson
from ..._arrays.checks import Floats
from .._correlation import PearsonMethod
from .._docstrings import documented
from .._method import Obstacles
from .._special import normal_deviate, normal_tail
from .._warnings import refuse


class _ZTransform(PearsonMethod):
    """z = artanh r as normal with variance 1/(n − 3)."""

    def _mean(self, n: Floats, rho: Floats) -> Floats:
        return np.arctanh(rho)

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        yield from super()._obstacles(values)
        yield values["n"] < 4, "n >= 4"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        return normal_tail((np.arctanh(x) - self._mean(n, rho)) * np.sqrt(n - 3), upper)

    def _quantile(self, q: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        return np.tanh(self._mean(n, rho) + normal_deviate(q, upper) / np.sqrt(n - 3))


@documented
class Fisher(_ZTransform):
    """Fisher's z = artanh r, treated as normal with mean artanh ρ and variance 1/(n − 3).

    It is column F1 of the tables in Ruben (1965).

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.approx.fisher_corrected : The same with a correction for bias.

    References
    ----------
    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import fisher
    >>> print(f"{fisher.cdf(0.8, 11, 0.5):.6f}")
    0.939869
    """

    name = "fisher"
    summary = "artanh r as normal (Fisher)"

    def _limit(self, q: Floats, x: Floats, n: Floats, upper: bool) -> Floats:
        return self._quantile(q, n, x, not upper)


@documented
class FisherCorrected(_ZTransform):
    """Fisher's z with its bias, ρ/(2(n − 1)), added to the mean.

    It is column F2 of the tables in Ruben (1965).

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.approx.fisher : The same without the correction.

    References
    ----------
    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import fisher_corrected
    >>> print(f"{fisher_corrected.cdf(0.8, 11, 0.5):.6f}")
    0.930958
    """

    name = "fisher_corrected"
    summary = "artanh r as normal, with its bias (Fisher)"

    def _mean(self, n: Floats, rho: Floats) -> Floats:
        return np.arctanh(rho) + rho / (2 * (n - 1))


def _z_star(r: Floats, n: Floats) -> Floats:
    z: Floats = np.arctanh(r)
    return z - (3 * z + r) / (4 * n)


@documented
class Hotelling(PearsonMethod):
    """Hotelling's (1953) refinement z − (3z + r)/(4n) of z = artanh r, treated as normal.

    This is the form that reproduces column H of the tables in Ruben (1965).

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.approx.fisher : The transformation that it refines.

    References
    ----------
    Hotelling, H. (1953). New light on the correlation coefficient and its transforms. Journal of
    the Royal Statistical Society B 15, 193–232.

    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import hotelling
    >>> print(f"{hotelling.cdf(0.8, 11, 0.5):.6f}")
    0.934743
    """

    name = "hotelling"
    summary = "a refinement of artanh r as normal (Hotelling 1953)"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        mean = _z_star(rho, n) + rho / (2 * (n - 1)) + 3 * rho / (8 * (n - 1) ** 2)
        return normal_tail((_z_star(x, n) - mean) * np.sqrt(n - 1), upper)


@documented
class Normal(PearsonMethod):
    """The approximation that treats r itself as normal, with its exact mean and variance.

    It is column N of the tables in Ruben (1965).

    See Also
    --------
    corrdist.pearson.cdf : The exact distribution function.
    corrdist.pearson.stats : The exact moments.

    References
    ----------
    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist.approx import normal
    >>> print(f"{normal.cdf(0.8, 11, 0.5):.6f}")
    0.897418
    """

    name = "normal"
    summary = "r itself as normal, with its exact mean and variance"

    def _tail(self, x: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        mean, variance, _, _ = pearson.stats(n, rho)
        return normal_tail((x - mean) / np.sqrt(variance), upper)

    def _quantile(self, q: Floats, n: Floats, rho: Floats, upper: bool) -> Floats:
        mean, variance, _, _ = pearson.stats(n, rho)
        x = mean + normal_deviate(q, upper) * np.sqrt(variance)
        reason = "the normal approximation puts this quantile outside [-1, 1]"
        return refuse(x, np.abs(x) > 1, reason, tail=q, n=n, rho=rho)
