"""From raw data to r or R², with its test."""

from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.annotations import Data
from .._arrays.checks import Flags
from .._arrays.errors import DomainWarning, warn
from .._arrays.memory import require_memory
from .._arrays.reading.broadcast import Broadcast
from .._arrays.reading.observations import Observations
from .._arrays.reading.sample import Sample, observe_sample
from .._inference.equivalence import require_claim
from .._laws.law import Law
from . import identity
from .fit.batch import Argument, Batch, Options
from .fit.collect import CONSTANTS, field_types
from .fit.dispatch import fit_batch
from .fit.record import Fit
from .results.analysis import Analysis
from .results.inference import Hypothesis


def analyze(
    law: Law,
    *,
    x: Data,
    y: Data,
    covariates: Data | None,
    signed: bool,
    robust: bool,
    autocorrelated: bool,
    axis: int,
    dim: Hashable | Sequence[Hashable] | None,
    nan_policy: str,
    null: ArrayLike,
    alternative: str,
    margin: ArrayLike | None,
) -> Analysis:
    """Correlate x with y if `signed`, and otherwise regress y on the columns of x."""
    require_claim(alternative, margin)
    hypothesis = Hypothesis(null, alternative, margin)
    options = Options.checked(robust=robust, autocorrelated=autocorrelated)
    # Both options measure how the statistic varies when whole rows are drawn afresh.
    sampled = law.predictors == "random"
    if (robust or autocorrelated) and not sampled:
        model = (
            "robust=True treats the rows as a random sample"
            if robust
            else "autocorrelated=True treats the predictors as random series"
        )
        raise ValueError(
            f"{model}, so it needs predictors='random', got predictors = {law.predictors!r}"
        )
    arguments = {"x" if signed else "X": x, "y": y}
    if covariates is not None:
        arguments["covariates"] = covariates
    sample = observe_sample(
        arguments, designs=("X", "covariates"), axis=axis, dim=dim, nan_policy=nan_policy
    )
    if autocorrelated:
        sample.require_time_order()
    tested = partial(
        Analysis._of, law, hypothesis=hypothesis, robust=options.robust, library=sample.library
    )
    if sample.is_lazy:
        types = field_types(options, covariates=covariates is not None)
        fields = sample.reduce_lazily(partial(_fit_block, options), types)
        return tested(Fit(**{**CONSTANTS, **fields}), has_nan=nan_policy == "propagate")

    broadcast = sample.broadcast()
    options = options._replace(check_normality=sampled and not broadcast.shape)
    batch = _batch(sample, broadcast, options)
    if batch.shape:
        # Each field, the p-value, and the originals that the result keeps of those that it shows.
        types = field_types(options, covariates=covariates is not None)
        size = 8 * batch.size * (6 + len(types))
        advice = "analyse a part at a time, or pass Dask arrays with dim"
        require_memory(size, f"{batch.size:,} analyses", advice)
    found = fit_batch(batch)
    if found.failures:
        # A lone analysis raises its problem, but a batch keeps its good elements.
        if not broadcast.shape:
            raise ValueError(found.complaint)
        place = broadcast.describe(found.first_failure)
        message = f"at {place}: {found.complaint}; the result is NaN there{sample.axis_advice}"
        warn(message, DomainWarning)
    fit, self_pairs = found.fit, None
    if signed and batch.shape and (places := identity.self_pairs(batch, fit.statistic)).size:
        marks = np.zeros(batch.size)
        marks[places] = np.nan
        self_pairs = broadcast.wrap(marks)
    if dim is not None or isinstance(fit.statistic, np.ndarray):
        fit = fit.map(lambda v: v if type(v) in (int, float) else broadcast.wrap(np.asarray(v)))
    return tested(
        fit,
        has_nan=found.has_nan,
        looks_autocorrelated=found.looks_autocorrelated,
        names=broadcast.names,
        self_pairs=self_pairs,
        dropped=_names(sample.arguments.get("X"), found.dropped_predictors),
        dropped_covariates=_names(sample.arguments.get("covariates"), found.dropped_covariates),
    )


def _batch(sample: Sample, broadcast: Broadcast, options: Options) -> Batch:
    given = {
        name: Argument(
            own, broadcast.indices[name], (1, *own.shape)[-1] if name in sample.designs else 1
        )
        for name, own in sample.arguments.items()
    }
    return Batch(
        x=given.get("x") or given["X"],
        y=given["y"],
        covariates=given.get("covariates"),
        shape=broadcast.shape,
        signed="x" in given,
        options=options,
    )


def _fit_block(options: Options, sample: Sample) -> dict[str, NDArray[np.generic]]:
    """One block of a lazy batch, which does not know its place in the whole."""
    found = fit_batch(_batch(sample, sample.broadcast(), options))
    if found.failures:
        warn(f"{found.complaint}; the result is NaN there", DomainWarning)
    return found.fit.map(np.asarray).by_name()


def _names(design: Observations | None, dropped: Flags | bool) -> tuple[Hashable, ...]:
    return design.column_names(np.flatnonzero(dropped).tolist()) if design else ()
