"""R² and the true number of predictors, from a pivoted QR factorisation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays.checks import Floats
from .samples import EPS, Centred, Sample, centre

# A predictor adds nothing if the others give it to within this many roundings of each value.
_DEPENDENT_ROUNDINGS = 2


@dataclass(frozen=True)
class Fit:
    r2: Floats
    n: int
    k: int
    dropped: list[int]
    problems: Any
    """For each response, why it has no R², or an empty string."""


def fit(columns: Sample, responses: Sample) -> Fit:
    """Regress each response on the columns and an intercept, using the complete cases."""
    shape, offered = responses.values.shape[:-1], len(columns.values)
    used = ~columns.absent.any(axis=0) & ~responses.absent.any(axis=tuple(range(len(shape))))
    n, everything = int(used.sum()), np.ones(used.sum(), bool)
    x, y = centre(columns[..., used], everything), centre(responses[..., used], everything)

    def failure(problem: str, k: int = offered) -> Fit:
        return Fit(np.full(shape, np.nan), n, k, [], np.full(shape, problem, dtype=object))

    if n < 3:
        return failure(f"too few observations: R² needs at least k + 2, got {n}")
    if np.isnan(x.unit).any():
        return failure("")
    if x.constant.all():
        return failure("X has no column that varies, so there is no predictor", 0)
    basis, kept = _independent_columns(x, n)
    k = len(kept)
    if n < k + 2:
        varying = int((~x.constant).sum())
        return failure(
            f"too few observations: {varying} predictors need at least {varying + 2}, got {n}", k
        )

    # Both sums of squares are computed, so that R² is exact to rounding near 0 and near 1.
    coordinates = y.unit @ basis
    explained = (coordinates**2).sum(axis=-1)
    residual = ((y.unit - coordinates @ basis.T) ** 2).sum(axis=-1)
    problems = np.where(y.constant, "y is constant up to rounding, so R² is undefined", "").astype(
        object
    )
    dropped = sorted(set(range(offered)) - set(kept))
    return Fit(explained / (explained + residual), n, k, dropped, problems)


def _independent_columns(x: Centred, n: int) -> tuple[Floats, list[int]]:
    """Return an orthonormal basis of the predictors, and the columns that span it.

    Each column is measured in units of its own noise, from storage and from the factorisation.
    So one threshold serves columns of any scale, offset and dtype.
    """
    from scipy.linalg import qr

    varying = np.flatnonzero(~x.constant)
    roundings = max(_DEPENDENT_ROUNDINGS, np.sqrt(varying.size) / 2)
    noise = roundings * x.rounding[varying] + n * EPS
    q, r, order = qr((x.unit[varying] / noise[:, None]).T, mode="economic", pivoting=True)
    # Centring leaves n - 1 dimensions, and the first column is already known to vary.
    rank = int(np.clip((np.abs(np.diag(r)) > 1).sum(), 1, n - 1))
    return np.asarray(q[:, :rank], float), varying[order[:rank]].tolist()
