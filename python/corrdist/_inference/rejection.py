"""The power of the exact test, and the effect that gives it a stated power."""

from functools import partial
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Values
from .._arrays.checks import Flags, Floats, refuse, require_choice
from .._laws.law import Law
from .._laws.roots import Rows, find_root
from . import equivalence
from .driver import evaluate_values, rejecting_tails
from .study import Study

Side = Literal["above", "below"]

# A critical value this much closer to ±1 than the null has lost six digits of that distance.
_CRAMPED = 1e-6
# A power is refused if the last digits of the critical value decide more of it than this.
_DOUBT = 1e-4
# That needs a statistic whose spread is a hundred times below this, so no other case is checked.
_CROWDED = 1e-8
# An effect that is known to lie this close to ±1 is right whatever the doubt about its power.
_AT_THE_END = 1e-12
# The engine's tails are not much better than this, relatively.
_TAIL_NOISE = 2e-15


def power(
    law: Law,
    alternative: str,
    workers: int | None,
    /,
    *,
    margin: ArrayLike | None = None,
    **arguments: ArrayLike,
) -> Values:
    function, bound = equivalence.choose(_power, equivalence_power, alternative, margin)
    return evaluate_values(function, law, arguments | bound, workers=workers)


def detectable_effect(
    law: Law, alternative: str, side: str | None, workers: int | None, /, **arguments: ArrayLike
) -> Values:
    tails = rejecting_tails(alternative)
    if side is not None:
        require_choice("side", side, get_args(Side))
    upper = tails[-1] if side is None else side == "above"
    if upper not in tails:
        raise ValueError(f"alternative={alternative!r} cannot detect an effect {side} the null")
    function = partial(_detectable_effect, tails=tails, upper=upper)
    return evaluate_values(function, law, arguments, workers=workers)


def _power(
    study: Study, effect: Floats, null: Floats, alpha: Floats, *, tails: tuple[bool, ...]
) -> Floats:
    require_resolved(study, effect, null, alpha, tails)
    return total_power(study, effect, null, alpha, tails=tails)


def equivalence_power(
    study: Study, effect: Floats, null: Floats, margin: Floats, alpha: Floats
) -> Floats:
    """The probability between the critical values of the two bounds, or 0 if those cross.

    It is the lesser power of the two tests, less the chance that the other fails to reject.
    """
    rejects, fails = np.ones((2, effect.size)), np.zeros((2, effect.size))
    for side, (upper, bound, rows) in enumerate(equivalence.bounds(study.law, null, margin)):
        part, true, bound, size = study[rows], effect[rows], bound[rows], alpha[rows]
        require_resolved(part, true, bound, size, (upper,))
        critical = _critical_value(part, upper, bound, size)
        rejects[side, rows] = found = _power_at(part, upper, critical, true, bound, size)
        # The small tail keeps its digits, unless rounding has moved the critical value.
        moved = study.law.is_perfect(bound) | _is_cramped(study.law, critical, bound)
        fails[side, rows] = np.where(moved, 1 - found, part.tail(not upper, critical, true))
    return np.maximum(np.where(rejects[0] < rejects[1], *(rejects - fails[::-1])), 0)


def require_resolved(
    study: Study, effect: Floats, null: Floats, alpha: Floats, tails: tuple[bool, ...]
) -> None:
    """Raise ValueError where doubles near ±1 are too coarse to fix the power."""
    law = study.law
    spread = np.minimum(law.gap(effect), law.gap(null)) * law.spread_per_gap(study.design)
    crowded = spread < _CROWDED
    if not crowded.any():
        return
    study, effect, null, alpha = study[crowded], effect[crowded], null[crowded], alpha[crowded]
    size = alpha / len(tails)
    total, change = np.zeros((2, effect.size))
    for upper in tails:
        critical = _critical_value(study, upper, null, size)
        inward = np.nextafter(np.nextafter(critical, 0), 0)
        here, there = (_power_at(study, upper, x, effect, null, size) for x in (critical, inward))
        total += here
        change += np.where(law.gap(critical) < 0.5, np.abs(here - there), 0)
    refuse(
        change > _DOUBT * total,
        "double precision cannot resolve the power, because the statistic and its critical value "
        "lie too close to 1 in magnitude",
        {**study.design, law.effect: effect, "null": null, "alpha": alpha},
    )


