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
from ..containers.labels import Labels, Positions
from ..containers.values import Table, is_plain_array, require_real_type, stored_array, take_rows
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
    data: object
    axis: int
    """What was opened, and its axis of the cases."""
    cases: Labels = None
    variables: tuple[Labels, ...] = ()
    """The labels of each axis of `shape`."""
    library: str | None = None
    """That of the series or frame which held them."""
    title: Hashable = None
    """The name of a lone variable, if it has one."""
    named: Named | None = None
    """The DataArray that held them, with the cases last."""
    # None comes first, since Python 3.15 looks up a leading name, and that would import Dask.
    lazy: None | da.Array = None
    """Likewise the Dask array. They must then be `loaded` before they are read."""
    table: Table | None = None
    """Likewise the table, if its columns are the variables."""
    stacked: Sequence[Hashable] = ()
    """The dimensions, if several were made into the one axis of the cases."""

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    def column_names(self, places: Sequence[int]) -> tuple[Hashable, ...]:
        """The names, or else the positions, of those columns of a design."""
        if not self.shape:
            return tuple(0 if self.title is None else self.title for _ in places)
        return labels.at(self.variables[-1], places)

    def require_time_order(self) -> None:
        """Raise ValueError if the labels show that the rows are not one series in time."""
        cases = None if self.cases is None else labels.as_index(self.cases)
        if self.stacked or (self.named is not None and labels.levels(cases) > 1):
            dims = list(self.stacked or getattr(cases, "names", ()))
            raise ValueError(
                f"the observations of {self.name} come from the dimensions {dims}, so they are "
                "not one series in time; name a single dimension"
            )
        found = [] if cases is None else list(map(cases.get_level_values, range(cases.nlevels)))
        if self.named is not None and not found:
            coords = xarray.as_data_array(self.named).coords.variables.values()
            along = (own.to_index() for own in coords if own.dims == self.named.dims[-1:])
            found = list(filter(labels.are_times, along))
        for index in found:
            numeric = self.named is not None and index.dtype.kind in "fiu"
            if (numeric or labels.are_times(index)) and not labels.is_sorted(index):
                raise ValueError(
                    f"the rows of {self.name} are not in order of time; sort them first, as with "
                    ".sort_index() or .sortby()"
                )

    def axis_advice(self, length: int) -> str:
        """The end of a message, if the observations may run along another axis of that length."""
        if length not in self.shape or len(self.shape) > 1:
            return ""
        shape = (self.length, length) if self.axis == 0 else (length, self.length)
        cure = f"pass axis={1 - self.axis}" if self.name in ("x", "y") else "transpose it"
        return f"; {self.name} has shape {shape}, so {cure} if it holds {length} observations"

    def reopened(self, data: object, axis: int) -> Observations:
        return replace(observe(self.name, data, axis, self.nan_policy), stacked=self.stacked)

    def subset(
        self, rows: slice | Positions = slice(None), columns: list[int] | None = None
    ) -> Observations:
        """Those cases of labelled data, or those variables of a table."""
        data, axis = self.data, self.axis
        index = rows if columns is None else np.array(columns, np.intp)
        along = axis if columns is None else 1 - axis
        if kinds.is_xarray(data):
            return self.reopened(data.isel({data.dims[along]: index}), axis)
        if kinds.is_frame(data) and along == 1:
            return self.reopened(data.iloc[:, index], axis)
        if kinds.is_pandas(data):
            return self.reopened(data.iloc[index], axis)
        if self.table is None:
            raise ValueError(
                f"the labels of {self.name} differ from the others'; join its items in one frame"
            )
        places = range(self.count) if columns is None else columns
        parts = [self.table.column(place) for place in places]
        cases = self.cases
        if columns is None and cases is not None:
            parts, cases = [take_rows(part, rows) for part in parts], labels.as_index(cases)[rows]
        shape = self.length if cases is None else len(cases), len(parts)
        return self.reopened(Table(shape, self.column_names(places), parts, cases, self.library), 0)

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
        return Observations(name, len(data), (), sources.of_array(name, data), nan_policy, data, 0)
    kinds.refuse_unsuitable(name, data)
    axis = 0 if isinstance(data, Table) else axis
    named = data if kinds.is_xarray(data) else None
    if named is None:
        layout = frames.layout_of(data) or frames.FrameLayout(())
    else:
        layout = frames.FrameLayout(labels.of_axes(named), None, getattr(named, "name", None))
    stored = _stored(name, data if named is None else xarray.data_of(named), axis)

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
        data=data,
        axis=axis % ndim,
        table=stored if isinstance(stored, Table) else None,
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
        known: da.Array = dask.sized(data)[0]
        return known
    if not (table := Table.of(data)):
        return stored_array(name, data)
    if table.names is None or axis in (0, -2):
        return table
    if kinds.is_frame(data):
        return stored_array(name, data.to_numpy() if object in set(data.dtypes) else data)
    return np.ma.filled(stored_array(name, data).astype(float), np.nan)
