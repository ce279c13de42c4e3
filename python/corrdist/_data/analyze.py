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
from .fit.collect import CONSTANTS, BatchFit, field_types
from .fit.dispatch import fit_batch
from .fit.record import Fit
from .results.analysis import Analysis, inference_of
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
    names = self_pairs = None
    if sample.is_lazy:
        types = field_types(options, covariates=covariates is not None)
        fields = sample.reduce_lazily(partial(_fit_block, options), types)
        found = BatchFit(Fit(**{**CONSTANTS, **fields}), has_nan=nan_policy == "propagate")
    else:
        broadcast = sample.broadcast()
        options = options._replace(check_normality=sampled and not broadcast.shape)
        found, self_pairs = _fit_now(options, sample, broadcast)
        names = broadcast.names
    fit = found.fit
    return Analysis(
        statistic=fit.statistic,
        n=fit.n,
        k=fit.k,
        n_covariates=fit.n_covariates,
        pvalue=inference_of(law, fit, names, options.robust).pvalue(hypothesis),
        **hypothesis._asdict(),
        dropped=_names(sample.arguments.get("X"), found.dropped_predictors),
        dropped_covariates=_names(sample.arguments.get("covariates"), found.dropped_covariates),
        robust=options.robust,
        _law=law,
        _fit=fit,
        _names=names,
        _library=sample.library,
        _has_nan=found.has_nan,
        _looks_autocorrelated=found.looks_autocorrelated,
        _self_pairs=self_pairs,
    )


def _fit_now(options: Options, sample: Sample, broadcast: Broadcast) -> tuple[BatchFit, object]:
    """The fits with the labels of the data, and any `Analysis._self_pairs`."""
    batch = _batch(sample, broadcast, options)
    if batch.shape:
        # Each field, the p-value, and the originals that the result keeps of those that it shows.
        size = 8 * batch.size * (6 + len(field_types(options, covariates=bool(batch.covariates))))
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
    fit, wrap, self_pairs = found.fit, broadcast.wrap, None
    if batch.signed and batch.shape and (places := identity.self_pairs(batch, fit.statistic)).size:
        marks = np.zeros(batch.size)
        marks[places] = np.nan
        self_pairs = wrap(marks)
    if sample.by_dim or isinstance(fit.statistic, np.ndarray):
        found.fit = fit.map(lambda v: v if type(v) in (int, float) else wrap(np.asarray(v)))
    return found, self_pairs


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
