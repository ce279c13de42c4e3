"""Searches that run on every element of a batch at once.

A searched function takes the trial values and the positions of the elements still at work.
SciPy's elementwise root finder would do for the first, but it needs SciPy 1.15.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Flags, Floats

Rows = NDArray[np.intp]

_EPS = float(np.finfo(float).eps)
# Bisection alone needs 52 steps, and interpolation is tried only where it is safe.
_MAX_STEPS = 200


def find_root(
    function: Callable[[Floats, Rows], Floats], start: Floats, end: Floats, *, noise: float
) -> Floats:
    """Find where `function` goes from negative at `start` to positive at `end`.

    An end at which the sign is already wrong is itself the answer, and so is a point where
    the function is within `noise` of zero. The method is Chandrupatla's.
    """
    rows: Rows = np.arange(start.size)
    a, b = start, end
    fa, fb = function(a, rows), function(b, rows)
    root = np.where(fa >= -noise, a, np.where(fb <= noise, b, np.nan))
    floor = _EPS * np.abs(b - a)
    step = fa / (fa - fb)
    working = (fa < -noise) & (fb > noise)
    for _ in range(_MAX_STEPS):
        if not working.any():
            break
        rows = rows[working]
        a, b, fa, fb, step = (v[working] for v in (a, b, fa, fb, step))
        x = a + step * (b - a)
        fx = function(x, rows)
        # Afterwards a is the newest point, b is across the root, and c has just been dropped.
        same_side = (fx < 0) == (fa < 0)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx

        least_step = (_EPS * np.abs(a) + floor[rows]) / np.abs(b - a)
        done = (least_step >= 0.5) | (np.abs(fa) <= noise)
        root[rows[done]] = np.where(np.abs(fa) <= np.abs(fb), a, b)[done]
        working = ~done & ~np.isnan(fa)

        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fa / (fc - fb) * (fc / (fa - fb) + (c - a) / (b - a) * fb / (fc - fa))
        step = np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5)
        step = np.clip(step, least_step, 1 - least_step)
    return root


def first_integer(holds: Callable[[Floats, Rows], Flags], start: Floats, limit: float) -> Floats:
    """Find the first integer from `start` to `limit` at which `holds` is true, or else infinity.

    If it is false at `start`, it must stay true once it has become true.
    """
    fails, passes = start - 1, np.full_like(start, np.inf)
    while (rows := np.flatnonzero((passes - fails > 1) & (fails < limit))).size:
        doubled = np.minimum(2 * fails[rows] - start[rows] + 2, limit)
        trial = np.where(np.isinf(passes[rows]), doubled, (fails[rows] + passes[rows]) // 2)
        good = holds(trial, rows)
        passes[rows[good]] = trial[good]
        fails[rows[~good]] = trial[~good]
    return passes
