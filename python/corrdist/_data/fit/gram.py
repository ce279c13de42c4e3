"""Whole panels of statistics from Gram matrices, which are matrix products.

Each function also flags the results that can be trusted. The others lost digits to cancellation,
or may be undefined.
"""

import numpy as np

from ..._arrays.checks import Flags, Floats
from ..._arrays.reading.observations import Block
from . import rank
from .basis import Basis
from .panels import Panel
from .record import Fit, Numbers

# Beyond this |r| the rounding of an inner product has cost 1 - |r| two digits.
NEARLY_PARALLEL = 0.99
# A difference of sums of squares may lose two bits and no more.
_LEAST_REMAINDER = 0.25


def regress(panel: Panel, basis: Basis) -> tuple[Fit[Numbers], Flags]:
    """The R² of each variable on the predictors of the basis."""
    coordinates = panel.coordinates(basis)
    squares = coordinates**2
    explained = squares[:, 1 + basis.g :].sum(axis=1)
    residual = panel.squares - squares.sum(axis=1)
    trusted = panel.trusted & ~panel.has_gaps
    if (trusted & (residual < _LEAST_REMAINDER * panel.squares)).any():
        residual = panel.project_out(basis, coordinates)
    total = explained + residual
    unexplained = total / (total + squares[:, 1 : 1 + basis.g].sum(axis=1))
    if basis.g:
        trusted &= _surely_unexplained(panel, basis, unexplained)
    r2 = explained / total
    fit = Fit(statistic=r2, n=basis.n, k=basis.k, n_covariates=basis.g, unexplained=unexplained)
    return fit, trusted


def _surely_unexplained(panel: Panel, basis: Basis, share: Floats) -> Flags:
    return rank.surely_unexplained(
        share, panel.mean, panel.deviation, panel.eps, basis.n, basis.covariate_noise
    )


class Residuals:
    """A panel with any covariates taken out of it."""

    def __init__(self, panel: Panel, basis: Basis | None) -> None:
        self.panel, self.basis = panel, basis
        self.squares, self.trusted = panel.squares, panel.trusted
        self.unexplained: Numbers = 1.0
        if basis:
            self.squares = panel.project_out(basis, panel.coordinates(basis))
            self.unexplained = share = np.minimum(self.squares / panel.squares, 1)
            # A pair with gaps has its own rows, and so its own residuals.
            self.trusted = (
                panel.trusted & ~panel.has_gaps & _surely_unexplained(panel, basis, share)
            )


def correlate(first: Residuals, second: Residuals) -> tuple[Fit[Numbers], Flags]:
    """The matrix of r between two panels, each pair on the rows that both have."""
    basis, a, b = first.basis, first.panel, second.panel
    trusted = first.trusted[:, None] & second.trusted
    n: Floats | int = a.n
    if basis or not (a.has_gaps.any() or b.has_gaps.any()):
        r = np.asarray(sum(x.values @ y.values.T for x, y in zip(a.blocks, b.blocks, strict=True)))
        r *= 1 / np.sqrt(first.squares)[:, None]
        r *= 1 / np.sqrt(second.squares)
    else:
        r, n = _with_gaps(a, b, trusted)
    trusted &= (np.abs(r) <= NEARLY_PARALLEL) & (n >= 3)
    g = basis.g if basis else 0
    return Fit(statistic=r, n=n, k=1, n_covariates=g, unexplained=second.unexplained), trusted


def _with_gaps(a: Panel, b: Panel, trusted: Flags) -> tuple[Floats, Floats]:
    """Sums over each pair's own rows, from products with the matrices of 0 and 1."""
    sums: list[Floats] = []
    for first, second in zip(a.blocks, b.blocks, strict=True):
        (has_x, x, xx), (has_y, y, yy) = _powers(first), _powers(second)
        factors = (has_x, has_y), (x, has_y), (has_x, y), (xx, has_y), (has_x, yy), (x, y)
        products = [left @ right.T for left, right in factors]
        sums = [s + p for s, p in zip(sums, products, strict=True)] if sums else products
    n, sum_x, sum_y, xx, yy, xy = sums
    mean_x, mean_y = sum_x / n, sum_y / n
    own_x, own_y = xx - mean_x * sum_x, yy - mean_y * sum_y
    for own, about_mean, panel, shape in (own_x, xx, a, (-1, 1)), (own_y, yy, b, (-1,)):
        least = np.maximum(
            rank.surely_varying(panel.mean, panel.eps) ** 2 * panel.n, rank.SMALLEST_SQUARES
        )
        trusted &= (own > _LEAST_REMAINDER * about_mean) & (own > least.reshape(shape))
    return (xy - mean_x * sum_y) / np.sqrt(own_x * own_y), n


def _powers(block: Block) -> tuple[Floats, Floats, Floats]:
    present = np.ones_like(block.values) if block.absent is None else (~block.absent).astype(float)
    return present, block.values, block.values**2
