"""Averages of smooth functions over a Poisson variable, at one cost for any mean."""

import numpy as np

from .._arrays.checks import Floats

# Below this mean, the counts from 0 to 120 hold all but 1e-19 of the probability. Above it, the sum
# equals an integral to exp(-2·mean), and the trapezoid rule runs from 12 deviations below the mean
# to 18 above.
_COUNTED_BELOW = 45.0
_COUNTS = np.arange(121.0)
_DEVIATIONS = (_COUNTS - 48) / 4
# Up to this, five terms of the series of artanh v - v are exact to rounding.
_SERIES_BELOW = 0.03


def poisson_rule(mean: Floats) -> tuple[Floats, Floats, Floats]:
    """Rows of nodes, of their excess over each finite mean, and of weights that add up to 1."""
    mean, counted = mean[:, None], mean < _COUNTED_BELOW
    excess = np.where(counted[:, None], _COUNTS - mean, np.sqrt(mean) * _DEVIATIONS)
    nodes = np.where(counted[:, None], _COUNTS, np.maximum(mean + excess, 1))
    weights = np.ones(nodes.shape)
    weights[counted, 1:] = np.cumprod(mean[counted] / _COUNTS[1:], axis=1)
    weights[~counted] = _density(nodes[~counted], excess[~counted], mean[~counted])
    return nodes, excess, weights / weights.sum(axis=1, keepdims=True)


def _density(j: Floats, excess: Floats, mean: Floats) -> Floats:
    """A multiple of mean^j/j!, by Stirling's series. It is negligible at j = 1 and below."""
    v, s = excess / (j + mean), j**-2
    w = v * v
    series = v * w * (1 / 3 + w * (1 / 5 + w * (1 / 7 + w * (1 / 9 + w / 11))))
    # j·log(j/mean) - excess, whose terms would cancel.
    deviance = excess * v + 2 * j * np.where(np.abs(v) < _SERIES_BELOW, series, np.arctanh(v) - v)
    remainder = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s / 1680))) / j
    return np.where(j > 1, np.exp(-deviance - remainder) / np.sqrt(j), 0.0)
