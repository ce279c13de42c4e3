"""From the parameters that a user passes to one curve for each set of values."""

import importlib
from collections.abc import Iterable, Mapping, Sequence
from types import ModuleType
from typing import Any

import numpy as np

from .._arrays.checks import Rule, require, require_choice
from .._arrays.elementwise import broadcast_shape, plain_arrays
from .._laws.law import LAWS, Law

Parameters = dict[str, float]

# The parameters that the public functions let their callers leave out.
_OPTIONAL = {"n_inputs": 1.0}


def resolve(law: ModuleType | str) -> tuple[Law, Any]:
    """Return the description and the public module of a law, given that module or its name."""
    name = law.__name__.removeprefix("corrdist.") if isinstance(law, ModuleType) else law
    require_choice("law", name, LAWS)
    return LAWS[name], importlib.import_module(f"corrdist.{name}")


def number(name: str, value: object) -> float:
    """Return an argument that must be one number."""
    array = plain_arrays({name: value})[name]
    if array.ndim:
        raise ValueError(f"{name} must be one number, got shape {array.shape}")
    if np.isnan(array):
        raise ValueError(f"{name} must be a number, got a missing value ({name} = nan)")
    return float(array)


def curves(law: Law, names: Sequence[str], given: Mapping[str, Any]) -> list[Parameters]:
    """Check that `given` holds just the parameters `names`, and broadcast them into curves."""
    if set(given) | (set(names) & set(_OPTIONAL)) != set(names):
        raise TypeError(
            f"this plot of {law.name} takes {_listed(names)} by keyword, got {_listed(given)}"
        )
    rules = [rule for rule in law.rules if rule.name in names]
    return broadcast({name: given[name] for name in names if name in given}, rules)


def broadcast(given: Mapping[str, Any], rules: Iterable[Rule]) -> list[Parameters]:
    """The parameters of each curve. Labelled arguments meet by label."""
    arrays = plain_arrays(dict(given))
    shape = broadcast_shape(arrays)
    if 0 in shape:
        raise ValueError(f"{_listed(given)} must give at least one curve, got shape {shape}")
    columns = {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
    require(rules, {name: np.asarray(value) for name, value in _OPTIONAL.items()} | columns)
    return [
        {name: number(name, value) for name, value in zip(columns, row, strict=True)}
        for row in zip(*columns.values(), strict=True)
    ]


def smallest_size(law: Law, parameters: Parameters) -> float:
    """The least whole sample size, or number of segments, that the other parameters allow."""
    rule = law.design_rules[-1]
    return float(np.ceil(rule.low + ((_OPTIONAL | parameters)[rule.above] if rule.above else 0)))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"
