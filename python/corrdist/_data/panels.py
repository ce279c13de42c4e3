"""Many variables at once, centred and ready for matrix products.

A panel says which of its variables these shortcuts can be trusted with.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._arrays.checks import Flags, Floats
from .._arrays.reading.observations import Observations
from .._arrays.reading.sources import Order, Variables
from . import rounding
from .passes import Passes
from .stack import Part, Stack, triangle_of

# Sums of squares in this range have neither overflowed nor lost digits to underflow.
SMALLEST_SQUARES, LARGEST_SQUARES = 1e-140, 1e140
# What is left of a mean matters to a correlation as its square, so below this it does not.
_NEGLIGIBLE_MEAN = 1e-9
# From this many variables on, NumPy's loops are long enough when they run across them.
_WIDE = 64


class Basis:
    """Orthonormal rows that span the intercept, the covariates and then the predictors."""

    def __init__(self, parts: Sequence[Part], offered: int, rows: Sequence[slice]) -> None:
        stack = Stack(parts, rows)
        self.n = int(stack.n[0])
        self.usable = self.n >= 3 and not stack.has_nan[0]
        if not self.usable:
            return
        unit, noise = stack.unit(), stack.noise()
        kept = rounding.independent(unit, noise, stack.n)[0]
        self.dropped = ~kept
        self.g, self.k = int(kept[:offered].sum()), int(kept[offered:].sum())
        self.usable = self.n >= self.g + max(self.k, 1) + 2
        if not self.usable:
            return
        given = np.flatnonzero(kept[:offered])
        to_unit = np.linalg.inv(triangle_of(unit[0][:, given]))
        self.blur = float(np.linalg.norm(noise[0, given, None] * to_unit))
        """A bound on the noise that the covariates put into a residual on them."""

        columns = np.flatnonzero([True, *kept])
        lower = triangle_of(stack.triangle[0][:, columns]).T
        rough = stack.blocks.then(lambda b, _: (_forward(lower, b[0, columns]), b[0, 0] == 0))
        # That is orthonormal only to the design's condition times rounding, so it is done twice.
        again = np.asarray(np.linalg.cholesky(sum(rows @ rows.T for rows, _ in rough)), float)
        self.blocks = rough.then(lambda block, _: (_forward(again, block[0]), block[1]))
        """The basis on a block of rows, and the rows that are not used."""


def _forward(lower: Floats, rows: Floats) -> Floats:
    """Solve a lower triangular system. Reversed, it is one that needs no pivoting."""
    return np.ascontiguousarray(np.linalg.solve(lower[::-1, ::-1], rows[::-1])[::-1], float)


class Piece(NamedTuple):
    values: Floats
    absent: Flags | None


class Panel:
    """Centred variables, a row each, with 0 where a value is absent or its row is not used."""

    def __init__(
        self,
        data: Observations,
        variables: Variables,
        width: int,
        rows: Sequence[slice],
        basis: Basis | None,
    ) -> None:
        order: Order = "F" if width >= _WIDE else "C"
        self.eps = eps = np.empty(width)

        # It does not refer to the panel, since a cycle would keep the blocks from being freed.
        def read(number: int) -> Piece:
            values, absent, eps[:] = data.read(variables, rows[number], order)
            if basis and (unused := basis.blocks[number][1]).any():
                absent = (
                    np.broadcast_to(unused, values.shape) if absent is None else absent | unused
                )
                values[:, unused] = 0
            return Piece(values, absent)

        self.blocks = Passes(read, len(rows))
        sums, counts = np.zeros(width), np.full(width, float(data.length))
        for values, absent in self.blocks:
            sums += _sums(values)
            if absent is not None:
                counts -= absent.sum(axis=1)
        self.n = basis.n if basis else data.length
        self.has_gaps: Flags = counts < self.n
        self.mean = np.zeros(width)
        for _ in range(2):
            self._subtract(sums / np.maximum(counts, 1))
            sums, self.squares = np.zeros((2, width))
            for values, _absent in self.blocks:
                sums += _sums(values)
                self.squares += _squares(values)
            if not (sums**2 > _NEGLIGIBLE_MEAN**2 * counts * self.squares).any():
                break
        self._deviation = np.sqrt(self.squares / counts)
        self.trusted: Flags = (
            (self.squares > SMALLEST_SQUARES)
            & (self.squares < LARGEST_SQUARES)
            & (self._deviation > rounding.surely_varying(self.mean, self.eps))
        )

    def _subtract(self, shift: Floats) -> None:
        def step(piece: Piece, _: int) -> Piece:
            np.subtract(piece.values, shift[:, None], out=piece.values)
            if piece.absent is not None:
                np.copyto(piece.values, 0, where=piece.absent)
            return piece

        self.mean += shift
        self.blocks = self.blocks.then(step)

    def coordinates(self, basis: Basis) -> Floats:
        """A row of coordinates for each variable."""
        pairs = zip(self.blocks, basis.blocks, strict=True)
        return np.asarray(sum(piece.values @ rows.T for piece, (rows, _) in pairs))

    def remove(self, basis: Basis, coordinates: Floats) -> Floats:
        """Leave the residuals on the basis in `blocks`, and return their sums of squares."""

        def step(piece: Piece, number: int) -> Piece:
            fitted = np.matmul(
                coordinates, basis.blocks[number][0], out=np.empty_like(piece.values)
            )
            return Piece(np.subtract(piece.values, fitted, out=piece.values), piece.absent)

        self.blocks = self.blocks.then(step)
        return np.asarray(sum(_squares(piece.values) for piece in self.blocks))

    def outlasts(self, basis: Basis, left: Floats) -> Flags:
        """Whether that share of a sum of squares is surely more than rounding would leave."""
        gap = rounding.widest_gap(np.hypot(self.mean, self._deviation), self.eps)
        own = rounding.noise(self.mean, self._deviation, 2 * gap, self.eps, np.array(basis.n))
        return np.sqrt(left) > rounding.least_share(2 * (own + basis.blur))


def _sums(values: Floats) -> Floats:
    return values @ np.ones(values.shape[1])


def _squares(values: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", values, values))
