"""The library's tables and moments, at the engine's CPU level.

A law is named as in the ufuncs, and its design is the parameters before the effect.
"""

from collections.abc import Sequence

import numpy as np

from ..._arrays.checks import Floats
from . import _calls, level, levels

_LEVEL = levels.index(level)
# The numbers of corrdist.h.
_FUNCTIONS = {"ppf": 6, "isf": 7, "effect_from_cdf": 8, "effect_from_sf": 9}


def tabulate(law: str, verb: str, design: Sequence[float], fixed: float, binades: int) -> Floats:
    """Tabulate "ppf" at an effect, or a limit at a probability."""
    return _calls.tabulate(_LEVEL, law, _FUNCTIONS[verb], design[0], design[-1], fixed, binades)


def look_up(table: Floats, verb: str, argument: Floats, out: Floats) -> bool:
    """Fill `out`, and say whether it is free of NaN."""
    return _calls.look_up(_LEVEL, table, _FUNCTIONS[verb], _usable(argument), out) == 0


def moments(law: str, design: Sequence[Floats], effect: Floats, order: int, **out: Floats) -> bool:
    """Fill the results that `out` names, and say whether they are free of NaN."""
    arrays = _usable(design[0]), _usable(design[-1]), _usable(effect)
    return _calls.moments(_LEVEL, law, *arrays, order=order, **out) == 0


def _usable(array: Floats) -> Floats:
    return array if array.flags.aligned and array.flags.c_contiguous else np.array(array)
