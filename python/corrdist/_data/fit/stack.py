"""A stack of small tables, each on its own complete rows: centred, and factorised as QR."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from ..._arrays.containers.labels import Positions
from ..blocks import Blocks
from . import rank
from .batch import Columns

# Beyond this binary exponent, sums of squares could overflow or underflow.
_SAFE_EXPONENT = 200
# An origin within this many standard deviations of the mean costs two bits at most.
_NEAR = 4
# Data that vary this much more than they need to are too fine for their exact range to matter.
_FINE = 8

Reader = Callable[[int], Floats]


class LeftOut(NamedTuple):
    """Rows to treat as missing, with the table of each."""

    tables: Positions
    rows: Positions

    @classmethod
    def flagged(cls, flags: Flags, first_row: int) -> "LeftOut":
        tables, rows = np.nonzero(flags)
        return cls(tables, first_row + rows)

    @classmethod
    def joined(cls, parts: Sequence["LeftOut"]) -> "LeftOut":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def within(self, tables: slice, rows: slice) -> "LeftOut":
        """Those in a block, counted from its corner."""
        inside = (tables.start <= self.tables) & (self.tables < tables.stop)
        inside &= (rows.start <= self.rows) & (self.rows < rows.stop)
        return LeftOut(self.tables[inside] - tables.start, self.rows[inside] - rows.start)


class _Tables:
    """Reads blocks. It is apart from `Stack`, since a cycle would keep them from being freed."""

    def __init__(
        self, parts: Sequence[Columns], rows: Sequence[slice], left_out: LeftOut | None
    ) -> None:
        self.eps = np.empty((len(parts[0].variables), sum(p.variables.shape[1] for p in parts)))
        self.has_gaps = False
        self._reads = [(p, p.selection) for p in parts if p.variables.size]
        self._rows, self._left_out = rows, left_out

    def read(self, number: int) -> Floats:
        rows, (count, width) = self._rows[number], self.eps.shape
        height = rows.stop - rows.start
        block = np.empty((count, 1 + width, height))
        block[:, 0], start, unused = 1, 0, None
        if self._left_out:
            unused, here = (
                np.zeros((count, 1, height), bool),
                self._left_out.within(slice(0, count), rows),
            )
            unused[here.tables, 0, here.rows] = True
        for part, index in self._reads:
            own, shape = part.data.read(index, rows), part.variables.shape
            stop = start + shape[1]
            block[:, 1 + start : 1 + stop] = own.values.reshape(*shape, height)
            self.eps[:, start:stop] = own.eps.reshape(shape)
            if own.absent is not None:
                gaps = own.absent.reshape(*shape, height).any(axis=1, keepdims=True)
                unused = np.asarray(gaps if unused is None else unused | gaps)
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

    def __init__(
        self, parts: Sequence[Columns], rows: Sequence[slice], left_out: LeftOut | None = None
    ) -> None:
        self._tables = _Tables(parts, rows, left_out)
        self._eps = self._tables.eps
        read: Reader = self._tables.read
        self._factorise(Blocks(read, len(rows)))
        self._gap = rank.widest_gap(np.hypot(self._mean, self._deviation), self._eps)
        self.constant = np.zeros(self._mean.shape, bool)
        ordinary = self._deviation > _FINE * rank.surely_varying(self._mean, self._eps)
        ordinary &= np.abs(np.log2(self._lengths)) < _SAFE_EXPONENT
        if not ordinary.all():
            read = self._judge_by_range(read, len(rows), ordinary)
        off_centre = np.abs(self._mean - self._origin) > _NEAR * self._deviation
        if (off_centre & ~self.constant).any():
            self._factorise(Blocks(read, len(rows)), self._mean)
        self.has_nan = np.isnan(self._mean).any(axis=1)

    def _judge_by_range(self, read: Reader, count: int, ordinary: Flags) -> Reader:
        """Go by the range of columns that are coarse, constant, huge or tiny."""
        low, high = np.full(ordinary.shape, np.inf), np.full(ordinary.shape, -np.inf)
        for block in map(read, range(count)):
            used: Flags | bool = block[:, :1] != 0 if self._tables.has_gaps else True
            low = np.minimum(low, block[:, 1:].min(axis=2, where=used, initial=np.inf))
            high = np.maximum(high, block[:, 1:].max(axis=2, where=used, initial=-np.inf))
        size = np.maximum(high, -low)
        gap = np.where(ordinary, self._gap, rank.last_place(size, self._eps))
        exponent = np.frexp(size)[1]
        if np.abs(exponent).max() > _SAFE_EXPONENT:
            # A power of two scales without rounding.
            read = partial(_scaled, read, np.insert(-exponent, 0, 0, axis=1)[..., None])
            low, high, size, gap = np.ldexp([low, high, size, gap], -exponent)
            self._factorise(Blocks(read, count))
        self._gap, self.constant = gap, rank.is_constant(high - low, self._deviation, size, gap)
        return read

    def _factorise(self, blocks: Blocks[Floats], origin: Floats | None = None) -> None:
        """Find `factor`, the R of each table, in one pass.

        Each column loses an origin first, by default its mean in the first block. The
        factorisation removes the rest of the mean.
        """
        sums = np.zeros(1)
        waiting: list[Floats] = []
        centre = self._tables.centred
        for block in blocks:
            sums = sums + block @ np.ones(block.shape[2])
            self._mean = sums[:, 1:] / np.maximum(sums[:, :1], 1)
            self._origin = origin = self._mean if origin is None else origin
            # Factors are merged when they have grown to the height of a block.
            if sum(factor.shape[1] for factor in waiting) > block.shape[2]:
                waiting = [_merged(waiting)]
            waiting.append(r_factor(centre(block, origin).swapaxes(1, 2)))
        # A lone block is kept, and is centred by now.
        final = self._origin
        self.blocks = blocks.then(lambda b, _: centre(b, final)) if blocks.count > 1 else blocks
        self.factor, self.n = _merged(waiting), sums[:, 0]
        centred = self.factor[:, 1:, 1:]
        self._lengths = np.sqrt(np.einsum("bij,bij->bj", centred, centred))
        self._deviation = self._lengths / np.sqrt(self.n)[:, None]

    def unit_factor(self) -> Floats:
        """The R of the centred columns, each of length 1, or 0 if it is constant."""
        return np.where(self.constant[:, None], 0, self.factor[:, 1:, 1:] / self._lengths[:, None])

    def noise(self) -> Floats:
        """The length of the rounding error in each column of `unit_factor`."""
        return rank.noise(self._mean, self._deviation, self._gap, self._eps, self.n[:, None])


def _scaled(read: Reader, exponents: NDArray[np.int32], number: int) -> Floats:
    return np.asarray(np.ldexp(read(number), exponents))


def _merged(factors: list[Floats]) -> Floats:
    return r_factor(np.concatenate(factors, axis=1)) if len(factors) > 1 else factors[0]


def r_factor(tables: Floats) -> Floats:
    return np.asarray(np.linalg.qr(tables, mode="r"), float)
