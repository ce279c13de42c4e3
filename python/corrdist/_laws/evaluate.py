"""Calling the engine's distribution functions, and explaining any NaN that they return."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Floats, first_flagged, screen
from .._arrays.elementwise import apply
from .._arrays.errors import ConvergenceWarning, warn
from .law import Law, probability

_QUANTILES = ("ppf", "isf")
PLAIN_NUMBERS = frozenset({float, int, np.float64, np.int64})


def evaluate(
    law: Law, verb: str, values: tuple[Any, ...], out: NDArray[Any] | None, workers: int | None
) -> Any:
    """Apply the kernel for `verb` to the user's x or q, followed by the law's parameters."""
    # The general path costs several times what the kernel does on one element.
    if out is None and workers == 1 and PLAIN_NUMBERS.issuperset(map(type, values)):
        try:
            result = law.kernel(verb)(*map(float, values))
        except OverflowError:
            result = np.nan
        if result == result:
            return result
    arguments = dict(zip(_names(law, verb), values, strict=True))
    return apply(partial(_on_chunk, law, verb), arguments, out=out, workers=workers)


def _names(law: Law, verb: str) -> tuple[str, ...]:
    return ("q" if verb in _QUANTILES else "x", *law.parameters)


def _on_chunk(law: Law, verb: str, *values: Floats) -> Floats:
    result: Floats = law.kernel(verb)(*values)
    # The kernels answer bad input with NaN, so only those elements need checking.
    missing = np.isnan(result)
    if missing.any():
        suspects = dict(zip(_names(law, verb), (v[missing] for v in values), strict=True))
        rules = (probability("q"), *law.rules) if verb in _QUANTILES else law.rules
        valid = screen(rules, suspects)
        if valid.any():
            warn(
                f"{law.name}.{verb} did not converge at {first_flagged(suspects, valid)}; "
                "the result is NaN there. This is a fault in corrdist: please report it",
                ConvergenceWarning,
            )
    return result
