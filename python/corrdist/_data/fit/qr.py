"""The method that is right for any data: a QR factorisation of each element's own complete rows.

A table's columns are the intercept, the covariates, the predictors and the response. A correlation
is the regression on one predictor, with a sign.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from ..._arrays.containers.labels import Positions
from ..._inference.robust import Spread
from ..blocks import cut
from . import influence, rank
from .batch import Batch
from .kernels import Residuals
from .record import Fit, Outcome, Problem
from .stack import LeftOut, Stack, r_factor

# Values in a block of a stack, which should stay in the cache through its factorisation.
_BLOCK = 2**17
# A check of normality is not worth a fit for each row that has an indicator to itself.
_REFITS_FOR_A_CHECK = 3


def stack_size(batch: Batch) -> int:
    """How many elements to fit at once."""
    return max(_BLOCK // ((1 + batch.width) * max(batch.length, batch.width)), 1)


def fit(batch: Batch, places: Positions, left_out: LeftOut | None = None) -> Outcome:
    """With rows `left_out` this is a step of the jackknife, which is then not run again."""
    jackknife = batch.jackknife and left_out is None
    height = max(_BLOCK // (places.size * (1 + batch.width)), 2 * batch.width)
    parts = batch.columns(places, batch.covariates, batch.x, batch.y)
    stack = Stack(parts, cut(batch.length, height), left_out)
    ranks = _find_ranks(stack, batch.covariate_width)
    names = ("statistic", "unexplained", *Spread._fields * jackknife)
    found = dict(zip(names, np.full((len(names), places.size), np.nan), strict=True))
    fine = ranks.problems == Problem.NONE
    for members, columns in _groups(ranks.kept, fine):
        whole = columns.size == 1 + batch.width
        factor = stack.factor[members]
        g = int(ranks.g[members][0])
        model = _Regression(factor if whole else r_factor(factor[..., columns]), g)
        found["statistic"][members] = statistic = model.r if batch.signed else model.r2
        found["unexplained"][members] = model.unexplained
        if jackknife:
            blocks = (b[members] if whole else b[members][:, columns] for b in stack.blocks)
            spread = influence.spread(
                model.residuals(blocks, batch.signed),
                statistic=statistic,
                residual_share=(1 - statistic) * (1 + statistic)
                if batch.signed
                else model.residual_share,
                n=stack.n[members],
                k=columns.size - g - 2,
                g=g,
                signed=batch.signed,
                refit=partial(_refit, batch, places[members]),
                most_refits=None if batch.robust else _REFITS_FOR_A_CHECK,
            )
            for name, values in spread._asdict().items():
                found[name][members] = values
    dropped = ~ranks.kept[fine].all(axis=0)
    k = np.ones_like(ranks.k) if batch.signed else ranks.k
    return Outcome(
        Fit(n=stack.n.astype(np.int64), k=k, n_covariates=ranks.g, **found),
        dropped_covariates=dropped[: batch.covariate_width],
        dropped_predictors=dropped[batch.covariate_width :],
        problems=ranks.problems,
    )


def _refit(batch: Batch, places: Positions, chosen: Positions, left_out: LeftOut) -> Floats:
    statistic, rows = np.empty(chosen.size), slice(0, batch.length)
    for some in cut(chosen.size, stack_size(batch)):
        statistic[some] = fit(
            batch, places[chosen[some]], left_out.within(some, rows)
        ).fit.statistic
    return statistic


class _Ranks(NamedTuple):
    kept: Flags
    """For each table, the covariates and predictors that count."""
    g: NDArray[np.int64]
    k: NDArray[np.int64]
    problems: NDArray[np.int64]


def _find_ranks(stack: Stack, covariate_width: int) -> _Ranks:
    problems = np.where(stack.n < 3, Problem.TOO_FEW, stack.has_nan * Problem.HAS_NAN)
    fine, varies = problems == Problem.NONE, ~stack.constant
    kept = varies[:, :-1] & fine[:, None]
    g, k = np.full(fine.size, covariate_width), np.full(fine.size, kept.shape[1] - covariate_width)
    ranks = _Ranks(kept, g, k, problems)
    if not fine.any() or (kept.shape[1] == 1 and varies.all() and not covariate_width):
        return ranks
    covariates, predictors = slice(covariate_width), slice(covariate_width, kept.shape[1])
    y_explained = np.zeros_like(fine)
    if kept.shape[1] > 1:
        unit, noise, n = stack.unit_factor()[fine], stack.noise()[fine], stack.n[fine]
        kept[fine] = rank.independent(unit[..., :-1], noise[:, :-1], n)
        if covariate_width:
            reduced = [*range(covariate_width), -1]
            alone = rank.independent(r_factor(unit[..., reduced]), noise[:, reduced], n)
            y_explained[fine] = ~alone[:, -1]
    g[fine], k[fine] = kept[fine, covariates].sum(axis=1), kept[fine, predictors].sum(axis=1)
    varying = varies[:, predictors].sum(axis=1)
    in_order_of_blame = [
        (Problem.X_CONSTANT, varying == 0),
        (Problem.TOO_FEW, stack.n < g + np.maximum(k, 1) + 2),
        (Problem.Y_CONSTANT, ~varies[:, -1]),
        (Problem.X_EXPLAINED, k == 0),
        (Problem.Y_EXPLAINED, y_explained),
    ]
    for problem, flags in in_order_of_blame:
        problems[flags & (problems == 0)] = problem
    # With too few rows the rank says nothing of how many are needed.
    short = fine & (problems == Problem.TOO_FEW)
    g[short], k[short] = varies[short, covariates].sum(axis=1), varying[short]
    return ranks


def _groups(kept: Flags, fine: Flags) -> Iterator[tuple[slice | Positions, Positions]]:
    """The elements that keep the same columns, and those columns with the first and the last."""
    if fine.all() and kept.all():
        yield slice(None), np.arange(kept.shape[1] + 2)
        return
    rest = np.flatnonzero(fine)
    while rest.size:
        alike = (kept[rest] == kept[rest[0]]).all(axis=1)
        yield rest[alike], np.flatnonzero([True, *kept[rest[0]], True])
        rest = rest[~alike]


class _Regression:
    """Regressions of full rank with g covariates, from the R factors of their tables."""

    def __init__(self, factor: Floats, g: int) -> None:
        self._factor, self._reduced = factor, 1 + g
        squares = factor[:, :, -1] ** 2
        # Both sums of squares are computed, so that R² is exact to rounding near 0 and near 1.
        explained, residual = squares[:, self._reduced : -1].sum(axis=1), squares[:, -1]
        self._total = explained + residual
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

    def residuals(self, blocks: Iterator[Floats], signed: bool) -> Iterator[Residuals]:
        """What the jackknife needs of each block of the tables."""
        reduced, design = self._reduced, self._factor[:, :-1, :-1]
        lengths = np.abs(design).max(axis=1, keepdims=True)
        to_basis = np.linalg.inv(design / lengths).swapaxes(1, 2) / lengths
        scale = 1 / np.sqrt(self._total)[:, None]
        along = (self._factor[:, :-1, -1] * scale)[:, None]
        for block in blocks:
            basis = to_basis @ block[:, :-1]
            given, added = basis[:, :reduced], basis[:, reduced:]
            y = block[:, -1] * scale - (along[..., :reduced] @ given)[:, 0]
            leverage = np.einsum("bji,bji->bi", given, given)
            if signed:
                yield Residuals(y, added[:, 0] * np.sign(design[:, -1, -1:]), leverage, leverage)
            else:
                residual = y - (along[..., reduced:] @ added)[:, 0]
                full = leverage + np.einsum("bji,bji->bi", added, added)
                yield Residuals(y, residual, leverage, full)
