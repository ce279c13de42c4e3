"""Pictures of the exact laws and of the published routines.

Drawing needs Matplotlib, which the extra ``plot`` installs. Every function takes ``ax=``, draws on
a new figure without it, and returns the axes.
"""

from ._distributions import approximation_error, density
from ._inference import confidence_belt, power_curves
from ._published import as260_map, illinois_steps

__all__ = [
    "approximation_error",
    "as260_map",
    "confidence_belt",
    "density",
    "illinois_steps",
    "power_curves",
]
