"""Telling what varies, and what adds something, from what rounding alone can explain."""

import math
from typing import TypeVar

import numpy as np

from ..._arrays.checks import Flags, Floats
from ..._arrays.reading.sources import EPS

# Values this many units in the last place apart may be one value, as 0.1 + 0.2 and 0.3 are.
_CONSTANT_SPREAD = 4
# In a short type so few units can be a real spread, which then fills them more evenly than this.
_CONSTANT_DEVIATION = 0.9

# A column is redundant if the others give it to within some multiple of the rounding that storing
# them all must have caused. The multiple is generous, for sums of many terms, where rounding is
# far below the column's spread. It falls as the two draw near, and a wrong verdict grows likely.
_GENEROUS, _STRICT, _SLIDE = 14.0, 2.0, 0.6
# However coarse their types, columns all count if each has this share of its length to itself.
_OWN_SHARE = 0.4
# The factorisation's own error grows with the rows, but they come in blocks.
_ROWS_THAT_ADD_UP = 20_000
# Sums of squares in this range have neither overflowed nor lost digits to underflow.
SMALLEST_SQUARES, _LARGEST_SQUARES = 1e-140, 1e140

_Real = TypeVar("_Real", float, Floats)


def last_place(size: Floats, eps: Floats) -> Floats:
    """The gap between stored values of that size."""
    return np.asarray(np.maximum(np.ldexp(eps, np.frexp(size)[1] - 1), _least_gap(eps)))


def widest_gap(size: _Real, eps: _Real) -> _Real:
    """A bound on `last_place` that is at most twice too large, and costs less."""
    return eps * abs(size) + _least_gap(eps)


def _least_gap(eps: _Real) -> _Real:
    """That of the subnormal numbers of half, single or double precision."""
    return (eps > 1e-4) * 2.0**-24 + ((eps > EPS) & (eps < 1e-4)) * 2.0**-149 + 5e-324


def is_constant(spread: Floats, deviation: Floats, size: Floats, gap: Floats) -> Flags:
    """Judge by the range and standard deviation, the largest size, and the `last_place` there."""
    coarse = (spread <= _CONSTANT_SPREAD * gap) & (deviation <= _CONSTANT_DEVIATION * gap)
    return coarse | (spread <= _CONSTANT_SPREAD * EPS * size)


def surely_varying(mean: _Real, eps: _Real) -> _Real:
    """A standard deviation above which `is_constant` is false, whatever the range."""
    return 4 * _CONSTANT_SPREAD * widest_gap(mean, eps)


def is_ordinary(mean: _Real, deviation: _Real, squares: _Real, eps: _Real) -> Flags | bool:
    """Whether a variable surely varies, and its sum of squares about the mean is accurate."""
    in_range = (squares > SMALLEST_SQUARES) & (squares < _LARGEST_SQUARES)
    return in_range & (deviation > surely_varying(mean, eps))


def surely_unexplained(
    share: Floats,
    mean: Floats,
    deviation: Floats,
    eps: Floats,
    n: int,
    covariate_noise: Floats | float,
) -> Flags:
    """Whether the covariates leave more of a variable's sum of squares than rounding would."""
    gap = widest_gap(np.hypot(mean, deviation), eps)
    own = noise(mean, deviation, 2 * gap, eps, np.array(n))
    return np.sqrt(share) > least_share(2 * (own + covariate_noise))


def noise(mean: Floats, deviation: Floats, gap: Floats, eps: Floats, n: Floats) -> Floats:
    """The length of the rounding error in a column that has been centred and given length 1."""
    stored = np.minimum(gap, np.maximum(eps * np.hypot(mean, deviation), gap * eps**0.5))
    computed = EPS * (1 + np.minimum(n, _ROWS_THAT_ADD_UP) / 8)
    return np.asarray(stored / (math.sqrt(12) * deviation) + computed)


def least_share(noise: Floats) -> Floats:
    """The residual above which a column surely counts, given the noise in that residual."""
    return np.asarray(noise * np.clip(_SLIDE / np.sqrt(noise), _STRICT, _GENEROUS))


def is_harmless(error: _Real) -> Flags | bool:
    """Whether a column surely counts, if its residual of length 1 has this much rounding error."""
    return 2 * _GENEROUS * error < 1


def independent(factor: Floats, noise: Floats, n: Floats) -> Flags:
    """Flag each column that adds something to those before it, in a stack of designs.

    `factor` is the R of a QR factorisation of centred columns, each of length 1 or else 0.
    """
    kept: Flags = np.asarray(factor.any(axis=1))
    noise = np.where(kept, noise, 0)
    doubtful = np.arange(len(kept))
    if factor.shape[1] >= factor.shape[2]:
        factor = factor[:, : factor.shape[2]]
        shares = np.where(kept, np.abs(factor.diagonal(0, 1, 2)), 1)
        # With unit columns, no singular value is below the determinant over √e.
        needed = math.exp(0.5) * _GENEROUS * noise.max(axis=1, initial=0)
        doubtful = doubtful[shares.prod(axis=1) <= needed]
        if doubtful.size:
            # That bound is weak for many columns, and the inverse gives a close one.
            regular, places = factor[doubtful], np.arange(kept.shape[1])
            regular[:, places, places] = np.copysign(
                np.maximum(shares[doubtful], EPS**2), regular[:, places, places]
            )
            error = np.linalg.norm(noise[doubtful, :, None] * np.linalg.inv(regular), axis=1)
            doubtful = doubtful[~np.all(is_harmless(error), axis=1)]
    if doubtful.size:
        kept[doubtful] &= _one_by_one(factor[doubtful], noise[doubtful], n[doubtful])
    return kept


def _one_by_one(columns: Floats, noise: Floats, n: Floats) -> Flags:
    """Gram-Schmidt that skips redundant columns, and tracks the weights of each direction."""
    count, height, width = columns.shape
    room = min(height, width) + 1
    basis, transform = np.zeros((count, room, height)), np.zeros((count, room, width))
    kept, rank, each = np.zeros((count, width), bool), np.zeros(count, int), np.arange(count)
    for place in range(width):
        freedom = n - 1 - rank
        if (freedom <= 0).all():
            break
        used = slice(rank.max())
        rest, weights = columns[:, None, :, place], np.zeros((count, 1, width))
        weights[:, 0, place] = 1
        for _ in range(2):
            along = rest @ basis[:, used].swapaxes(1, 2)
            rest, weights = rest - along @ basis[:, used], weights - along @ transform[:, used]
        rest, weights = rest[:, 0], weights[:, 0]
        length = np.linalg.norm(rest, axis=1)
        least = least_share(np.linalg.norm(weights * noise, axis=1))
        least = np.minimum(least, _OWN_SHARE * np.abs(weights).max(axis=1))
        adds = (freedom > 0) & (length * np.sqrt((n - 1) / freedom) > least)
        scale = np.where(adds, 1 / length, 0)[:, None]
        basis[each, rank], transform[each, rank] = rest * scale, weights * scale
        kept[:, place] = adds
        rank += adds
    return kept
