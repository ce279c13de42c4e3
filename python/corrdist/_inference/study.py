"""The engine, seen from a batch of studies."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._arrays.checks import Floats
from .._laws.law import Law


@dataclass(frozen=True)
class Study:
    """A law with the design of each element.

    `n` and `k` are what the engine takes: the sample size less the covariates, and the number of
    predictors, which is 1 for r. `size` and `design` are what the user calls them.
    """

    law: Law
    n: Floats
    k: Floats
    n_covariates: Floats | None = None

    @classmethod
    def of(cls, law: Law, size: Floats, predictors: Floats, n_covariates: Floats | None) -> "Study":
        """The study of a valid design in the user's terms."""
        if n_covariates is not None:
            # Rounding must not carry the smallest design out of the engine's domain.
            size = np.maximum(size - n_covariates, predictors + 2)
        n, k = law.to_base(size, predictors)
        return cls(law, n, k, n_covariates)

    def __getitem__(self, index: Any) -> "Study":
        covariates = None if self.n_covariates is None else self.n_covariates[index]
        return Study(self.law, self.n[index], self.k[index], covariates)

    def with_n(self, n: Floats) -> "Study":
        return replace(self, n=n)

    def with_size(self, size: Floats) -> "Study":
        return Study.of(self.law, size, self.law.from_base(self.n, self.k)[1], self.n_covariates)

    @property
    def size(self) -> Floats:
        """The total sample size, or the number of segments."""
        size: Floats = self.law.from_base(self.n, self.k)[0]
        return size if self.n_covariates is None else size + self.n_covariates

    @property
    def design(self) -> dict[str, Floats]:
        """The user's arguments by name, for messages."""
        values = self.size, self.law.from_base(self.n, self.k)[1]
        design = dict(zip(self.law.design, values, strict=False))
        if self.n_covariates is not None:
            design["n_covariates"] = self.n_covariates
        return design

    def tail(self, upper: bool, x: Floats, effect: Floats) -> Floats:
        """P(X > x) if `upper`, else P(X <= x)."""
        return self._call("sf" if upper else "cdf", x, *self._sizes, effect)

    def log_tail(self, upper: bool, x: Floats, effect: Floats) -> Floats:
        return self._call("logsf" if upper else "logcdf", x, *self._sizes, effect)

    def quantile(self, upper: bool, p: Floats, effect: Floats) -> Floats:
        """The x at which `tail` is p."""
        return self._call("isf" if upper else "ppf", p, *self._sizes, effect)

    def effect(self, upper: bool, p: Floats, x: Floats) -> Floats:
        """The population value at which `tail` is p, or 0 if no positive ρ² solves it."""
        verb = "effect_from_sf" if upper else "effect_from_cdf"
        return self._call(verb, p, x, *self._sizes)

    def logpdf(self, x: Floats, effect: Floats) -> Floats:
        return self._call("logpdf", x, *self._sizes, effect)

    @property
    def _sizes(self) -> tuple[Floats, ...]:
        return (self.n, self.k)[: len(self.law.design)]

    def _call(self, verb: str, *values: Floats) -> Floats:
        return np.asarray(self.law.base.kernel(verb)(*values))
