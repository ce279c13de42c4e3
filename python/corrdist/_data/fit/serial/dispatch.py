"""Adding the sizes to fits, in a pass of its own, so that the statistic stays as it was.

=============  ========================================  =====================================
Method         Takes                                     Because
=============  ========================================  =====================================
table          pairs of a few variables, without gaps    each is transformed once
shared design  responses with no gaps but the design's   likewise; one side of pairs can be it
own rows       the rest, and nearly perfect fits         it is right for any data
=============  ========================================  =====================================
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...._arrays.checks import Flags, Floats
from ...._arrays.containers.labels import Positions
from ...blocks import cut
from .. import qr
from ..basis import Basis
from ..batch import Batch, Columns
from ..panels import Panel
from ..record import Fit, Numbers
from ..regression import Regression
from . import cosines, sizes
from .gaps import Spans
from .sizes import Part, Sizes

# Values in a segment of a panel. Several arrays of this size are held at once.
_PANEL = 2**18
# An entry of a table costs so much less than a pair by itself that most may go unused.
_SPARSEST_TABLE = 64

Found = Iterator[tuple[Positions, Sizes]]
"""The sizes of some elements, by their places in the piece. NaN leaves one to the next method."""


def with_sizes(batch: Batch, places: Positions, fit: Fit[Numbers]) -> Fit[Numbers]:
    """The fits of the elements at `places`, with the fields of a time series."""
    n, k, attenuation = np.full((3, places.size), np.nan)
    piece = _Piece(batch, places, fit)
    with np.errstate(all="ignore"):
        for method in piece.as_table, piece.on_shared_design, piece.on_own_rows:
            if (pending := np.isnan(n) & ~np.isnan(fit.statistic)).any():
                for chosen, found in method(pending):
                    n[chosen], k[chosen] = found.n, found.k
                    attenuation[chosen] = found.attenuation
    n, k, attenuation = (own.reshape(np.shape(fit.statistic))[()] for own in (n, k, attenuation))
    return replace(fit, independent_n=n, independent_k=k, attenuation=attenuation)


class _Piece:
    """Elements that have been fitted together."""

    def __init__(self, batch: Batch, places: Positions, fit: Fit[Numbers]) -> None:
        self._batch, self._places = batch, places
        self._n = np.broadcast_to(fit.n, places.shape)
        self._r = np.broadcast_to(fit.statistic, places.shape)
        self._imperfect = np.abs(self._r) <= sizes.NEARLY_PARALLEL
        given = batch.columns(places, batch.covariates if batch.covariate_width else None)
        self._shares = places.size > 2 and all(map(_is_shared, given))
        self._covariates = [_first(columns) for columns in given]
        self._x, self._y = batch.columns(places, batch.x, batch.y)

    def as_table(self, pending: Flags) -> Found:
        if not (self._shares and self._batch.signed):
            return
        design = _Design(self._batch, self._covariates)
        wanted = np.flatnonzero(pending & self._imperfect & (self._n == design.n))
        if not (design.usable and wanted.size):
            return
        sides = [_distinct(self._x, wanted), _distinct(self._y, wanted)]
        # The longer side goes first, where less is asked of it.
        (x, down), (y, along) = sorted(sides, key=lambda side: -len(side[0].variables))
        shape = len(x.variables), len(y.variables)
        if shape[0] * shape[1] > _SPARSEST_TABLE * wanted.size:
            return
        r, n, attenuation = np.full((3, *shape), np.nan)
        r[down, along] = self._r[wanted]
        for xs in cut(shape[0], design.side):
            for ys in cut(shape[1], design.side):
                if not np.isnan(r[xs, ys]).all():
                    found = design.table(_some(x, xs), _some(y, ys), r[xs, ys])
                    n[xs, ys], attenuation[xs, ys] = found.n, found.attenuation
        yield wanted, Sizes(n[down, along], np.ones(1), attenuation[down, along])

    def on_shared_design(self, pending: Flags) -> Found:
        x, y = self._x, self._y
        if self._batch.signed and not _is_shared(x):
            x, y = y, x
        if not (self._shares and _is_shared(x)) or (pending & self._imperfect).sum() <= 2:
            return
        design = _Design(self._batch, [*self._covariates, _first(x)])
        wanted = np.flatnonzero(pending & self._imperfect & (self._n == design.n))
        if design.usable and design.k and wanted.size:
            for some in cut(wanted.size, max(design.side // (2 * design.k), 1)):
                yield wanted[some], design.regressions(_some(y, wanted[some]))

    def on_own_rows(self, pending: Flags) -> Found:
        batch, wanted = self._batch, np.flatnonzero(pending)
        for some in cut(wanted.size, qr.stack_size(batch)):
            stack = qr.stack_of(batch, self._places[wanted[some]])
            ranks = qr.find_ranks(stack, batch.covariate_width)
            used = (block[:, 0] != 0 for block in stack.blocks)
            spans = Spans.of(used, stack.n.astype(np.intp), batch.length)
            for length in np.unique(spans.length):
                for members, model in qr.regressions(stack, ranks, spans.length == length):
                    yield wanted[some][members], _of_stack(model, spans.some(members))


def _of_stack(model: Regression, spans: Spans) -> Sizes:
    blocks = (np.concatenate([basis[:, 1:], y[:, None]], axis=1) for basis, y in model.vectors())
    transformed = cosines.coefficients(blocks, spans, model.g + model.k)
    parts = (Part(own[:, :-1], own[:, -1]) for own in transformed)
    return sizes.of_regressions(parts, model.coordinates, model.residual_share, spans, model.g)


class _Design:
    """Any covariates and predictors that elements share, and so the rows that they use."""

    def __init__(self, batch: Batch, columns: Sequence[Columns]) -> None:
        self.side = _PANEL // min(batch.length, cosines.LONGEST_SEGMENT)
        self._rows = cut(batch.length, cosines.segment_length(batch.width))
        self._basis = basis = Basis(columns, batch.covariate_width, self._rows) if columns else None
        self.n = basis.n if basis else batch.length
        self.usable = basis is None or basis.usable
        self.g, self.k = (basis.g, basis.k) if basis and basis.usable else (0, 0)
        blocks = basis.blocks if basis and basis.usable else ()
        used = (~block.unused[None] for block in blocks)
        self._spans = Spans.of(used, np.array([self.n]), batch.length)

    def table(self, x: Columns, y: Columns, r: Floats) -> Sizes:
        covariates = [self._vectors()] if self.g else []
        parts = zip(self._residuals(x)[0], self._residuals(y)[0], *covariates, strict=True)
        return sizes.of_table(parts, r, self._spans, self.g)

    def regressions(self, y: Columns) -> Sizes:
        residuals, coordinates = self._residuals(y)
        parts = map(Part, self._vectors(), residuals)
        residual_share = 1 - (coordinates**2).sum(axis=1)
        return sizes.of_regressions(parts, coordinates, residual_share, self._spans, self.g)

    def _vectors(self) -> Iterator[Floats]:
        assert self._basis
        return self._coefficients(block.vectors[1:].copy() for block in self._basis.blocks)

    def _residuals(self, columns: Columns) -> tuple[Iterator[Floats], Floats]:
        """The coefficients of unit residuals on the covariates, and the predictors' coordinates."""
        panel = Panel(columns, self._rows, self._basis)
        squares, added = panel.squares, np.empty((panel.squares.size, 0))
        if self._basis:
            given = panel.coordinates(self._basis)
            added = given[:, 1 + self.g :].copy()
            given[:, 1 + self.g :] = 0
            squares = panel.project_out(self._basis, given)
        scale = np.where(panel.trusted, 1 / np.sqrt(squares), np.nan)[:, None]
        unit = (np.multiply(block.values, scale, out=block.values) for block in panel.blocks)
        return self._coefficients(unit), added * scale

    def _coefficients(self, blocks: Iterator[Floats]) -> Iterator[Floats]:
        return cosines.coefficients(blocks, self._spans, self.g + max(self.k, 1))


def _is_shared(columns: Columns) -> bool:
    return bool((columns.variables[:, 0] == columns.variables[0, 0]).all())


def _some(columns: Columns, chosen: slice | Positions) -> Columns:
    return Columns(columns.data, columns.variables[chosen])


def _first(columns: Columns) -> Columns:
    return _some(columns, slice(1))


def _distinct(columns: Columns, chosen: Positions) -> tuple[Columns, Positions]:
    """The variables that the chosen elements take, and the position among them of each one's."""
    numbers, positions = np.unique(columns.variables[chosen, 0], return_inverse=True)
    return Columns(columns.data, numbers[:, None]), positions
