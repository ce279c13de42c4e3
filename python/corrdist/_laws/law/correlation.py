"""What the laws of correlations share: n observations, k predictors, and perfection at ±1."""

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Columns, Floats, first_flagged
from ..._arrays.errors import DomainWarning, warn
from .base import Generator, Law, chi_square

# The engine refuses larger values.
MAX_N = 1e12
MAX_K = 1e9

# The engine's log densities are not much better than this.
LOGPDF_NOISE = 1e-15
_BELOW_ONE = float(np.nextafter(1, 0))


class CorrelationLaw(Law):
    """A law whose statistic estimates its effect, and which can be planned for and tabulated."""

    @abstractmethod
    def regression(self, design: Columns) -> tuple[Floats, Floats]:
        """The n, less any covariates, and the k of the regression with this law."""

    @abstractmethod
    def scale(self, design: Columns, effect: Floats) -> Floats:
        """The statistic's standard deviation to first order, up to a factor free of the effect."""

    @abstractmethod
    def line_slope(self, z: Floats) -> Floats:
        """The derivative of `from_line`."""

    def tabulate(self, verb: str, design: Columns, fixed: float, binades: int) -> Floats:
        """The engine's table of "ppf" at an effect, or of a limit at a probability."""
        from ..engine import direct

        numbers = [value.item() for value in self.engine_design(design)]
        return direct.tabulate(self.engine_name, verb, numbers, fixed, binades)

    def moments(self, design: Columns, effect: Floats, order: int, out: Columns) -> None:
        # The parameters are valid, so only the shape of a single point can be missing.
        if not self._fill_moments(design, effect, order, out):
            warn(
                "skewness and kurtosis are undefined where all the mass is at one point, got "
                f"{first_flagged({self.effect: effect}, self.is_perfect(effect))}; "
                "they are NaN there",
                DomainWarning,
            )

    def _fill_moments(self, design: Columns, effect: Floats, order: int, out: Columns) -> bool:
        """Say whether `out` is then free of NaN."""
        from ..engine import direct

        return direct.moments(self.engine_name, self.engine_design(design), effect, order, **out)

    def gap(self, value: ArrayLike) -> Floats:
        gap: Floats = 1 - np.abs(value)
        return gap

    def short_of_perfect(self, value: Floats) -> Floats:
        return np.clip(value, -_BELOW_ONE, _BELOW_ONE)

    def spread_per_gap(self, design: Columns) -> Floats:
        n, k = self.regression(design)
        return (n - k - 1) / n**1.5


def less_covariates(design: Columns, k: Floats | float) -> Floats:
    """The sample size that is left to k predictors."""
    if "n_covariates" not in design:
        return design["n"]
    # Rounding must not carry the smallest design out of the engine's domain.
    return np.maximum(design["n"] - design["n_covariates"], k + 2)


def ruben_numerator(rng: Generator, n: Floats, rho: Floats, q: Floats) -> Floats:
    """Draws of Z·√q + ρχ_{n-1}, with q = 1 - ρ².

    Ruben (1965) showed that r/√(1 - r²) is distributed as this over √q·χ_{n-2}, with all three
    variables independent. A draw so costs the same at any sample size.
    """
    return np.sqrt(q) * rng.standard_normal(n.size) + rho * np.sqrt(chi_square(rng, n - 1))
