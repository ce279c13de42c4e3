"""A stack of small tables, each on its own complete rows: centred, and reduced to a triangle."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Floats
from .._arrays.observations import Observations
from . import rounding
from .passes import Passes

# Beyond this binary exponent, sums of squares could overflow or underflow.
_SAFE_EXPONENT = 200


class Part(NamedTuple):
    """Some columns of every table."""

    data: Observations
    variables: NDArray[Any]
    """A row of variables' numbers for each table."""


class Stack:
    """Tables whose first column is 1 in the rows used. Every column is 0 in the others.

    The attributes that describe columns skip that first one.
    """

    def __init__(self, parts: Sequence[Part], rows: Sequence[slice]) -> None:
        self._count = len(parts[0].variables)
        self._eps = np.empty((self._count, sum(part.variables.shape[1] for part in parts)))
        self._gaps = False
        self.blocks = Passes(partial(self._read, parts, rows), len(rows))
        self._centre()
        self.has_nan = np.isnan(self._mean).any(axis=1)

    def _read(self, parts: Sequence[Part], rows: Sequence[slice], number: int) -> Floats:
        height = rows[number].stop - rows[number].start
        block = np.empty((self._count, 1 + self._eps.shape[1], height))
        block[:, 0], start, unused = 1, 0, None
        for data, variables in parts:
            if not variables.size:
                continue
            values, absent, eps = data.read(as_slice(variables.ravel()), rows[number])
            stop = start + variables.shape[1]
            block[:, 1 + start : 1 + stop] = values.reshape(*variables.shape, height)
            self._eps[:, start:stop] = eps.reshape(variables.shape)
            if absent is not None:
                gaps = absent.reshape(*variables.shape, height).any(axis=1, keepdims=True)
                unused = gaps if unused is None else unused | gaps
            start = stop
        if unused is not None:
            self._gaps = True
            np.copyto(block, 0, where=unused)
        return block

    def _centre(self) -> None:
        """Subtract a first mean. The factorisation removes what rounding leaves of it."""
        sums: Any = 0
        low: Any = np.inf
        high: Any = -np.inf
        for block in self.blocks:
            used: Any = block[:, :1] != 0 if self._gaps else True
            sums = sums + block.sum(axis=2)
            low = np.minimum(low, block[:, 1:].min(axis=2, where=used, initial=np.inf))
            high = np.maximum(high, block[:, 1:].max(axis=2, where=used, initial=-np.inf))
        size = np.maximum(high, -low)
        self.n, self._gap = sums[:, 0], rounding.last_place(size, self._eps)
        exponent = np.frexp(size)[1]
        if np.abs(exponent).max(initial=0) > _SAFE_EXPONENT:
            # A power of two scales without rounding.
            shift = np.insert(-exponent, 0, 0, axis=1)[..., None]
            self.blocks = self.blocks.then(lambda block, _: np.ldexp(block, shift, out=block))
            sums = sum(block.sum(axis=2) for block in self.blocks)
            low, high, size, self._gap = np.ldexp([low, high, size, self._gap], -exponent)
        self._size, self._spread = size, high - low
        self._mean = sums[:, 1:] / np.maximum(sums[:, :1], 1)
        self.blocks = self.blocks.then(partial(_subtract, self._mean[..., None], self._gaps))

    def factorise(self) -> None:
        """Set `triangle`, the R of each table, and what follows from it."""
        self.triangle = np.empty(0)
        for block in self.blocks:
            new = triangle_of(block.swapaxes(1, 2))
            both = self.triangle.size
            self.triangle = triangle_of(np.concatenate([self.triangle, new], 1)) if both else new
        centred = self.triangle[:, 1:, 1:]
        self.lengths = np.sqrt(np.einsum("bij,bij->bj", centred, centred))
        self._deviation = self.lengths / np.sqrt(self.n)[:, None]
        self.constant = rounding.is_constant(self._spread, self._deviation, self._size, self._gap)

    def unit(self) -> Floats:
        """The triangle of the centred columns, each of length 1, or 0 if it is constant."""
        return np.where(self.constant[:, None], 0, self.triangle[:, 1:, 1:] / self.lengths[:, None])

    def noise(self) -> Floats:
        """The length of the rounding error in each column of `unit`."""
        return rounding.noise(self._mean, self._deviation, self._gap, self._eps, self.n[:, None])


def _subtract(mean: Floats, gaps: bool, block: Floats, _: int) -> Floats:
    block[:, 1:] -= mean * block[:, :1] if gaps else mean
    return block


def triangle_of(tables: Floats) -> Floats:
    return np.asarray(np.linalg.qr(tables, mode="r"), float)


def as_slice(numbers: NDArray[Any]) -> Any:
    """A slice if the numbers are consecutive, since that is read without a gather."""
    first, count = int(numbers[0]), numbers.size
    if count == 1 or (numbers[-1] == first + count - 1 and (np.diff(numbers) == 1).all()):
        return slice(first, first + count)
    return numbers.astype(np.intp, copy=False)
