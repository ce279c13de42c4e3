"""Many analyses in one call: which variables meet in each, and how its results are labelled."""

import math
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ..alignment import Arguments, Layout, unwrap
from ..checks import float_array
from ..containers import dimensions, kinds, labels, lazy
from ..containers.frames import Labelled, Table
from ..containers.values import is_masked
from ..elementwise import broadcast_shape
from .observations import Observations

# Bytes in a block of a lazy reduction, unless one variable alone is longer.
_LAZY_BLOCK = 2**23


class Meeting(NamedTuple):
    numbers: list[NDArray[Any]]
    """Which variable or design of each argument takes part. They broadcast to `shape`."""
    shape: tuple[int, ...]
    layout: Layout


def meet(
    variables: Sequence[Observations], designs: Sequence[Observations] = (), named: bool = False
) -> Meeting:
    """Broadcast the arguments, by label where they have labels.

    The last axis of a design lists its columns, which stay together. With `named`, even a single
    result is a DataArray.
    """
    samples = [*variables, *designs]
    shapes = [sample.shape for sample in variables] + [sample.shape[:-1] for sample in designs]
    if not any(shapes) and not named:
        return Meeting([np.zeros((), np.intp)] * len(samples), (), Table(()))
    numbered = {
        sample.name: _numbered(sample, shape, named)
        for sample, shape in zip(samples, shapes, strict=True)
    }
    tables = {name: value for name, value in numbered.items() if isinstance(value, Labelled)}
    if len(tables) == 2:
        numbered.update(_paired(tables))
    arrays, layout = unwrap(numbered)
    try:
        shape = broadcast_shape(arrays)
    except ValueError:
        raise _mismatch({name: array.shape for name, array in arrays.items()}) from None
    for name, array in arrays.items():
        if array.dtype.kind == "f":
            raise ValueError(f"{name} lacks some of the variables that the other arguments label")
    fits = all(
        own is None or len(own) == length
        for (_, own), length in zip(layout.keys(shape), shape, strict=False)
    )
    if not fits or len(shape) != layout.ndim:
        layout = Table(())
    return Meeting(list(arrays.values()), shape, layout)


def _numbered(sample: Observations, shape: tuple[int, ...], named: bool) -> Any:
    count = math.prod(shape)
    numbers = np.arange(count, dtype=np.min_scalar_type(-count - 1)).reshape(shape)
    if sample.named is not None and (shape or named):
        xarray, dims = sys.modules["xarray"], sample.named.dims
        if not hasattr(sample.named, "coords"):
            return xarray.Variable(dims[: len(shape)], numbers)
        rest = sample.named.coords.to_dataset().drop_dims(dims[len(shape) :], errors="ignore")
        return xarray.DataArray(numbers, rest.coords, dims[: len(shape)])
    if len(shape) == 1 and sample.variables[0] is not None:
        # The series of polars and Arrow have no index, so their results are plain arrays.
        library = "pandas" if sample.library == "pandas" else None
        return Labelled(numbers, Table(sample.variables[:1], library))
    return numbers


def _paired(tables: Mapping[str, Labelled]) -> dict[str, Labelled]:
    """Columns with the same names meet by name. Others pair in order, and each pair is named."""
    first, second = (value.table.axes[0] for value in tables.values())
    places: list[Any]
    if labels.match(first, second):
        joint = max(first, second, key=lambda own: getattr(own, "nlevels", 1))
        places = [labels.positions(name, v.table.axes[0], joint) for name, v in tables.items()]
    else:
        if len(first) != len(second) and 1 not in (len(first), len(second)):
            raise _mismatch({name: value.values.shape for name, value in tables.items()})
        places = list(np.broadcast_arrays(*(value.values for value in tables.values())))
        joint = labels.pairs(
            labels.take(first, places[0]), labels.take(second, places[1]), tuple(tables)
        )
    return {
        name: Labelled(value.values if at is None else at, Table((joint,), value.table.library))
        for (name, value), at in zip(tables.items(), places, strict=True)
    }


def _mismatch(shapes: Mapping[str, tuple[int, ...]]) -> ValueError:
    listed = " and ".join(map(str, shapes.values()))
    return ValueError(
        f"{' and '.join(shapes)} hold batches of shapes {listed}, which do not broadcast"
    )


def row_keys(layout: Layout, shape: tuple[int, ...], places: labels.Positions) -> dict[Any, Any]:
    """Columns that say which elements of a result those flat places are."""
    keys: dict[Any, Any] = {}
    along = np.unravel_index(places, shape) if shape else ()
    for axis, ((title, own), at) in enumerate(zip(layout.keys(shape), along, strict=True)):
        if own is None:
            keys[title if title is not None or len(shape) == 1 else f"axis_{axis}"] = at
        elif isinstance(own, tuple) and all(isinstance(label, tuple) for label in own):
            for name, side in zip("xy", zip(*own, strict=True), strict=False):
                keys[name] = labels.take(side, at)
        elif len(shape) > 1 and getattr(own, "nlevels", 1) > 1:
            keys[title if title is not None else f"axis_{axis}"] = own[at].to_flat_index()
        else:
            untitled = "variable" if isinstance(own, tuple) else None
            untitled = f"axis_{axis}" if len(shape) > 1 else untitled
            keys[untitled if title is None else title] = labels.take(own, at)
    return keys


def along(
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


def reduce_lazily(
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


def describe(layout: Layout, shape: tuple[int, ...], place: int) -> str:
    """Name one element of a result for a message, in ASCII."""
    index = [int(at) for at in np.unravel_index(place, shape)]
    keys = layout.keys(shape)
    if all(own is None for _, own in keys):
        return str(index)
    names = (
        at if own is None else labels_at(own, [at])[0]
        for (_, own), at in zip(keys, index, strict=True)
    )
    return ", ".join(map(ascii, names))


def labels_at(own: labels.Labels, places: Sequence[int]) -> list[Any]:
    return list(labels.take(own, np.array(places, np.intp)).tolist())


def as_rows(
    results: Arguments, most: int | None = None
) -> tuple[dict[Any, Any], dict[str, Any], int]:
    """The first elements of broadcast results: their keys, a column of each, and their total."""
    arrays, layout = unwrap(dict(zip(results, lazy.computed(*results.values()), strict=True)))
    shape = broadcast_shape(arrays)
    total = math.prod(shape)
    count = total if most is None else min(total, most)
    filled = {name: float_array(name, a) if is_masked(a) else a for name, a in arrays.items()}
    columns = {name: np.broadcast_to(a, shape).flat[:count] for name, a in filled.items()}
    return row_keys(layout, shape, np.arange(count)), columns, total
