"""Calling the engine's distribution functions, and explaining any NaN that they return."""

from collections.abc import Callable
from functools import partial
from math import isnan
from operator import itemgetter
from typing import TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.checks import Floats, first_flagged, screen
from .._arrays.elementwise import apply
from .._arrays.errors import ConvergenceWarning, warn
from .law import Law, probability
from .law.base import Kernel

_QUANTILES = ("ppf", "isf")
PLAIN_NUMBERS = frozenset({float, int, np.float64, np.int64})

# What picks a kernel's arguments by name, and the kernel.
_Call = tuple[Callable[..., tuple[float, ...]], Kernel]
_CALLS: dict[tuple[Law, str], _Call] = {}


def evaluate(
    law: Law, verb: str, out: Out | None, workers: int | None, /, **arguments: ArrayLike
) -> Values:
    """Apply the kernel for `verb` to the user's x or q and the law's parameters."""
    # The general path costs several times what the kernel does on one element.
    if out is None and workers == 1:
        in_order, kernel = _CALLS.get((law, verb)) or _prepare(law, verb)
        values = in_order(arguments)
        if PLAIN_NUMBERS.issuperset(map(type, values)):
            try:
                number = kernel(*map(float, values))
                if not isnan(number):
                    return number
            except OverflowError:
                pass
    result: Values = apply(partial(_on_chunk, law, verb), arguments, out=out, workers=workers)
    return result


def _prepare(law: Law, verb: str) -> _Call:
    call: _Call = itemgetter(argument_of(verb), *law.parameters), law.kernel(verb)
    return _CALLS.setdefault((law, verb), call)


def is_number(value: object) -> TypeGuard[float]:
    """Whether it is one number, of a type that needs no checking."""
    return type(value) in PLAIN_NUMBERS


def argument_of(verb: str) -> str:
    """The name of what a distribution function takes beside the parameters."""
    return "q" if verb in _QUANTILES else "x"


def _on_chunk(law: Law, verb: str, /, **values: Floats) -> Floats:
    result = law.kernel(verb)(values[argument_of(verb)], *law.in_order(values))
    # The kernels answer bad input with NaN, so only those elements need checking.
    missing = np.isnan(result)
    if missing.any():
        suspects = {name: value[missing] for name, value in values.items()}
        rules = (probability("q"), *law.rules) if verb in _QUANTILES else law.rules
        valid = screen(rules, suspects)
        if valid.any():
            warn(
                f"{law.module}.{verb} did not converge at {first_flagged(suspects, valid)}; "
                "the result is NaN there. This is a fault in corrdist: please report it",
                ConvergenceWarning,
            )
    return result
