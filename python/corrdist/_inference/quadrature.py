"""Integrals of sharply peaked functions, a batch at a time and on the scale of logarithms.

An integrand takes points of shape (nodes, panels), and the element of the batch to which each
panel belongs. It returns its log. SciPy's batched rules need SciPy 1.15.
"""

import functools
from collections.abc import Callable

import numpy as np

from .._arrays.checks import Floats
from .._laws.roots import Rows

LogIntegrand = Callable[[Floats, Rows], Floats]

_NODES = 20
# Gauss's rule errs by about the square of a panel's last Legendre coefficients, over the panel's
# own integral. It is halved while that exceeds the square of this share of the whole.
_TOLERANCE = 1e-6
_MOST_HALVINGS = 12
# The relative rounding error in the log of an integrand, which no halving removes.
_NOISE = 1e-14
# A panel is skipped if the log at both of its ends is this far below the peak.
_NEGLIGIBLE = 34.0
# The panels of one call of an integrand, whose intermediate arrays should stay in the cache.
_PANELS_AT_ONCE = 512
_STEPS = 3.0 ** np.arange(1, 8)
_AROUND = np.concatenate([-_STEPS[::-1], [0], _STEPS])


def edges_around(mode: Floats, curvature: Floats) -> Floats:
    """Edges of panels that widen away from a peak, given the second derivative of its log."""
    width = 1 / np.sqrt(np.maximum(np.abs(curvature), 1))
    return np.asarray(mode[:, None] + width[:, None] * _AROUND)


def log_integral(
    integrand: LogIntegrand, edges: Floats, *, floor: float = -np.inf, falling: bool = False
) -> Floats:
    """The log of the integral across each sorted row of `edges`, or NaN if it does not settle.

    Each peak of the integrand must lie at or near an edge. An integral whose log is below
    `floor` is given only the absolute accuracy of one that reaches it. If the integrand is
    `falling` all the way, with no shoulder, its far panels need less care.
    """
    count = len(edges)
    heights = integrand(np.ascontiguousarray(edges.T), np.arange(count)).T
    peak = heights.max(axis=1)
    matters = heights >= (peak - _NEGLIGIBLE)[:, None]
    rows, at = np.nonzero((matters[:, :-1] | matters[:, 1:]) & (np.diff(edges) > 0))
    start, length = edges[rows, at], edges[rows, at + 1] - edges[rows, at]
    tolerance, total = _TOLERANCE + _NOISE * np.abs(peak), np.zeros(count)
    least = np.exp(floor - peak)
    for _ in range(_MOST_HALVINGS):
        parts, errors = length * _means(integrand, start, length, rows, peak)
        whole = np.maximum(total + np.bincount(rows, parts, count), least)[rows]
        rough = errors > tolerance[rows] * (whole if falling else np.sqrt(parts * whole))
        total += np.bincount(rows, np.where(rough, 0, parts), count)
        rows, length = np.tile(rows[rough], 2), length[rough] / 2
        if not rows.size:
            break
        start, length = np.concatenate([start[rough], start[rough] + length]), np.tile(length, 2)
    total[rows] = np.nan
    return np.asarray(np.where(np.isneginf(peak), peak, peak + np.log(total)))


def _means(
    integrand: LogIntegrand, start: Floats, length: Floats, rows: Rows, peak: Floats
) -> Floats:
    """The mean over each panel, relative to the peak, and below it a measure of its error."""
    nodes, weights = _rule()
    sums = np.empty((len(weights), rows.size))
    for first in range(0, rows.size, _PANELS_AT_ONCE):
        some = slice(first, first + _PANELS_AT_ONCE)
        logs = integrand(start[some] + length[some] * nodes[:, None], rows[some])
        # With its nodes adjacent, a panel is summed in the same order in any batch.
        values = np.exp((logs - peak[rows[some]]).T, order="C")
        np.einsum("pn,cn->cp", values, weights, out=sums[:, some])
    return np.stack([sums[0], np.abs(sums[1:]).sum(axis=0)])


@functools.cache
def _rule() -> tuple[Floats, Floats]:
    """Gauss's nodes on [0, 1], and rows of weights for the mean and the last two coefficients."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    last = np.polynomial.legendre.legvander(nodes, _NODES - 1)[:, -2:].T * weights * _NODES
    return (nodes + 1) / 2, np.vstack([weights / 2, last])


def log_cosh(z: Floats) -> Floats:
    """It keeps its relative accuracy near 0."""
    return np.asarray(np.log1p(2 * np.sinh(z / 2) ** 2))
