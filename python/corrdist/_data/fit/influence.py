"""The jackknife of a stack of QR fits, with rows so influential that they need a fresh fit."""

from collections.abc import Callable, Iterable

import numpy as np

from ..._arrays.checks import Floats
from ..._arrays.containers.labels import Positions
from ..._inference.robust import Spread
from . import jackknife
from .kernels import Residuals, jackknife_sums
from .stack import LeftOut

Refit = Callable[[Positions, LeftOut], Floats]
"""The statistic of some fits, which may repeat, without some rows of each. NaN if it has none."""

# A row is outlying if its squared residual is this many times the mean.
_OUTLYING = 4
# Rows that fit worse than this do not fit perfectly, whatever their rounding.
_IMPERFECT = 1 - 1e-6


def spread(
    blocks: Iterable[Residuals],
    *,
    statistic: Floats,
    residual_share: Floats,
    n: Floats,
    k: int,
    g: int,
    signed: bool,
    refit: Refit,
    most_refits: int | None,
) -> Spread:
    """Run the jackknife, in one pass over the rows. Dominant rows past the limit count as 0."""
    r2 = statistic**2 if signed else statistic
    perfect = np.flatnonzero(r2 >= jackknife.PERFECT)
    sums, start = np.zeros(1), 0
    dominant: list[LeftOut] = []
    outlying: list[LeftOut] = []
    for block in blocks:
        more, flags = jackknife_sums(block, statistic, residual_share, signed=signed)
        sums = sums + more
        if np.count_nonzero(flags):
            dominant.append(LeftOut.flagged(flags, start))
        if perfect.size:
            squares = block.y[perfect] ** 2 * n[perfect, None]
            outlying.append(LeftOut.flagged(squares > _OUTLYING, start))
        start += flags.shape[1]

    if dominant:
        found = LeftOut.joined(dominant)
        fits, rows = found.tables[:most_refits], found.rows[:most_refits]
        # A variable that one row alone makes vary is uncorrelated without it.
        without = np.nan_to_num(refit(fits, LeftOut(np.arange(fits.size), rows)))
        if not signed:
            without = np.sqrt(without)
        whole = statistic if signed else np.sqrt(statistic)
        change = _fisher_z(without) - _fisher_z(whole[fits])
        np.add.at(sums[:, :4], fits, change[:, None] ** np.arange(1, 5))
    result = jackknife.spread(sums, r2, n, k, g)
    if perfect.size and (found := LeftOut.joined(outlying)).rows.size:
        # A few huge rows can make a fit look perfect, by rounding away all the others.
        rest = refit(perfect, found)
        result.inflation[perfect[(rest**2 if signed else rest) < _IMPERFECT]] = np.inf
    return result


def _fisher_z(r: Floats) -> Floats:
    return np.asarray(np.arcsinh(r / np.sqrt(np.maximum((1 - r) * (1 + r), jackknife.ROUNDING))))
