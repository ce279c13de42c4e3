"""Other ways to a quantile of R²: AS 261, and the recipe that SciPy users write."""

import numpy as np
from corrdist import legacy
from scipy import optimize, special, stats
from workloads import Floats


def as261(q: Floats, n: Floats, k: Floats, rho2: Floats) -> Floats:
    """With the published constants; NaN where it reports a fault."""
    value, ifault = legacy.sqmcq(q, k + 1, n, rho2)
    return np.where(ifault == 0, value, np.nan)


def scipy_recipe(q: Floats, n: Floats, k: Floats, rho2: Floats) -> Floats:
    """brentq round the negative binomial mixture of beta laws."""
    return np.array([_one_quantile(*case) for case in zip(q, n, k, rho2, strict=True)])


def _one_quantile(q: float, n: float, k: float, rho2: float) -> float:
    mixing = ((n - 1) / 2, 1 - rho2)
    terms = np.arange(stats.nbinom.ppf(1e-16, *mixing), stats.nbinom.isf(1e-16, *mixing) + 1)
    weights = stats.nbinom.pmf(terms, *mixing)

    def excess(x: float) -> float:
        return float(weights @ special.betainc(k / 2 + terms, (n - k - 1) / 2, x)) - q

    return float(optimize.brentq(excess, 0, 1, xtol=1e-15))
