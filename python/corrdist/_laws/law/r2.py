"""R² with random predictors, in a multivariate normal population."""

from collections.abc import Mapping

import numpy as np

from ..._arrays.checks import Columns, Floats, Rule, refuse
from ..hypergeometric import scaled_excess
from ..roots import Rows, find_root
from .base import Estimator, Generator, Words, chi_square
from .correlation import (
    LOGPDF_NOISE,
    MAX_K,
    MAX_N,
    CorrelationLaw,
    less_covariates,
    ruben_numerator,
)

# Past this size the closed form of the likeliest ρ² is exact to rounding: it errs by about the
# inverse square of the size.
CLOSED_FORM = 1e7


class R2Law(CorrelationLaw):
    name = module = engine_name = "r2"
    design: tuple[str, ...] = ("n", "k")
    design_rules = (Rule("k", 1, MAX_K), Rule("n", 2, MAX_N, above="k"))
    effect = "rho2"
    support = effect_range = (0.0, 1.0)
    words = Words(
        "R²",
        "ρ²",
        "R^2",
        "R-squared, with k predictors that are random and normal, or fixed",
        example={"n": 20, "k": 3, "rho2": 0.3},
        model="random predictors",
    )

    def regression(self, design: Columns) -> tuple[Floats, Floats]:
        return less_covariates(design, design["k"]), design["k"]

    def engine_design(self, design: Columns) -> tuple[Floats, ...]:
        return self.regression(design)

    def draw(self, rng: Generator, design: Columns, effect: Floats) -> Floats:
        # Beside r², the other predictors move k - 1 degrees of freedom to the explained part.
        (n, k), q = self.regression(design), 1 - effect
        explained = ruben_numerator(rng, n, np.sqrt(effect), q) ** 2 + q * chi_square(rng, k - 1)
        return explained / (explained + q * chi_square(rng, n - k - 1))

    def rough_median(self, design: Columns, effect: Floats) -> Floats:
        n, k = self.regression(design)
        return effect + (1 - effect) * (k - 0.5) / (n - 2)

    def scale(self, design: Columns, effect: Floats) -> Floats:
        n, k = self.regression(design)
        return (1 - effect) * np.sqrt(2 * effect + k / (n - k - 1))

    def to_line(self, x: Floats) -> Floats:
        return np.arctanh(self.short_of_perfect(np.sqrt(x)))

    def from_line(self, z: Floats) -> Floats:
        return np.tanh(z) ** 2

    def line_slope(self, z: Floats) -> Floats:
        return np.asarray(2 * np.tanh(z) * np.cosh(z) ** -2)

    @property
    def estimators(self) -> Mapping[str, Estimator]:
        return {
            "olkin-pratt": self._olkin_pratt,
            "median-unbiased": self._median_unbiased,
            "maximum-likelihood": self._maximum_likelihood,
            "adjusted": self._adjusted,
        }

    def _adjusted(self, x: Floats, design: Columns) -> Floats:
        n, k = self.regression(design)
        return x - (1 - x) * k / (n - k - 1)

    def _olkin_pratt(self, x: Floats, design: Columns) -> Floats:
        """1 - (n - 3)/(n - k - 1) · (1 - x) · ₂F₁(1, 1; (n - k + 1)/2; 1 - x), without the 1s."""
        n, k = self.regression(design)
        least = "n_covariates + 3" if "n_covariates" in design else "3"
        refuse(n == 3, f"an unbiased estimate of rho2 exists only for n > {least}", design)
        residual_df = n - k - 1
        # Gauss's sum gives the value at x = 0.
        excess = np.where(residual_df > 2, 2 / (residual_df - 2), np.inf)
        inner = x > 0
        gamma, seen = residual_df[inner] / 2 + 1, x[inner]
        excess[inner] = scaled_excess(1, gamma, 1 - seen, np.log(seen), np.ones_like(seen))
        return x - (1 - x) * (k - 2 + (n - 3) * excess) / residual_df

    def _maximum_likelihood(self, x: Floats, design: Columns) -> Floats:
        """Solve f(x; n + 2, k + 2, ρ²) = f(x; n, k, ρ²), or give 0 where x <= k/(n - 1).

        The derivative of the density f in ρ² is a multiple of that difference. With a = k/2,
        c = (n - 1)/2 and u = cρ²/(1 - ρ²), the hypergeometric differential equation turns it into
        u (1 - x) = cx - a + δ for some δ in (0, 1); δ = 0 is the adjusted R². For large u + a,
        δ has a closed form.
        """
        n, k = self.regression(design)
        a, b, c = k / 2, (n - k - 1) / 2, (n - 1) / 2
        excess = c * x - a

        def from_delta(delta: Floats | float) -> Floats:
            return np.clip((excess + delta) / (b + delta), 0, x)

        delta = excess * (1 - x) * b / (a * c * (1 - x) + excess * (b + c))
        result = np.where(excess <= 0, 0.0, np.where(x == 1, 1.0, from_delta(delta)))

        solve = (excess > 0) & (x < 1) & (excess / (1 - x) + a < CLOSED_FORM)
        # Staying inside the engine's domain moves the result by two parts in 1e12.
        observed, n, k = x[solve], np.minimum(n, MAX_N - 2)[solve], k[solve]
        logpdf = self.engine_kernel("logpdf")

        def descent(rho2: Floats, rows: Rows) -> Floats:
            at, size, predictors = observed[rows], n[rows], k[rows]
            return logpdf(at, size, predictors, rho2) - logpdf(at, size + 2, predictors + 2, rho2)

        result[solve] = find_root(
            descent, from_delta(0)[solve], from_delta(1)[solve], noise=LOGPDF_NOISE
        )
        return result


R2 = R2Law()
