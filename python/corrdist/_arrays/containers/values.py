"""The numbers in a container, with their own type and with whatever hides some of them."""

import itertools
import math
import numbers
import reprlib
import sys
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from . import kinds, labels

Flags = NDArray[np.bool_]

_SCALARS = (int, float, complex, str, bytes, np.generic, type(None), Decimal, numbers.Real)
# NumPy's own limit, which also ends the search of a list that holds itself.
_MAX_DIMENSIONS = 64


def is_masked(value: object) -> bool:
    # Plain arrays and numbers are told apart first, so that they never load numpy.ma.
    return hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray)


def is_plain_array(value: object) -> TypeGuard[NDArray[Any]]:
    """Whether it is NumPy's own array of real numbers, which needs no unwrapping."""
    return type(value) is np.ndarray and value.dtype.kind in "fiub"


def real_array(name: str, value: object) -> NDArray[Any]:
    """Return `value` as an array of real numbers, masked if it was, or raise TypeError.

    A numeric array keeps its dtype and is not copied.
    """
    if is_plain_array(value):
        return value
    array = stored_array(name, value)
    if array.dtype != object:
        return array
    items = np.ma.filled(array, 0) if is_masked(array) else array
    floats = np.array([real_number(name, item) for item in items.flat]).reshape(array.shape)
    return np.ma.MaskedArray(floats, np.ma.getmaskarray(array)) if is_masked(array) else floats


def stored_array(name: str, value: Any) -> NDArray[Any]:
    """Return `value` as an array of numbers or of objects that may be numbers, masked if it was."""
    if type(value) is np.ndarray or isinstance(value, int | float):
        array = np.asarray(value)
    elif isinstance(value, list | tuple):
        array = _from_sequence(name, value)
    else:
        array = _from_container(name, value)
    if array.dtype == object:
        hidden = [item is np.ma.masked for item in np.asarray(array).flat]
        return np.ma.MaskedArray(array, np.reshape(hidden, array.shape)) if any(hidden) else array
    if array.dtype.kind in "USc" and array.size:
        real_number(name, np.asarray(array).flat[0])
    require_real_type(name, array.dtype)
    return array


