"""Where observations are kept, and how to copy a block of them out as doubles.

A source numbers its variables from 0, and converts no more than a window of them at a time.
"""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..checks import Flags, Floats
from ..containers import pandas
from ..containers.kinds import Array
from ..containers.labels import Positions
from ..containers.values import Table, is_masked, real_number

Variables = slice | Positions
Order = Literal["C", "F"]

EPS = float(np.finfo(float).eps)
# Values that are fetched at once from a frame, where each fetch is dear: 8 MB.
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
Source = Callable[[Variables, slice, Order], Block]


def of_array(name: str, array: Array) -> Source:
    """Read a NumPy or masked array whose observations run along the last axis."""
    count, length = math.prod(array.shape[:-1]), array.shape[-1]
    convert = _Converter(count)
    array = array.reshape(1, length) if array.ndim == 1 else array

    def read(variables: Variables, rows: slice, order: Order = "C") -> Block:
        shape = array.shape[:-1]
        index = np.unravel_index(numbered(variables), shape) if shape[1:] else (variables,)
        return convert(name, array[(*index, rows)], variables, order)

    return _Windows(read, count, length) if array.dtype == object else read


def of_table(name: str, table: Table) -> Source:
    """Read the columns of a series or a frame, each in its own type. Nulls become NaN."""
    length, count = (*table.shape, 1)[:2]
    convert = _Converter(count)

    def fetch(variables: Variables, rows: slice) -> Block:
        numbers = numbered(variables)
        values, eps = np.empty((numbers.size, rows.stop - rows.start)), np.empty(numbers.size)
        left, masked = np.ones(numbers.size, bool), None
        if not isinstance(table.columns, Sequence):
            for alike, group in pandas.by_type(table.columns, variables, rows):
                values[alike], _, eps[alike] = convert(name, group, numbers[alike])
                left &= ~alike
        for place, number in zip(np.flatnonzero(left), numbers[left].tolist(), strict=True):
            column = table.values(name, number, rows)[None]
            block = convert(table.title(name, number), column, slice(number, number + 1))
            values[place], eps[place] = block.values[0], block.eps[0]
            if block.absent is not None and is_masked(table.column(number)):
                masked = np.zeros(values.shape, bool) if masked is None else masked
                masked[place] = block.absent[0]
            elif block.absent is not None:
                values[place, block.absent[0]] = np.nan
        return Block(values, masked, eps)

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


def _part(block: Block, numbers: Positions, rows: slice, order: Order) -> Block:
    masked = None if block.absent is None else block.absent[numbers, rows]
    return Block(np.asarray(block.values[numbers, rows], order=order), masked, block.eps[numbers])


class _Converter:
    """Makes doubles. Long integers, such as timestamps, lose an origin and keep their digits."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._origins: Floats | None = None

    def __call__(self, name: str, block: Array, variables: Variables, order: Order = "C") -> Block:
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
        self, name: str, block: Array, masked: Flags | None, variables: Variables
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
            # Python's own integers do not overflow.
            origin, items = int(origins[place]), block[place, known[place]]
            values[place, known[place]] = [int(item) - origin for item in items]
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
def _precision(dtype: np.dtype[np.generic]) -> np.float64:
    return np.float64(max(EPS, np.finfo(dtype.name).eps.item()) if dtype.kind == "f" else EPS)
