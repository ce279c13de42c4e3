"""The data arguments of one call, opened together on the same rows."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from numpy.typing import DTypeLike

from ..containers import dask, frames, kinds, xarray
from ..containers.kinds import Array, xr
from ..containers.values import is_plain_array
from . import columns, rows
from .broadcast import Broadcast, broadcast
from .observations import Observations, loaded, observe

Reduction = Callable[["Sample"], Mapping[str, Array]]


class Sample(NamedTuple):
    """The arguments of an analysis, whose rows are the same cases in the same order."""

    arguments: dict[str, Observations]
    designs: Collection[str] = ()
    """The names of those whose last axis lists columns that stay together, as predictors do."""
    by_dim: bool = False
    """Whether even a lone result is a DataArray, as it is when `dim` was given."""
    is_lazy: bool = False
    """Whether the results must come from `reduce_lazily`."""

    @property
    def library(self) -> str | None:
        """The frame library in which to answer, for `results.to_frame`."""
        return frames.library_of(own.library for own in self.arguments.values())

    @property
    def axis_advice(self) -> str:
        """The end of a message about too few rows, if the data look transposed."""
        wide = (own for own in self.arguments.values() if own.length < 4 < own.count)
        return "" if self.by_dim else next((own.axis_advice(own.count) for own in wide), "")

    def require_time_order(self) -> None:
        """Raise ValueError if any labels show that the rows are not one series in time."""
        for own in self.arguments.values():
            own.require_time_order()

    def broadcast(self) -> Broadcast:
        found = broadcast(self._variables_first(), self.designs, self.by_dim)
        if self.by_dim or not found.shape:
            return found
        return found._replace(layout=found.layout.with_array_methods())

    def reduce_lazily(self, function: Reduction, dtypes: Mapping[str, DTypeLike]) -> dict[str, Any]:
        """Lazy DataArrays of what `function` gives for each block of the batch, by name.

        It must pickle, and return an array of its sample's broadcast shape for each of `dtypes`.
        """
        fixed, named = {name: own.data for name, own in self.arguments.items()}, {}
        for own in self._variables_first():
            is_design = own.name in self.designs
            if own.named is not None:
                fixed[own.name], named[own.name] = None, (own.named, 1 + is_design)
            elif len(own.shape) > is_design:
                raise TypeError(f"with lazy input, {own.name} must be a DataArray to hold a batch")
            elif own.lazy is not None:
                # It joins the graph, or else every block would compute it again.
                array = own.lazy.reshape(-1, own.length) if is_design else own.lazy
                fixed[own.name], named[own.name] = None, (xr.DataArray(array), 1 + is_design)
        compute = functools.partial(
            _on_block, function, tuple(dtypes), fixed, self.designs, own.nan_policy
        )
        results = dask.reduce_by_blocks(compute, named, list(dtypes.values()))
        return dict(zip(dtypes, results, strict=True))

    def _variables_first(self) -> list[Observations]:
        return sorted(self.arguments.values(), key=lambda own: own.name in self.designs)


def observe_sample(
    arguments: Mapping[str, object],
    *,
    designs: Collection[str] = (),
    axis: int = 0,
    dim: Hashable | Sequence[Hashable] = None,
    nan_policy: str = "propagate",
) -> Sample:
    """Open the arguments of `analyze`. Give them in the order in which messages should name them.

    Those named in `designs` have the shape (..., n, columns). The rows of the others run along
    `axis`, and those of any DataArray along `dim`, if it is given.
    """
    if all(is_plain_array(data) for data in arguments.values()) and dim is None:
        plain = [
            observe(n, v, -2 if n in designs else axis, nan_policy) for n, v in arguments.items()
        ]
        return Sample({own.name: own for own in rows.on_same_rows(plain)}, designs)
    arguments = dict(zip(arguments, dask.sized(*arguments.values()), strict=True))
    dims = listed_dims(dim, arguments)
    dim = tuple(dims) if len(dims) > 1 else next(iter(dims), None)
    given = {
        name: data if name in designs else columns.gathered(name, data, nan_policy, dim)
        for name, data in arguments.items()
    }
    for name in filter(given.__contains__, designs):
        if isinstance(given[name], list | tuple | Mapping):
            length = _length(given["y"], axis, dims, nan_policy)
            given[name] = columns.gathered_design(name, given[name], length, nan_policy, dim)
    if len(dims) > 1:
        given, dim = rows.stacked(given, dims, nan_policy)
    if dim is not None:
        given = xarray.transposed(given, dim, designs)
    opened = []
    for name, data in given.items():
        own = 0 if dim is not None and kinds.is_xarray(data) else axis
        opened.append(observe(name, data, -2 if name in designs else own, nan_policy))
    if len(dims) > 1:
        opened = [replace(own, stacked=dims) for own in opened]
    ready = _with_categories(rows.on_same_rows(opened), designs)
    lazy = dim is not None and any(own.lazy is not None for own in ready)
    by_name = {own.name: own for own in (ready if lazy else loaded(ready))}
    return Sample(by_name, designs, dim is not None, lazy)


def listed_dims(
    dim: Hashable | Sequence[Hashable], arguments: Mapping[str, object]
) -> list[Hashable]:
    """The dimensions in `dim`. A tuple is a list of them, unless it is the name of one."""
    if not isinstance(dim, list | tuple):
        if not isinstance(dim, Hashable):
            raise TypeError(f"dim must be a name or a list of names, got {type(dim).__name__}")
        return [] if dim is None else [dim]
    if not dim:
        raise ValueError("dim must list at least one dimension")
    known = [own for data in arguments.values() if kinds.is_xarray(data) for own in data.dims]
    return [tuple(dim)] if dim in known else list(dim)


def observe_tables(
    data: object, other: object, covariates: object, nan_policy: str
) -> tuple[Observations, Observations, Observations | None]:
    """Open the arguments of `pairwise`, on the same rows. Without `other`, it is `data` again."""
    data, other, covariates = dask.sized(data, other, covariates)
    given = {"data": data} if other is None else {"data": data, "other": other}
    tables = [_table(n, columns.gathered(n, v, nan_policy), nan_policy) for n, v in given.items()]
    controls: list[Observations] = []
    if names := columns.chosen_names(covariates, tables):
        tables, controls = columns.split_off(names, rows.on_same_rows(tables))
    elif covariates is not None:
        length = tables[0].length
        covariates = columns.gathered_design("covariates", covariates, length, nan_policy, None)
        controls = [_table("covariates", covariates, nan_policy)]
    if other is None and not tables[0].shape:
        raise ValueError("data is a single variable, so it has no pairs; pass a table, or other")
    ready = loaded(_with_categories(rows.on_same_rows(tables + controls), ["covariates"]))
    first, second = ready[0], ready[len(tables) - 1]
    if other is None and first.lazy is None and not is_plain_array(first.data):
        # One table is opened twice, so that each side of a pair can read ahead by itself.
        second = first.reopened(first.data, 0)
    return first, second, ready[-1] if controls else None


def _length(variable: object, axis: int, dims: Sequence[Hashable], nan_policy: str) -> int:
    if dims and kinds.is_xarray(variable):
        return math.prod(variable.sizes.get(dim, 1) for dim in dims)
    return observe("y", variable, axis, nan_policy).length


def _with_categories(samples: list[Observations], designs: Collection[str]) -> list[Observations]:
    for own in samples:
        if own.name not in designs:
            columns.warn_of_categories(own)
    return [columns.with_indicators(own) if own.name in designs else own for own in samples]


def _table(name: str, data: object, nan_policy: str) -> Observations:
    table = observe(name, data, 0, nan_policy)
    if len(table.shape) > 1:
        shape = (table.length, *table.shape)
        raise ValueError(
            f"{name} must be a table with a column for each variable, got shape {shape}"
        )
    return table


def _on_block(
    function: Reduction,
    results: tuple[str, ...],
    fixed: Mapping[str, object],
    designs: Collection[str],
    nan_policy: str,
    blocks: Mapping[str, Array],
) -> tuple[Array, ...]:
    sample = observe_sample({**fixed, **blocks}, designs=designs, axis=-1, nan_policy=nan_policy)
    found = function(sample)
    return tuple(found[name] for name in results)
