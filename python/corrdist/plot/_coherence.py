"""A coherence spectrum, with its confidence band and its threshold."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .._data.spectra.result import CoherenceAnalysis, channel_names, columns, segments_in_words
from ._style import Style, axes, legend, styled

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

# More bands than this hide one another.
_MOST_CHANNELS = 8
_SHARED_COLOR = "#a50f15"
_THRESHOLD: Style = {"linewidth": 1.2, "linestyle": (0, (3, 1.5)), "zorder": 3}
# Past this many frequencies a curve of the usual weight would blot out its band.
_DENSE = 200


def coherence_spectrum(
    result: CoherenceAnalysis,
    *,
    confidence_level: float = 0.95,
    alpha: float = 0.05,
    ax: Axes | None = None,
) -> Axes:
    """Draw a coherence spectrum with its confidence band and its significance threshold.

    The band and the threshold are pointwise: each holds at one frequency, and not at all of them
    simultaneously. Both are left out at frequencies where the distribution does not apply.

    Parameters
    ----------
    result : corrdist.coherence.CoherenceAnalysis
        A result of `corrdist.coherence.analyze`, with up to 8 channels.
    confidence_level : float
        Level of the band.
    alpha : float
        Level of the test whose threshold is drawn.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.coherence.analyze : Estimate the spectrum from signals.

    Examples
    --------
    >>> import numpy as np
    >>> from corrdist import coherence, plot
    >>> x, noise = np.random.default_rng(0).normal(size=(2, 2000))
    >>> ax = plot.coherence_spectrum(coherence.analyze(x, x + noise, nperseg=100))
    >>> print(ax.get_title())
    Coherence from 37 effective segments
    """
    if not isinstance(result, CoherenceAnalysis):
        raise TypeError(f"result must come from coherence.analyze, got {type(result).__name__}")
    count = math.prod(result.statistic.shape) // result.frequency.size
    if not 1 <= count <= _MOST_CHANNELS:
        raise ValueError(
            f"result must have from 1 to {_MOST_CHANNELS} channels, got {count}; "
            "run coherence.analyze on just the channels to be drawn"
        )
    names, table = channel_names(result, count), columns(result, confidence_level, alpha)
    # A complex signal's negative frequencies come last.
    order = np.argsort(result._original["frequency"])
    frequency = result._original["frequency"][order]
    statistic, low, high, threshold = (
        table[name][:, order] for name in ("statistic", "low", "high", "threshold")
    )
    shared = all(np.array_equal(row, threshold[0], equal_nan=True) for row in threshold)

    ax = axes(ax)
    keys: list[Artist] = []
    for (row, name), style in styled(ax, enumerate(names)):
        color = style["color"]
        if frequency.size > _DENSE:
            style["linewidth"] /= 2
        keys += ax.plot(frequency, statistic[row], label=name or "coherence", **style)
        ax.fill_between(frequency, low[row], high[row], color=color, alpha=0.18, linewidth=0)
        if row == 0 or not shared:
            ax.plot(
                frequency, threshold[row], color=_SHARED_COLOR if shared else color, **_THRESHOLD
            )
    ax.set(
        xlabel="frequency",
        ylabel="magnitude-squared coherence",
        ylim=(0, 1),
        title=f"Coherence from {segments_in_words(result)}",
    )
    ax.margins(x=0)

    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    level = f"{100 * confidence_level:g} % pointwise confidence band"
    band = Patch(color="k", alpha=0.18, lw=0, label=level)
    color = _SHARED_COLOR if shared else "0.5"
    bar = Line2D([], [], label=f"threshold at {100 * alpha:g} %", **_THRESHOLD)
    bar.set_color(color)
    legend(ax, [*keys, band, bar])
    return ax
