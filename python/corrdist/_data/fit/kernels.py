"""The Fortran kernels of fortran/fits, which say what their arguments mean."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from ..._arrays.containers.labels import Positions
from ..._arrays.reading.observations import Block
from ..._laws import engine
from . import _fits

_LEVEL = engine.levels.index(engine.level)
_LANES, _SUMS = 16, 6
_FINDINGS = np.dtype(
    [
        *((name, float) for name in ("statistic", "n", "magnification")),
        *((f"{of}_{name}", float) for of in "xy" for name in ("mean", "squares", "unexplained")),
        ("dominant_rows", float),
        ("autocorrelated", float),
        ("sums", float, _SUMS),
    ]
)


class Residuals(NamedTuple):
    """Some rows of a stack of fits. Each field has the shape (fits, rows)."""

    y: Floats
    other: Floats
    reduced_leverage: Floats
    full_leverage: Floats


def jackknife_sums(
    rows: Residuals, statistic: Floats, residual_share: Floats, *, signed: bool
) -> tuple[Floats, Flags]:
    """The sums over those rows, of shape (fits, 6), and flags for the dominant ones."""
    sums, dominant = np.empty((statistic.size, _SUMS)), np.empty(rows.y.shape, bool)
    given = [statistic, residual_share, rows.y, rows.other]
    given += (rows.reduced_leverage, rows.full_leverage)
    _fits.jackknife(
        _LEVEL, signed, *(np.ascontiguousarray(a, float) for a in given), sums, dominant
    )
    return sums, dominant


def looks_autocorrelated(rows: Residuals, g: int) -> bool:
    """Whether the first fit's residuals, on g covariates, look like time series."""
    return _fits.autocorrelation(_LEVEL, g, rows.y[0], rows.other[0])


class Projector:
    """Fits on an orthonormal basis, which is the intercept alone until `vectors` is filled."""

    def __init__(self, length: int, g: int, k: int, *, jackknife: bool) -> None:
        """With no predictors, it correlates x with y."""
        self._options = _LEVEL, length, 1 + g, not k, jackknife
        self._padded = np.zeros((2 + g + k, -(-length // _LANES) * _LANES))
        self.used, self.vectors = self._padded[0, :length], self._padded[1:, :length]
        self.used[:], self.vectors[0] = 1, length**-0.5

    def __call__(
        self, x: Block, x_columns: Positions, y: Block, y_columns: Positions
    ) -> NDArray[np.void]:
        """The findings for each pair of those columns. The blocks hold whole variables."""
        found = np.empty(x_columns.size, _FINDINGS)
        basis, used = self._padded[1:], self._padded[0]
        _fits.project(
            *self._options, basis, used, *_side(x, x_columns), *_side(y, y_columns), found
        )
        return found


def _side(block: Block, columns: Positions) -> tuple[Floats, Flags, Positions]:
    values, absent = np.ascontiguousarray(block.values, float), block.absent
    flags = np.zeros(values.shape, bool) if absent is None else np.ascontiguousarray(absent)
    return values, flags, np.ascontiguousarray(columns, np.intp)
