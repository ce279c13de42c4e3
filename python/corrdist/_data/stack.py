"""A stack of small tables, each on its own complete rows: centred, and reduced to a triangle."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Flags, Floats
from .._arrays.reading.observations import Observations
from . import rounding
from .passes import Passes

# Beyond this binary exponent, sums of squares could overflow or underflow.
_SAFE_EXPONENT = 200
# An origin within this many standard deviations of the mean costs two bits at most.
_NEAR = 4
# Data that vary this much more than they need to are too fine for their exact range to matter.
_FINE = 8

Reader = Callable[[int], Floats]


class Part(NamedTuple):
    """Some columns of every table."""

    data: Observations
    variables: NDArray[Any]
    """A row of variables' numbers for each table."""


class _Tables:
    """Reads blocks. It is apart from `Stack`, since a cycle would keep them from being freed."""

    def __init__(self, parts: Sequence[Part], rows: Sequence[slice]) -> None:
        self.eps = np.empty((len(parts[0].variables), sum(p.variables.shape[1] for p in parts)))
        self.has_gaps = False
        self._reads = [(p, as_slice(p.variables.ravel())) for p in parts if p.variables.size]
        self._rows = rows

    def read(self, number: int) -> Floats:
        rows, (count, width) = self._rows[number], self.eps.shape
        height = rows.stop - rows.start
        block = np.empty((count, 1 + width, height))
        block[:, 0], start, unused = 1, 0, None
        for (data, variables), index in self._reads:
            values, absent, eps = data.read(index, rows)
            stop = start + variables.shape[1]
            block[:, 1 + start : 1 + stop] = values.reshape(*variables.shape, height)
            self.eps[:, start:stop] = eps.reshape(variables.shape)
            if absent is not None:
                gaps = absent.reshape(*variables.shape, height).any(axis=1, keepdims=True)
                unused = gaps if unused is None else unused | gaps
            start = stop
        if unused is not None:
            self.has_gaps = True
            np.copyto(block, 0, where=unused)
        return block

    def centred(self, block: Floats, origin: Floats) -> Floats:
        block[:, 1:] -= origin[..., None] * block[:, :1] if self.has_gaps else origin[..., None]
        return block


class Stack:
    """Tables whose first column is 1 in the rows used. Every column is 0 in the others.

    The attributes that describe columns skip that first one.
    """

    def __init__(self, parts: Sequence[Part], rows: Sequence[slice]) -> None:
        self._tables = _Tables(parts, rows)
        self._eps = self._tables.eps
        read: Reader = self._tables.read
        self._factorise(Passes(read, len(rows)))
        self._gap = rounding.widest_gap(np.hypot(self._mean, self._deviation), self._eps)
        self.constant = np.zeros(self._mean.shape, bool)
        ordinary = self._deviation > _FINE * rounding.surely_varying(self._mean, self._eps)
        ordinary &= np.abs(np.log2(self._lengths)) < _SAFE_EXPONENT
        if not ordinary.all():
            read = self._look_closer(read, len(rows), ordinary)
        astray = np.abs(self._mean - self._origin) > _NEAR * self._deviation
        if (astray & ~self.constant).any():
            self._factorise(Passes(read, len(rows)), self._mean)
        self.has_nan = np.isnan(self._mean).any(axis=1)

    def _look_closer(self, read: Reader, count: int, ordinary: Flags) -> Reader:
        """Go by the range of columns that are coarse, constant, huge or tiny."""
        low: Any = np.inf
        high: Any = -np.inf
        for block in map(read, range(count)):
            used: Any = block[:, :1] != 0 if self._tables.has_gaps else True
            low = np.minimum(low, block[:, 1:].min(axis=2, where=used, initial=np.inf))
            high = np.maximum(high, block[:, 1:].max(axis=2, where=used, initial=-np.inf))
        size = np.maximum(high, -low)
        gap = np.where(ordinary, self._gap, rounding.last_place(size, self._eps))
        exponent = np.frexp(size)[1]
        if np.abs(exponent).max() > _SAFE_EXPONENT:
            # A power of two scales without rounding.
            read = partial(_scaled, read, np.insert(-exponent, 0, 0, axis=1)[..., None])
            low, high, size, gap = np.ldexp([low, high, size, gap], -exponent)
            self._factorise(Passes(read, count))
        self._gap, self.constant = gap, rounding.is_constant(high - low, self._deviation, size, gap)
        return read

    def _factorise(self, blocks: Passes[Floats], origin: Any = None) -> None:
        """Find `triangle`, the R of each table, in one pass.

        Each column loses an origin first, by default its mean in the first block. The
        factorisation removes the rest of the mean.
        """
        sums: Any = 0
        waiting: list[Floats] = []
        centre = self._tables.centred
        for block in blocks:
            sums = sums + block @ np.ones(block.shape[2])
            self._mean = sums[:, 1:] / np.maximum(sums[:, :1], 1)
            self._origin = origin = self._mean if origin is None else origin
            # Triangles are merged when they have grown to the height of a block.
            if sum(triangle.shape[1] for triangle in waiting) > block.shape[2]:
                waiting = [_merged(waiting)]
            waiting.append(triangle_of(centre(block, origin).swapaxes(1, 2)))
        # A lone block is kept, and is centred by now.
        self.blocks = blocks.then(lambda b, _: centre(b, origin)) if blocks.count > 1 else blocks
        self.triangle, self.n = _merged(waiting), sums[:, 0]
        centred = self.triangle[:, 1:, 1:]
        self._lengths = np.sqrt(np.einsum("bij,bij->bj", centred, centred))
        self._deviation = self._lengths / np.sqrt(self.n)[:, None]

    def unit(self) -> Floats:
        """The triangle of the centred columns, each of length 1, or 0 if it is constant."""
        return np.where(
            self.constant[:, None], 0, self.triangle[:, 1:, 1:] / self._lengths[:, None]
        )

    def noise(self) -> Floats:
        """The length of the rounding error in each column of `unit`."""
        return rounding.noise(self._mean, self._deviation, self._gap, self._eps, self.n[:, None])


def _scaled(read: Reader, exponents: NDArray[Any], number: int) -> Floats:
    return np.asarray(np.ldexp(read(number), exponents))


def _merged(triangles: list[Floats]) -> Floats:
    return triangle_of(np.concatenate(triangles, axis=1)) if len(triangles) > 1 else triangles[0]


def triangle_of(tables: Floats) -> Floats:
    return np.asarray(np.linalg.qr(tables, mode="r"), float)


def as_slice(numbers: NDArray[Any]) -> Any:
    """A slice if the numbers are consecutive, since that is read without a gather."""
    first, count = int(numbers[0]), numbers.size
    if count == 1 or (numbers[-1] == first + count - 1 and (np.diff(numbers) == 1).all()):
        return slice(first, first + count)
    return numbers.astype(np.intp, copy=False)