def total_power(
    study: Study, effect: Floats, null: Floats, alpha: Floats, *, tails: tuple[bool, ...]
) -> Floats:
    """The probability of rejecting in any of `tails`."""
    shares = [tail_power(study, upper, effect, null, alpha / len(tails)) for upper in tails]
    return np.asarray(np.minimum(sum(shares), 1.0))


def tail_power(study: Study, upper: bool, effect: Floats, null: Floats, size: Floats) -> Floats:
    """The probability of rejecting in one tail, whose probability under the null is `size`."""
    return _power_at(study, upper, _critical_value(study, upper, null, size), effect, null, size)


def _critical_value(study: Study, upper: bool, null: Floats, size: Floats) -> Floats:
    return study.law.short_of_perfect(study.quantile(upper, size, null))


def _power_at(
    study: Study, upper: bool, critical: Floats, effect: Floats, null: Floats, size: Floats
) -> Floats:
    result = study.tail(upper, critical, effect)

    # With a perfect population value either the statistic or the critical value is certain.
    certain = study.law.is_perfect(effect) | study.law.is_perfect(null)
    cramped = ~certain & _is_cramped(study.law, critical, null)
    if cramped.any():
        # Rounding the critical value changed the size. Power changes by the likelihood ratio
        # times as much; where most of the size must go, scaling does that without cancelling.
        part, x, wanted = study[cramped], critical[cramped], size[cramped]
        actual = part.tail(upper, x, null[cramped])
        log_ratio = part.logpdf(x, effect[cramped]) - part.logpdf(x, null[cramped])
        shift = np.sign(wanted - actual) * np.exp(np.log(np.abs(wanted - actual)) + log_ratio)
        rounded = result[cramped]
        result[cramped] = np.where(
            wanted < actual / 2, rounded * (wanted / actual), rounded + shift
        )
    return np.where(certain, effect > null if upper else effect < null, np.clip(result, 0, 1))


def _is_cramped(law: Law, critical: Floats, null: Floats) -> Flags:
    return law.gap(critical) < _CRAMPED * law.gap(null)


def _detectable_effect(
    study: Study,
    power: Floats,
    null: Floats,
    alpha: Floats,
    *,
    tails: tuple[bool, ...],
    upper: bool,
) -> Floats:
    refuse(
        power <= alpha,
        "power must exceed alpha, which is the power with no effect at all",
        {"power": power, "alpha": alpha},
    )
    side, end = "above" if upper else "below", np.full_like(null, study.law.effect_range[upper])
    refuse(null == end, f"no {study.law.effect} lies {side} the null", {"null": null})
    refuse(
        total_power(study, end, null, alpha, tails=tails) < power,
        f"no {study.law.effect} {side} the null reaches the power with so small a sample",
        {**study.design, "power": power, "null": null, "alpha": alpha},
    )

    size = alpha / len(tails)
    critical = study.quantile(upper, size, null)
    effect = study.effect(upper, power, critical)
    cramped = _is_cramped(study.law, critical, null)

    if len(tails) == 2:
        far_critical = study.quantile(not upper, size, null)
        cramped |= _is_cramped(study.law, far_critical, null)

        def surplus(trial: Floats, rows: Rows) -> Floats:
            near = study[rows].tail(upper, critical[rows], trial)
            far = study[rows].tail(not upper, far_critical[rows], trial)
            return (near + far) / power[rows] - 1

        # The far tail adds something between 0 and `size`, which brackets the answer.
        nearest = study.effect(upper, power - size, critical)
        effect = find_root(surplus, nearest, effect, noise=_TAIL_NOISE)

    # A critical value that rounding has moved cannot be inverted, but the power allows for it.
    def power_surplus(trial: Floats, rows: Rows) -> Floats:
        at = np.flatnonzero(cramped)[rows]
        return total_power(study[at], trial, null[at], alpha[at], tails=tails) / power[at] - 1

    if cramped.any():
        effect[cramped] = find_root(power_surplus, null[cramped], end[cramped], noise=_TAIL_NOISE)
        rounded = study.effect(upper, power, study.law.short_of_perfect(critical))
        unsure = cramped & (study.law.gap(rounded) > _AT_THE_END)
        found = study.law.short_of_perfect(effect[unsure])
        require_resolved(study[unsure], found, null[unsure], alpha[unsure], tails)
    return effect
