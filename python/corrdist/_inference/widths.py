"""The smallest sample that makes the two-sided confidence interval narrow enough."""

import functools

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Counts
from .._arrays.checks import Floats
from .._laws.law import CorrelationLaw
from .._laws.roots import Rows, find_root
from .driver import evaluate_sizes
from .planning import smallest_n
from .study import Index, Study

# An element costs some thousands of kernel calls, and Ctrl-C waits for its chunk.
_CHUNK_SIZE = 32

# Gauss-Legendre nodes for the expected width, and the probability left outside their range.
# The long tails of n = 3 need this many nodes for seven digits; from n = 8 they give thirteen.
_NODES = 192
_NEGLIGIBLE = 1e-15

# Each zoom keeps a quarter of the range. The overlap is flat at its peak, so finding the peak
# to 4**-13 finds its height to rounding.
_GRID = np.linspace(0, 1, 9)
_ZOOMS = 13
# The overlap is measured against the size of the quantiles, which carry this much rounding.
_OVERLAP_NOISE = 1e-16

# Near ±1 a plan is made at a stand-in effect further from the end. Rounding there costs about
# 1e-16 over the statistic's spread, and the move five times that spread. At this one, each is
# about 2e-8 of n.
_BEST_SPREAD = 3e-9
# Neither the stand-in's distance from the end nor its width may feel the rest of the range.
_MAX_GAP = 1e-2
# Below this n the mean width has a term in gap^((n - 3)/2), which two stand-ins take out.
_HEAVY_BELOW = 5
_SECOND_GAP = 16


def sample_size_for_width(
    law: CorrelationLaw, workers: int | None, /, **given: ArrayLike | None
) -> Counts:
    arguments = {name: v for name, v in given.items() if name != "assurance" or v is not None}
    return evaluate_sizes(_sample_size, law, arguments, workers=workers, chunk_size=_CHUNK_SIZE)


def _sample_size(
    study: Study[CorrelationLaw],
    effect: Floats,
    width: Floats,
    confidence_level: Floats,
    assurance: Floats | None = None,
) -> Floats:
    outside = (1 - confidence_level) / 2

    def surplus(trial: Study[CorrelationLaw], rows: Rows) -> Floats:
        value = np.zeros(rows.size)
        # At ±1 the interval is a point.
        inner = ~study.law.is_perfect(effect[rows])
        trial, rows = trial[inner], rows[inner]
        truth, wanted = effect[rows], width[rows]
        moved = _stand_in(trial, truth, wanted)
        if assurance is None:
            value[inner] = wanted - _expected_width_by_way_of(trial, truth, moved, outside[rows])
        else:
            stretched = wanted * (_scale(trial, moved) / _scale(trial, truth))
            value[inner] = chance_within(trial, moved, outside[rows], stretched) - assurance[rows]
        return value

    request = {study.law.effect: effect, "width": width, "confidence_level": confidence_level}
    return smallest_n(study, surplus, request)


def _scale(study: Study[CorrelationLaw], effect: Floats) -> Floats:
    return study.law.scale(study.design, effect)


def _stand_in(study: Study[CorrelationLaw], effect: Floats, width: Floats) -> Floats:
    """`effect` itself, or one further from ±1 if doubles are too coarse for intervals there.

    Close to the end, the whole problem shrinks in proportion to `_scale`.
    """
    gap = study.law.gap(effect)
    reach = np.maximum(width / gap, 1)
    best = _BEST_SPREAD * study.n / np.sqrt((study.n - study.k - 1) * reach)
    best = np.minimum(best, _MAX_GAP / reach)
    return np.where(gap < best, np.copysign(1 - best, effect), effect)


