"""What a law must supply, with the answers that suit an unbounded statistic."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Columns, Flags, Floats, Rule

Generator: TypeAlias = "np.random.Generator | np.random.RandomState"
Predictors = Literal["random", "fixed"]
Kernel = Callable[..., Floats]
Estimator = Callable[[Floats, Columns], Floats]


class Words(NamedTuple):
    """What summaries, plots and the command line call a law and its parts."""

    statistic: str
    effect: str
    ascii: str
    """The statistic in a message."""
    summary: str
    """The statistic and its model, in one line of ASCII."""
    example: Mapping[str, float]
    """Usual values of the parameters that a caller must give."""
    size: str = "sample size n"
    """The size of the study, on an axis."""
    parameters: Mapping[str, str] = {}
    """Those parameters of the design that a caption does not show by name."""
    model: str = ""
    """The assumption that tells this law from another of the same statistic."""


class Law(ABC):
    """The sampling distribution of one statistic.

    A *design* maps the names in `design`, and perhaps "n_covariates", to valid arrays that
    broadcast. The compiled engine takes it as the tuple that `engine_design` makes.
    """

    name: str
    """Its key in `LAWS` and in pickles."""
    module: str
    """The public module that offers it."""
    predictors: Predictors = "random"
    """The value of the keyword that chooses it among the laws of that module."""
    design: tuple[str, ...]
    """The parameters that describe the study."""
    design_rules: tuple[Rule, ...]
    """Their domain. The last is for the one that grows with the sample."""
    defaults: Mapping[str, float] = {}
    """Those that a caller may leave out."""
    effect: str
    """The population value, which is the last parameter."""
    support: tuple[float, float]
    """The range of the statistic."""
    effect_range: tuple[float, float]
    symmetric: bool = False
    """Whether changing the sign of the effect changes that of the statistic, and nothing else."""
    lacking_estimators: Mapping[str, str] = {}
    """Why a method that the law's module offers is not among its `estimators`."""
    words: Words
    engine_name: str
    """The prefix of its ufuncs."""

    def __init__(self) -> None:
        self.parameters = (*self.design, self.effect)
        self.rules = (*self.design_rules, self.in_effect_range(self.effect))
        self.size_rule = self.design_rules[-1]
        # From arguments by name to a kernel's order.
        self.in_order = operator.itemgetter(*self.parameters)
        self._ufuncs: dict[str, Kernel] = {}

    def __reduce__(self) -> tuple[Callable[[str], "Law"], tuple[str]]:
        from . import named

        return named, (self.name,)

    def __repr__(self) -> str:
        return f"<the law {self.name}>"

    @property
    def is_default(self) -> bool:
        """Whether it is the law that its module uses unless told otherwise."""
        return self.name == self.module

    def in_support(self, name: str) -> Rule:
        """The rule for an argument that is a value of the statistic."""
        return Rule(name, *self.support)

    def in_effect_range(self, name: str) -> Rule:
        """The rule for an argument that is a population value."""
        return Rule(name, *self.effect_range)

    def kernel(self, verb: str) -> Kernel:
        """The elementwise function for a verb. It answers bad input with NaN.

        It takes x or q and then `parameters`. For "effect_from_cdf" and "effect_from_sf" it takes
        the probability, x and then `design`.
        """
        return self.engine_kernel(verb)

    def engine_kernel(self, verb: str) -> Kernel:
        """`kernel`, with an `engine_design` in the place of the design."""
        try:
            return self._ufuncs[verb]
        except KeyError:
            from ..engine import kernels

            return self._ufuncs.setdefault(verb, getattr(kernels, f"{self.engine_name}_{verb}"))

    def engine_design(self, design: Columns) -> tuple[Floats, ...]:
        return tuple(design[name] for name in self.design)

    def engine_effect(self, design: Columns, effect: Floats) -> Floats:
        """The effect that goes with the `engine_design`."""
        return effect

    def from_engine_effect(self, design: Columns, effect: Floats) -> Floats:
        """Undo `engine_effect`."""
        return effect

    @abstractmethod
    def moments(self, design: Columns, effect: Floats, order: int, out: Columns) -> None:
        """Fill those of "mean", "var", "skewness", "kurtosis" and "raw" that `out` names.

        "raw" is the moment about zero of that `order`. A NaN comes with a DomainWarning.
        """

    @abstractmethod
    def draw(self, rng: Generator, design: Columns, effect: Floats) -> Floats:
        """One random value for each element."""

    @abstractmethod
    def rough_median(self, design: Columns, effect: Floats) -> Floats:
        """A cheap guess that tells which tail of a value is the smaller."""

    @abstractmethod
    def to_line(self, x: Floats) -> Floats:
        """The statistic on a scale on which its law is roughly normal."""

    @abstractmethod
    def from_line(self, z: Floats) -> Floats:
        """Undo `to_line`."""

    @property
    def estimators(self) -> Mapping[str, Estimator]:
        """The point estimates of the effect, by method. Each takes x and a design."""
        return {"median-unbiased": self._median_unbiased}

    def _median_unbiased(self, x: Floats, design: Columns) -> Floats:
        effect = self.engine_kernel("effect_from_cdf")(0.5, x, *self.engine_design(design))
        return self.from_engine_effect(design, effect)

    # At a perfect effect all the mass is on one point, and near that point doubles are coarse.
    # For an unbounded statistic it is infinity.

    def gap(self, value: ArrayLike) -> Floats:
        """How far an observed or a population value is from perfect, from 0 to 1."""
        return np.asarray(1 / (1 + np.abs(value)))

    def is_perfect(self, value: ArrayLike) -> Flags:
        return np.equal(self.gap(value), 0)

    def short_of_perfect(self, value: Floats) -> Floats:
        """The nearest double that is not perfect."""
        return np.minimum(value, np.finfo(float).max)

    def spread_per_gap(self, design: Columns) -> Floats | float:
        """At most the statistic's standard deviation over the `gap`, as that nears 0."""
        return 1.0


def probability(name: str) -> Rule:
    """The rule for an argument that is a probability, 0 and 1 included."""
    return Rule(name, 0, 1)


def inner_probability(name: str) -> Rule:
    """The rule for a level or a power, which may be neither 0 nor 1."""
    return Rule(name, 0, 1, open_low=True, open_high=True)


def chi_square(rng: Generator, df: Floats) -> Floats:
    """Draws that, unlike the generator's own chisquare, allow no degrees of freedom."""
    return 2 * rng.standard_gamma(df / 2)
