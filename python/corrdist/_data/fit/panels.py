"""Many variables at once, centred and ready for matrix products.

A panel says which of its variables these shortcuts can be trusted with.
"""

from collections.abc import Sequence

import numpy as np

from ..._arrays.checks import Flags, Floats
from ..._arrays.reading.observations import Block
from ..._arrays.reading.sources import Order
from ..blocks import Blocks
from . import rank
from .basis import Basis
from .batch import Columns

# What is left of a mean matters to a correlation as its square, so below this it does not.
_NEGLIGIBLE_MEAN = 1e-9
# From this many variables on, NumPy's loops are long enough when they run across them.
_WIDE = 64


class Panel:
    """Centred variables, a row each, with 0 where a value is absent or its row is not used."""

    def __init__(self, columns: Columns, rows: Sequence[slice], basis: Basis | None) -> None:
        data, index, width = columns.data, columns.selection, len(columns.variables)
        order: Order = "F" if width >= _WIDE else "C"

        # It does not refer to the panel, since a cycle would keep the blocks from being freed.
        def read(number: int) -> Block:
            block = data.read(index, rows[number], order)
            if not (basis and (unused := basis.blocks[number].unused).any()):
                return block
            block.values[:, unused] = 0
            absent = np.broadcast_to(unused, block.values.shape)
            return block._replace(absent=absent if block.absent is None else absent | block.absent)

        self.blocks = Blocks(read, len(rows))
        sums, counts = np.zeros(width), np.full(width, float(data.length))
        for block in self.blocks:
            sums += _sums(block.values)
            self.eps = block.eps
            if block.absent is not None:
                counts -= block.absent.sum(axis=1)
        self.n = basis.n if basis else data.length
        self.has_gaps: Flags = counts < self.n
        self.mean = np.zeros(width)
        for _ in range(2):
            self._subtract(sums / np.maximum(counts, 1))
            sums, self.squares = np.zeros((2, width))
            for block in self.blocks:
                sums += _sums(block.values)
                self.squares += _squares(block.values)
            if not (sums**2 > _NEGLIGIBLE_MEAN**2 * counts * self.squares).any():
                break
        self.deviation = np.sqrt(self.squares / counts)
        self.trusted = np.asarray(
            rank.is_ordinary(self.mean, self.deviation, self.squares, self.eps)
        )

    def _subtract(self, shift: Floats) -> None:
        def step(block: Block, _: int) -> Block:
            np.subtract(block.values, shift[:, None], out=block.values)
            if block.absent is not None:
                np.copyto(block.values, 0, where=block.absent)
            return block

        self.mean += shift
        self.blocks = self.blocks.then(step)

    def coordinates(self, basis: Basis) -> Floats:
        """A row of coordinates for each variable."""
        pairs = zip(self.blocks, basis.blocks, strict=True)
        return np.asarray(sum(block.values @ own.vectors.T for block, own in pairs))

    def project_out(self, basis: Basis, coordinates: Floats) -> Floats:
        """Leave the residuals on the basis in `blocks`, and return their sums of squares."""

        def step(block: Block, number: int) -> Block:
            fitted = np.matmul(
                coordinates, basis.blocks[number].vectors, out=np.empty_like(block.values)
            )
            np.subtract(block.values, fitted, out=block.values)
            return block

        self.blocks = self.blocks.then(step)
        return np.asarray(sum(_squares(block.values) for block in self.blocks))


def _sums(values: Floats) -> Floats:
    return values @ np.ones(values.shape[1])


def _squares(values: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", values, values))
