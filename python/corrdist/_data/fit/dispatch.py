"""Choosing the method that fits each element of a batch.

==========  ================================================  ==================================
Method      Takes                                             Because
==========  ================================================  ==================================
pair        one short pair with no covariates                 a batch costs more than the fit
gram        many elements that share a variable or a design   matrix products are fastest
projection  those of them that need the jackknife, or whose   each then needs its own residuals,
            gaps change the design, if a variable is short    and so all its rows at once
qr          the rest, and whatever the others do not trust    it is right for any data
==========  ================================================  ==================================

For time series, `serial.dispatch` then adds the effective sizes to what each method found.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from ..._arrays.checks import Flags
from ..._arrays.containers.labels import Positions
from ..._arrays.reading.observations import Block
from ..blocks import cut
from . import gram, pair, qr
from .basis import Basis
from .batch import Argument, Batch
from .collect import BatchFit, Listener, collect
from .panels import Panel
from .projection import Projection
from .record import Fit, Numbers, Outcome
from .serial.dispatch import with_sizes

# Values in a block of a panel, and results in a tile. Both should stay in the cache.
_PANEL, _TILE = 2**17, 2**16
# Matrix products near their full speed at this many variables a side.
_SIDE = 256
# With fewer values than this in all the analyses that share a variable, sharing gains nothing.
_FEWEST_SHARED = 2**14
# The most values of a design to hold at once, and to pass over in one call: Ctrl-C waits for that.
_LARGEST_DESIGN, _LONGEST_CALL = 2**19, 2**23

Outcomes = Iterator[tuple[Positions, Outcome]]


def fit_batch(batch: Batch, listener: Listener | None = None) -> BatchFit:
    """Fit every element. The `listener` sees each piece, while that is still in the cache."""
    robust, autocorrelated = batch.options.robust, batch.options.autocorrelated
    lone_pair = batch.signed and batch.jackknife and not (batch.shape or batch.covariate_width)
    if lone_pair and (found := pair.fit(batch.x.data, batch.y.data, robust=robust)):
        if autocorrelated:
            found.fit = with_sizes(batch, np.zeros(1, np.intp), found.fit)
        return found
    outcomes = _outcomes(batch)
    if autocorrelated:
        outcomes = (
            (places, own._replace(fit=with_sizes(batch, places, own.fit)))
            for places, own in outcomes
        )
    return collect(batch, outcomes, listener)


def _outcomes(batch: Batch) -> Outcomes:
    """Flat places in the batch, with what was found there. Each place comes once."""
    if not batch.shape:
        yield from _by_qr(batch, np.zeros(1, np.intp))
        return
    x, y = batch.axes_of(batch.x), batch.axes_of(batch.y)
    # Along these axes the elements share neither a design nor a variable.
    apart = (x & y if batch.signed else x) | batch.axes_of(batch.covariates)
    sharing = batch.count_along(~apart)
    pays = sharing > 2 and sharing * batch.length * batch.width >= _FEWEST_SHARED
    if pays and batch.size and (_can_project(batch) or not batch.jackknife):
        for group in cut(batch.size // sharing, 1):
            yield from _Group(batch, batch.offsets_along(apart, group), x & ~apart, ~x & ~apart)
        return
    for some in cut(batch.size, _TILE):
        places = np.arange(some.start, some.stop)
        if batch.symmetric:
            places = places[places // batch.shape[1] <= places % batch.shape[1]]
        yield from _by_qr(batch, places)


def _can_project(batch: Batch) -> bool:
    return batch.length * batch.width <= _LARGEST_DESIGN


def _by_qr(batch: Batch, places: Positions) -> Outcomes:
    for some in cut(places.size, qr.stack_size(batch)) if places.size else ():
        yield places[some], qr.fit(batch, places[some])


class _Group:
    """The elements that share the design at `start`, in tiles of some x against some y.

    A method takes the `places` of a tile, and clears the flags in `pending` of those that it fits.
    """

    def __init__(self, batch: Batch, start: Positions, x_axes: Flags, y_axes: Flags) -> None:
        self._batch, self._start, self._axes = batch, start, (x_axes, y_axes)
        counts = batch.count_along(x_axes), batch.count_along(y_axes)
        # Projection reads a panel only once, so there a larger one pays for its overheads.
        panel = 4 * _PANEL if batch.jackknife else _PANEL
        side = max(_SIDE, min(panel // batch.length, _TILE // min(*counts, _SIDE)))
        self._tiles = itertools.product(*(cut(count, side) for count in counts))
        widest = max(min(max(counts), side), batch.width - batch.signed)
        self._rows = cut(batch.length, max(2 * _PANEL // widest, 2 * _SIDE))
        design = batch.columns(start, batch.covariates, None if batch.signed else batch.x)
        self._basis = basis = Basis(design, batch.covariate_width, self._rows) if design else None
        self._usable = basis is None or (basis.usable and (batch.signed or basis.k > 0))
        self._projection: Projection | None = None
        self._x_panel: tuple[slice, gram.Residuals] | None = None
        self._mostly_gaps = False

    def __iter__(self) -> Outcomes:
        batch, (x_axes, y_axes) = self._batch, self._axes
        for xs, ys in self._tiles:
            if batch.symmetric and ys.stop <= xs.start:
                continue
            places = self._start + batch.offsets_along(x_axes, xs)[:, None]
            places = places + batch.offsets_along(y_axes, ys)
            pending = np.ones(places.shape, bool)
            if batch.symmetric and xs == ys:
                pending = np.triu(pending)
            # Gaps tend to go on, so a tile that had many spares the next a trial of products.
            if self._usable and (batch.jackknife or self._mostly_gaps):
                yield from self._by_projection(places, pending, pending.copy())
            elif self._usable:
                yield from self._by_gram(places, pending, xs)
            yield from _by_qr(batch, places[pending])

    def _by_gram(self, places: Positions, pending: Flags, xs: slice) -> Outcomes:
        batch, basis = self._batch, self._basis
        y = Panel(batch.columns(places[0], batch.y)[0], self._rows, basis)
        if basis and not batch.signed:
            (fit, trusted), gaps = gram.regress(y, basis), y.has_gaps
        else:
            if not self._x_panel or self._x_panel[0] != xs:
                panel = Panel(batch.columns(places[:, 0], batch.x)[0], self._rows, basis)
                self._x_panel = xs, gram.Residuals(panel, basis)
            x = self._x_panel[1]
            fit, trusted = gram.correlate(x, gram.Residuals(y, basis))
            gaps = x.panel.has_gaps[:, None] | y.has_gaps
        yield from self._trusted(places, fit, pending & trusted)
        pending &= ~trusted
        if basis and gaps.any() and _can_project(batch):
            yield from self._by_projection(places, pending, pending & gaps)

    def _by_projection(self, places: Positions, pending: Flags, wanted: Flags) -> Outcomes:
        batch, with_gaps = self._batch, 0
        self._projection = self._projection or Projection(batch, self._basis, self._rows)
        side = max(4 * _PANEL // batch.length, 1)
        step = max(_LONGEST_CALL // (batch.length * batch.width), 1)
        for xs, ys in itertools.product(*(cut(count, side) for count in places.shape)):
            x_columns, y_columns = np.nonzero(wanted[xs, ys])
            if not x_columns.size:
                continue
            y = self._read(batch.y, places[0, ys])
            x = self._read(batch.x, places[xs, 0]) if batch.signed else y
            for some in cut(x_columns.size, step):
                at = x_columns[some], y_columns[some]
                fit, trusted = self._projection.fit(x, at[0 if batch.signed else 1], y, at[1])
                yield from self._trusted(places[xs, ys][at], fit, trusted)
                pending[xs, ys][at] = ~trusted
                with_gaps += int(np.count_nonzero(fit.n < self._basis.n)) if self._basis else 0
        self._mostly_gaps = 2 * with_gaps > places.size

    def _read(self, argument: Argument, places: Positions) -> Block:
        (columns,) = self._batch.columns(places, argument)
        return columns.data.read(columns.selection, slice(0, self._batch.length))

    def _trusted(self, places: Positions, fit: Fit[Numbers], chosen: Flags) -> Outcomes:
        everything, basis = chosen.all(), self._basis

        def select(values: Numbers) -> Numbers:
            if not np.ndim(values):
                return values
            tile = np.broadcast_to(values, places.shape)
            return tile.ravel() if everything else tile[chosen]

        if everything or chosen.any():
            dropped = (basis.dropped_covariates, basis.dropped_predictors) if basis else ()
            yield (
                places.ravel() if everything else places[chosen],
                Outcome(fit.map(select), *dropped),
            )
