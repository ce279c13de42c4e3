"""Adjusting p-values for the number of tests.

SciPy's `false_discovery_control` lacks Holm's method, refuses NaN and makes five copies.
"""

from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, require_choice
from .._arrays.elementwise import whole_arrays
from .blocks import cut

Adjustment = Literal["holm", "bonferroni", "bh", "by"]
METHODS = get_args(Adjustment)
_STEP = 2**16


def adjusted(pvalue: ArrayLike, method: str) -> Any:
    """All the p-values of a container as one family."""
    require_choice("method", method, METHODS)
    whole = whole_arrays({"pvalue": pvalue})
    family = whole.arrays["pvalue"].flatten()
    adjust(family, method)
    return whole.layout.wrap(whole.wrap(family.reshape(whole.shape), labelled=False)[()])


def adjust(p: Floats, method: str) -> None:
    """Adjust a 1-D array in place. NaN stays, and does not count as a test."""
    tests = p.size - int(np.isnan(p).sum())
    if method == "bonferroni":
        p *= tests
    elif tests:
        # Holm's method goes up from the least p-value, and the others down from the greatest.
        up, steps = method == "holm", cut(tests, _STEP)
        order = np.argsort(p)[:tests][:: 1 if up else -1]
        running, bound = (np.maximum, 0.0) if up else (np.minimum, 1.0)
        ranks = (np.arange(step.start, step.stop) + 1 for step in steps)
        factor = tests * (sum((1 / rank).sum() for rank in ranks) if method == "by" else 1)
        for step in steps:
            left = tests - np.arange(step.start, step.stop)
            scaled = p[order[step]] * (left if up else factor / left)
            p[order[step]] = scaled = running(running.accumulate(scaled), bound)
            bound = scaled[-1]
    np.minimum(p, 1, out=p)
