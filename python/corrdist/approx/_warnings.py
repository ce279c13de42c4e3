"""How a method says that it has no answer, or a poor one."""

import numpy as np

from .._arrays.checks import Flags, Floats, first_flagged
from .._arrays.errors import warn
from .._text.names import public

# Once corrections leave only this share of the leading term, a root has stopped following the tail.
_CANCELLED = 1e-3


@public("corrdist.approx")
class NoAnswerWarning(RuntimeWarning):
    """An approximation is not defined for valid input, and that element of the result is NaN."""


@public("corrdist.approx")
class AccuracyWarning(RuntimeWarning):
    """An approximation gave its answer outside the range in which it can be trusted."""


def refuse(result: Floats, where: Flags, reason: str, /, **shown: Floats) -> Floats:
    """Return `result` with NaN where flagged, and warn with the reason and the first such input."""
    if not where.any():
        return result
    example = f" (got {first_flagged(shown, where)})" if shown else ""
    warn(f"{reason}{example}; the result is NaN there", NoAnswerWarning)
    return np.where(where, np.nan, result)


def refuse_if_cancelled(root: Floats, tail: Floats, leading_term: Floats, name: str) -> Floats:
    """Refuse the root of an expansion that marks where it crosses 0, whatever tail was asked."""
    reason = f"the expansion of {name} turns negative just beyond this tail probability"
    return refuse(root, tail < _CANCELLED * leading_term, reason, tail=tail)
