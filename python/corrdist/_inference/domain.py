"""Which arguments an inference function accepts. An argument's name decides its rule."""

import functools
from collections.abc import Collection, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import TypeVar

import numpy as np

from .._arrays.alignment import Arguments
from .._arrays.checks import Floats, Rule, require, snap
from .._laws.law import MAX_K, Law, inner_probability
from .bad_elements import Domain, InvalidElement, naming_bad_elements

_Amount = TypeVar("_Amount", float, Floats)

_PROBABILITIES = ("alpha", "power", "confidence_level", "credible_level", "assurance")


def require_valid(law: Law, values: Mapping[str, Floats]) -> None:
    """Raise ValueError for the first element that breaks a rule."""
    require(_rules(law, tuple(values)), _with_total(law, values))


def require_valid_chunk(law: Law, values: Mapping[str, Floats]) -> None:
    """The same, for use inside `naming_elements`."""
    try:
        require_valid(law, values)
    except ValueError as error:
        raise InvalidElement(*error.args) from None


def naming_elements(law: Law, arguments: Arguments) -> AbstractContextManager[None]:
    return naming_bad_elements(arguments, functools.partial(_domain, law))


def _domain(law: Law, values: Mapping[str, Floats]) -> Domain:
    observed = {"x": snap(values["x"], *law.support)} if "x" in values else {}
    return Domain(_rules(law, tuple(values)), _with_total(law, {**values, **observed}))


def _with_total(law: Law, values: Mapping[str, Floats]) -> dict[str, Floats]:
    spent = tuple(name for name in _spent(law, values) if name in values)
    return {**values, " + ".join(spent): np.asarray(_total(values, spent))}


def surely_holds(law: Law, least: Mapping[str, float], most: Mapping[str, float]) -> bool:
    """Whether all elements are valid, as far as each argument's extremes show. NaN is not."""
    for rule in _rules(law, tuple(least)):
        low = rule.low if rule.above is None else _total(most, _spent(law, most)) + rule.low
        first, last = least[rule.name], most[rule.name]
        if not (first > low if rule.open_low else first >= low):
            return False
        if not (last < rule.high if rule.open_high else last <= rule.high):
            return False
    return True


def smallest_size(law: Law, values: Mapping[str, Floats]) -> Floats:
    """The first whole sample size that the rest of the design allows."""
    size = np.ceil(_total(values, _spent(law, values)) + law.size_rule.low)
    return np.full_like(next(iter(values.values())), size)


def _spent(law: Law, names: Collection[str]) -> tuple[str, ...]:
    """The arguments that each use up as many observations as their value."""
    predictors = (law.size_rule.above,) if law.size_rule.above else ()
    return (*predictors, "n_covariates") if "n_covariates" in names else predictors


def _total(values: Mapping[str, _Amount], names: tuple[str, ...]) -> _Amount | float:
    return sum(values[name] for name in names)


@functools.cache
def _rules(law: Law, names: tuple[str, ...]) -> tuple[Rule, ...]:
    low, high = law.effect_range
    *predictors, size = law.design_rules
    rules = [
        *predictors,
        Rule("n_covariates", 0, MAX_K),
        replace(size, above=" + ".join(_spent(law, names)) or None),
        law.in_support("x"),
        *(law.in_effect_range(name) for name in ("null", law.effect)),
        *(inner_probability(name) for name in _PROBABILITIES),
        Rule("margin", 0, high - low, open_low=True),
        Rule("scale", 1e-100, 1e100),
        Rule("width", 0, high - low, open_low=True),
    ]
    return tuple(rule for rule in rules if rule.name in names)
