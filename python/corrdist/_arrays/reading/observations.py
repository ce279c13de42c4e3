"""Raw data from any container: its variables, its missing values and its labels."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from ..checks import require_choice, whole_number
from ..containers import dask, frames, kinds, labels, xarray
from ..containers.kinds import Array, Named, da
from ..containers.labels import Labels
from ..containers.values import Table, is_plain_array, require_real_type, stored_array
from . import sources
from .sources import Block as Block
from .sources import Order, Source, Variables

NanPolicy = Literal["propagate", "omit", "raise"]


@dataclass(frozen=True)
class Observations:
    """Variables observed on the same cases. They are numbered in C order over `shape`."""

    name: str
    length: int
    shape: tuple[int, ...]
    source: Source
    nan_policy: str
    cases: Labels = None
    variables: tuple[Labels, ...] = ()
    """The labels of each axis of `shape`."""
    library: str | None = None
    """That of the series or frame which held them."""
    title: Hashable = None
    """The name of a lone variable, if it has one."""
    named: Named | None = None
    """The DataArray that held them, with the cases last."""
    lazy: da.Array | None = None
    """Likewise the Dask array. They must then be `loaded` before they are read."""

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    def column_names(self, places: Sequence[int]) -> tuple[Hashable, ...]:
        """The names, or else the positions, of those columns of a design."""
        if not self.shape:
            return tuple(0 if self.title is None else self.title for _ in places)
        return labels.at(self.variables[-1], places)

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


def observe(name: str, data: object, axis: int = 0, nan_policy: str = "propagate") -> Observations:
    """Open the user's data, whose cases run along `axis`. A vector is one variable in any case.

    None, NA and nulls count as NaN. No values are converted until they are read.
    """
    require_choice("nan_policy", nan_policy, get_args(NanPolicy))
    axis = whole_number("axis", axis)
    if is_plain_array(data) and data.ndim == 1:
        return Observations(name, len(data), (), sources.of_array(name, data), nan_policy)
    kinds.refuse_unsuitable(name, data)
    named = data if kinds.is_xarray(data) else None
    if named is None:
        layout = frames.layout_of(data) or frames.FrameLayout(())
    else:
        layout = frames.FrameLayout(labels.of_axes(named), None, getattr(named, "name", None))
    stored = _stored(name, data if named is None else named.data, axis)

    ndim = len(stored.shape)
    if ndim == 0:
        raise ValueError(f"{name} must be an array of observations, got the single value {stored}")
    if ndim > 1 and not -ndim <= axis < ndim:
        raise ValueError(f"axis {axis} is out of range for {name}, of shape {stored.shape}")
    order = [other for other in range(ndim) if other != axis % ndim] + [axis % ndim]
    shape, axes = tuple(stored.shape[i] for i in order), layout.named_axes(ndim)
    if isinstance(stored, Table):
        source = sources.of_table(name, stored)
    else:
        source = sources.of_array(name, stored := stored.transpose(order))
    return Observations(
        name,
        length=shape[-1],
        shape=shape[:-1],
        source=source,
        nan_policy=nan_policy,
        cases=axes[order[-1]][1],
        variables=tuple(axes[i][1] for i in order[:-1]),
        library=layout.library,
        title=layout.name,
        named=None if named is None else named.transpose(*(named.dims[i] for i in order)),
        lazy=stored if kinds.is_dask(stored) else None,
    )


def loaded(samples: Sequence[Observations]) -> Sequence[Observations]:
    """Compute those on Dask, and only once: an analysis reads many times, and in any order."""
    if not (arrays := [own.lazy for own in samples if own.lazy is not None]):
        return samples
    stored = iter(dask.stored(arrays))
    return [
        own if own.lazy is None else replace(own, source=sources.of_array(own.name, next(stored)))
        for own in samples
    ]


def _stored(name: str, data: object, axis: int) -> Table | Array | da.Array:
    """A table if its columns are the variables, and otherwise an array."""
    if kinds.is_dask(data):
        require_real_type(name, data.dtype)
        return data.copy().compute_chunk_sizes() if np.isnan(data.shape).any() else data
    if not (table := Table.of(data)):
        return stored_array(name, data)
    if table.names is None or axis in (0, -2):
        return table
    if kinds.is_pandas(data):
        return stored_array(name, data.to_numpy() if object in set(data.dtypes) else data)
    return np.ma.filled(stored_array(name, data).astype(float), np.nan)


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
                _require_same_dimension(first, second, first.named, second.named)


def _require_same_dimension(first: Observations, second: Observations, a: Named, b: Named) -> None:
    ours, theirs = a.dims[-1], b.dims[-1]
    crossed = ours in b.dims[:-1] or theirs in a.dims[:-1]
    vouched = first.cases is not None and second.cases is not None
    unnamed = xarray.is_unnamed(ours) or xarray.is_unnamed(theirs)
    if ours != theirs and (crossed or not (vouched or unnamed)):
        raise ValueError(
            f"the observations of {first.name} run along {ours!r}, and those of {second.name} "
            f"along {theirs!r}; say with dim= which dimension holds them"
        )
    a, b = (xarray.unlabelled_along(own, set(own.dims) - {ours}) for own in (a, b))
    xarray.require_same_coordinates({first.name: a, second.name: b})
