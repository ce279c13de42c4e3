"""Elements that share a design, fitted one by one in Fortran, each on its own rows."""

from collections.abc import Sequence

import numpy as np

from ..._arrays.checks import Flags
from ..._arrays.containers.labels import Positions
from ..._arrays.reading.observations import Block
from . import jackknife, rank
from .basis import Basis
from .batch import Batch
from .gram import NEARLY_PARALLEL
from .kernels import Projector
from .record import Fit, Numbers

# Gaps may shrink a direction of the design by the root of this, which costs two bits.
MOST_MAGNIFICATION = 16


class Projection:
    def __init__(self, batch: Batch, basis: Basis | None, rows: Sequence[slice]) -> None:
        self._batch, self._basis = batch, basis
        self._g, self._k = (basis.g, basis.k) if basis else (0, 0)
        self._project = Projector(batch.length, self._g, self._k, jackknife=batch.jackknife)
        for some, block in zip(rows, basis.blocks, strict=True) if basis else ():
            self._project.vectors[:, some], self._project.used[some] = block.vectors, ~block.unused

    def fit(
        self, x: Block, x_columns: Positions, y: Block, y_columns: Positions
    ) -> tuple[Fit[Numbers], Flags]:
        """Fit those pairs of columns, and flag the results that can be trusted.

        A regression has its predictors in the basis, and takes y for x.
        """
        found = self._project(x, x_columns, y, y_columns)
        statistic, n, magnification = (found[f].copy() for f in ("statistic", "n", "magnification"))
        basis, signed, g, k = self._basis, self._batch.signed, self._g, max(self._k, 1)
        # The smallest samples are left to the method that judges their rank.
        trusted = (n > g + k + 2) & (magnification < MOST_MAGNIFICATION)
        if basis and not basis.is_clearly_of_full_rank(MOST_MAGNIFICATION**0.5):
            trusted &= n == basis.n
        for name, eps in [("y", y.eps[y_columns]), *[("x", x.eps[x_columns])] * signed]:
            mean, squares = found[f"{name}_mean"], found[f"{name}_squares"]
            deviation = np.sqrt(squares / n)
            trusted &= rank.is_ordinary(mean, deviation, squares, eps)
            if basis and g:
                share, noise = found[f"{name}_unexplained"], basis.covariate_noise
                trusted &= rank.surely_unexplained(
                    share, mean, deviation, eps, basis.n, noise * np.sqrt(magnification)
                )
        if signed:
            trusted &= np.abs(statistic) <= NEARLY_PARALLEL
        spread: dict[str, Numbers] = {}
        if self._batch.jackknife:
            r2 = statistic**2 if signed else statistic
            trusted &= (found["dominant_rows"] == 0) & (r2 < jackknife.PERFECT)
            spread = jackknife.spread(found["sums"], r2, n, k, g)._asdict()
        unexplained = found["y_unexplained"]
        fit: Fit[Numbers] = Fit(
            statistic=statistic, n=n, k=k, n_covariates=g, unexplained=unexplained, **spread
        )
        return fit, trusted
