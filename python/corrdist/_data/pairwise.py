"""Every pair of a table's columns, or of two tables'."""

from typing import Any

import numpy as np

from .._arrays.checks import require_flag, single_number
from .._arrays.containers.labels import Positions
from .._arrays.errors import DomainWarning, warn
from .._arrays.reading.sample import observe_tables
from .._arrays.results import MatrixLabels
from .._inference import significance
from .._laws.law import PEARSON
from .correlation_table import CorrelationTable, mirror
from .evidence import Evidence
from .findings import Findings
from .fits import Fits
from .routes import Batch, Role


def all_pairs(
    data: Any,
    other: Any,
    covariates: Any,
    robust: bool,
    nan_policy: str,
    null: Any,
    alternative: str,
) -> CorrelationTable:
    robust, null = require_flag("robust", robust), single_number("null", null)
    # A bad null or alternative is refused before the work, and also if there are no pairs.
    significance.pvalue(PEARSON, alternative, 1, x=0.0, n=3, null=null)
    first, second, given = observe_tables(data, other, covariates, nan_policy)

    shape = first.count, second.count
    batch = Batch(
        Role(first, np.arange(first.count)[:, None]),
        Role(second, np.arange(second.count)),
        Role(given, np.zeros((), int), given.count) if given else None,
        shape,
        signed=True,
        with_spread=robust,
        upper_only=other is None,
    )
    pvalue = np.empty(shape)

    def test(places: Positions, fits: Fits) -> None:
        evidence = Evidence(
            PEARSON, fits.statistic, fits.n, 1, fits.n_covariates if given else 0, fits.spread
        )
        pvalue.reshape(-1)[places] = evidence.pvalue(null, alternative)

    found = Findings(PEARSON, batch, test)
    r, n = found.statistic.reshape(shape), found.n.reshape(shape)
    spread = [field.reshape(shape) for field in found.spread]
    counted = 0 if found.n_covariates is None else found.n_covariates.reshape(shape)
    if other is None:
        for matrix in filter(np.ndim, (r, n, pvalue, counted, *spread)):
            mirror(matrix)
    labels = MatrixLabels.of(first, second)
    if found.failures:
        pair = labels.describe(shape, found.first_failure)
        others = f", and in {found.failures - 1} more places" * (found.failures > 1)
        warn(
            f"at (x, y) = ({pair}): {found.complaint}; the result is NaN there{others}",
            DomainWarning,
        )
    return CorrelationTable(
        null,
        alternative,
        other is None,
        robust,
        r,
        n,
        counted,
        pvalue,
        tuple(spread),
        labels,
        found.has_nan,
    )
