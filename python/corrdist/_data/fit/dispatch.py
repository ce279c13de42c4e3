"""Choosing the method that fits each element of a batch.

======  ==================================================  ================================
Method  Takes                                               Because
======  ==================================================  ================================
pair    one short pair with no covariates, unless robust    a batch costs more than the fit
gram    many elements that share a variable or a design,    matrix products are fastest
        unless they need the jackknife
qr      the rest, and whatever the others do not trust      it is right for any data
======  ==================================================  ================================
"""

from collections.abc import Iterator

import numpy as np

from ..._arrays.checks import Flags
from ..._arrays.containers.labels import Positions
from ..blocks import cut
from . import gram, pair, qr
from .basis import Basis
from .batch import Argument, Batch
from .collect import BatchFit, Listener, collect
from .panels import Panel
from .record import Fit, Numbers, Outcome

# Values in a block of a panel, and results in a tile. Both should stay in the cache.
_PANEL, _TILE = 2**17, 2**16
# Matrix products near their full speed at this many variables a side.
_SIDE = 256
# With fewer values than this in all the analyses that share a variable, sharing gains nothing.
_FEWEST_SHARED = 2**14

Outcomes = Iterator[tuple[Positions, Outcome]]


def fit_batch(batch: Batch, listener: Listener | None = None) -> BatchFit:
    """Fit every element. The `listener` sees each piece, while that is still in the cache."""
    plain_pair = batch.signed and not (batch.shape or batch.covariate_width or batch.robust)
    if plain_pair and batch.check_normality and (fit := pair.fit(batch.x.data, batch.y.data)):
        return BatchFit(fit)
    return collect(batch, _outcomes(batch), listener)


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
    if pays and batch.size and not batch.jackknife:
        for group in cut(batch.size // sharing, 1):
            yield from _by_tiles(batch, batch.offsets_along(apart, group), x & ~apart, ~x & ~apart)
        return
    for some in cut(batch.size, _TILE):
        places = np.arange(some.start, some.stop)
        if batch.symmetric:
            places = places[places // batch.shape[1] <= places % batch.shape[1]]
        yield from _by_qr(batch, places)


def _by_qr(batch: Batch, places: Positions) -> Outcomes:
    for some in cut(places.size, qr.stack_size(batch)) if places.size else ():
        yield places[some], qr.fit(batch, places[some])


def _by_tiles(batch: Batch, start: Positions, x_axes: Flags, y_axes: Flags) -> Outcomes:
    """Fit the elements that share the design at `start`, a panel of x against one of y at once."""
    x_count, y_count = batch.count_along(x_axes), batch.count_along(y_axes)
    side = max(_SIDE, min(_PANEL // batch.length, _TILE // min(x_count, y_count, _SIDE)))
    design = batch.columns(start, batch.covariates, None if batch.signed else batch.x)
    widest = max(min(max(x_count, y_count), side), batch.width - batch.signed)
    rows = cut(batch.length, max(2 * _PANEL // widest, 2 * _SIDE))
    basis = Basis(design, batch.covariate_width, rows) if design else None
    usable = basis is None or (basis.usable and (batch.signed or basis.k > 0))

    def panel(argument: Argument, places: Positions) -> Panel:
        return Panel(batch.columns(places, argument)[0], rows, basis)

    for xs in cut(x_count, side):
        x_places = start + batch.offsets_along(x_axes, xs)
        if usable and batch.signed:
            x = gram.Residuals(panel(batch.x, x_places), basis)
        for ys in cut(y_count, side):
            if batch.symmetric and ys.stop <= xs.start:
                continue
            y_offsets = batch.offsets_along(y_axes, ys)
            places = x_places[:, None] + y_offsets
            pending = np.ones(places.shape, bool)
            if batch.symmetric and xs == ys:
                pending = np.triu(pending)
            if usable:
                y = panel(batch.y, start + y_offsets)
                if basis and not batch.signed:
                    fit, trusted = gram.regress(y, basis)
                else:
                    fit, trusted = gram.correlate(x, gram.Residuals(y, basis))
                if (done := pending & trusted).any():
                    yield _selected(places, fit, done, basis)
                pending &= ~done
            yield from _by_qr(batch, places[pending])


def _selected(
    places: Positions, fit: Fit[Numbers], chosen: Flags, basis: Basis | None
) -> tuple[Positions, Outcome]:
    everything = chosen.all()

    def select(values: Numbers) -> Numbers:
        if not np.ndim(values):
            return values
        tile = np.broadcast_to(values, places.shape)
        return tile.ravel() if everything else tile[chosen]

    outcome = Outcome(fit.map(select))
    if basis:
        outcome = Outcome(outcome.fit, basis.dropped_covariates, basis.dropped_predictors)
    return places.ravel() if everything else places[chosen], outcome
