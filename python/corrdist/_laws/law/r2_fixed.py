"""R² with fixed predictors and normal errors.

Its F statistic is noncentral, with λ = n·ρ²/(1 - ρ²). That n is the total, covariates included.
"""

from collections.abc import Mapping

import numpy as np

from ..._arrays.checks import Columns, Floats
from ..poisson import poisson_rule
from ..roots import Rows, find_root
from .base import Estimator, Generator, chi_square
from .correlation import LOGPDF_NOISE
from .ncf import NCF
from .r2 import CLOSED_FORM, R2Law


class FixedR2Law(R2Law):
    name = engine_name = "r2_fixed"
    predictors = "fixed"
    words = R2Law.words._replace(model="fixed predictors")
    # The mean of any estimate is an entire function of λ, and ρ² has a pole at λ = -n.
    lacking_estimators = {
        "olkin-pratt": "no unbiased estimate of rho2 exists with fixed predictors"
    }

    def engine_effect(self, design: Columns, effect: Floats) -> Floats:
        """The ρ² that gives the same λ at the engine's n, which leaves out the covariates."""
        if "n_covariates" not in design:
            return effect
        return self._scale_odds(effect, design["n"] / self.regression(design)[0])

    def from_engine_effect(self, design: Columns, effect: Floats) -> Floats:
        if "n_covariates" not in design:
            return effect
        return self._scale_odds(effect, self.regression(design)[0] / design["n"])

    def _scale_odds(self, rho2: Floats, factor: Floats) -> Floats:
        scaled = self.short_of_perfect(_share(factor * rho2, 1 - rho2))
        return np.where((rho2 == 1) | (factor == 1), rho2, scaled)

    def draw(self, rng: Generator, design: Columns, effect: Floats) -> Floats:
        (n, k), q = self.regression(design), 1 - effect
        shifted = np.sqrt(q) * rng.standard_normal(q.size) + np.sqrt(design["n"] * effect)
        explained = shifted**2 + q * chi_square(rng, k - 1)
        return _share(explained, q * chi_square(rng, n - k - 1))

    def rough_median(self, design: Columns, effect: Floats) -> Floats:
        return super().rough_median(design, self.engine_effect(design, effect))

    def scale(self, design: Columns, effect: Floats) -> Floats:
        n, k = self.regression(design)
        return (1 - effect) * np.sqrt(effect * (2 - effect) + k / (n - k - 1))

    def spread_per_gap(self, design: Columns) -> Floats:
        return super().spread_per_gap(design) * self.regression(design)[0] / design["n"]

    def _fill_moments(self, design: Columns, effect: Floats, order: int, out: Columns) -> bool:
        """Given a Poisson count j of mean λ/2, R² is a beta variable with shapes a + j and b."""
        n, k = self.regression(design)
        perfect = effect == 1
        half_nc = np.where(perfect, 0, design["n"] / 2 * effect / (1 - effect))
        j, excess, weights = poisson_rule(half_nc)
        a, b = k[:, None] / 2, (n - k - 1)[:, None] / 2
        size = a + b + j
        p, q = (a + j) / size, b / size

        def average(values: Floats) -> Floats:
            return np.asarray((weights * values).sum(axis=1))

        # The beta's own central moments, and its mean less the mixture's, without cancellation.
        m2 = p * q / (size + 1)
        m3 = 2 * m2 * (q - p) / (size + 2)
        m4 = 3 * m2 * (2 + p * q * (size - 6)) / ((size + 2) * (size + 3))
        shift = q * excess / (a + b + half_nc[:, None])
        shift -= average(shift)[:, None]
        square = shift * shift
        var = average(m2 + square)
        power = np.ones(j.shape)
        for i in range(order):
            power *= (a + j + i) / (size + i)
        found = {
            "raw": (np.minimum(average(power), 1) if order else 1.0, 1),
            "mean": (np.minimum(average(p), 1), 1),
            "var": (var, 0),
            "skewness": (average(m3 + shift * (3 * m2 + square)) / var**1.5, np.nan),
            "kurtosis": (
                average(m4 + 4 * m3 * shift + square * (6 * m2 + square)) / var**2 - 3,
                np.nan,
            ),
        }
        for name, result in out.items():
            regular, at_one = found[name]
            result[:] = np.where(perfect, at_one, regular)
        return not any(np.isnan(result).any() for result in out.values())

    @property
    def estimators(self) -> Mapping[str, Estimator]:
        inherited = super().estimators
        return {name: f for name, f in inherited.items() if name not in self.lacking_estimators}

    def _maximum_likelihood(self, x: Floats, design: Columns) -> Floats:
        """Find the λ at which two more predictors would leave the density at x as it is.

        With a = k/2 and c = (n - 1)/2, Kummer's equation turns that into λ (1 - x)/2 = cx - a + δ
        for some δ in (0, 1), if cx > a. For large λ/2 + a, δ has a closed form.
        """
        n, k = self.regression(design)
        excess = np.maximum((n - 1) * x - k, 0) / 2
        delta = excess * (1 - x) / (excess * (2 - x) + k / 2 * (1 - x))
        solve = np.flatnonzero((excess > 0) & (x < 1) & (excess / (1 - x) + k / 2 < CLOSED_FORM))
        logpdf = NCF.kernel("logpdf")

        def descent(nc: Floats, rows: Rows) -> Floats:
            at = solve[rows]
            dfn, dfd = k[at], n[at] - k[at] - 1
            ratio = dfd * x[at] / (1 - x[at])
            here, more = (logpdf(ratio / df, df, dfd, nc) for df in (dfn, dfn + 2))
            return here - more + np.log1p(2 / dfn)

        nc, least, most = (2 * (excess + d) / (1 - x) for d in (delta, 0, 1))
        nc[solve] = find_root(descent, least[solve], most[solve], noise=LOGPDF_NOISE)
        return np.where(x == 1, 1.0, _share(nc, design["n"]))


def _share(part: Floats, rest: Floats) -> Floats:
    """part/(part + rest), rounded only once near 1."""
    return np.where(part > rest, 1 - rest / (part + rest), part / (part + rest))


FIXED_R2 = FixedR2Law()
