"""Collecting the outcomes of a batch into whole arrays."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags
from ..._arrays.containers.labels import Positions
from ..._inference.robust import Spread
from .batch import Batch, Options
from .record import COUNTS, Fit, Numbers, Outcome, Problem, complaint

Listener = Callable[[Positions, Fit[Numbers]], None]

# What a field holds when it is not collected.
CONSTANTS: dict[str, Numbers] = {"k": 1, "n_covariates": 0, "unexplained": 1.0}


@dataclass
class BatchFit:
    """The fits in the shape of the batch, and what went wrong in it."""

    fit: Fit[Numbers]
    dropped_covariates: Flags | bool = False
    dropped_predictors: Flags | bool = False
    has_nan: bool = False
    looks_autocorrelated: bool = False
    failures: int = 0
    first_failure: int = 0
    complaint: str = ""
    """About the first failure."""

    def note_problems(self, places: Positions, outcome: Outcome, batch: Batch) -> None:
        if outcome.problems is None or not np.count_nonzero(outcome.problems):
            return
        self.has_nan |= bool((outcome.problems == Problem.HAS_NAN).any())
        if (failed := np.flatnonzero(outcome.problems > Problem.HAS_NAN)).size:
            first = failed[places[failed].argmin()]
            if not self.failures or places[first] < self.first_failure:
                fit = outcome.fit.map(lambda values: np.asarray(values)[first].item())
                self.first_failure = int(places[first])
                self.complaint = complaint(outcome.problems[first], fit, signed=batch.signed)
                if outcome.problems[first] == Problem.TOO_FEW and fit.n < batch.length:
                    self.complaint += f", as the other {batch.length - fit.n} have missing values"
            self.failures += failed.size


def field_types(
    options: Options, *, covariates: bool, table: bool = False
) -> dict[str, type[np.int64 | np.float64]]:
    """The fields that a result keeps for each element. A table is large, so it keeps fewer."""
    names = ["statistic", "n", *["k"] * (not table)]
    names += ["n_covariates", *["unexplained"] * (not table)] * covariates
    names += Spread._fields * options.jackknife
    if options.autocorrelated:
        names += ["independent_n", "attenuation", *["independent_k"] * (not table)]
    return {name: np.int64 if name in COUNTS else np.float64 for name in names}


def collect(
    batch: Batch, outcomes: Iterable[tuple[Positions, Outcome]], listener: Listener | None
) -> BatchFit:
    types = field_types(batch.options, covariates=bool(batch.covariates), table=bool(listener))
    flat: dict[str, NDArray[Any]] = {
        name: np.empty(batch.size, dtype) for name, dtype in types.items()
    }
    shaped = {name: values.reshape(batch.shape) for name, values in flat.items()}
    whole = BatchFit(Fit(**{**CONSTANTS, **shaped}))
    with np.errstate(all="ignore"):
        for places, outcome in outcomes:
            for name, values in flat.items():
                values[places] = getattr(outcome.fit, name)
            whole.dropped_covariates |= outcome.dropped_covariates
            whole.dropped_predictors |= outcome.dropped_predictors
            whole.looks_autocorrelated = outcome.looks_autocorrelated
            whole.note_problems(places, outcome, batch)
            if listener:
                listener(places, outcome.fit)
    return whole
