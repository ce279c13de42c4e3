"""The engine, seen from a batch of studies."""

from typing import TYPE_CHECKING, Generic, Self, TypeVar

import numpy as np

from .._arrays.checks import Columns, Flags, Floats
from .._laws.law import CorrelationLaw, Law
from .._laws.roots import Rows

Index = Rows | Flags | slice | tuple[slice, None]

if TYPE_CHECKING:
    import typing_extensions

    Law_co = typing_extensions.TypeVar("Law_co", bound=Law, covariant=True, default=Law)
else:
    Law_co = TypeVar("Law_co", bound=Law, covariant=True)


class Study(Generic[Law_co]):
    """A law with a valid design for each element, under the user's names."""

    __slots__ = ("_engine_design", "design", "law")

    def __init__(self, law: Law_co, design: Columns) -> None:
        self.law, self.design = law, design
        self._engine_design = law.engine_design(design)

    def __getitem__(self, index: Index) -> Self:
        return type(self)(self.law, {name: value[index] for name, value in self.design.items()})

    def with_size(self, size: Floats) -> Self:
        return type(self)(self.law, {**self.design, self.law.size_rule.name: size})

    @property
    def size(self) -> Floats:
        """The total sample size, or the number of segments."""
        return self.design[self.law.size_rule.name]

    @property
    def n(self: "Study[CorrelationLaw]") -> Floats:
        """The sample size of the regression with this law, less the covariates."""
        return self.law.regression(self.design)[0]

    @property
    def k(self: "Study[CorrelationLaw]") -> Floats:
        """The number of its predictors, which is 1 for r."""
        return self.law.regression(self.design)[1]

    def tail(self, upper: bool, x: Floats, effect: Floats) -> Floats:
        """P(X > x) if `upper`, else P(X <= x)."""
        return self._call("sf" if upper else "cdf", x, effect)

    def log_tail(self, upper: bool, x: Floats, effect: Floats) -> Floats:
        return self._call("logsf" if upper else "logcdf", x, effect)

    def quantile(self, upper: bool, p: Floats, effect: Floats) -> Floats:
        """The x at which `tail` is p."""
        return self._call("isf" if upper else "ppf", p, effect)

    def effect(self, upper: bool, p: Floats, x: Floats) -> Floats:
        """The population value at which `tail` is p, or the least one if that is already past p."""
        verb = "effect_from_sf" if upper else "effect_from_cdf"
        effect = self.law.engine_kernel(verb)(p, x, *self._engine_design)
        return self.law.from_engine_effect(self.design, np.asarray(effect))

    def logpdf(self, x: Floats, effect: Floats) -> Floats:
        return self._call("logpdf", x, effect)

    def _call(self, verb: str, at: Floats, effect: Floats) -> Floats:
        effect = self.law.engine_effect(self.design, effect)
        return np.asarray(self.law.engine_kernel(verb)(at, *self._engine_design, effect))
