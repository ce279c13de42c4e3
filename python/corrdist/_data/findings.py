"""Gathering the pieces of a batch into arrays."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays.containers.labels import Positions
from .._inference.robust import Spread
from .._laws.law import Law
from .fits import Fits, Problem, complaint
from .routes import Batch


class Findings:
    """The statistics and sizes of a whole batch, flat, and a record of what went wrong in it."""

    def __init__(
        self, law: Law, batch: Batch, each: Callable[[Positions, Fits], None] | None = None
    ) -> None:
        """Run the batch. `each` sees every piece, while that is still in the cache."""
        size = math.prod(batch.shape)
        self.statistic, self.n = np.empty(size), np.empty(size, np.int64)
        # What cannot vary takes no memory.
        self.k = None if batch.signed else np.empty(size, np.int64)
        self.n_covariates = np.empty(size, np.int64) if batch.covariates else None
        self.left = np.empty(size) if batch.covariates and not each else None
        self.spread = tuple(np.empty(size) for _ in Spread._fields * batch.with_spread)
        self.dropped = np.zeros(batch.offered + batch.x.width, bool)
        self.has_nan = False
        self.failures, self.first_failure, self.complaint = 0, size, ""
        with np.errstate(all="ignore"):
            for places, fits in batch.pieces():
                self._store(places, fits)
                if np.count_nonzero(fits.problem):
                    self._note(law, places, fits)
                if each:
                    each(places, fits)

    def _store(self, places: Positions, fits: Fits) -> None:
        targets: tuple[Any, ...] = (
            self.statistic,
            self.n,
            self.k,
            self.n_covariates,
            self.left,
            *self.spread,
        )
        for target, values in zip(targets, (*fits[:5], *fits.spread), strict=True):
            if target is not None:
                target[places] = values
        self.dropped |= fits.dropped

    def _note(self, law: Law, places: Positions, fits: Fits) -> None:
        self.has_nan |= bool((fits.problem == Problem.HAS_NAN).any())
        failed = np.flatnonzero(fits.problem > Problem.HAS_NAN)
        self.failures += failed.size
        if failed.size and places[first := failed[places[failed].argmin()]] < self.first_failure:
            sizes = (int(field[first]) for field in (fits.n, fits.k, fits.n_covariates))
            self.first_failure = int(places[first])
            self.complaint = complaint(law, fits.problem[first], *sizes)
