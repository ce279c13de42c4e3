"""The logarithm of ₂F₁(−t, −t; c − t; q), for t < c and 0 ≤ q < 1.

SciPy's ``hyp2f1`` is wrong by many powers of ten at parameters as small as 40. No term of this
function's series is negative, about 0 or about any q, so summing them is stable.
"""

import numpy as np

from ..._arrays.checks import Floats
from .._warnings import refuse

_BLOCK = np.arange(64.0)
_MAX_TERMS = 2**16
_EPS = float(np.finfo(float).eps)

# At q = 1 the j-th term falls only as j^−(c + t + 1). Unless that power is at least `_STEEP`, the
# series is summed at `_NEAR_1` and carried on from there by the differential equation.
_STEEP = 20
_NEAR_1 = 0.99
# Each step halves 1 − q. Up to this |t| it takes fewer than so many terms, and cannot overflow.
_MAX_CONTINUED = 100
_STEP_TERMS = 400


def log_hypergeometric(t: Floats, c: Floats, q: Floats) -> Floats:
    slow = (q > _NEAR_1) & (c + t < _STEEP) & (np.abs(t) <= _MAX_CONTINUED)
    result = _log_series(t, c, np.where(slow, _NEAR_1, q))
    if slow.any():
        t, c, start = t[slow], c[slow], result[slow]
        slope = t**2 / (c - t) * np.exp(_log_series(t - 1, c, np.full_like(t, _NEAR_1)) - start)
        result[slow] = start + _log_growth(t, c, slope, 1 - q[slow])
    return result


def _log_series(t: Floats, c: Floats, q: Floats) -> Floats:
    total, log_term = np.zeros(t.shape), np.zeros(t.shape)
    pending = np.ones(t.shape, bool)
    for first in range(0, _MAX_TERMS, _BLOCK.size):
        (i,) = np.nonzero(pending)
        if i.size == 0:
            break
        j = first + _BLOCK - t[i, None]
        log_ratios = np.log(q[i, None] * j**2 / ((c[i, None] + j) * (first + _BLOCK + 1)))
        logs = log_term[i, None] + np.cumsum(log_ratios, axis=1)
        total[i], log_term[i] = np.logaddexp(total[i], np.logaddexp.reduce(logs, 1)), logs[:, -1]
        # Once the terms fall they go on falling, so the cap on their number bounds the rest.
        pending[i] = log_term[i] - total[i] >= np.log(_EPS / _MAX_TERMS)
    reason = f"the series for the moment generating function needs over {_MAX_TERMS} terms"
    return refuse(total, pending, reason, t=t, rho2=q)


def _log_growth(t: Floats, c: Floats, slope: Floats, last_gap: Floats) -> Floats:
    """log F(1 − last_gap) − log F(`_NEAR_1`), from the slope of log F at the latter."""
    growth, gap = np.zeros(t.shape), np.full(t.shape, 1 - _NEAR_1)
    while (i := np.flatnonzero(gap > last_gap)).size:
        w, a = gap[i], -t[i]
        gap[i] = np.maximum(w / 2, last_gap[i])
        step = w - gap[i]
        # The terms of Taylor's series about 1 − w, of F divided by its value there.
        before, term = np.ones(i.size), slope[i] * step
        value, derivative = before + term, term
        for j in range(_STEP_TERMS):
            linear = c[i] - a - (j + 1) + w * (2 * (j + a) + 1)
            following = (j + a) ** 2 * step * before - (j + 1) * linear * term
            before, term = term, following * step / ((1 - w) * w * (j + 1) * (j + 2))
            value, derivative = value + term, derivative + (j + 2) * term
            if ((j + 2) * (np.abs(before) + np.abs(term)) <= _EPS * derivative).all():
                break
        growth[i] += np.log(value)
        slope[i] = derivative / (step * value)
    return growth
