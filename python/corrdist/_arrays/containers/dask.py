"""Keeping Dask arrays lazy, and computing them once where they cannot stay so."""

from __future__ import annotations

import functools
import math
import operator
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import xarray
from .kinds import Array, Named, da, is_dask, is_masked, is_xarray, xr

Compute = Callable[[Mapping[str, Array]], tuple[Array, ...]]

# Bytes in a block of a lazy reduction, unless one variable alone is longer.
_LAZY_BLOCK = 2**23
# Bytes up to which a computed array is kept in memory.
_IN_MEMORY = 2**23


def is_lazy(value: object) -> bool:
    return is_dask(value.data if is_xarray(value) else value)


def computed(*values: object) -> tuple[Any, ...]:
    """The values with nothing lazy left in them, for one run of what they share."""
    if not any(map(is_lazy, values)):
        return values
    return tuple(sys.modules["dask"].compute(*values, traverse=False))


def sized(*values: object) -> list[Any]:
    """The values, with any unknown sizes of chunks found in one run of their graphs."""
    unknown = {id(own): own for own in values if is_dask(own) and np.isnan(own.shape).any()}
    shapes = (
        own.map_blocks(
            _shape_as_block, dtype=int, new_axis=own.ndim, chunks=(1,) * own.ndim + (own.ndim,)
        )
        for own in unknown.values()
    )
    for (key, own), grid in zip(unknown.items(), computed(*shapes), strict=True):
        along = (np.moveaxis(grid[..., axis], axis, -1) for axis in range(own.ndim))
        chunks = [tuple(sizes[(0,) * (own.ndim - 1)].tolist()) for sizes in along]
        unknown[key] = da.Array(own.dask, own.name, tuple(chunks), meta=own)
    return [unknown.get(id(own), own) for own in values]


def _shape_as_block(block: Array) -> Array:
    return np.array(block.shape, ndmin=block.ndim + 1)


def stored(arrays: Sequence[da.Array]) -> list[Array]:
    """Compute the arrays in one run of the graph that they share, large ones into files."""
    dask, distinct = sys.modules["dask"], list({array.name: array for array in arrays}.values())
    sinks = {array.name: _Sink(array) for array in distinct}
    scheduler = dask.base.get_scheduler(collections=distinct)
    if hasattr(scheduler, "__self__"):  # a cluster's client, whose workers cannot write here
        for sink, array in zip(sinks.values(), dask.persist(*distinct), strict=True):
            places = da.core.slices_from_chunks(array.chunks)
            for place, block in zip(places, array.blocks.ravel(), strict=True):
                sink[place] = block.compute()
    else:
        local = "synchronous" if scheduler is dask.get else "threads"
        dask.array.store(distinct, list(sinks.values()), lock=False, scheduler=local)
    return [sinks[array.name].whole() for array in arrays]


class _Sink:
    """Takes the blocks of one array, and their masks if any has one."""

    def __init__(self, array: da.Array) -> None:
        self._values, self._lock = _room(array.shape, array.dtype), threading.Lock()
        self._mask: NDArray[np.bool_] | None = None

    def __dask_tokenize__(self) -> str:
        return os.urandom(16).hex()

    def __setitem__(self, place: tuple[slice, ...], block: Array) -> None:
        np.copyto(self._values[place], np.ma.getdata(block))
        if is_masked(block):
            with self._lock:
                if self._mask is None:
                    self._mask = _room(self._values.shape, bool).view(np.bool_)
            self._mask[place] = np.ma.getmaskarray(block)

    def whole(self) -> Array:
        return self._values if self._mask is None else np.ma.array(self._values, mask=self._mask)


def _room(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros, in a file without a name if they are many. The file goes when the array does."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size <= _IN_MEMORY or np.dtype(dtype).hasobject:
        return np.zeros(shape, dtype)
    with tempfile.TemporaryFile() as file:
        # A full disk must raise now, since writing to the mapping would end the process.
        if hasattr(os, "posix_fallocate"):
            os.posix_fallocate(file.fileno(), 0, size)
        return np.asarray(np.memmap(file, dtype, "r+", shape=shape))


def by_blocks(
    compute: Compute, arguments: Mapping[str, Array | da.Array], dtypes: Sequence[DTypeLike]
) -> tuple[da.Array, ...]:
    """Build the graph that calls `compute` on each block of the broadcast NumPy and Dask arrays."""
    arrays = [array if is_dask(array) else da.from_array(array) for array in arguments.values()]
    ndim = max(array.ndim for array in arrays)
    axes = tuple(range(ndim))
    masked = any(np.ma.isMaskedArray(da.utils.meta_from_array(array)) for array in arrays)
    metas = [(np.ma.empty if masked else np.empty)((0,) * ndim, dtype) for dtype in dtypes]
    blocks = da.blockwise(
        functools.partial(_on_blocks, compute, tuple(arguments)),
        axes,
        *(item for array in arrays for item in (array, axes[ndim - array.ndim :])),
        meta=metas[0],
        token="corrdist",
    )
    return tuple(blocks.map_blocks(operator.itemgetter(i), meta=m) for i, m in enumerate(metas))


def reduce_by_blocks(
    compute: Compute, arguments: Mapping[str, tuple[Named, int]], dtypes: Sequence[DTypeLike]
) -> tuple[xr.DataArray, ...]:
    """The same for DataArrays, each given with the number of its last axes that `compute` takes
    whole and sums over. It gets those in reverse."""
    arrays, cores = {}, []
    for name, (named, count) in arguments.items():
        core = named.dims[::-1][:count]
        array = xarray.as_data_array(xarray.unlabelled_along(named, core))
        if array.chunks is not None and any(len(array.chunksizes[dim]) > 1 for dim in core):
            chunks = [-1 if dim in core else "auto" for dim in array.dims]
            array = array.copy(data=array.data.rechunk(chunks, block_size_limit=_LAZY_BLOCK))
        # Two designs may list different columns along dimensions of one name.
        cores.append([f"{dim} of {name}" for dim in core])
        arrays[name] = array.rename(dict(zip(core, cores[-1], strict=True)))
    results: tuple[xr.DataArray, ...] = xr.apply_ufunc(
        functools.partial(_on_blocks, compute, tuple(arguments)),
        *xarray.aligned(arrays).values(),
        input_core_dims=cores,
        output_core_dims=[()] * len(dtypes),
        dask="parallelized",
        output_dtypes=list(dtypes),
        dask_gufunc_kwargs={"allow_rechunk": True},
        keep_attrs=True,
    )
    for result in results:
        result.name, result.attrs = None, {}
    return results


def _on_blocks(compute: Compute, names: tuple[str, ...], *blocks: Array) -> tuple[Array, ...]:
    return compute(dict(zip(names, blocks, strict=True)))
