"""A vertical axis on which every density can be seen, beside a pole or a far taller peak."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._arrays.checks import Floats
from ._captions import Curve, drawn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Where the tallest peak is more than this many times the lowest, the axis is logarithmic.
_LINEAR_RATIO = 20
# That axis goes down to this share of the lowest peak.
_LOG_FOOT = 0.02
# A pole is seen to rise past the tallest peak by this factor.
_ABOVE_PEAKS = 1.4
# Poles alone are cut at this multiple of the density at the median.
_ABOVE_MEDIAN = 4


@dataclass
class Density(Curve):
    """A curve of probabilities or densities."""

    pole_height: float | None = None
    """Where the curve is infinite at an end, its height at the median."""


def fit_heights(ax: "Axes") -> None:
    """Scale the vertical axis to the peaks of the densities on it."""
    curves = {line: curve for line, curve in drawn(ax).items() if isinstance(curve, Density)}
    poles = [curve.pole_height for curve in curves.values() if curve.pole_height is not None]
    peaks = [
        peak
        for line, curve in curves.items()
        for peak in _peak(np.asarray(line.get_ydata()), curve.pole_height is not None)
    ]
    if peaks:
        top = max(peaks) * (_ABOVE_PEAKS if poles else 1.05)
    else:
        top = _ABOVE_MEDIAN * float(np.median(poles))
    if len(ax.lines) > len(curves) or ax.patches or ax.collections:
        # The user's own drawing, such as a histogram, keeps its scale and stays whole.
        bottom, old_top = ax.get_ylim()
        ax.set_ylim(0 if ax.get_yscale() == "linear" else bottom, max(top, old_top))
    elif peaks and max(peaks) > _LINEAR_RATIO * min(peaks):
        ax.set_ylim(_LOG_FOOT * min(peaks), 1.5 * top)
        ax.set_yscale("log")
    elif np.isfinite(top):
        ax.set_ylim(0 if ax.get_yscale() == "linear" else None, top)


def _peak(heights: Floats, has_pole: bool) -> Sequence[float]:
    """The height of the top, or of the highest hump beside a pole. Empty if there is none."""
    if has_pole:
        inner = heights[1:-1]
        # Rounding makes no hump: its top stands clear of the dip that parts it from the pole.
        dips = np.minimum.accumulate(heights)[:-2], np.minimum.accumulate(heights[::-1])[-3::-1]
        heights = inner[inner > (1 + 1e-6) * np.maximum(*dips)]
    heights = heights[np.isfinite(heights) & (heights > 0)]
    return [float(heights.max())] if heights.size else []
