"""From the parameters that a user passes to one curve for each set of values."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from types import ModuleType
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Rule, require
from .._arrays.elementwise import broadcast_shape, plain_arrays
from .._laws.evaluate import argument_of, evaluate
from .._laws.law import Law, of_module

Parameters = dict[str, float]

_Law = TypeVar("_Law", bound=Law)


def resolve(law: ModuleType | str, among: Collection[_Law], predictors: str) -> _Law:
    """The law of a public module, given that module or its name."""
    name = law.__name__.removeprefix("corrdist.") if isinstance(law, ModuleType) else law
    return of_module(name, among, predictors)


def exact(law: Law, verb: str, at: ArrayLike, parameters: Mapping[str, ArrayLike]) -> Floats:
    """A distribution function, at these values or probabilities."""
    arguments = {argument_of(verb): at, **law.defaults, **parameters}
    return np.asarray(evaluate(law, verb, None, 1, **arguments))


def number(name: str, value: object) -> float:
    """Return an argument that must be one number."""
    array = plain_arrays({name: value})[name]
    if array.ndim:
        raise ValueError(f"{name} must be one number, got shape {array.shape}")
    if np.isnan(array):
        raise ValueError(f"{name} must be a number, got a missing value ({name} = nan)")
    return float(array)


def curves(law: Law, names: Sequence[str], given: Mapping[str, ArrayLike]) -> list[Parameters]:
    """Check that `given` holds just the parameters `names`, and broadcast them into curves."""
    if set(given) | (set(names) & set(law.defaults)) != set(names):
        raise TypeError(
            f"this plot of {law.name} takes {_listed(names)} by keyword, got {_listed(given)}"
        )
    rules = [rule for rule in law.rules if rule.name in names]
    return broadcast({name: given[name] for name in names if name in given}, rules, law.defaults)


def broadcast(
    given: Mapping[str, ArrayLike],
    rules: Iterable[Rule],
    defaults: Mapping[str, float] | None = None,
) -> list[Parameters]:
    """The parameters of each curve. Labelled arguments are aligned on their labels."""
    arrays = plain_arrays(dict(given))
    shape = broadcast_shape(arrays)
    if 0 in shape:
        raise ValueError(f"{_listed(given)} must give at least one curve, got shape {shape}")
    columns = {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
    require(rules, {name: np.asarray(value) for name, value in (defaults or {}).items()} | columns)
    return [
        {name: number(name, value) for name, value in zip(columns, row, strict=True)}
        for row in zip(*columns.values(), strict=True)
    ]


def smallest_size(law: Law, parameters: Parameters) -> float:
    """The least whole sample size, or number of segments, that the other parameters allow."""
    rule = law.size_rule
    return float(
        np.ceil(rule.low + ({**law.defaults, **parameters}[rule.above] if rule.above else 0))
    )


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"
