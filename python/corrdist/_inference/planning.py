"""The smallest sample that gives a test its power."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Counts
from .._arrays.checks import Flags, Floats, first_flagged, refuse, show
from .._laws.law import Law
from .._laws.roots import Rows, first_integer
from . import equivalence
from .driver import evaluate_sizes
from .rejection import equivalence_power, require_resolved, tail_power, total_power
from .study import Law_co, Study

# An element costs up to a few hundred kernel calls, and Ctrl-C waits for its chunk.
_CHUNK_SIZE = 512
# Two or three rounds settle any usual request. Only a power within a hair of alpha needs more,
# and each round moves n on, past the small samples where two-sided power can rise and fall.
_MAX_ROUNDS = 32


def sample_size(
    law: Law,
    alternative: str,
    workers: int | None,
    /,
    *,
    margin: ArrayLike | None = None,
    **arguments: ArrayLike,
) -> Counts:
    function, bound = equivalence.choose(_sample_size, _for_equivalence, alternative, margin)
    return evaluate_sizes(function, law, arguments | bound, workers=workers, chunk_size=_CHUNK_SIZE)


def smallest_n(
    study: Study[Law_co],
    surplus: Callable[[Study[Law_co], Rows], Floats],
    request: Mapping[str, Floats],
) -> Floats:
    """The first whole size from `study.size` on at which `surplus` is not negative.

    `request` holds the user's arguments, for messages.
    """
    size = study.law.size_rule

    def suffices(n: Floats, rows: Rows) -> Flags:
        value = surplus(study[rows].with_size(n), rows)
        if np.isnan(value).any():
            failed = {**{name: v[rows] for name, v in request.items()}, size.name: n}
            raise RuntimeError(f"no convergence at {first_flagged(failed, np.isnan(value))}")
        return value >= 0

    n = first_integer(suffices, np.rint(study.size), size.high)
    refuse(np.isinf(n), f"the sample would have to exceed {size.name} = {show(size.high)}", request)
    return n


def _sample_size(
    study: Study,
    effect: Floats,
    power: Floats,
    null: Floats,
    alpha: Floats,
    *,
    tails: tuple[bool, ...],
) -> Floats:
    name = study.law.effect
    pair = {name: effect, "null": null}
    refuse(effect == null, f"no sample size can detect a {name} equal to the null", pair)
    if tails == (True,):
        refuse(effect < null, f"alternative='greater' needs {name} above the null", pair)
    if tails == (False,):
        refuse(effect > null, f"alternative='less' needs {name} below the null", pair)

    request = {**pair, "power": power, "alpha": alpha}
    n = np.empty_like(effect)
    for upper in tails:
        rows = np.flatnonzero((effect > null) == upper)
        n[rows] = _search(study[rows], _select(request, rows), upper, tails)
    for deciding in (n, np.maximum(n - 1, study.size)):
        require_resolved(study.with_size(deciding), effect, null, alpha, tails)
    return n


def _for_equivalence(
    study: Study, effect: Floats, power: Floats, null: Floats, margin: Floats, alpha: Floats
) -> Floats:
    """Between the bounds, the power of each one-sided test rises with n, and so does theirs."""
    name = study.law.effect
    request = {name: effect, "null": null, "margin": margin}
    # The rounding of a bound such as 0.1 + 0.2 must not bring a value on it inside.
    refuse(
        np.abs(effect - null) >= margin - np.spacing(np.abs(null) + margin),
        f"no sample size can show equivalence unless {name} lies strictly within the margin of "
        "the null, since the power is otherwise at most alpha",
        request,
    )

    def surplus(trial: Study, at: Rows) -> Floats:
        return equivalence_power(trial, effect[at], null[at], margin[at], alpha[at]) - power[at]

    return smallest_n(study, surplus, {**request, "power": power, "alpha": alpha})


def _search(
    study: Study, request: Mapping[str, Floats], upper: bool, tails: tuple[bool, ...]
) -> Floats:
    """Search among effects that all lie on the side `upper` of the null.

    Two-sided power need not rise with n, but its near tail rises and its far tail falls. So no n
    is enough until the near tail covers what the far tail lacked at a smaller n. Repeating that
    step climbs to the smallest n and cannot pass it.
    """
    effect, null = request[study.law.effect], request["null"]
    target, alpha = request["power"], request["alpha"]
    size = alpha / len(tails)
    n, far = np.rint(study.size), np.zeros_like(effect)
    active = np.arange(n.size)

    def near_surplus(trial: Study, rows: Rows) -> Floats:
        at = active[rows]
        return tail_power(trial, upper, effect[at], null[at], size[at]) + far[at] - target[at]

    def total_surplus(trial: Study, rows: Rows) -> Floats:
        at = active[rows]
        return total_power(trial, effect[at], null[at], alpha[at], tails=tails) - target[at]

    if len(tails) == 1:
        return smallest_n(study, near_surplus, request)
    for surplus in [near_surplus] * _MAX_ROUNDS + [total_surplus]:
        start = n[active]
        part = study[active].with_size(start)
        far[active] = tail_power(part, not upper, effect[active], null[active], size[active])
        n[active] = smallest_n(part, surplus, _select(request, active))
        active = active[n[active] > start]
        if not active.size:
            break
    return n


def _select(values: Mapping[str, Floats], rows: Rows) -> dict[str, Floats]:
    return {name: value[rows] for name, value in values.items()}
