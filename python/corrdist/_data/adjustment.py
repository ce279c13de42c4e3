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
        order = np.argsort(p)[:tests]
        steps = cut(tests, _STEP)
        if method == "holm":
            bound = 0.0
            for step in steps:
                scaled = p[order[step]] * (tests - np.arange(step.start, step.stop))
                p[order[step]] = scaled = np.maximum(np.maximum.accumulate(scaled), bound)
                bound = scaled[-1]
        else:
            ranks = (np.arange(step.start, step.stop) + 1 for step in steps)
            factor = tests * (sum((1 / rank).sum() for rank in ranks) if method == "by" else 1)
            bound = 1.0
            for step in reversed(steps):
                scaled = p[order[step]] * (factor / np.arange(step.start + 1, step.stop + 1))
                p[order[step]] = scaled = np.minimum(
                    np.minimum.accumulate(scaled[::-1])[::-1], bound
                )
                bound = scaled[0]
    np.minimum(p, 1, out=p)
