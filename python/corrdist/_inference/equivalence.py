"""Two one-sided tests of the claim that the population value lies within a margin of the null."""

from collections.abc import Callable
from functools import partial
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Flags, Floats, refuse, require_choice
from .._laws.law import Law
from .driver import Alternative, rejecting_tails
from .study import Study

Claim = Literal[Alternative, "equivalent"]
Function = Callable[..., Floats]

_CLAIMS = get_args(Claim)


def require_claim(alternative: str, margin: object) -> None:
    """Raise for an unknown alternative, and for "equivalent" or a margin without the other."""
    require_choice("alternative", alternative, _CLAIMS)
    if alternative == "equivalent" and margin is None:
        raise ValueError(
            "alternative='equivalent' needs margin, the largest distance from the null that "
            "would be negligible"
        )
    if alternative != "equivalent" and margin is not None:
        raise ValueError(f"margin needs alternative='equivalent', got {alternative!r}")


def choose(
    usual: Function, equivalent: Function, alternative: str, margin: ArrayLike | None
) -> tuple[Function, dict[str, ArrayLike]]:
    """The function for that alternative, and the margin as an argument if it takes one.

    `usual` takes the tails in which the test rejects.
    """
    require_claim(alternative, margin)
    if margin is None:
        return partial(usual, tails=rejecting_tails(alternative)), {}
    return equivalent, {"margin": margin}


def choose_test(
    pvalue: Function, alternative: str, margin: ArrayLike | None
) -> tuple[Function, dict[str, ArrayLike]]:
    """`choose`, for a function that gives a p-value or its log."""
    return choose(pvalue, partial(_larger_pvalue, pvalue), alternative, margin)


def bounds(law: Law, null: Floats, margin: Floats) -> list[tuple[bool, Floats, Flags]]:
    """For each bound, whether the upper tail rejects it, its value, and where it is possible."""
    low, high = null - margin, null + margin
    has_low, has_high = low >= law.effect_range[0], high <= law.effect_range[1]
    refuse(
        ~has_low & ~has_high,
        f"every {law.effect} lies within the margin of the null, so there is nothing to test",
        {"null": null, "margin": margin},
    )
    return [(True, low, has_low), (False, high, has_high)]


def _larger_pvalue(
    one_sided: Function, study: Study, /, *, null: Floats, margin: Floats, **observed: Floats
) -> Floats:
    larger = np.full_like(null, -np.inf)
    for upper, bound, rows in bounds(study.law, null, margin):
        if rows.any():
            own = {name: value[rows] for name, value in observed.items()}
            found = one_sided(study[rows], null=bound[rows], tails=(upper,), **own)
            larger[rows] = np.maximum(larger[rows], found)
    return larger
