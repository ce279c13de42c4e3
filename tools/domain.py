"""Random arguments from the whole domain, weighted towards its edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Sampler:
    """Draws `size` values at a time for the law "r2" or "pearson"."""

    def __init__(self, law: str, size: int, seed: int) -> None:
        self.law, self.size, self.rng = law, size, np.random.default_rng(seed)

    def design(self) -> tuple[Floats, ...]:
        """n and k, or n alone."""
        k = self._one_of(1, 2, self._log_uniform(1, 30), self._log_uniform(1, 1e9))
        if self.law == "pearson":
            k[:] = 1
        spare = (self._log_uniform(*span) for span in ((1e-3, 10), (1, 1e3), (1, 1e12)))
        n = np.minimum(k + 2 + self._one_of(0, 1, *spare), 1e12)
        return (n, k) if self.law == "r2" else (n,)

    def value(self) -> Floats:
        """Values strictly inside the support."""
        size = self._one_of(
            self.rng.uniform(size=self.size),
            *(self._log_uniform(least, 1) for least in (1e-5, 1e-16, 1e-323)),
            *(1 - self._log_uniform(least, 1) for least in (1e-5, 1.2e-16)),
        )
        return size if self.law == "r2" else size * self._one_of(-1, 1)

    def effect(self, n: Floats) -> Floats:
        """Population values, with 0 and those that a sample of n can only just detect."""
        weak = np.minimum(self._log_uniform(0.01, 1e3) / n, 0.5)
        return self._one_of(0, weak, self.value(), self.value(), self.value())

    def tail(self) -> Floats:
        """Probabilities of at most 1/2."""
        central = self.rng.uniform(0, 0.5, self.size)
        return self._one_of(0.5, central, *(self._log_uniform(p, 0.5) for p in (1e-10, 1e-300)))

    def arguments(self, verb: str) -> tuple[Floats, ...]:
        """All the arguments of one of the engine's ufuncs."""
        design = self.design()
        if verb.startswith("effect"):
            return (self.tail(), self.value(), *design)
        first = self.tail() if verb in ("ppf", "isf") else self.value()
        return (first, *design, self.effect(design[0]))

    def _log_uniform(self, low: float, high: float) -> Floats:
        return np.exp(self.rng.uniform(np.log(low), np.log(high), self.size))

    def _one_of(self, *choices: Any) -> Floats:
        chosen = self.rng.integers(len(choices), size=self.size)
        return np.asarray(np.choose(chosen, choices), dtype=np.float64)


class NcfSampler(Sampler):
    """The same for the noncentral F."""

    def design(self) -> tuple[Floats, ...]:
        """dfn and dfd."""
        return tuple(
            self._one_of(1, 2, *(self._log_uniform(1, most) for most in (30, 1e3, limit)))
            for limit in (1e9, 1e12)
        )

    def value(self) -> Floats:
        near_one = 1 + self._one_of(-1, 1) * self._log_uniform(1e-7, 0.5)
        spans = (0.1, 100), (1e-5, 1e14), (1, 1e100), (1e-323, 1.7e308)
        return self._one_of(near_one, *(self._log_uniform(*span) for span in spans))

    def effect(self, n: Floats) -> Floats:
        """Noncentralities, some of which go with the square root of dfn, which is n here."""
        weak = self._log_uniform(1e-3, 100) * np.sqrt(n)
        spans = (1e-5, 1e3), (1, 1e12), (1e-323, 1e100)
        return self._one_of(0, weak, *(self._log_uniform(*span) for span in spans))


def sampler_for(law: str, size: int, seed: int) -> Sampler:
    return (NcfSampler if law == "ncf" else Sampler)(law, size, seed)
