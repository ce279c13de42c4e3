"""The numbers in a container, with their own type and with whatever hides some of them."""

from __future__ import annotations

import itertools
import math
import numbers
import operator
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias, TypeGuard

import numpy as np

from . import kinds, labels, narwhals, pandas
from .categories import Categorical, Indicator
from .kinds import Array, Named, pd
from .kinds import is_masked as is_masked

Column: TypeAlias = "pd.Series | narwhals.Series | Array | Indicator"

_SCALARS = (int, float, complex, str, bytes, np.generic, type(None), Decimal, numbers.Real)
# NumPy's own limit, which also ends the search of a list that holds itself.
_MAX_DIMENSIONS = 64


@dataclass(frozen=True, eq=False)
class Table:
    """A series or a frame of any library, whose columns each keep their own type."""

    shape: tuple[int, ...]
    names: Sequence[Hashable] | pd.Index | None
    """None for a series."""
    columns: Sequence[Column] | pd.DataFrame
    index: labels.Labels = None
    """With `library`, what a table that was put together from columns has in a frame's place."""
    library: str | None = None

    @classmethod
    def of(cls, value: object) -> Table | None:
        if isinstance(value, Table):
            return value
        if (own := pandas.adopt(value)) is not None:
            if isinstance(own, pd.DataFrame):
                return cls(own.shape, own.columns, own)
            return cls(own.shape, None, [own])
        if not narwhals.library_of(value):
            return None
        names, columns = narwhals.split(value)
        length = len(columns[0]) if columns else getattr(value, "shape", (0,))[0]
        return cls((length,) if names is None else (length, len(names)), names, columns)

    def title(self, name: str, number: int) -> str:
        """What messages call that column of the argument `name`."""
        return name if self.names is None else f"column {self.names[number]!r} of {name}"

    def column(self, number: int) -> Column:
        columns = self.columns
        return columns[number] if isinstance(columns, Sequence) else columns.iloc[:, number]

    def categoricals(self) -> dict[int, Categorical]:
        """The categorical columns, by their places."""
        places: Iterable[int] = range(math.prod(self.shape[1:]))
        if not isinstance(self.columns, Sequence):
            dtypes = self.columns.dtypes.to_numpy()
            wanted = set(filter(pandas.is_categorical, set(dtypes)))
            places = [place for place in places if dtypes[place] in wanted] if wanted else ()
        found = {place: _categorical(self.column(place)) for place in places}
        return {place: own for place, own in found.items() if own}

    def values(self, name: str, number: int, rows: slice = slice(None)) -> Array:
        """Some rows of a column in its own type, masked where they are null."""
        name, column = self.title(name, number), self.column(number)
        if isinstance(column, np.ndarray | Indicator):
            return column[rows]
        if kinds.is_series(column):
            values, null = pandas.present(name, column, rows)
        else:
            values, null = narwhals.present(column[rows])
        # polars's nested columns come out with more axes, which only a whole column may have.
        if values.ndim > 1 and (rows != slice(None) or (null is not None and null.any())):
            raise TypeError(f"{name} must be real, got nested values; give each its own column")
        if null is None or not null.any():
            return stored_array(name, values)
        values = stored_array(name, values) if values.size else np.zeros(0)
        whole = np.zeros(null.shape, values.dtype)
        whole[~null] = values
        return np.ma.MaskedArray(whole, null)


def take_rows(column: Column, rows: slice | labels.Positions) -> Column:
    if kinds.is_series(column):
        return column.iloc[rows]
    if isinstance(column, Indicator):
        return Indicator(column.codes[rows], column.code)
    return (
        column[rows] if isinstance(column, np.ndarray) else narwhals.adopt(column)[rows].to_native()
    )


def _categorical(column: Column) -> Categorical | None:
    if kinds.is_series(column):
        return pandas.categorical(column)
    return narwhals.categorical(column) if narwhals.is_column(column) else None


def is_plain_array(value: object) -> TypeGuard[Array]:
    """Whether it is NumPy's own array of real numbers, which needs no unwrapping."""
    return type(value) is np.ndarray and value.dtype.kind in "fiub"


def real_array(name: str, value: object) -> Array:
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


def stored_array(name: str, value: object) -> Array:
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


def require_real_type(name: str, dtype: np.dtype[np.generic]) -> None:
    if dtype.kind not in "fiubO":
        advice = "; convert times to numbers, as with .astype('int64')" * (dtype.kind in "mM")
        raise TypeError(f"{name} must be real, got values of type {dtype}{advice}")


