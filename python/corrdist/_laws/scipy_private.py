"""Every private name of SciPy that the package uses.

Each is looked up when a feature needs it, so a SciPy that drops one costs that feature alone.
The hooks that `family` overrides are not here: one that SciPy drops is merely never called.
"""

import importlib
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy
from scipy import stats

from .._arrays.checks import Floats

if TYPE_CHECKING:
    from scipy.stats._distn_infrastructure import rv_continuous_frozen

    Frozen = rv_continuous_frozen[stats.rv_continuous, Any]
else:
    Frozen = type(stats.uniform())


def shape_info(name: str, low: float, high: float) -> object:
    """The description of a real shape parameter."""
    try:
        describe = importlib.import_module("scipy.stats._distn_infrastructure")._ShapeInfo
    except (ImportError, AttributeError):
        raise _lost("_ShapeInfo", "scipy.stats.fit and scipy.stats.make_distribution") from None
    return describe(name, False, (low, high))


def stand_ins(data: stats.CensoredData) -> Floats:
    """The data, with a limit or a midpoint in the place of each censored value."""
    uncensor = getattr(data, "_uncensor", None)
    if uncensor is None:
        raise _lost("CensoredData._uncensor", "a fit to censored data")
    return np.asarray(uncensor())


def _lost(name: str, feature: str) -> NotImplementedError:
    return NotImplementedError(
        f"SciPy {scipy.__version__} lacks {name}, which corrdist needs for {feature}; "
        "use an earlier SciPy, and please report it"
    )
