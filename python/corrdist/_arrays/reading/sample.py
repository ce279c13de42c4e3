"""The data arguments of one call, opened together on the same rows."""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Any, NamedTuple

from numpy.typing import DTypeLike

from ..containers import dask, frames, kinds, xarray
from ..containers.kinds import Array
from .broadcast import Broadcast, broadcast
from .observations import Observations, loaded, observe, require_same_cases

Reduction = Callable[["Sample"], Mapping[str, Array]]


class Sample(NamedTuple):
    """The arguments of an analysis, whose rows are the same cases in the same order."""

    arguments: dict[str, Observations]
    designs: Collection[str] = ()
    """The names of those whose last axis lists columns that stay together, as predictors do."""
    by_dim: bool = False
    """Whether even a lone result is a DataArray, as it is when `dim` was given."""
    unopened: Mapping[str, object] | None = None

    @property
    def is_lazy(self) -> bool:
        """Whether the results must come from `reduce_lazily`."""
        return self.unopened is not None

    @property
    def library(self) -> str | None:
        """The frame library in which to answer, for `results.to_frame`."""
        return frames.library_of(own.library for own in self.arguments.values())

    def broadcast(self) -> Broadcast:
        return broadcast(self._variables_first(), self.designs, self.by_dim)

    def reduce_lazily(self, function: Reduction, dtypes: Mapping[str, DTypeLike]) -> dict[str, Any]:
        """Lazy DataArrays of what `function` gives for each block of the batch, by name.

        It must pickle, and return an array of its sample's broadcast shape for each of `dtypes`.
        """
        fixed, named = dict(self.unopened or {}), {}
        for own in self._variables_first():
            is_design = own.name in self.designs
            if own.named is not None:
                fixed[own.name], named[own.name] = None, (own.named, 1 + is_design)
            elif len(own.shape) > is_design:
                raise TypeError(f"with lazy input, {own.name} must be a DataArray to hold a batch")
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
    dim: Hashable | None = None,
    nan_policy: str = "propagate",
) -> Sample:
    """Open the arguments of `analyze`. Give them in the order in which messages should name them.

    Those named in `designs` have the shape (..., n, columns). The rows of the others run along
    `axis`, and those of any DataArray along `dim`, if it is given.
    """
    if dim is not None:
        arguments = xarray.transposed(arguments, dim, designs)
    opened = {}
    for name, data in arguments.items():
        own = 0 if dim is not None and kinds.is_xarray(data) else axis
        opened[name] = observe(name, data, -2 if name in designs else own, nan_policy)
    require_same_cases(*opened.values())
    if dim is not None and any(own.lazy is not None for own in opened.values()):
        return Sample(opened, designs, True, arguments)
    return Sample({own.name: own for own in loaded([*opened.values()])}, designs, dim is not None)


def observe_tables(
    data: object, other: object, covariates: object, nan_policy: str
) -> tuple[Observations, Observations, Observations | None]:
    """Open the arguments of `pairwise`, on the same rows. Without `other`, it is `data` again."""
    first = _table("data", data, nan_policy)
    # One table is opened twice, so that each side of a pair can read ahead by itself.
    second = (
        _table("data", data, nan_policy) if other is None else _table("other", other, nan_policy)
    )
    given = [] if covariates is None else [_table("covariates", covariates, nan_policy)]
    if other is None and not first.shape:
        raise ValueError("data is a single variable, so it has no pairs; pass a table, or other")
    require_same_cases(first, second, *given)
    first, second, *given = loaded([first, second, *given])
    return first, second, given[0] if given else None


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
