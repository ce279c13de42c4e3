"""Where observations are kept, and how to copy a block of them out as doubles.

A source numbers its variables from 0, and converts no more than a window of them at a time.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..checks import Flags, Floats
from ..containers import kinds
from ..containers.labels import Positions
from ..containers.values import column, column_name, is_masked, real_number, stored_array

Variables = slice | Positions
Order = Literal["C", "F"]

EPS = float(np.finfo(float).eps)
# Values that are fetched at once from a frame or from Dask, where each fetch is dear: 8 MB.
_WINDOW = 2**20
_EXACT_INTEGERS = 2.0**53


class Block(NamedTuple):
    """Some observations, with a row for each variable. The caller may change them."""

    values: Floats
    absent: Flags | None
    """What to leave out, if anything: masked values, and NaN if the policy is to omit it. They
    hold 0 once `Observations.read` has seen them."""
    eps: Floats
    """The relative precision in which each variable was stored."""


Fetch = Callable[[Variables, slice], Block]


def of_array(name: str, array: Any) -> Callable[[Variables, slice, Order], Block]:
    """Read a NumPy, masked or Dask array whose observations run along the last axis."""
    count, length = math.prod(array.shape[:-1]), array.shape[-1]
    convert = _Converter(count)
    if kinds.is_dask(array):

        def fetch(variables: Variables, rows: slice) -> Block:
            numbers = numbered(variables)
            table = _flattened(array[..., rows], int(numbers[0]), int(numbers[-1]) + 1)
            table = table if len(table) == numbers.size else table[numbers - numbers[0]]
            return convert(name, stored_array(name, table), variables)

        return _Windows(fetch, count, length)

    array = array.reshape(1, length) if array.ndim == 1 else array

    def read(variables: Variables, rows: slice, order: Order = "C") -> Block:
        index: Any = (variables,)
        if array.ndim > 2:
            index = np.unravel_index(numbered(variables), array.shape[:-1])
        return convert(name, array[(*index, rows)], variables, order)

    return _Windows(read, count, length) if array.dtype == object else read


def _flattened(array: Any, low: int, high: int) -> Any:
    """Those variables of a Dask array. Slicing comes first, as reshaping copies whole chunks."""
    if array.ndim <= 2:
        return array[low:high] if array.ndim == 2 else array[None]
    inner = math.prod(array.shape[1:-1])
    pieces = []
    while low < high:
        place, offset = divmod(low, inner)
        if offset or high - low < inner:
            pieces.append(_flattened(array[place], offset, min(offset + high - low, inner)))
        else:
            whole = array[place : high // inner]
            pieces.append(whole.reshape(len(whole) * inner, array.shape[-1]))
        low += len(pieces[-1])
    return np.concatenate(pieces)


def of_frame(name: str, frame: Any) -> Callable[[Variables, slice, Order], Block]:
    """Read the columns of a pandas or narwhals frame or series, each in its own type."""
    length, count = (*frame.shape, 1)[:2]
    convert, pandas = _Converter(count), kinds.is_pandas(frame)
    titles = None if len(frame.shape) == 1 else frame.columns

    def one_column(number: int, rows: slice) -> Block:
        if titles is None:
            title, series = name, (frame.iloc if pandas else frame)[rows]
        else:
            title = column_name(name, titles[number])
            series = frame.iloc[rows, number] if pandas else frame.get_column(titles[number])[rows]
        values, null = column(title, series)
        if null is not None:
            values = np.ma.MaskedArray(values, null)
        raw = convert(title, values[None], slice(number, number + 1))
        if raw.absent is not None:
            raw.values[raw.absent] = np.nan
        return raw

    def fetch(variables: Variables, rows: slice) -> Block:
        numbers = numbered(variables)
        values, eps = np.empty((numbers.size, rows.stop - rows.start)), np.empty(numbers.size)
        left = np.ones(numbers.size, bool)
        if pandas and titles is not None:
            # Columns of one NumPy type come out together, which a wide frame needs.
            part = frame.iloc[rows, variables]
            dtypes = part.dtypes.to_numpy()
            for dtype in set(dtypes):
                if isinstance(dtype, np.dtype) and dtype.kind in "fiub":
                    alike = np.array([isinstance(d, np.dtype) and d == dtype for d in dtypes])
                    group = (part if alike.all() else part.iloc[:, alike]).to_numpy().T
                    values[alike], _, eps[alike] = convert(name, group, numbers[alike])
                    left &= ~alike
        for place in np.flatnonzero(left):
            at = slice(place, place + 1)
            values[at], _, eps[at] = one_column(int(numbers[place]), rows)
        return Block(values, None, eps)

    return _Windows(fetch, count, length)


def numbered(variables: Variables) -> Positions:
    return np.arange(variables.start, variables.stop) if isinstance(variables, slice) else variables


class _Windows:
    """Serves blocks from the last window fetched, and fetches ahead in the way that reads move."""

    def __init__(self, fetch: Fetch, count: int, length: int) -> None:
        self._fetch, self._count, self._length = fetch, count, length
        self._variables = self._rows = slice(0, 0)
        self._held: Block | None = None

    def __call__(self, variables: Variables, rows: slice, order: Order) -> Block:
        numbers = numbered(variables)
        low, high = int(numbers.min()), int(numbers.max()) + 1
        if self._held and _within(slice(low, high), self._variables) and _within(rows, self._rows):
            held, numbers = self._held, numbers - self._variables.start
        elif (high - low) * (rows.stop - rows.start) > _WINDOW:
            wanted, numbers = np.unique(numbers, return_inverse=True)
            return _part(self._fetch(wanted, rows), numbers, slice(None), order)
        else:
            self._held = None
            self._variables, self._rows = self._window(low, high, rows)
            self._held = held = self._fetch(self._variables, self._rows)
            numbers = numbers - self._variables.start
        inside = slice(rows.start - self._rows.start, rows.stop - self._rows.start)
        return _part(held, numbers, inside, order)

    def _window(self, low: int, high: int, rows: slice) -> tuple[slice, slice]:
        width = _WINDOW // max(self._length, 1)
        if width < high - low:
            stop = min(rows.start + _WINDOW // (high - low), self._length)
            return slice(low, high), slice(rows.start, stop)
        low = max(min(low, self._count - width), 0)
        return slice(low, min(low + width, self._count)), slice(0, self._length)


def _within(inner: slice, outer: slice) -> bool:
    return bool(outer.start <= inner.start and inner.stop <= outer.stop)


def _part(raw: Block, numbers: Positions, rows: slice, order: Order) -> Block:
    masked = None if raw.absent is None else raw.absent[numbers, rows]
    return Block(np.asarray(raw.values[numbers, rows], order=order), masked, raw.eps[numbers])


class _Converter:
    """Makes doubles. Long integers, such as timestamps, lose an origin and keep their digits."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._origins: Floats | None = None

    def __call__(
        self, name: str, block: NDArray[Any], variables: Variables, order: Order = "C"
    ) -> Block:
        masked = np.ma.getmaskarray(block) if is_masked(block) else None
        block = np.asarray(block)
        if block.dtype == object:
            return self._from_objects(name, block, masked, variables)
        # A gather has made its own copy already.
        owned = block.base is None and not isinstance(variables, slice)
        with np.errstate(over="ignore"):
            values = block.astype(np.float64, order=order, copy=not owned)
        if block.dtype.kind in "iu" and block.itemsize == 8:
            origin = self._origin(values, masked, variables)
            if origin.any():
                # Each half is exact as a double, and so is the difference from a close origin.
                high, low = np.divmod(block, block.dtype.type(2**32))
                values[...] = (high * 2.0**32 - origin[:, None]) + low
        return Block(values, masked, _precision(block.dtype).repeat(len(block)))

    def _from_objects(
        self, name: str, block: NDArray[Any], masked: Flags | None, variables: Variables
    ) -> Block:
        present = block if masked is None else np.where(masked, np.array(None), block)
        numbers = (math.nan if item is None else real_number(name, item) for item in present.flat)
        values = np.fromiter(numbers, float, block.size).reshape(block.shape)
        known = np.isfinite(values)
        types = [set(map(type, items[flags])) for items, flags in zip(block, known, strict=True)]
        # Doubles keep their offset, which says how coarsely they were rounded.
        whole = np.array([all(issubclass(t, int | np.integer) for t in own) for own in types], bool)
        origins = self._origin(np.where(whole[:, None], values, 0), ~known, variables)
        for place in np.flatnonzero(origins):
            origin = int(origins[place])
            values[place, known[place]] = [
                item - origin for item in _exact(block[place, known[place]])
            ]
        floats = ([np.dtype(t) for t in own if issubclass(t, np.floating)] for own in types)
        eps = np.array([max(map(_precision, own), default=EPS) for own in floats])
        return Block(values, masked, eps)

    def _origin(self, values: Floats, hidden: Flags | None, variables: Variables) -> Floats:
        """For each variable 0, or a middling value of the first block in which it has any."""
        if self._origins is None:
            self._origins = np.full(self._count, np.nan)
        origins = self._origins[variables]
        if (open_ := np.isnan(origins)).any() and values.size:
            seen = (values if hidden is None else np.where(hidden, np.nan, values))[open_]
            counts = (seen == seen).sum(axis=1)
            middle = np.where(counts, 0.0, np.nan)
            if (np.abs(seen) > _EXACT_INTEGERS).any():
                middle = np.sort(seen, axis=1)[np.arange(len(seen)), counts // 2]
                middle[np.abs(middle) < _EXACT_INTEGERS / 2] = 0
            origins[open_] = middle
            self._origins[variables] = origins
        return np.nan_to_num(origins)


@functools.cache
def _precision(dtype: np.dtype[Any]) -> np.float64:
    return np.float64(max(EPS, np.finfo(dtype).eps.item()) if dtype.kind == "f" else EPS)


def _exact(items: NDArray[Any]) -> list[Any]:
    """Python's own numbers, whose integers do not overflow."""
    return [item.item() if isinstance(item, np.generic) else item for item in items]
