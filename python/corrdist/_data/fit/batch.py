"""A batch of analyses: which variables take part in each element, and which are shared."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._arrays.checks import Flags, require_flag
from ..._arrays.containers.labels import Positions
from ..._arrays.reading.observations import Observations
from ..._arrays.reading.sources import Variables


class Columns(NamedTuple):
    """The columns that one argument gives to some elements."""

    data: Observations
    variables: Positions
    """Their numbers, of shape (elements, columns)."""

    @property
    def selection(self) -> Variables:
        """All the numbers: a slice if they are consecutive, since that is read without a gather."""
        numbers = self.variables.ravel()
        first, count = int(numbers[0]), numbers.size
        if count == 1 or (numbers[-1] == first + count - 1 and (np.diff(numbers) == 1).all()):
            return slice(first, first + count)
        return numbers


class Argument(NamedTuple):
    data: Observations
    numbers: Positions
    """Which group of `width` neighbouring variables each element takes. It broadcasts."""
    width: int = 1


class Options(NamedTuple):
    """What an analysis allows for."""

    robust: bool
    autocorrelated: bool
    check_normality: bool = False
    """Whether to run the jackknife even if not robust, to see if the analysis should be."""

    @property
    def jackknife(self) -> bool:
        return self.robust or self.check_normality

    @classmethod
    def checked(cls, *, robust: bool, autocorrelated: bool) -> "Options":
        return cls(require_flag("robust", robust), require_flag("autocorrelated", autocorrelated))


@dataclass(kw_only=True)
class Batch:
    """Regressions of y on x, given any covariates. An element is known by its flat place."""

    x: Argument
    y: Argument
    covariates: Argument | None
    shape: tuple[int, ...]
    signed: bool
    """Whether x is one variable, and the statistic is r instead of R²."""
    options: Options
    symmetric: bool = False
    """Whether it is a square of which only the upper triangle and the diagonal are wanted."""

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def length(self) -> int:
        return self.y.data.length

    @property
    def jackknife(self) -> bool:
        return self.options.jackknife

    @property
    def covariate_width(self) -> int:
        """The number of covariates that were given, redundant ones included."""
        return self.covariates.width if self.covariates else 0

    @property
    def width(self) -> int:
        return self.covariate_width + self.x.width + 1

    def columns(self, places: Positions, *arguments: Argument | None) -> list[Columns]:
        """What each of those arguments that was given has for the elements at `places`."""
        found = []
        for argument in filter(None, arguments):
            if argument.numbers.ndim:
                groups = np.broadcast_to(argument.numbers, self.shape).flat[places].astype(np.intp)
            else:
                groups = np.full(places.size, argument.numbers, np.intp)
            variables = groups[:, None] * argument.width + np.arange(argument.width)
            found.append(Columns(argument.data, variables))
        return found

    def axes_of(self, argument: Argument | None) -> Flags:
        """Flag the axes along which it varies."""
        own = argument.numbers.shape if argument else ()
        return np.not_equal((1,) * (len(self.shape) - len(own)) + own, 1)

    def count_along(self, axes: Flags) -> int:
        return math.prod(np.array(self.shape)[axes].tolist())

    def offsets_along(self, axes: Flags, some: slice) -> Positions:
        """The flat places of some elements of the array that the flagged axes span."""
        index = np.unravel_index(np.arange(some.start, some.stop), np.where(axes, self.shape, 1))
        return np.asarray(np.ravel_multi_index(index, self.shape))
