"""Plots of the exact distributions, of results, and of the published routines.

Drawing needs Matplotlib, which the extra ``plot`` installs. Every function draws on the axes given
as ``ax``, or else on a new figure, and returns the axes.
"""

from ._coherence import coherence_spectrum
from ._distributions import approximation_error, density
from ._illinois import illinois_steps
from ._inference import confidence_belt, power_curves
from ._pairs import correlation_table
from ._series import as260_map, series_weights

__all__ = [
    "approximation_error",
    "as260_map",
    "coherence_spectrum",
    "confidence_belt",
    "correlation_table",
    "density",
    "illinois_steps",
    "power_curves",
    "series_weights",
]
