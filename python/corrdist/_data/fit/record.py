"""The record of a fit, and the reasons for which a sample may have none."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags

# An entry for each element of a batch, or one value for all.
Numbers = NDArray[np.float64] | NDArray[np.int64] | np.float64 | np.int64 | float

_Values = TypeVar("_Values", covariant=True)
_Mapped = TypeVar("_Mapped")


@dataclass(slots=True, kw_only=True)
class Fit(Generic[_Values]):
    """All that inference needs to know of a sample. The fields broadcast against each other."""

    statistic: _Values
    n: _Values
    k: _Values
    n_covariates: _Values
    unexplained: _Values
    """The share of the response's sum of squares that the covariates leave."""

    # The jackknife's `Spread`, if it was run.
    inflation: _Values | None = None
    unseen: _Values | None = None
    df: _Values | None = None

    # For time series, the sizes of a sample of independent rows, without covariates, as precise.
    independent_n: _Values | None = None
    independent_k: _Values | None = None
    attenuation: _Values | None = None
    """The factor by which changes slower than the sample may have moved ρ/√(1 - ρ²)."""

    def by_name(self) -> dict[str, _Values]:
        """The fields that are present."""
        return {name: own for name in FIELDS if (own := getattr(self, name)) is not None}

    def map(self, function: Callable[[_Values], _Mapped]) -> "Fit[_Mapped]":
        return Fit(**{name: function(values) for name, values in self.by_name().items()})


FIELDS = tuple(Fit.__dataclass_fields__)
COUNTS = ("n", "k", "n_covariates")


class Problem(IntEnum):
    NONE = 0
    HAS_NAN = 1
    TOO_FEW = 2
    X_CONSTANT = 3
    Y_CONSTANT = 4
    X_EXPLAINED = 5
    Y_EXPLAINED = 6


class Outcome(NamedTuple):
    """What one method found for some elements of a batch."""

    fit: Fit[Numbers]
    dropped_covariates: Flags | bool = False
    dropped_predictors: Flags | bool = False
    """Flags for the columns that any of these elements left out."""
    problems: NDArray[np.int64] | None = None
    """The `Problem` of each element, if any can have one."""
    looks_autocorrelated: bool = False
    """Whether the rows of a lone element seem to be a time series."""


def complaint(problem: Problem, fit: Fit[int], *, signed: bool) -> str:
    """Why a correlation, if `signed`, or else a regression has no statistic."""
    symbol = "r" if signed else "R^2"
    if problem == Problem.TOO_FEW:
        needed = fit.k + fit.n_covariates + 2
        given = f" given {fit.n_covariates} covariates" * bool(fit.n_covariates)
        if signed:
            return f"too few observations: r{given} needs at least {needed} pairs, got {fit.n}"
        subject = f"{fit.k} predictors{given} need" if fit.k != 1 else f"R^2{given} needs"
        return f"too few observations: {subject} at least {needed}, got {fit.n}"
    if not signed and problem == Problem.X_CONSTANT:
        return "X has no column that varies, so there is no predictor"
    if not signed and problem == Problem.X_EXPLAINED:
        return "X has no column that adds to the covariates, so there is no predictor"
    name = "x" if problem in (Problem.X_CONSTANT, Problem.X_EXPLAINED) else "y"
    constant = problem in (Problem.X_CONSTANT, Problem.Y_CONSTANT)
    state = "constant" if constant else "a combination of the covariates"
    return f"{name} is {state} up to rounding, so {symbol} is undefined"
