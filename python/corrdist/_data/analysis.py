"""From raw data to r or R², with its test."""

import functools
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from .._arrays.checks import require_flag
from .._arrays.errors import DomainWarning, warn
from .._arrays.reading.broadcast import Broadcast
from .._arrays.reading.observations import Observations
from .._arrays.reading.sample import Sample, observe_sample
from .._inference.driver import rejecting_tails
from .._inference.robust import Spread
from .._laws.law import PEARSON, Law
from . import lone_pair
from .findings import Findings
from .result import Analysis
from .routes import Batch, Role


def analyze(
    law: Law,
    x: Any,
    y: Any,
    covariates: Any,
    robust: bool,
    axis: int,
    dim: Hashable | None,
    nan_policy: str,
    null: Any,
    alternative: str,
) -> Analysis:
    rejecting_tails(alternative)
    arguments = {"x" if law == PEARSON else "X": x, "y": y}
    if covariates is not None:
        arguments["covariates"] = covariates
    robust = require_flag("robust", robust)
    sample = observe_sample(
        arguments, designs=("X", "covariates"), axis=axis, dim=dim, nan_policy=nan_policy
    )
    opened = sample.arguments
    uncontrolled = covariates is None or opened["covariates"].shape == (0,)
    ordinary = law is PEARSON and uncontrolled and dim is None and not robust
    if ordinary and (pair := lone_pair.correlate(opened["x"], opened["y"])):
        fields = _fields([np.float64(pair[0]), np.int64(pair[1]), np.int64(1), *pair[2]], False)
    elif sample.is_lazy:
        fields = {**_lazily(law, robust, sample), "_has_nan": nan_policy == "propagate"}
    else:
        fields = _at_once(law, robust, sample)
    untested = Analysis(
        **fields,
        pvalue=None,
        null=null,
        alternative=alternative,
        _law=law,
        robust=robust,
        _library=sample.library,
    )
    return replace(untested, pvalue=untested._evidence().pvalue(null, alternative))


def _run(law: Law, sample: Sample, broadcast: Broadcast, with_spread: bool) -> Findings:
    roles = {
        name.lower(): Role(
            own, broadcast.indices[name], (1, *own.shape)[-1] if name in sample.designs else 1
        )
        for name, own in sample.arguments.items()
    }
    x, y, given = roles["x"], roles["y"], roles.get("covariates")
    return Findings(law, Batch(x, y, given, broadcast.shape, law == PEARSON, with_spread))


def _at_once(law: Law, robust: bool, sample: Sample) -> dict[str, Any]:
    broadcast = sample.broadcast()
    found = _run(law, sample, broadcast, robust or not broadcast.shape)
    # A lone analysis raises its problem, but a batch keeps its good elements.
    if found.failures and not broadcast.shape:
        raise ValueError(found.complaint)
    if found.failures:
        place = broadcast.describe(found.first_failure)
        warn(f"at {place}: {found.complaint}; the result is NaN there", DomainWarning)
    predictors, given = sample.arguments.get("X"), sample.arguments.get("covariates")
    offered = (1, *given.shape)[-1] if given else 0
    return {
        **_fields(list(map(broadcast.wrap, _arrays(found))), given is not None),
        "dropped": _names(predictors, found.dropped[offered:]),
        "dropped_covariates": _names(given, found.dropped[:offered]),
        "_names": broadcast.names,
        "_has_nan": found.has_nan,
    }


def _arrays(found: Findings) -> list[Any]:
    k = np.ones_like(found.n) if found.k is None else found.k
    given = [] if found.n_covariates is None else [found.n_covariates, found.left]
    return [found.statistic, found.n, k, *given, *found.spread]


def _fields(arrays: list[Any], has_covariates: bool) -> dict[str, Any]:
    names = ["statistic", "n", "k", *["n_covariates", "_left"] * has_covariates]
    spread = tuple(arrays[len(names) :])
    return {**dict(zip(names, arrays, strict=False)), "_spread": spread, "dropped": ()}


def _names(design: Observations | None, flags: Any) -> tuple[Any, ...]:
    return design.column_names(np.flatnonzero(flags).tolist()) if design else ()


def _lazily(law: Law, robust: bool, sample: Sample) -> dict[str, Any]:
    has_covariates = "covariates" in sample.arguments
    dtypes: dict[str, Any] = {"statistic": float, "n": np.int64, "k": np.int64}
    if has_covariates:
        dtypes |= {"n_covariates": np.int64, "left": float}
    if robust:
        dtypes |= dict.fromkeys(Spread._fields, float)
    results = sample.reduce_lazily(functools.partial(_on_block, law, robust, tuple(dtypes)), dtypes)
    return _fields(list(results.values()), has_covariates)


def _on_block(law: Law, robust: bool, names: tuple[str, ...], sample: Sample) -> dict[str, Any]:
    broadcast = sample.broadcast()
    found = _run(law, sample, broadcast, robust)
    if found.failures:
        warn(f"{found.complaint}; the result is NaN there", DomainWarning)
    arrays = (array.reshape(broadcast.shape) for array in _arrays(found))
    return dict(zip(names, arrays, strict=True))
