"""Keeping Dask arrays lazy."""

import functools
import operator
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..alignment import is_lazy

Compute = Callable[[Mapping[str, Any]], tuple[Any, ...]]


def by_blocks(
    compute: Compute, arguments: Mapping[str, Any], dtypes: Sequence[DTypeLike]
) -> tuple[Any, ...]:
    """Build the graph that calls `compute` on each block of the broadcast NumPy and Dask arrays."""
    dask_array = sys.modules["dask.array"]
    arrays = [
        array if isinstance(array, dask_array.Array) else dask_array.from_array(array)
        for array in arguments.values()
    ]
    ndim = max(array.ndim for array in arrays)
    axes = tuple(range(ndim))
    masked = any(np.ma.isMaskedArray(dask_array.utils.meta_from_array(a)) for a in arrays)
    metas = [(np.ma.empty if masked else np.empty)((0,) * ndim, dtype) for dtype in dtypes]
    blocks = dask_array.blockwise(
        functools.partial(_on_blocks, compute, tuple(arguments)),
        axes,
        *(item for array in arrays for item in (array, axes[ndim - array.ndim :])),
        meta=metas[0],
        token="corrdist",
    )
    return tuple(
        blocks.map_blocks(operator.itemgetter(position), meta=meta)
        for position, meta in enumerate(metas)
    )


def computed(*values: Any) -> tuple[Any, ...]:
    """The values with nothing lazy left in them, for one run of what they share."""
    if not any(map(is_lazy, values)):
        return values
    return tuple(sys.modules["dask"].compute(*values, traverse=False))


def _on_blocks(compute: Compute, names: tuple[str, ...], *blocks: Any) -> tuple[Any, ...]:
    return compute(dict(zip(names, blocks, strict=True)))
