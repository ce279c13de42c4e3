"""One ordinary pair of short variables, for which setting up a batch would be most of the work."""

import math

import numpy as np

from ..._arrays.reading.observations import Observations
from . import jackknife, rank
from .gram import NEARLY_PARALLEL
from .record import Fit, Numbers

_MOST_ROWS = 2**15
_FIRST = slice(0, 1)


def fit(x: Observations, y: Observations) -> Fit[Numbers] | None:
    """The fit, with the jackknife's fields if they contradict normality, or None if in doubt."""
    if x.length > _MOST_ROWS:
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
            varies = math.sqrt(squares / n) > rank.surely_varying(mean, block.eps.item())
            if not (varies and rank.SMALLEST_SQUARES < squares < rank.LARGEST_SQUARES):
                return None
        if abs(r := xy / math.sqrt(xx * yy)) > NEARLY_PARALLEL:
            return None
        unit = values[0] / math.sqrt(xx), values[1] / math.sqrt(yy)
        sums = jackknife.pair_sums(*unit, 1 / n, r)
        spread = {}
        if not jackknife.looks_normal(sums, n):
            fields = jackknife.pair_spread(sums, r, n, 0)._asdict()
            spread = {name: np.float64(value) for name, value in fields.items()}
    sizes: dict[str, Numbers] = {"n": np.int64(n), "k": np.int64(1), "n_covariates": 0}
    return Fit(statistic=np.float64(r), unexplained=1.0, **sizes, **spread)
