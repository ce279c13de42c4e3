"""Approximate tests of the difference of two correlations, and Zou's interval for it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._arrays.alignment import Arguments
from ..._arrays.annotations import Values
from ..._arrays.checks import Floats, first_flagged
from ..._arrays.errors import DomainWarning, warn
from ..._arrays.imports import IMPORTING
from ..._laws.law import PEARSON
from ..driver import rejecting_tails
from ..significance import ConfidenceInterval
from .domain import LOST_BY_Z, evaluate, require_possible


class Estimates(NamedTuple):
    """Two observed correlations, their sample sizes, and the correlation between the two."""

    first: Floats
    second: Floats
    n1: Floats
    n2: Floats
    dependence: Floats


class Design(NamedTuple):
    method: str
    statistic: str
    """"z" if it is normal under the null, and "t" if it is Student's on n - 3."""
    solve: Callable[..., tuple[Estimates, Floats]]
    """From the correlations and sizes by name, to the estimates and the statistic."""


def _independent(r1: Floats, n1: Floats, r2: Floats, n2: Floats) -> tuple[Estimates, Floats]:
    statistic = (np.arctanh(r1) - np.arctanh(r2)) / standard_error(n1, n2)
    return Estimates(r1, r2, n1, n2, np.zeros_like(r1)), statistic


def _overlapping(r12: Floats, r13: Floats, r23: Floats, n: Floats) -> tuple[Estimates, Floats]:
    require_possible({"r12": r12, "r13": r13, "r23": r23}, 3)
    # The determinant of the matrix, in a form that keeps its digits as r23 nears 1.
    determinant = (1 - r23) * (1 + r23 - 2 * r12 * r13) - (r12 - r13) ** 2
    variance = 2 * np.maximum(determinant, 0) * (n - 1) / (n - LOST_BY_Z)
    variance += ((r12 + r13) / 2) ** 2 * (1 - r23) ** 3
    statistic = (r12 - r13) * np.sqrt((n - 1) * (1 + r23) / variance)
    dependence = _dependence(r12, r13, r13=np.ones_like(r12), r14=r13, r23=r12, r24=r23)
    return Estimates(r12, r13, n, n, dependence), statistic


def _nonoverlapping(
    r12: Floats, r34: Floats, n: Floats, **across: Floats
) -> tuple[Estimates, Floats]:
    require_possible({"r12": r12, "r34": r34, **across}, 4)
    pooled = (r12 + r34) / 2
    variance = 2 * (1 - _dependence(pooled, pooled, **across)) / (n - LOST_BY_Z)
    statistic = (np.arctanh(r12) - np.arctanh(r34)) / np.sqrt(variance)
    return Estimates(r12, r34, n, n, _dependence(r12, r34, **across)), statistic


DESIGNS = {
    "independent": Design("Fisher's z", "z", _independent),
    "overlapping": Design("Williams's t", "t", _overlapping),
    "nonoverlapping": Design("Steiger's z", "z", _nonoverlapping),
}
TEST_FIELDS = ("difference", "statistic", "pvalue", "log_pvalue")


def standard_error(n1: Floats, n2: Floats) -> Floats:
    """That of the difference of Fisher's z between two groups."""
    return np.sqrt(1 / (n1 - LOST_BY_Z) + 1 / (n2 - LOST_BY_Z))


def _dependence(
    a: Floats, b: Floats, *, r13: Floats, r14: Floats, r23: Floats, r24: Floats
) -> Floats:
    """The correlation in large normal samples between a = r12 and b = r34: Steiger (1980).

    The covariance is written in products of differences, which cancel less near ±1.
    """
    covariance = (
        (r13 - a * r23) * (r24 - b * r23)
        + (r14 - b * r13) * (r23 - a * r13)
        + (r13 - b * r14) * (r24 - a * r14)
        + (r14 - a * r24) * (r23 - b * r24)
    ) / 2
    variances = (1 - a) * (1 + a) * (1 - b) * (1 + b)
    # A perfect correlation does not vary.
    return np.where(variances == 0, 0, covariance / variances)


def test(
    design: str, alternative: str, workers: int | None, arguments: Arguments
) -> dict[str, Values]:
    """The `TEST_FIELDS` and the fields of `Estimates`, each in the arguments' container."""
    names = (*TEST_FIELDS, *Estimates._fields)
    function = partial(_test, DESIGNS[design], rejecting_tails(alternative))
    found = evaluate(function, arguments, dtypes=(np.float64,) * len(names), workers=workers)
    return dict(zip(names, found, strict=True))


def _test(design: Design, tails: tuple[bool, ...], /, **values: Floats) -> list[Floats]:
    estimates, statistic = design.solve(**values)
    difference = estimates.first - estimates.second
    statistic[difference == 0] = 0
    if (undefined := np.isnan(statistic)).any():
        warn(
            f"{design.method} is undefined for so nearly singular a matrix, got "
            f"{first_flagged(values, undefined)}; the test is NaN there",
            DomainWarning,
        )
    score = -np.abs(statistic) if len(tails) == 2 else -statistic if tails[0] else statistic
    df = estimates.n1 - LOST_BY_Z if design.statistic == "t" else None
    tail, log_tail = _lower_tail(score, df)
    pvalue, log_pvalue = len(tails) * tail, np.minimum(log_tail + np.log(len(tails)), 0)
    return [difference, statistic, pvalue, log_pvalue, *estimates]


def _lower_tail(score: Floats, df: Floats | None) -> tuple[Floats, Floats]:
    """The normal or Student's distribution function, and its log."""
    with IMPORTING:
        from scipy import special

    if df is None:
        return special.ndtr(score), special.log_ndtr(score)
    smaller = special.stdtr(df, -np.abs(score))
    log_smaller, far = np.log(smaller), smaller < np.finfo(float).tiny
    # Where SciPy's tail underflows, the null law of r has its log.
    r = np.sin(np.arctan2(np.abs(score[far]), np.sqrt(df[far])))
    log_smaller[far] = PEARSON.kernel("logsf")(r, df[far] + 2, 0.0)
    below = score <= 0
    return np.where(below, smaller, 1 - smaller), np.where(below, log_smaller, np.log1p(-smaller))


def interval(arguments: Arguments) -> ConfidenceInterval[Values]:
    """`arguments` has the fields of `Estimates`, and the confidence level."""
    return ConfidenceInterval(*evaluate(_limits, arguments, dtypes=(np.float64, np.float64)))


def _limits(confidence_level: Floats, **fields: Floats) -> list[Floats]:
    """Zou (2007) combines the distances from each correlation to its own limits, Fisher's."""
    with IMPORTING:
        from scipy.special import ndtri

    a, b, n1, n2, dependence = Estimates(**fields)
    limits = []
    for side in (-1, 1):
        deviate = -side * ndtri((1 - confidence_level) / 2)
        p = np.abs(np.tanh(np.arctanh(a) + deviate / np.sqrt(n1 - LOST_BY_Z)) - a)
        q = np.abs(np.tanh(np.arctanh(b) - deviate / np.sqrt(n2 - LOST_BY_Z)) - b)
        square = (p - q) ** 2 + 2 * np.maximum(1 - dependence, 0) * p * q
        limits.append(a - b + side * np.sqrt(square))
    return limits