def _expected_width_by_way_of(
    study: Study[CorrelationLaw], effect: Floats, stand_in: Floats, outside: Floats
) -> Floats:
    def shrunk(rows: Index, at: Floats) -> Floats:
        part = study[rows]
        ratio = _scale(part, effect[rows]) / _scale(part, at)
        return expected_width(part, at, outside[rows]) * ratio

    width = shrunk(slice(None), stand_in)
    heavy = (stand_in != effect) & (study.n < _HEAVY_BELOW)
    if heavy.any():
        gap, own_gap = study.law.gap(stand_in[heavy]), study.law.gap(effect[heavy])
        slope = shrunk(heavy, np.copysign(1 - _SECOND_GAP * gap, effect[heavy])) - width[heavy]
        power, here, there = (study.n[heavy] - 3) / 2, np.log(own_gap / gap), np.log(_SECOND_GAP)
        steps = np.where(power > 0, np.expm1(power * here) / np.expm1(power * there), here / there)
        width[heavy] += slope * steps
    return width


def expected_width(study: Study[CorrelationLaw], effect: Floats, outside: Floats) -> Floats:
    """The mean width of the interval that leaves the probability `outside` in each tail.

    It is the integral, over all population values, of the chance that the interval covers them.
    Unlike the width as a function of R², which has corners where a limit reaches 0, that
    integrand is smooth. It is a bell in Fisher's z.
    """
    ends = []
    for upper in (False, True):
        extreme = study.quantile(upper, np.full_like(effect, _NEGLIGIBLE), effect)
        limit = study.effect(not upper, outside, extreme)
        ends.append(study.law.to_line(limit))
    nodes, weights = _gauss_legendre()
    half = (ends[1] - ends[0]) / 2
    z = ends[0][:, None] + half[:, None] * (1 + nodes)
    value, slope = study.law.from_line(z), study.law.line_slope(z)

    column, truth = study[:, None], effect[:, None]
    least, greatest = (column.quantile(upper, outside[:, None], value) for upper in (False, True))
    # Subtract the small tails: next to ±1 the far ones carry most of the width.
    above = value > truth
    covered = np.empty_like(value)
    for upper, side in ((True, above), (False, ~above)):
        rows = np.nonzero(side)[0]
        at_least, at_greatest = (
            study[rows].tail(upper, x[side], effect[rows]) for x in (least, greatest)
        )
        covered[side] = np.abs(at_least - at_greatest)
    return np.asarray(half * (covered * slope * weights).sum(axis=1))


def chance_within(
    study: Study[CorrelationLaw], effect: Floats, outside: Floats, width: Floats
) -> Floats:
    """The probability that the interval is no wider than `width`.

    It is wider when it covers both θ and θ + width for some θ, that is, when the statistic lies
    where their acceptance regions overlap. The θ with an overlap form one range, whose ends give
    the range of the statistic.
    """
    low, high = study.law.effect_range

    def entry(theta: Floats, rows: Rows) -> Floats:
        return study[rows].quantile(False, outside[rows], np.minimum(theta + width[rows], high))

    def overlap(theta: Floats, rows: Rows) -> Floats:
        leaves, enters = study[rows].quantile(True, outside[rows], theta), entry(theta, rows)
        return np.asarray((leaves - enters) / (np.abs(enters) + width[rows]))

    first, last = np.full_like(width, low), high - width
    peak, height = np.empty_like(width), np.empty_like(width)
    rows, left, right = np.arange(width.size), first, last
    for _ in range(_ZOOMS):
        grid = np.minimum(left[:, None] + (right - left)[:, None] * _GRID, right[:, None])
        heights = overlap(grid, rows[:, None])
        best = heights.argmax(axis=1)[:, None] + [-1, 0, 1]
        left, peak[rows], right = np.take_along_axis(grid, best.clip(0, _GRID.size - 1), 1).T
        height[rows] = heights.max(axis=1)
        searching = height[rows] <= 0
        rows, left, right = rows[searching], left[searching], right[searching]
        if not rows.size:
            break

    chance = np.where(np.isnan(height), np.nan, 1.0)
    wide = np.flatnonzero(height > 0)
    first, last = (
        find_root(lambda t, at: overlap(t, wide[at]), end[wide], peak[wide], noise=_OVERLAP_NOISE)
        for end in (first, last)
    )
    part = study[wide]
    below = part.tail(False, entry(first, wide), effect[wide])
    chance[wide] = below + part.tail(True, part.quantile(True, outside[wide], last), effect[wide])
    return chance


@functools.cache
def _gauss_legendre() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(_NODES)
