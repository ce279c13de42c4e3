"""What the shared code needs to know about each law."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays.checks import Rule

# The engine refuses larger values.
MAX_N = 1e12
MAX_K = 1e9


@dataclass(frozen=True)
class Law:
    """The sampling distribution of one statistic.

    Stored pickles hold exactly these fields, so whatever else a law needs is a method.
    """

    name: str
    """The public module."""
    design: tuple[str, ...]
    """The parameters that describe the study: its size, then any number of predictors."""
    effect: str
    """The population value, which is the last parameter."""
    support: tuple[float, float]
    """The range of the statistic, and of the population value too."""
    design_rules: tuple[Rule, ...]
    """Their domain, with the rule for the size last."""

    def __reduce__(self) -> tuple[Any, ...]:
        return named, (self.name,)

    @property
    def parameters(self) -> tuple[str, ...]:
        return (*self.design, self.effect)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The domain of all the parameters."""
        return (*self.design_rules, self.in_support(self.effect))

    def in_support(self, name: str) -> Rule:
        """The rule for an argument that is an observed or a population value."""
        return Rule(name, *self.support)

    def kernel(self, verb: str) -> Callable[..., Any]:
        """The engine's ufunc for a verb such as "cdf" or "effect_from_sf"."""
        return _kernel(self.name, verb)

    @property
    def base(self) -> "Law":
        """The law, R2 or PEARSON, that the engine computes for this one."""
        return self

    def to_base(self, *values: Any) -> tuple[Any, ...]:
        """Turn a valid design into that of `base`. Whatever follows the design is passed on."""
        return values

    def from_base(self, *design: Any) -> tuple[Any, ...]:
        """Undo `to_base`."""
        return design


class _ComplexLaw(Law):
    """R² of complex variables with known means, each of which counts as two real ones."""

    @property
    def base(self) -> Law:
        return R2

    def to_base(self, *values: Any) -> tuple[Any, ...]:
        size, predictors, *rest = values
        return 2 * size + 1, 2 * predictors, *rest

    def from_base(self, *design: Any) -> tuple[Any, ...]:
        n, k = design
        return (n - 1) / 2, k / 2

    def kernel(self, verb: str) -> Callable[..., Any]:
        return functools.partial(self._through_base, verb)

    def _through_base(self, verb: str, *values: Any) -> Any:
        start = 2 if verb.startswith("effect") else 1
        design = dict(zip(self.design, values[start:], strict=False))
        n, *rest = self.to_base(*values[start:])
        for rule in self.design_rules:
            n = np.where(rule.broken(design), np.nan, n)
        return self.base.kernel(verb)(*values[:start], n, *rest)


@functools.cache
def _kernel(law: str, verb: str) -> Callable[..., Any]:
    from .engine import kernels

    kernel: Callable[..., Any] = getattr(kernels, f"{law}_{verb}")
    return kernel


def probability(name: str) -> Rule:
    """The rule for an argument that is a probability, 0 and 1 included."""
    return Rule(name, 0, 1)


def inner_probability(name: str) -> Rule:
    """The rule for a level or a power, which may be neither 0 nor 1."""
    return Rule(name, 0, 1, open_low=True, open_high=True)


R2 = Law(
    "r2", ("n", "k"), "rho2", (0.0, 1.0), (Rule("k", 1, MAX_K), Rule("n", 2, MAX_N, above="k"))
)
PEARSON = Law("pearson", ("n",), "rho", (-1.0, 1.0), (Rule("n", 3, MAX_N),))
COHERENCE: Law = _ComplexLaw(
    "coherence",
    ("n_segments", "n_inputs"),
    "gamma2",
    (0.0, 1.0),
    (Rule("n_inputs", 1, MAX_K / 10), Rule("n_segments", 0.5, MAX_N / 10, above="n_inputs")),
)

LAWS = {law.name: law for law in (R2, PEARSON, COHERENCE)}


def named(name: str) -> Law:
    """The law of a public module. Pickles name this function."""
    return LAWS[name]
