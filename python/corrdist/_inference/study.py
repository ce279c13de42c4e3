"""The engine, seen from a batch of studies."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._arrays.checks import Floats
from .._laws.law import Law


@dataclass(frozen=True)
class Study:
    """A law with the sample size and the number of predictors (1 for r) of each element."""

    law: Law
    n: Floats
    k: Floats

    def __getitem__(self, index: Any) -> "Study":
        return Study(self.law, self.n[index], self.k[index])

    def with_n(self, n: Floats) -> "Study":
        return replace(self, n=n)

    @property
    def design(self) -> dict[str, Floats]:
        """The law's own parameters by name, for kernels and for messages."""
        return {name: getattr(self, name) for name in self.law.design}

    def tail(self, upper: bool, x: Floats, effect: Floats) -> Floats:
        """P(X > x) if `upper`, else P(X <= x)."""
        return self._call("sf" if upper else "cdf", x, *self.design.values(), effect)

    def quantile(self, upper: bool, p: Floats, effect: Floats) -> Floats:
        """The x at which `tail` is p."""
        return self._call("isf" if upper else "ppf", p, *self.design.values(), effect)

    def effect(self, upper: bool, p: Floats, x: Floats) -> Floats:
        """The population value at which `tail` is p, or 0 if no positive ρ² solves it."""
        verb = "effect_from_sf" if upper else "effect_from_cdf"
        return self._call(verb, p, x, *self.design.values())

    def logpdf(self, x: Floats, effect: Floats) -> Floats:
        return self._call("logpdf", x, *self.design.values(), effect)

    def _call(self, verb: str, *values: Floats) -> Floats:
        return np.asarray(self.law.kernel(verb)(*values))
