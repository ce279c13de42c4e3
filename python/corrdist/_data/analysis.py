"""From raw data to r or R², with its test."""

import sys
from typing import Any

import numpy as np

from .._arrays.checks import Flags, Floats
from .._arrays.errors import DomainWarning, warn
from .._inference.driver import rejecting_tails
from .._inference.significance import pvalue
from .._laws.law import PEARSON, R2, Law
from .regression import fit
from .result import Analysis, observed
from .samples import Sample, axis_labels, centre, read, require_paired

# Beyond this |r| the rounding of an inner product has cost 1 - |r| a digit.
_NEARLY_PARALLEL = 0.9


def analyze_pairs(
    x: Any, y: Any, axis: int, nan_policy: str, null: Any, alternative: str
) -> Analysis:
    rejecting_tails(alternative)
    samples = read("x", x, axis, nan_policy), read("y", y, axis, nan_policy)
    cases, variables = zip(axis_labels(x, axis), axis_labels(y, axis), strict=True)
    require_paired(("x", "y"), cases, samples)
    shape = _batch_shape("x and y", *(sample.values.shape[:-1] for sample in samples))

    # With nothing absent each variable is centred once, however many partners it has.
    used = np.ones(samples[0].values.shape[-1], bool)
    for sample in samples:
        if sample.absent.any():
            used = used & ~sample.absent
    n = np.broadcast_to(used.sum(axis=-1), shape).copy()
    with np.errstate(all="ignore"):
        first, second = (centre(sample, used) for sample in samples)
        r = _cosine(first.unit, second.unit)
    has_nan = np.isnan(r)
    problems = np.full(shape, "", dtype=object)
    problems[second.constant & ~has_nan] = "y is constant up to rounding, so r is undefined"
    problems[first.constant & ~has_nan] = "x is constant up to rounding, so r is undefined"
    for count in np.unique(n[n < 3]):
        problems[n == count] = f"too few observations: r needs at least 3 pairs, got {count}"
    labels = _common_labels(variables)
    return _conclude(PEARSON, r, n, np.ones_like(n), (), problems, labels, null, alternative)


def analyze_regression(
    predictors: Any, y: Any, axis: int, nan_policy: str, null: Any, alternative: str
) -> Analysis:
    rejecting_tails(alternative)
    columns = read("X", predictors, -2, nan_policy)
    if columns.values.ndim == 1:
        columns = columns[None]
    responses = read("y", y, axis, nan_policy)
    (x_cases, names), (y_cases, labels) = axis_labels(predictors, -2), axis_labels(y, axis)
    require_paired(("X", "y"), (x_cases, y_cases), (columns, responses))
    shape = _batch_shape("X and y", columns.values.shape[:-2], responses.values.shape[:-1])

    r2, problems = np.empty(shape), np.empty(shape, dtype=object)
    n, k, dropped = np.empty(shape, np.int64), np.empty(shape, np.int64), set[int]()
    for index, design, group in _regressions(columns, responses, shape):
        with np.errstate(all="ignore"):
            result = fit(design, group)
        r2[index], problems[index] = result.r2, result.problems
        n[index], k[index] = result.n, result.k
        dropped.update(result.dropped)
    named = tuple(sorted(dropped) if names is None else names[sorted(dropped)].tolist())
    return _conclude(R2, r2, n, k, named, problems, labels, null, alternative)


def _regressions(columns: Sample, responses: Sample, shape: tuple[int, ...]) -> Any:
    """Yield the place in the batch, the predictors and the responses of each factorisation."""
    if columns.values.ndim == 2 and not responses.absent.any():
        yield ..., columns, responses
        return
    columns = columns.broadcast_to(shape + columns.values.shape[-2:])
    responses = responses.broadcast_to(shape + responses.values.shape[-1:])
    for index in np.ndindex(shape):
        yield (*index, ...), columns[index], responses[index]


def _cosine(first: Floats, second: Floats) -> Floats:
    """The inner product of unit vectors. Near ±1 their distance gives it more exactly."""
    first, second = np.broadcast_arrays(first, second)
    product = np.asarray(np.einsum("...i,...i", first, second))
    close = np.abs(product) > _NEARLY_PARALLEL
    sign = np.sign(product[close])
    distance = ((first[close] - sign[:, None] * second[close]) ** 2).sum(axis=-1)
    product[close] = sign * (1 - distance / 2)
    return product


def _batch_shape(names: str, first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(first, second)
    except ValueError:
        raise ValueError(
            f"{names} hold batches of shapes {first} and {second}, which do not broadcast"
        ) from None


def _common_labels(variables: tuple[Any, ...]) -> Any:
    known = [labels for labels in variables if labels is not None]
    return known[0] if known and known[0].equals(known[-1]) else None


def _conclude(
    law: Law,
    statistic: Floats,
    n: Any,
    k: Any,
    dropped: tuple[Any, ...],
    problems: Any,
    labels: Any,
    null: Any,
    alternative: str,
) -> Analysis:
    """Raise the problem of a lone analysis, but let a batch keep its good elements."""
    failed: Flags = np.asarray(problems != "")
    if labels is not None and failed.shape != labels.shape:
        labels = None
    if failed.any():
        if not failed.ndim:
            raise ValueError(problems[()])
        first = tuple(np.argwhere(failed)[0].tolist())
        place = list(first) if labels is None else repr(labels.tolist()[first[0]])
        warn(f"at {place}: {problems[first]}; the result is NaN there", DomainWarning)

    def present(values: Any) -> Any:
        values = np.asarray(values)
        return values[()] if labels is None else sys.modules["pandas"].Series(values, labels)

    statistic, n, k = map(present, (np.where(failed, np.nan, statistic), n, k))
    p = pvalue(law, alternative, 1, **observed(law, statistic, n, k), null=null)
    return Analysis(statistic, n, k, p, null, alternative, dropped, law)
