"""What the shared code needs to know about each of the two laws."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._arrays.checks import Rule

# The engine refuses larger values.
MAX_N = 1e12
MAX_K = 1e9


@dataclass(frozen=True)
class Law:
    """The sampling distribution of one statistic. It holds no ufunc, so it pickles."""

    name: str
    """The public module, and the prefix of the engine's kernels."""
    design: tuple[str, ...]
    """The parameters that describe the study, in the order of the public signatures."""
    effect: str
    """The population value, which is the last parameter."""
    support: tuple[float, float]
    """The range of the statistic, and of the population value too."""
    design_rules: tuple[Rule, ...]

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
