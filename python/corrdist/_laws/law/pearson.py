"""Pearson's r in a bivariate normal population."""

from collections.abc import Mapping

import numpy as np

from ..._arrays.checks import Columns, Floats, Rule
from ..hypergeometric import scaled_excess
from ..roots import Rows, find_root
from .base import Estimator, Generator, Words, chi_square
from .correlation import LOGPDF_NOISE, MAX_N, CorrelationLaw, less_covariates, ruben_numerator

# Past this n the closed form of the likeliest ρ is exact to rounding: it errs by about 1/n³.
_CLOSED_FORM = 1e5


class PearsonLaw(CorrelationLaw):
    name = module = engine_name = "pearson"
    design = ("n",)
    design_rules = (Rule("n", 3, MAX_N),)
    effect = "rho"
    support = effect_range = (-1.0, 1.0)
    symmetric = True
    words = Words(
        "r",
        "ρ",
        "r",
        "Pearson's r, for a bivariate normal population",
        example={"n": 20, "rho": 0.3},
    )

    def engine_design(self, design: Columns) -> tuple[Floats, ...]:
        return (less_covariates(design, 1),)

    def regression(self, design: Columns) -> tuple[Floats, Floats]:
        n = less_covariates(design, 1)
        return n, np.ones(n.shape)

    def draw(self, rng: Generator, design: Columns, effect: Floats) -> Floats:
        n, q = design["n"], (1 - effect) * (1 + effect)
        numerator = ruben_numerator(rng, n, effect, q)
        return numerator / np.sqrt(numerator**2 + q * chi_square(rng, n - 2))

    def rough_median(self, design: Columns, effect: Floats) -> Floats:
        return effect

    def scale(self, design: Columns, effect: Floats) -> Floats:
        return (1 - effect) * (1 + effect)

    def to_line(self, x: Floats) -> Floats:
        return np.arctanh(self.short_of_perfect(x))

    def from_line(self, z: Floats) -> Floats:
        return np.tanh(z)

    def line_slope(self, z: Floats) -> Floats:
        return np.cosh(z) ** -2

    @property
    def estimators(self) -> Mapping[str, Estimator]:
        return {
            "olkin-pratt": self._olkin_pratt,
            "median-unbiased": self._median_unbiased,
            "maximum-likelihood": self._maximum_likelihood,
        }

    def _olkin_pratt(self, x: Floats, design: Columns) -> Floats:
        """r · ₂F₁(½, ½; (n - 2)/2; 1 - r²), which at n = 3 is the sign of r."""
        (n,) = self.engine_design(design)
        result = np.sign(x)
        inner = (x != 0) & (n > 3)
        r, gamma = np.abs(x[inner]), n[inner] / 2 - 1
        excess = scaled_excess(0.5, gamma, (1 - r) * (1 + r), 2 * np.log(r), r)
        result[inner] *= np.minimum(r + excess, 1)
        return result

    def _maximum_likelihood(self, x: Floats, design: Columns) -> Floats:
        """Solve ρ/√(1 - ρ²) = r/√(1 - r²) · (n - 2)/(n - 1) · f(r; n + 1, ρ)/f(r; n, ρ).

        The derivative of the density f in ρ brings in that of a larger sample. Equivalently
        ρ(1 - ρr)/(1 - ρ²) = Kr, where K lies between 3/4 and 1 and is (n - 1)/(n - ½) times the
        ratio of ₂F₁(½, ½; n ± ½; (1 + ρr)/2).
        """
        (n,), r = self.engine_design(design), np.abs(x)
        factor = (n - 1) / (n - 0.5) * (1 - (1 + r**2) / (8 * n**2))
        solve = (n < _CLOSED_FORM) & (r < 1)
        sizes, observed, logpdf = n[solve], r[solve], self.engine_kernel("logpdf")

        def surplus(trial: Floats, rows: Rows) -> Floats:
            at, size = observed[rows], sizes[rows]
            rho = _from_factor(at, trial)
            ratio = np.exp(logpdf(at, size + 1, rho) - logpdf(at, size, rho))
            cosh = (1 - at + at * (1 - rho)) / np.sqrt((1 - rho) * (1 + rho) * (1 - at) * (1 + at))
            return np.asarray(trial - cosh * ratio * (size - 2) / (size - 1))

        factor[solve] = find_root(surplus, 1 - 1 / sizes, np.ones_like(sizes), noise=LOGPDF_NOISE)
        return np.where(r == 1, x, np.copysign(_from_factor(r, factor), x))


def _from_factor(r: Floats, factor: Floats) -> Floats:
    root = np.sqrt(1 - 4 * r**2 * factor * (1 - factor))
    return np.asarray(np.minimum(2 * r * factor / (1 + root), r))


PEARSON = PearsonLaw()
