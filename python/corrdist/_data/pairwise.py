"""Every pair of a table's columns, or of two tables'."""

import numpy as np

from .._arrays.annotations import Data
from .._arrays.checks import single_number
from .._arrays.containers.labels import Positions
from .._arrays.errors import DomainWarning, warn
from .._arrays.memory import require_memory
from .._arrays.reading.sample import observe_tables
from .._arrays.results import MatrixLabels
from .._inference import significance
from .._laws.law import PEARSON
from .fit.batch import Argument, Batch, Options
from .fit.collect import field_types
from .fit.dispatch import fit_batch
from .fit.record import Fit, Numbers
from .identity import shared_columns
from .results.inference import Hypothesis, Inference
from .results.table import CorrelationTable, mirror


def all_pairs(
    *,
    data: Data,
    other: Data | None,
    covariates: Data | None,
    robust: bool,
    autocorrelated: bool,
    nan_policy: str,
    null: float,
    alternative: str,
    margin: float | None,
) -> CorrelationTable:
    options = Options.checked(robust=robust, autocorrelated=autocorrelated)
    null = single_number("null", null)
    margin = None if margin is None else single_number("margin", margin)
    hypothesis = Hypothesis(null, alternative, margin)
    # A bad null or alternative is refused before the work, and also if there are no pairs.
    significance.pvalue(PEARSON, alternative, 1, x=0.0, n=3, null=null, margin=margin)
    first, second, given = observe_tables(data, other, covariates, nan_policy)
    for table in filter(None, (first, second, given)) if options.autocorrelated else ():
        table.require_time_order()
    shape = first.count, second.count
    batch = Batch(
        x=Argument(first, np.arange(first.count)[:, None]),
        y=Argument(second, np.arange(second.count)),
        covariates=Argument(given, np.zeros((), int), given.count) if given else None,
        shape=shape,
        signed=True,
        options=options,
        symmetric=other is None,
    )
    fields = field_types(options, covariates=bool(given), table=True)
    require_memory(
        8 * batch.size * (1 + len(fields)),
        f"the matrices of {shape[0]:,} by {shape[1]:,} variables",
        "pass fewer columns at a time as data, with the whole table as other",
    )
    pvalue = np.empty(shape)

    def test(places: Positions, fit: Fit[Numbers]) -> None:
        pvalue.reshape(-1)[places] = Inference(PEARSON, fit).pvalue(hypothesis)

    found = fit_batch(batch, test)
    for matrix in (pvalue, *found.fit.by_name().values()) if batch.symmetric else ():
        if isinstance(matrix, np.ndarray):
            mirror(matrix)
    labels = MatrixLabels.of(first, second)
    if found.failures:
        pair = labels.describe(shape, found.first_failure)
        others = f", and in {found.failures - 1} more places" * (found.failures > 1)
        warn(
            f"at (x, y) = ({pair}): {found.complaint}; the result is NaN there{others}",
            DomainWarning,
        )
    shared = None
    if not batch.symmetric:
        names = labels.names(0, shape[0]), labels.names(1, shape[1])
        shared = shared_columns(batch, found.fit.statistic, *names)
    return CorrelationTable(
        null=null,
        alternative=alternative,
        margin=margin,
        symmetric=batch.symmetric,
        robust=options.robust,
        _fit=found.fit,
        _pvalue=pvalue,
        _labels=labels,
        _has_nan=found.has_nan,
        _shared=shared,
    )
