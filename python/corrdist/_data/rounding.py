"""Telling what varies, and what adds something, from what rounding alone can explain."""

import math

import numpy as np

from .._arrays.checks import Flags, Floats
from .._arrays.sources import EPS

# Values this many units in the last place apart may be one value, as 0.1 + 0.2 and 0.3 are.
_CONSTANT_SPREAD = 4
# In a short type so few units can be a real spread, which then fills them more evenly than this.
_CONSTANT_DEVIATION = 0.9

# A column is redundant if the others give it to within some multiple of the rounding that storing
# them all must have caused. The multiple is generous, for sums of many terms, where rounding is
# far below the column's spread. It falls as the two draw near, and a wrong verdict grows likely.
_GENEROUS, _STRICT, _SLIDE = 14.0, 2.0, 0.6
# However coarse its type, a column counts if this share of its length is its own.
_OWN_SHARE = 0.4
# The factorisation's own error grows with the rows, but they come in blocks.
_ROWS_THAT_ADD_UP = 20_000


def last_place(size: Floats, eps: Floats) -> Floats:
    """The gap between stored values of that size."""
    least = np.where(eps == EPS, 5e-324, np.where(eps < 1e-4, 2.0**-149, 2.0**-24))
    return np.asarray(np.maximum(np.ldexp(eps, np.frexp(size)[1] - 1), least))


def is_constant(spread: Floats, deviation: Floats, size: Floats, gap: Floats) -> Flags:
    """Judge by the range and standard deviation, the largest size, and the `last_place` there."""
    coarse = (spread <= _CONSTANT_SPREAD * gap) & (deviation <= _CONSTANT_DEVIATION * gap)
    return coarse | (spread <= _CONSTANT_SPREAD * EPS * size)


def surely_varying(mean: Floats, eps: Floats) -> Floats:
    """A standard deviation above which `is_constant` is false, whatever the range."""
    return 4 * _CONSTANT_SPREAD * last_place(np.maximum(np.abs(mean), 5e-324), eps)


def noise(mean: Floats, deviation: Floats, gap: Floats, eps: Floats, n: Floats) -> Floats:
    """The length of the rounding error in a column that has been centred and given length 1."""
    stored = np.minimum(gap, np.maximum(eps * np.hypot(mean, deviation), gap * eps**0.5))
    computed = EPS * (1 + np.minimum(n, _ROWS_THAT_ADD_UP) / 8)
    return np.asarray(stored / (math.sqrt(12) * deviation) + computed)


def least_share(noise: Floats) -> Floats:
    """The residual that a column must exceed to count, given the noise in that residual."""
    multiple = np.clip(_SLIDE / np.sqrt(noise), _STRICT, _GENEROUS)
    return np.asarray(np.minimum(multiple * noise, _OWN_SHARE))


def independent(triangle: Floats, noise: Floats, n: Floats) -> Flags:
    """Flag each column that adds something to those before it, in a stack of designs.

    `triangle` is the R of a QR factorisation of centred columns, each of length 1 or else 0.
    """
    kept: Flags = np.asarray(triangle.any(axis=1))
    doubtful = np.ones(len(kept), bool)
    if triangle.shape[1] >= triangle.shape[2]:
        shares = np.where(kept, np.abs(triangle.diagonal(0, 1, 2)), 1)
        # With unit columns, no singular value is below the determinant over √e.
        needed = math.exp(0.5) * _GENEROUS * np.where(kept, noise, 0).max(axis=1, initial=0)
        doubtful = (shares.min(axis=1, initial=1) <= _OWN_SHARE) & (shares.prod(axis=1) <= needed)
    if doubtful.any():
        noise = np.where(kept, noise, 0)
        kept[doubtful] &= _one_by_one(triangle[doubtful], noise[doubtful], n[doubtful])
    return kept


def _one_by_one(columns: Floats, noise: Floats, n: Floats) -> Flags:
    """Gram-Schmidt that skips redundant columns, and tracks the noise in each new direction."""
    count, height, width = columns.shape
    room = min(height, width) + 1
    basis, blur = np.zeros((count, room, height)), np.zeros((count, room, width))
    kept, rank, each = np.zeros((count, width), bool), np.zeros(count, int), np.arange(count)
    for place in range(width):
        freedom = n - 1 - rank
        if (freedom <= 0).all():
            break
        used = slice(rank.max())
        rest, error = columns[:, None, :, place], np.zeros((count, 1, width))
        error[:, 0, place] = noise[:, place]
        for _ in range(2):
            along = rest @ basis[:, used].swapaxes(1, 2)
            rest, error = rest - along @ basis[:, used], error - along @ blur[:, used]
        length, spread = (np.linalg.norm(v[:, 0], axis=1) for v in (rest, error))
        adds = (freedom > 0) & (length * np.sqrt((n - 1) / freedom) > least_share(spread))
        scale = np.where(adds, 1 / length, 0)[:, None]
        basis[each, rank], blur[each, rank] = rest[:, 0] * scale, error[:, 0] * scale
        kept[:, place] = adds
        rank += adds
    return kept
