"""One ordinary pair of short variables, for which setting up a batch would be most of the work."""

import math
from typing import Any

import numpy as np

from .._arrays.reading.observations import Observations
from . import jackknife, rounding
from .panels import LARGEST_SQUARES, SMALLEST_SQUARES
from .products import NEARLY_PARALLEL

_MOST_ROWS = 2**15
_FIRST = slice(0, 1)


def correlate(x: Observations, y: Observations) -> tuple[float, int, tuple[Any, ...]] | None:
    """Return r, n, and the spread if it contradicts normality; or None if the pair needs care."""
    if x.shape or y.shape or x.length > _MOST_ROWS:
        return None
    blocks = [sample.read(_FIRST, slice(0, x.length)) for sample in (x, y)]
    values = np.concatenate([block.values for block in blocks])
    if absent := [block.absent for block in blocks if block.absent is not None]:
        values = values[:, ~np.concatenate(absent).any(axis=0)]
    if (n := values.shape[1]) < 3:
        return None
    with np.errstate(all="ignore"):
        weights = np.full((n, 1), 1 / n)
        values -= (means := values @ weights)
        # The second pass removes the rounding error of the first mean.
        values -= values @ weights
        (xx, xy), (_, yy) = (values @ values.T).tolist()
        for squares, (mean,), block in zip((xx, yy), means.tolist(), blocks, strict=True):
            varies = math.sqrt(squares / n) > rounding.surely_varying(mean, block.eps.item())
            if not (varies and SMALLEST_SQUARES < squares < LARGEST_SQUARES):
                return None
        if abs(r := xy / math.sqrt(xx * yy)) > NEARLY_PARALLEL:
            return None
        unit = values[0] / math.sqrt(xx), values[1] / math.sqrt(yy)
        sums = jackknife.pair_sums(*unit, 1 / n, r)
        normal = jackknife.looks_normal(sums, n)
        return r, n, () if normal else tuple(map(np.float64, jackknife.pair_spread(sums, r, n, 0)))
