"""The library's tables and moments, at the engine's CPU level. k is None for r."""

import numpy as np

from ..._arrays.checks import Floats
from . import _calls, level, levels

_LEVEL = levels.index(level)
# The numbers of corrdist.h.
_FUNCTIONS = {"ppf": 6, "isf": 7, "effect_from_cdf": 8, "effect_from_sf": 9}


def tabulate(verb: str, n: float, k: float | None, fixed: float, binades: int) -> Floats:
    """Tabulate "ppf" at a population value, or a limit at a probability."""
    return _calls.tabulate(_LEVEL, _FUNCTIONS[verb], n, k, fixed, binades)


def look_up(table: Floats, verb: str, argument: Floats, out: Floats) -> bool:
    """Fill `out`, and say whether it is free of NaN."""
    return _calls.look_up(_LEVEL, table, _FUNCTIONS[verb], _usable(argument), out) == 0


def moments(n: Floats, k: Floats | None, effect: Floats, order: int, **out: Floats) -> bool:
    """Fill the results that `out` names, and say whether they are free of NaN."""
    predictors = None if k is None else _usable(k)
    return _calls.moments(_LEVEL, _usable(n), predictors, _usable(effect), order=order, **out) == 0


def _usable(array: Floats) -> Floats:
    return array if array.flags.aligned and array.flags.c_contiguous else np.array(array)
