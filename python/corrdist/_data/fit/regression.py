"""A stack of regressions of full rank, from the R factors of their tables."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..._arrays.checks import Floats
from .kernels import Residuals


class Regression:
    """The columns are the intercept, g covariates, k predictors and the response."""

    def __init__(self, factor: Floats, g: int, blocks: Iterable[Floats]) -> None:
        """The `blocks` of the tables are read once at most."""
        self._factor, self._reduced, self._blocks = factor, 1 + g, blocks
        self.g, self.k = g, factor.shape[2] - g - 2
        squares = factor[:, :, -1] ** 2
        # Both sums of squares are computed, so that R² is exact to rounding near 0 and near 1.
        explained, residual = squares[:, self._reduced : -1].sum(axis=1), squares[:, -1]
        self._total = explained + residual
        self._scale = 1 / np.sqrt(self._total)[:, None]
        self.r2, self.residual_share = explained / self._total, residual / self._total
        self.unexplained = self._total / (self._total + squares[:, 1 : self._reduced].sum(axis=1))

    @property
    def r(self) -> Floats:
        along = self._factor[:, -2, -1] * np.sign(self._factor[:, -2, -2])
        across = self.residual_share
        # Next to ±1 the square root of R² would keep only every other double.
        size = np.where(
            across < 0.5, 1 - across / (1 + np.sqrt(self.r2)), np.abs(along) / np.sqrt(self._total)
        )
        return np.asarray(np.copysign(size, along) + 0.0)

    @property
    def coordinates(self) -> Floats:
        """Those of y on the vectors of the predictors, as `vectors` gives both."""
        return np.asarray(self._factor[:, self._reduced : -1, -1] * self._scale)

    def vectors(self) -> Iterator[tuple[Floats, Floats]]:
        """Blocks of the design's orthonormal basis, and of y's unit residual on the covariates."""
        reduced, design = self._reduced, self._factor[:, :-1, :-1]
        lengths = np.abs(design).max(axis=1, keepdims=True)
        to_basis = np.linalg.inv(design / lengths).swapaxes(1, 2) / lengths
        along = (self._factor[:, :reduced, -1] * self._scale)[:, None]
        for block in self._blocks:
            basis = to_basis @ block[:, :-1]
            yield basis, block[:, -1] * self._scale - (along @ basis[:, :reduced])[:, 0]

    def residuals(self, signed: bool) -> Iterator[Residuals]:
        """What the jackknife needs of each block of the tables."""
        for basis, y in self.vectors():
            given, added = basis[:, : self._reduced], basis[:, self._reduced :]
            leverage = np.einsum("bji,bji->bi", given, given)
            if signed:
                x = added[:, 0] * np.sign(self._factor[:, -2, -2, None])
                yield Residuals(y, x, leverage, leverage)
            else:
                residual = y - (self.coordinates[:, None] @ added)[:, 0]
                full = leverage + np.einsum("bji,bji->bi", added, added)
                yield Residuals(y, residual, leverage, full)
