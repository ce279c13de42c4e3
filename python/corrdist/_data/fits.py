"""What fitting some elements of a batch found, and why any of them has no statistic."""

from enum import IntEnum
from typing import Any, NamedTuple

from .._laws.law import PEARSON, Law


class Problem(IntEnum):
    NONE = 0
    HAS_NAN = 1
    TOO_FEW = 2
    X_CONSTANT = 3
    Y_CONSTANT = 4
    X_EXPLAINED = 5
    Y_EXPLAINED = 6


class Fits(NamedTuple):
    """Each field has an entry for each element, or one value for all."""

    statistic: Any
    n: Any
    k: Any
    n_covariates: Any
    left: Any
    """The share of the response's sum of squares that the covariates leave."""
    problem: Any = Problem.NONE
    spread: tuple[Any, ...] = ()
    """The fields of the jackknife's `Spread`, if it was asked for."""
    dropped: Any = False
    """Flags for the covariates and then the predictors that any of these elements left out."""


def complaint(law: Law, problem: Problem, n: int, k: int, n_covariates: int) -> str:
    symbol = "r" if law == PEARSON else "R^2"
    if problem == Problem.TOO_FEW:
        needed, given = (
            k + n_covariates + 2,
            f" given {n_covariates} covariates" * bool(n_covariates),
        )
        if law == PEARSON:
            return f"too few observations: r{given} needs at least {needed} pairs, got {n}"
        subject = f"{k} predictors{given} need" if k != 1 else f"R^2{given} needs"
        return f"too few observations: {subject} at least {needed}, got {n}"
    if law != PEARSON and problem == Problem.X_CONSTANT:
        return "X has no column that varies, so there is no predictor"
    if law != PEARSON and problem == Problem.X_EXPLAINED:
        return "X has no column that adds to the covariates, so there is no predictor"
    name = "x" if problem in (Problem.X_CONSTANT, Problem.X_EXPLAINED) else "y"
    constant = problem in (Problem.X_CONSTANT, Problem.Y_CONSTANT)
    state = "constant" if constant else "a combination of the covariates"
    return f"{name} is {state} up to rounding, so {symbol} is undefined"
