"""The data arguments of one call, opened together on the same rows."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from numpy.typing import DTypeLike, NDArray

from ..alignment import is_lazy
from ..containers import dimensions, frames, kinds
from .broadcast import Broadcast, broadcast
from .observations import Observations, observe, require_same_cases

# Bytes in a block of a lazy reduction, unless one variable alone is longer.
_LAZY_BLOCK = 2**23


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
        return broadcast(*self._sides(), self.by_dim)

    def reduce_lazily(
        self,
        function: Callable[[Sample], Mapping[str, NDArray[Any]]],
        dtypes: Mapping[str, DTypeLike],
    ) -> dict[str, Any]:
        """Lazy DataArrays of what `function` gives for each block of the batch, by name.

        It must pickle, and return an array of its sample's broadcast shape for each of `dtypes`.
        """
        assert self.unopened is not None
        fixed = {n: self.unopened[n] for n, own in self.arguments.items() if own.named is None}
        for name in fixed:
            if len(self.arguments[name].shape) > (name in self.designs):
                raise TypeError(f"with lazy input, {name} must be a DataArray to hold a batch")
        variables, designs = ([s for s in side if s.name not in fixed] for side in self._sides())
        on_block = functools.partial(
            _on_block,
            function,
            tuple(dtypes),
            {name: fixed.get(name) for name in self.arguments},
            [own.name for own in (*variables, *designs)],
            self.designs,
            next(iter(self.arguments.values())).nan_policy,
        )
        results = _by_blocks(on_block, variables, designs, list(dtypes.values()))
        return dict(zip(dtypes, results, strict=True))

    def _sides(self) -> tuple[list[Observations], list[Observations]]:
        variables = [own for name, own in self.arguments.items() if name not in self.designs]
        return variables, [own for name, own in self.arguments.items() if name in self.designs]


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
        sides = ({n: v for n, v in arguments.items() if (n in designs) == d} for d in (False, True))
        arguments = {**arguments, **transposed(dim, *sides)}
    opened = {}
    for name, data in arguments.items():
        own = 0 if dim is not None and kinds.is_xarray(data) else axis
        opened[name] = observe(name, data, -2 if name in designs else own, nan_policy)
    require_same_cases(*opened.values())
    lazy = dim is not None and any(map(is_lazy, arguments.values()))
    return Sample(opened, designs, dim is not None, arguments if lazy else None)


def observe_tables(
    data: object, other: object, covariates: object, nan_policy: str
) -> tuple[Observations, Observations, Observations | None]:
    """Open the arguments of `pairwise`, on the same rows. Without `other`, it is `data` again."""
    first = _table("data", data, nan_policy)
    # One table is opened twice, so that each side of a pair can read ahead by itself.
    second = (
        _table("data", data, nan_policy) if other is None else _table("other", other, nan_policy)
    )
    given = None if covariates is None else _table("covariates", covariates, nan_policy)
    if other is None and not first.shape:
        raise ValueError("data is a single variable, so it has no pairs; pass a table, or other")
    require_same_cases(first, second, *([given] if given else []))
    return first, second, given


def _table(name: str, data: Any, nan_policy: str) -> Observations:
    table = observe(name, data, 0, nan_policy)
    if len(table.shape) > 1:
        shape = (table.length, *table.shape)
        raise ValueError(
            f"{name} must be a table with a column for each variable, got shape {shape}"
        )
    return table


def _on_block(
    function: Callable[[Sample], Mapping[str, NDArray[Any]]],
    results: Sequence[str],
    fixed: Mapping[str, object],
    names: Sequence[str],
    designs: Collection[str],
    nan_policy: str,
    *blocks: NDArray[Any],
) -> tuple[NDArray[Any], ...]:
    arguments = {**fixed, **dict(zip(names, blocks, strict=True))}
    found = function(observe_sample(arguments, designs=designs, axis=-1, nan_policy=nan_policy))
    return tuple(found[name] for name in results)


def transposed(
    dim: Hashable, variables: Mapping[str, Any], designs: Mapping[str, Any]
) -> dict[str, Any]:
    """Arrange the DataArrays: each variable as (dim, ...), and each design as (..., dim, column).

    The columns of a design run along the dimension that the arguments before it lack.
    """
    arguments = {**variables, **designs}
    named = {name: value for name, value in arguments.items() if kinds.is_xarray(value)}
    if not named:
        raise TypeError(f"dim needs xarray input, but none of {', '.join(arguments)} is; use axis")
    shared: set[Hashable] = set()
    for name, array in named.items():
        if not any(dim == own for own in array.dims):
            raise ValueError(f"{name} has no dimension {dim!r}; it has {list(array.dims)}")
        if name in variables:
            arguments[name] = array.transpose(dim, ...)
            shared.update(array.dims)
        elif array.ndim > 1:
            arguments[name] = design = _as_design(name, array, dim, shared)
            shared.update(design.dims[:-1])
    return arguments


def _as_design(name: str, array: Any, dim: Hashable, shared: set[Hashable]) -> Any:
    own = [other for other in array.dims if other != dim and other not in shared]
    if len(own) > 1 and array.dims[-2:] != (dim, own[-1]):
        raise ValueError(
            f"any of {own} could list the columns of {name}; transpose it to end with {dim!r} "
            "and then the one that does"
        )
    if not own:
        own = [f"column of {name}"]
        array = (
            array.expand_dims(own)
            if hasattr(array, "coords")
            else array.set_dims([*own, *array.dims])
        )
    return array.transpose(..., dim, own[-1])


def _by_blocks(
    function: Callable[..., Any],
    variables: Sequence[Observations],
    designs: Sequence[Observations],
    dtypes: Sequence[DTypeLike],
) -> tuple[Any, ...]:
    """Build the graph that calls `function` on blocks of DataArrays, and label its results.

    It gets each variable as (..., n) and then each design as (..., n, columns).
    """
    arrays, cores = {}, []
    for sample in (*variables, *designs):
        array = sample.named
        core = array.dims[-2:][::-1] if any(sample is d for d in designs) else array.dims[-1:]
        if hasattr(array, "coords"):
            array = array.drop_vars(
                [name for name, c in array.coords.items() if set(c.dims) & set(core)]
            )
        else:
            array = sys.modules["xarray"].DataArray(array)
        if array.chunks is not None and any(len(array.chunksizes[d]) > 1 for d in core):
            chunks = [-1 if own in core else "auto" for own in array.dims]
            array = array.copy(data=array.data.rechunk(chunks, block_size_limit=_LAZY_BLOCK))
        # Two designs may list different columns along dimensions of one name.
        renamed = {own: f"{own} of {sample.name}" for own in core}
        arrays[sample.name] = array.rename(renamed)
        cores.append(list(renamed.values()))
    results = sys.modules["xarray"].apply_ufunc(
        function,
        *dimensions.aligned(arrays).values(),
        input_core_dims=cores,
        output_core_dims=[()] * len(dtypes),
        dask="parallelized",
        output_dtypes=list(dtypes),
        dask_gufunc_kwargs={"allow_rechunk": True},
        keep_attrs=True,
    )
    return tuple(result.drop_attrs(deep=False).rename(None) for result in results)
