"""Taking pandas, xarray and Dask objects apart, and building results of the same kind.

None of those libraries is imported here: if an argument is theirs, they are already loaded.
"""

import functools
import operator
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .checks import real_array

Arguments = Mapping[str, Any]
Compute = Callable[[Arguments], tuple[Any, ...]]


def _belongs(value: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    # A class is missing while another thread is still importing its library.
    return library is not None and any(
        isinstance(value, getattr(library, name, ())) for name in classes
    )


def is_xarray(value: object) -> bool:
    return _belongs(value, "xarray", "DataArray", "Variable")


def is_pandas(value: object) -> bool:
    return _belongs(value, "pandas", "Series", "DataFrame")


def is_dask(value: object) -> bool:
    return hasattr(value, "__dask_graph__") and not _belongs(value, "xarray", "Dataset")


def unlabelled(value: Any) -> Any:
    """The data of a pandas or xarray object. Anything else is returned as it is."""
    if is_xarray(value):
        return value.data
    return _pandas_values(value) if is_pandas(value) else value


def through_xarray(compute: Compute, arguments: Arguments, outputs: int) -> tuple[Any, ...]:
    """Broadcast by dimension name and align coordinates, as xarray's arithmetic does."""
    xarray = sys.modules["xarray"]

    def on_data(*data: Any) -> Any:
        results = compute(dict(zip(arguments, data, strict=True)))
        return results if outputs > 1 else results[0]

    labelled = xarray.apply_ufunc(
        on_data,
        *(_pandas_values(value) if is_pandas(value) else value for value in arguments.values()),
        output_core_dims=[()] * outputs,
        join=xarray.get_options()["arithmetic_join"],
        dask="allowed",
        keep_attrs=True,
    )
    results = labelled if outputs > 1 else (labelled,)
    for result in results:
        # The coordinates keep their attributes, but the input's own do not describe the result.
        result.attrs = {}
    return tuple(results)


def through_pandas(compute: Compute, arguments: Arguments) -> tuple[Any, ...]:
    """Align on the union of the labels, as pandas's arithmetic does."""
    pandas = sys.modules["pandas"]
    labelled = {name: value for name, value in arguments.items() if is_pandas(value)}
    if len({value.ndim for value in labelled.values()}) > 1:
        raise TypeError(
            f"{' and '.join(labelled)} mix a Series with a DataFrame; pass the Series as an "
            "array, shaped to say whether it runs along the rows or the columns"
        )
    axes = [
        functools.reduce(lambda left, right: left if left.equals(right) else left.union(right), a)
        for a in zip(*(value.axes for value in labelled.values()), strict=True)
    ]
    labels = dict(zip(("index", "columns"), axes, strict=False))
    plain = dict(arguments)
    for name, value in labelled.items():
        aligned = all(own.equals(axis) for own, axis in zip(value.axes, axes, strict=True))
        plain[name] = _pandas_values(value if aligned else value.reindex(**labels))

    results = compute(plain)
    shape = tuple(map(len, axes))
    if results[0].shape != shape:
        raise ValueError(
            f"the arguments broadcast to shape {results[0].shape}, which does not fit the "
            f"pandas labels of {' and '.join(labelled)}, of shape {shape}"
        )
    if len(axes) == 2:
        return tuple(pandas.DataFrame(result, **labels, copy=False) for result in results)
    names = {value.name for value in labelled.values()}
    common = names.pop() if len(names) == 1 else None
    return tuple(pandas.Series(result, **labels, name=common, copy=False) for result in results)


def _pandas_values(value: Any) -> Any:
    dtypes = [value.dtype] if value.ndim == 1 else list(value.dtypes)
    nullable = not all(isinstance(dtype, np.dtype) for dtype in dtypes)
    if nullable and all(dtype.kind in "fiub" for dtype in dtypes):
        return value.to_numpy(dtype=np.float64, na_value=np.nan)
    values = value.to_numpy()
    if values.dtype == object:
        # None stays, and is refused as it is everywhere else.
        missing = sys.modules["pandas"].NA
        flags = np.fromiter((item is missing for item in values.flat), bool, values.size)
        return np.where(flags.reshape(values.shape), np.nan, values)
    return values


def lazy_arrays(arguments: Arguments) -> dict[str, Any]:
    """Every argument as a Dask array."""
    for name, value in arguments.items():
        if is_dask(value) and not _belongs(value, "dask.array", "Array"):
            raise TypeError(
                f"{name} is a Dask {type(value).__name__}, but only Dask arrays stay lazy; "
                "convert it to one, or use map_partitions"
            )
    return {name: _lazy_array(name, value) for name, value in arguments.items()}


def through_dask(
    compute: Compute, arguments: Arguments, dtypes: Sequence[DTypeLike]
) -> tuple[Any, ...]:
    """Build the graph that calls `compute` on each block of the `lazy_arrays`."""
    dask_array = sys.modules["dask.array"]
    arrays = list(arguments.values())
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


def _lazy_array(name: str, value: Any) -> Any:
    if is_dask(value):
        if value.dtype.kind not in "fiubO":
            raise TypeError(f"{name} must be real, got values of type {value.dtype}")
        return value
    array = real_array(name, unlabelled(value))
    return sys.modules["dask.array"].from_array(value if np.ma.isMaskedArray(value) else array)


def _on_blocks(compute: Compute, names: tuple[str, ...], *blocks: Any) -> tuple[Any, ...]:
    return compute(dict(zip(names, blocks, strict=True)))
