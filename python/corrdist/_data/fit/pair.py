"""One ordinary pair of short variables, for which setting up a batch would be most of the work."""

import math

import numpy as np

from ..._arrays.reading.observations import Observations
from . import jackknife, rank
from .collect import BatchFit
from .gram import NEARLY_PARALLEL
from .kernels import Projector
from .projection import MOST_MAGNIFICATION
from .record import Fit, Numbers

_MOST_ROWS = 2**15
_FIRST, _ONLY = slice(0, 1), np.zeros(1, np.intp)


def fit(x: Observations, y: Observations, *, robust: bool) -> BatchFit | None:
    """The fit, or None if in doubt. It has the jackknife's fields only if they are of use."""
    if not 3 < x.length <= _MOST_ROWS:
        return None
    first, second = (own.read(_FIRST, slice(0, x.length)) for own in (x, y))
    found = Projector(x.length, 0, 0, jackknife=True)(first, _ONLY, second, _ONLY)[0]
    r, n = found["statistic"], int(found["n"])
    trusted = n > 3 and found["magnification"] < MOST_MAGNIFICATION and abs(r) <= NEARLY_PARALLEL
    if not trusted or found["dominant_rows"]:
        return None
    for name, block in ("x", first), ("y", second):
        mean, squares = float(found[f"{name}_mean"]), max(float(found[f"{name}_squares"]), 0)
        if not rank.is_ordinary(mean, math.sqrt(squares / n), squares, block.eps.item()):
            return None
    fields: dict[str, Numbers] = {"n": np.int64(n), "k": np.int64(1), "n_covariates": 0}
    if robust or not jackknife.looks_normal(found["sums"], n):
        spread = jackknife.spread(found["sums"], r * r, n, 1, 0)
        fields |= {name: np.float64(value) for name, value in spread._asdict().items()}
    fit = Fit(statistic=r, unexplained=1.0, **fields)
    return BatchFit(fit, looks_autocorrelated=bool(found["autocorrelated"]))
