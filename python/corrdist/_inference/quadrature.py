"""Integrals of sharply peaked functions, a batch at a time and on the scale of logarithms.

An integrand takes points of shape (panels, nodes), and a column that says to which element of the
batch each panel belongs. It returns its log. SciPy's batched rules need SciPy 1.15.
"""

import functools
from collections.abc import Callable

import numpy as np

from .._arrays.checks import Floats
from .._laws.roots import Rows

LogIntegrand = Callable[[Floats, Rows], Floats]

_NODES = 20
# A panel is halved while its last Legendre coefficients exceed this share of the integral. Gauss's
# rule errs by about the square of that.
_TOLERANCE = 3e-7
_MOST_HALVINGS = 12
# The relative rounding error in the log of an integrand, which no halving removes.
_NOISE = 1e-14
# A panel is skipped if the log at both of its ends is this far below the peak.
_NEGLIGIBLE = 34.0
_STEPS = 3.0 ** np.arange(1, 8)
_AROUND = np.concatenate([-_STEPS[::-1], [0], _STEPS])


def edges_around(mode: Floats, curvature: Floats) -> Floats:
    """Edges of panels that widen away from a peak, given the second derivative of its log."""
    width = 1 / np.sqrt(np.maximum(np.abs(curvature), 1))
    return np.asarray(mode[:, None] + width[:, None] * _AROUND)


def log_integral(integrand: LogIntegrand, edges: Floats, *, floor: float = -np.inf) -> Floats:
    """The log of the integral across each sorted row of `edges`, or NaN if it does not settle.

    Each peak of the integrand must lie at or near an edge. An integral whose log is below
    `floor` is given only the absolute accuracy of one that reaches it.
    """
    nodes, weights, last_coefficients = _rule()
    count = len(edges)
    heights = integrand(edges, np.arange(count)[:, None])
    peak = heights.max(axis=1)
    matters = heights >= (peak - _NEGLIGIBLE)[:, None]
    rows, at = np.nonzero((matters[:, :-1] | matters[:, 1:]) & (np.diff(edges) > 0))
    start, length = edges[rows, at], edges[rows, at + 1] - edges[rows, at]
    tolerance, total = _TOLERANCE + _NOISE * np.abs(peak), np.zeros(count)
    least = np.exp(floor - peak)
    for _ in range(_MOST_HALVINGS):
        values = integrand(start[:, None] + length[:, None] * nodes, rows[:, None])
        values = np.exp(values - peak[rows, None])
        parts = length * np.einsum("pn,n", values, weights)
        errors = length * np.abs(np.einsum("pn,cn->cp", values, last_coefficients)).sum(axis=0)
        rough = (
            errors > (tolerance * np.maximum(total + np.bincount(rows, parts, count), least))[rows]
        )
        total += np.bincount(rows, np.where(rough, 0, parts), count)
        rows, length = np.tile(rows[rough], 2), length[rough] / 2
        if not rows.size:
            break
        start, length = np.concatenate([start[rough], start[rough] + length]), np.tile(length, 2)
    total[rows] = np.nan
    return np.asarray(np.where(np.isneginf(peak), peak, peak + np.log(total)))


@functools.cache
def _rule() -> tuple[Floats, Floats, Floats]:
    """Gauss's nodes and weights on [0, 1], and the weights that give the last two coefficients."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    last = np.polynomial.legendre.legvander(nodes, _NODES - 1)[:, -2:].T * weights * _NODES
    return (nodes + 1) / 2, weights / 2, np.ascontiguousarray(last)


def log_cosh(z: Floats) -> Floats:
    """It keeps its relative accuracy near 0."""
    return np.asarray(np.log1p(2 * np.sinh(z / 2) ** 2))