def require_real_type(name: str, dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "fiubO":
        advice = "; convert times to numbers, as with .astype('int64')" * (dtype.kind in "mM")
        raise TypeError(f"{name} must be real, got values of type {dtype}{advice}")


def real_number(name: str, item: Any) -> float:
    if isinstance(item, np.generic) and item.dtype.kind not in "mM":
        item = item.item()
    if isinstance(item, np.timedelta64) or not isinstance(item, numbers.Real | Decimal):
        if is_na(item):
            return math.nan
        kinds.refuse_unsuitable(name, item)
        advice = (
            "; convert text to numbers, code categories as indicator columns (as "
            "pandas.get_dummies does), or leave it out"
        ) * isinstance(item, str | bytes)
        found = f"{reprlib.repr(item)} ({type(item).__name__})"
        raise TypeError(f"{name} must be real, got {found}{advice}")
    try:
        return float(item)
    except OverflowError:
        return -math.inf if item < 0 else math.inf


def is_na(item: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(item is getattr(pandas, name, ()) for name in ("NA", "NaT"))


def column(name: str, series: Any) -> tuple[NDArray[Any], Flags | None]:
    """A pandas or narwhals column in its own type, and where it is null. Those places hold 0."""
    if kinds.is_pandas(series):
        if isinstance(series.dtype, np.dtype):
            return stored_array(name, series.to_numpy()), None
        if hasattr(series.dtype, "units"):
            kinds.refuse_unsuitable(name, series.array.quantity)
        null, present = series.isna().to_numpy(dtype=bool), series.dropna()
        own = getattr(series.dtype, "numpy_dtype", None)
        values = present.to_numpy(own if own is not None and own.kind in "fiub" else None)
    else:
        null = series.is_null().to_numpy()
        values = (series.drop_nulls() if null.any() else series).to_numpy()
    if not null.any():
        return stored_array(name, values), None
    values = stored_array(name, values) if values.size else np.zeros(0)
    whole = np.zeros(null.shape, values.dtype)
    whole[~null] = values
    return whole, null


def column_name(name: str, label: Any) -> str:
    return f"column {label!r} of {name}"


def _from_container(name: str, value: Any) -> NDArray[Any]:
    kinds.refuse_unsuitable(name, value)
    if kinds.is_xarray(value):
        return stored_array(name, value.data)
    if kinds.is_dask(value):
        return stored_array(name, value.compute())
    if kinds.is_columnar(value):
        return _from_table(name, kinds.columnar(value))
    if kinds.is_pandas(value):
        return _from_table(name, value)
    if is_bare_pandas(value):
        return _from_table(name, sys.modules["pandas"].Series(value))
    if hasattr(type(value), "unmasked"):  # Astropy's masks
        return np.ma.MaskedArray(stored_array(name, value.unmasked), value.mask)
    # Not asarray, since a variable of a netCDF file converts itself to a masked array.
    array = _converted(name, value)
    if is_masked(array):
        return np.ma.MaskedArray(np.asarray(np.ma.getdata(array)), np.ma.getmask(array))
    return np.asarray(array)


def is_bare_pandas(value: object) -> bool:
    """Whether it is one of pandas's arrays that have no labels."""
    return kinds.belongs(value, "pandas.api.extensions", "ExtensionArray") or (
        kinds.belongs(value, "pandas", "Index") and not kinds.belongs(value, "pandas", "MultiIndex")
    )


def _from_table(name: str, table: Any) -> NDArray[Any]:
    """The nulls of polars and Arrow become a mask, which gives nulls again. pandas's become NaN."""
    if len(table.shape) == 1:
        values, null = column(name, table)
        if null is None:
            return values
        return (
            np.where(null, np.nan, values)
            if kinds.is_pandas(table)
            else np.ma.array(values, mask=null)
        )
    if kinds.is_pandas(table):
        if all(isinstance(dtype, np.dtype) and dtype.kind in "fiu" for dtype in set(table.dtypes)):
            return np.asarray(table.to_numpy())
        named = list(table.items())
    else:
        named = [(series.name, series) for series in table.iter_columns()]
    names = [column_name(name, label) for label, _ in named]
    parts = [real_array(n, _from_table(n, s)) for n, (_, s) in zip(names, named, strict=True)]
    return _stacked(name, parts).T if parts else np.empty(table.shape)


def _from_sequence(name: str, items: Any) -> NDArray[Any]:
    if _holds_containers(items):
        _require_same_labels(name, items)
        return _stacked(name, [stored_array(name, item) for item in items])
    array = _converted(name, items)
    # As objects, a mixed list keeps its numbers, and long integers beside floats keep their digits.
    inexact = array.dtype == np.float64 and (np.abs(array) > 2**53).any()
    return np.array(items, dtype=object) if inexact or array.dtype.kind in "USc" else array


def _holds_containers(items: Any) -> bool:
    for _ in range(_MAX_DIMENSIONS):
        types = set(map(type, items))
        if not all(t in (list, tuple, np.ndarray) or issubclass(t, _SCALARS) for t in types):
            return True
        if not types & {list, tuple}:
            break
        nested = (item for item in items if type(item) in (list, tuple))
        items = list(itertools.chain.from_iterable(nested))
    return False


def _require_same_labels(name: str, items: Any) -> None:
    first, *others = [labels.of_axes(item) for item in labelled_items(items)] or [()]
    for axes in others:
        if len(axes) == len(first) and not all(map(labels.same, axes, first)):
            raise ValueError(
                f"the items of {name} have different labels, so they cannot be stacked by "
                "position; join them in one frame or DataArray"
            )


def labelled_items(items: Any) -> Iterator[Any]:
    """The pandas and xarray objects in nested lists."""
    for item in items:
        if isinstance(item, list | tuple):
            yield from labelled_items(item)
        elif (kinds.is_pandas(item) or kinds.is_xarray(item)) and item.ndim:
            yield item


def _stacked(name: str, parts: list[NDArray[Any]]) -> NDArray[Any]:
    array = _converted(name, [np.asarray(part)[()] for part in parts])
    if not any(map(is_masked, parts)):
        return array
    return np.ma.MaskedArray(array, [np.ma.getmaskarray(part) for part in parts])


def _converted(name: str, value: Any) -> NDArray[Any]:
    try:
        array: NDArray[Any] = np.asanyarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be a number or a rectangular array: {error}") from None
    return array