def real_number(name: str, item: object) -> float:
    if isinstance(item, np.generic) and item.dtype.kind not in "mM":
        item = item.item()
    if isinstance(item, np.timedelta64) or not isinstance(item, numbers.Real | Decimal):
        if pandas.is_na(item):
            return math.nan
        kinds.refuse_unsuitable(name, item)
        advice = (
            "; convert text to numbers or leave it out, or in X or covariates make it categorical "
            "(as with .astype('category')), which gives indicator columns"
        ) * isinstance(item, str | bytes)
        found = f"{reprlib.repr(item)} ({type(item).__name__})"
        raise TypeError(f"{name} must be real, got {found}{advice}")
    try:
        return float(item)
    except OverflowError:
        return -math.inf if item < 0 else math.inf


def _from_container(name: str, value: object) -> Array:
    kinds.refuse_unsuitable(name, value)
    if kinds.is_xarray(value):
        return stored_array(name, value.data)
    if kinds.is_dask(value):
        return stored_array(name, value.compute())
    if table := Table.of(value):
        return _from_table(name, table)
    if hasattr(type(value), "unmasked"):  # Astropy's masks
        values, mask = operator.attrgetter("unmasked", "mask")(value)
        return np.ma.MaskedArray(stored_array(name, values), mask)
    # Not asarray, since a variable of a netCDF file converts itself to a masked array.
    array = _converted(name, value)
    if is_masked(array):
        return np.ma.MaskedArray(np.asarray(np.ma.getdata(array)), np.ma.getmask(array))
    return np.asarray(array)


def _from_table(name: str, table: Table) -> Array:
    """The nulls of polars and Arrow become a mask, which gives nulls again. pandas's become NaN."""
    frame = table.columns
    if kinds.is_frame(frame) and all(
        isinstance(dtype, np.dtype) and dtype.kind in "fiu" for dtype in set(frame.dtypes)
    ):
        return np.asarray(frame.to_numpy())
    parts = []
    for number in range(math.prod(table.shape[1:])):
        part = table.values(name, number)
        if is_masked(part) and kinds.is_pandas(table.column(number)):
            part = np.where(np.ma.getmaskarray(part), np.nan, part)
        if table.names is None:
            return part
        parts.append(real_array(table.title(name, number), part))
    return _stacked(name, parts).T if parts else np.empty(table.shape)


def _from_sequence(name: str, items: Sequence[object]) -> Array:
    if _holds_containers(items):
        first, *others = [labels.of_axes(item) for item in labelled_items(items)] or [()]
        if any(len(own) == len(first) and not all(map(labels.same, own, first)) for own in others):
            raise ValueError(
                f"the items of {name} have different labels, so they cannot be stacked by "
                "position; join them in one frame or DataArray"
            )
        return _stacked(name, [stored_array(name, item) for item in items])
    array = _converted(name, items)
    # As objects, a mixed list keeps its numbers, and long integers beside floats keep their digits.
    inexact = array.dtype == np.float64 and (np.abs(array) > 2**53).any()
    return np.array(items, dtype=object) if inexact or array.dtype.kind in "USc" else array


def _holds_containers(items: Sequence[object]) -> bool:
    for _ in range(_MAX_DIMENSIONS):
        types = set(map(type, items))
        if not all(t in (list, tuple, np.ndarray) or issubclass(t, _SCALARS) for t in types):
            return True
        if not types & {list, tuple}:
            break
        nested = (item for item in items if isinstance(item, list | tuple))
        items = list(itertools.chain.from_iterable(nested))
    return False


def labelled_items(items: Sequence[object]) -> Iterator[pd.Series | pd.DataFrame | Named]:
    """The pandas and xarray objects in nested lists."""
    for item in items:
        if isinstance(item, list | tuple):
            yield from labelled_items(item)
        elif (kinds.is_pandas(item) or kinds.is_xarray(item)) and item.ndim:
            yield item


def _stacked(name: str, parts: list[Array]) -> Array:
    array = _converted(name, [np.asarray(part)[()] for part in parts])
    if not any(map(is_masked, parts)):
        return array
    return np.ma.MaskedArray(array, [np.ma.getmaskarray(part) for part in parts])


def _converted(name: str, value: object) -> Array:
    try:
        return np.asanyarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be a number or a rectangular array: {error}") from None
