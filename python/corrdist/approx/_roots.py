"""Finding the root nearest a starting point, for an array of equations."""

from collections.abc import Callable, Sequence

import numpy as np

from .._arrays.checks import Floats
from .._laws.roots import Rows, find_root

# Doubling a step of 1e-25 this often crosses any range that we search.
_MAX_DOUBLINGS = 100
# Every equation here is of order 1 a step away from its root.
_NOISE = 1e-15


def nearest_root(
    rising: Callable[..., Floats],
    start: Floats,
    step: Floats,
    bounds: tuple[float, float],
    arguments: Sequence[Floats],
) -> Floats:
    """Solve `rising(z, *arguments) = 0`, at the first change of sign on the way out from `start`.

    The result is -inf or inf if the search reaches a bound first, and NaN if `rising` gives NaN.
    """

    def on_rows(z: Floats, rows: Rows) -> Floats:
        return rising(z, *(argument[rows] for argument in arguments))

    near = np.clip(start, *bounds)
    far, excess = near.copy(), rising(near, *arguments)
    direction = -np.sign(excess)
    root = np.full(start.shape, np.nan)
    for doublings in range(_MAX_DOUBLINGS):
        i = np.flatnonzero((excess * direction < 0) & np.isnan(root))
        if i.size == 0:
            break
        near[i] = far[i]
        far[i] = np.clip(near[i] + direction[i] * step[i] * 2.0**doublings, *bounds)
        excess[i] = on_rows(far[i], i)
        beyond = i[np.isin(far[i], bounds) & (excess[i] * direction[i] < 0)]
        root[beyond] = direction[beyond] * np.inf

    i = np.flatnonzero(excess * direction >= 0)
    if i.size:
        low, high = np.minimum(near, far)[i], np.maximum(near, far)[i]
        root[i] = find_root(lambda z, rows: on_rows(z, i[rows]), low, high, noise=_NOISE)
    return root
