"""Ticks whose labels never run together. Importing this loads Matplotlib."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, ScalarFormatter

_MOST_INTERVALS = 9
# The width of a digit, and the least space between two labels, as shares of the font size.
_DIGIT = 0.64
_GAP = 1.2


class _Roomy(MaxNLocator):
    """As many round values as leave room for their labels, at the size that the axis has now."""

    def __call__(self) -> Any:
        axis: Any = self.axis
        room = axis.axes.bbox.width * 72 / axis.figure.dpi
        font = axis.majorTicks[0].label1.get_fontsize()
        low, high = sorted(axis.get_view_interval())
        for intervals in range(_MOST_INTERVALS, 0, -1):
            self.set_params(nbins=intervals, min_n_ticks=min(intervals, 2))
            ticks = np.asarray(super().__call__())
            step = ticks[1] - ticks[0]
            size = max(abs(low), abs(high))
            # Outside this range the formatter takes out a power of ten.
            scale = size if size < 1e-5 or size >= 1e6 else 1.0
            decimals = np.ceil(-np.log10(step / scale) - 1e-3).clip(0)
            characters = (low < 0) + np.log10(max(size / scale, 1)) // 1 + 1.5 + decimals
            if room * step / (high - low) >= font * (_DIGIT * characters + _GAP):
                break
        return ticks


def plain_ticks(ax: Axes, *, whole: bool = False) -> None:
    """Label the linear axes with the values themselves, and not with offsets from a value."""
    for axis in ax.xaxis, ax.yaxis:
        if axis.get_scale() == "linear":
            axis.set_major_formatter(ScalarFormatter(useOffset=False))
    if ax.get_xscale() == "linear":
        ax.xaxis.set_major_locator(_Roomy(steps=[1, 2, 5, 10], integer=whole))
