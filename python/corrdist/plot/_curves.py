"""From the parameters that a user passes to one labelled curve for each set of values."""

import importlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from .._arrays.batch import broadcast_shape
from .._arrays.checks import float_array, require, require_choice
from .._laws.law import PEARSON, R2, Law

LawLike = ModuleType | str
Parameters = dict[str, float]

_LAWS = {law.name: law for law in (R2, PEARSON)}
SYMBOLS = {"r2": "R²", "pearson": "r", "rho2": "ρ²", "rho": "ρ"}


def resolve(law: LawLike) -> tuple[Law, Any]:
    """Return the description and the public module of a law, given that module or its name."""
    name = law.__name__.removeprefix("corrdist.") if isinstance(law, ModuleType) else law
    require_choice("law", name, _LAWS)
    return _LAWS[name], importlib.import_module(f"corrdist.{name}")


def describe(parameters: Mapping[str, float]) -> str:
    """Write parameters for a title or a legend, as in "n = 20, ρ² = 0.3"."""
    return ", ".join(
        f"{SYMBOLS.get(name, name)} = {value:.12g}".replace("= -", "= −")
        for name, value in parameters.items()
    )


def number(name: str, value: object) -> float:
    """Return an argument that must be one number."""
    array = float_array(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be one number, got shape {array.shape}")
    if np.isnan(array):
        raise ValueError(f"{name} must be a number, got {name} = nan")
    return float(array)


@dataclass(frozen=True)
class Curves:
    """The parameters of each curve. Those that all share go in the title, the rest in labels."""

    parameters: list[Parameters]
    shared: Parameters

    def label(self, parameters: Parameters) -> str:
        own = {name: value for name, value in parameters.items() if name not in self.shared}
        return describe(own or parameters)

    def title(self, subject: str) -> str:
        return f"{subject}: {describe(self.shared)}" if self.shared else subject


def curves(law: Law, names: Sequence[str], given: Mapping[str, Any]) -> Curves:
    """Check that `given` holds just the parameters `names`, and broadcast them into curves."""
    if set(given) != set(names):
        raise TypeError(
            f"this plot of {law.name} takes {_listed(names)} by keyword, got {_listed(given)}"
        )
    arrays = {name: float_array(name, given[name]) for name in names}
    shape = broadcast_shape(arrays)
    if 0 in shape:
        raise ValueError(f"{_listed(names)} must give at least one curve, got shape {shape}")
    columns = {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
    require([rule for rule in law.rules if rule.name in columns], columns)
    rows = [
        {name: number(name, value) for name, value in zip(names, row, strict=True)}
        for row in zip(*columns.values(), strict=True)
    ]
    shared = {name: rows[0][name] for name in names if (columns[name] == rows[0][name]).all()}
    return Curves(rows, shared)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"
