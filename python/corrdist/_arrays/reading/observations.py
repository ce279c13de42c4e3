"""Raw data from any container: its variables, its missing values and its labels."""

import math
import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ..checks import require_choice, whole_number
from ..containers import dimensions, frames, kinds, labels
from ..containers.labels import Labels
from ..containers.values import is_bare_pandas, is_plain_array, require_real_type, stored_array
from . import sources
from .sources import Block, Order, Variables

__all__ = ["Block", "NanPolicy", "Observations", "observe", "require_same_cases"]

NanPolicy = Literal["propagate", "omit", "raise"]


@dataclass(frozen=True)
class Observations:
    """Variables observed on the same cases. They are numbered in C order over `shape`."""

    name: str
    length: int
    shape: tuple[int, ...]
    cases: Labels
    variables: tuple[Labels, ...]
    """The labels of each axis of `shape`."""
    library: str | None
    """That of the series or frame which held them."""
    title: Any
    """The name of a lone variable, if it has one."""
    named: Any
    """The DataArray that held them, with the cases last."""
    nan_policy: str
    source: Callable[[Variables, slice, Order], Block]

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    def column_names(self, places: Sequence[int]) -> tuple[Hashable, ...]:
        """The names, or else the positions, of those columns of a design."""
        if not self.shape:
            return tuple(0 if self.title is None else self.title for _ in places)
        own = self.variables[-1]
        return tuple(places if own is None or not len(places) else labels.at(own, places))

    def read(self, variables: Variables, rows: slice, order: Order = "C") -> Block:
        """Copy out a block, in that order of memory. Slices must give both of their ends."""
        values, absent, eps = self.source(variables, rows, order)
        if absent is not None:
            values[absent] = 0
        if not np.isfinite(values).all():
            if (infinite := np.isinf(values)).any():
                raise ValueError(f"{self.name} must be finite, got {values[infinite][0]}")
            if self.nan_policy == "raise":
                raise ValueError(
                    f"{self.name} has missing values (NaN); nan_policy='omit' leaves them out"
                )
            if self.nan_policy == "omit":
                missing = np.isnan(values)
                values[missing] = 0
                absent = missing if absent is None else absent | missing
        return Block(values, absent if absent is not None and absent.any() else None, eps)

    def whole(self) -> Block:
        """All of it, with the values and the flags in the shape (*shape, length)."""
        shape = (*self.shape, self.length)
        if not self.count:
            return Block(np.empty(shape), None, np.empty(self.shape))
        values, absent, eps = self.read(slice(0, self.count), slice(0, self.length))
        absent = None if absent is None else absent.reshape(shape)
        return Block(values.reshape(shape), absent, eps.reshape(self.shape))


def observe(name: str, data: Any, axis: int = 0, nan_policy: str = "propagate") -> Observations:
    """Open the user's data, whose cases run along `axis`. A vector is one variable in any case.

    None, NA and nulls count as NaN. No values are converted until they are read.
    """
    require_choice("nan_policy", nan_policy, get_args(NanPolicy))
    axis = whole_number("axis", axis)
    if is_plain_array(data) and data.ndim == 1:
        source = sources.of_array(name, data)
        return Observations(name, len(data), (), None, (), None, None, None, nan_policy, source)
    kinds.refuse_unsuitable(name, data)
    named = data if kinds.is_xarray(data) else None
    table = frames.table_of(data) if named is None else frames.FrameLayout(labels.of_axes(named))
    frame = _by_column(data, axis)
    stored = _array(name, data if named is None else named.data) if frame is None else frame

    ndim = len(stored.shape)
    if ndim == 0:
        raise ValueError(f"{name} must be an array of observations, got the single value {stored}")
    if ndim > 1 and not -ndim <= axis < ndim:
        raise ValueError(f"axis {axis} is out of range for {name}, of shape {stored.shape}")
    order = [other for other in range(ndim) if other != axis % ndim] + [axis % ndim]
    if frame is None:
        source = sources.of_array(name, stored.transpose(order))
    else:
        source = sources.of_frame(name, frame)
    axes = ((None,) * ndim + (table.axes if table else ()))[-ndim:]
    *shape, length = (stored.shape[place] for place in order)
    *variables, cases = (axes[place] for place in order)
    title = table.name if table and named is None else getattr(named, "name", None)
    if named is not None:
        named = named.transpose(*(named.dims[place] for place in order))
    library = table.library if table else None
    return Observations(
        name,
        length,
        tuple(shape),
        cases,
        tuple(variables),
        library,
        title,
        named,
        nan_policy,
        source,
    )


def _by_column(data: Any, axis: int) -> Any:
    """The series or frame whose columns are the variables, if `data` is one."""
    if is_bare_pandas(data):
        return sys.modules["pandas"].Series(data)
    if kinds.is_pandas(data) or kinds.is_columnar(data):
        frame = data if kinds.is_pandas(data) else kinds.columnar(data)
        return frame if len(frame.shape) == 1 or axis in (0, -2) else None
    return None


def _array(name: str, data: Any) -> Any:
    if kinds.is_dask(data):
        require_real_type(name, data.dtype)
        return data.copy().compute_chunk_sizes() if np.isnan(data.shape).any() else data
    if kinds.is_pandas(data) and object in set(data.dtypes):
        return stored_array(name, data.to_numpy())
    if kinds.is_columnar(data):
        return np.ma.filled(stored_array(name, data).astype(float), np.nan)
    return stored_array(name, data)


def require_same_cases(*samples: Observations) -> None:
    """Raise ValueError unless all hold the same cases in the same order."""
    for place, second in enumerate(samples):
        for first in samples[:place]:
            both = f"{first.name} and {second.name}"
            if first.length != second.length:
                raise ValueError(
                    f"{both} must have equal numbers of observations, got {first.length} and "
                    f"{second.length}"
                )
            if not labels.same(first.cases, second.cases):
                raise ValueError(
                    f"the labels of {both} differ; align them, or pass arrays to pair by position"
                )
            if first.named is not None and second.named is not None:
                _require_same_dimension(first, second)


def _require_same_dimension(first: Observations, second: Observations) -> None:
    ours, theirs = first.named.dims[-1], second.named.dims[-1]
    crossed = ours in second.named.dims[:-1] or theirs in first.named.dims[:-1]
    vouched = first.cases is not None and second.cases is not None
    unnamed = dimensions.is_unnamed(ours) or dimensions.is_unnamed(theirs)
    if ours != theirs and (crossed or not (vouched or unnamed)):
        raise ValueError(
            f"the observations of {first.name} run along {ours!r}, and those of {second.name} "
            f"along {theirs!r}; say with dim= which dimension holds them"
        )
    only_cases = {
        sample.name: sample.named.drop_vars(
            [title for title, own in sample.named.coords.items() if own.dims != (ours,)]
        )
        for sample in (first, second)
        if hasattr(sample.named, "coords")
    }
    dimensions.require_same_coordinates(only_cases)
