"""The route that is right for any data: a QR factorisation of each element's own complete rows.

A correlation is the regression on one predictor, with a sign.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._arrays.checks import Flags, Floats
from .._inference.robust import Spread
from . import jackknife, rounding
from .fits import Fits, Problem
from .passes import cut
from .stack import Part, Stack, triangle_of

# Values in a block of a stack, which should stay in the cache through its factorisation.
_BLOCK = 2**17


def stack_size(width: int, length: int) -> int:
    """How many elements to fit at once, each with that many columns and rows."""
    return max(_BLOCK // ((1 + width) * max(length, width, 1)), 1)


def fit(parts: Sequence[Part], offered: int, *, signed: bool, with_spread: bool) -> Fits:
    """Fit tables whose columns are the `offered` covariates, the predictors and the response."""
    count, width = len(parts[0].variables), sum(part.variables.shape[1] for part in parts)
    height = max(_BLOCK // (count * (1 + width)), 2 * width)
    stack = Stack(parts, cut(parts[0].data.length, height))
    n = stack.n
    problem = np.where(n < 3, Problem.TOO_FEW, stack.has_nan * Problem.HAS_NAN)
    statistic, left, *spread = np.full((2 + with_spread * len(Spread._fields), count), np.nan)
    k, g = np.full(count, width - offered - 1), np.full(count, offered)
    dropped: Any = False
    if not problem.all():
        kept = _sort_out(stack, offered, problem, k, g)
        for members, columns in _groups(kept, problem == 0):
            whole = columns.size == 1 + width
            triangle = stack.triangle[members]
            model = _Model(
                triangle if whole else triangle_of(triangle[..., columns]), g[members][0]
            )
            statistic[members] = model.r if signed else model.r2
            left[members] = model.left
            if with_spread:
                blocks = (b[members] if whole else b[members][:, columns] for b in stack.blocks)
                for field, values in zip(
                    spread, model.spread(blocks, n[members], signed), strict=True
                ):
                    field[members] = values
        dropped = ~kept[problem == 0].all(axis=0)
    return Fits(statistic, n, k, g, left, problem, tuple(spread), dropped)


def _sort_out(stack: Stack, offered: int, problem: Any, k: Any, g: Any) -> Flags:
    """Flag the columns that count. Fill in their numbers, and the problem of each element."""
    fine = problem == 0
    varies = ~stack.constant
    kept: Flags = varies[:, :-1] & fine[:, None]
    y_explained: Any = False
    if kept.shape[1] > 1:
        unit, noise, n = stack.unit()[fine], stack.noise()[fine], stack.n[fine]
        kept[fine] = rounding.independent(unit[..., :-1], noise[:, :-1], n)
        if offered:
            reduced, y_explained = [*range(offered), -1], np.zeros_like(fine)
            alone = rounding.independent(triangle_of(unit[..., reduced]), noise[:, reduced], n)
            y_explained[fine] = ~alone[:, -1]
    elif kept.size and varies.all() and not offered:
        return kept
    g[fine], k[fine] = kept[fine, :offered].sum(axis=1), kept[fine, offered:].sum(axis=1)
    varying = varies[:, offered:-1].sum(axis=1)
    too_few = stack.n < g + np.maximum(k, 1) + 2
    found = {
        Problem.X_CONSTANT: varying == 0,
        Problem.TOO_FEW: too_few,
        Problem.Y_CONSTANT: ~varies[:, -1],
        Problem.X_EXPLAINED: k == 0,
        Problem.Y_EXPLAINED: y_explained,
    }
    for kind, flags in found.items():
        problem[flags & (problem == 0)] = kind
    # With too few rows the rank says nothing of how many are needed.
    short = fine & (problem == Problem.TOO_FEW)
    g[short], k[short] = varies[short, :offered].sum(axis=1), varying[short]
    return kept


def _groups(kept: Flags, fine: Flags) -> Iterator[tuple[Any, Any]]:
    """The elements that keep the same columns, and those columns with the first and the last."""
    if fine.all() and kept.all():
        yield slice(None), np.arange(kept.shape[1] + 2)
        return
    left = np.flatnonzero(fine)
    while left.size:
        alike = (kept[left] == kept[left[0]]).all(axis=1)
        yield left[alike], np.flatnonzero([True, *kept[left[0]], True])
        left = left[~alike]


class _Model:
    """Regressions of full rank, from the triangles of intercept, covariates, predictors and y."""

    def __init__(self, triangle: Floats, g: int) -> None:
        self._triangle, self._reduced = triangle, 1 + int(g)
        squares = triangle[:, :, -1] ** 2
        # Both sums of squares are computed, so that R² is exact to rounding near 0 and near 1.
        explained, self._residual = squares[:, self._reduced : -1].sum(axis=1), squares[:, -1]
        self._total = explained + self._residual
        self.r2 = explained / self._total
        self.left = self._total / (self._total + squares[:, 1 : self._reduced].sum(axis=1))

    @property
    def r(self) -> Floats:
        along = self._triangle[:, -2, -1] * np.sign(self._triangle[:, -2, -2])
        across = self._residual / self._total
        # Next to ±1 the square root of R² would keep only every other double.
        size = np.where(
            across < 0.5, 1 - across / (1 + np.sqrt(self.r2)), np.abs(along) / np.sqrt(self._total)
        )
        return np.asarray(np.copysign(size, along) + 0.0)

    def spread(self, blocks: Iterator[Floats], n: Floats, signed: bool) -> Spread:
        """Run the jackknife, in one more pass over the rows."""
        reduced, design = self._reduced, self._triangle[:, :-1, :-1]
        lengths = np.abs(design).max(axis=1, keepdims=True)
        to_basis = np.linalg.inv(design / lengths).swapaxes(1, 2) / lengths
        scale = 1 / np.sqrt(self._total)[:, None]
        along = (self._triangle[:, :-1, -1] * scale)[:, None]
        r = self.r if signed else self.r2
        sums: Any = 0
        for block in blocks:
            basis = to_basis @ block[:, :-1]
            given, added = basis[:, :reduced], basis[:, reduced:]
            y = block[:, -1] * scale - (along[..., :reduced] @ given)[:, 0]
            leverage = np.einsum("bji,bji->bi", given, given)
            if signed:
                x = added[:, 0] * np.sign(design[:, -1, -1:])
                sums = sums + jackknife.pair_sums(x, y, leverage, r)
            else:
                residual = y - (along[..., reduced:] @ added)[:, 0]
                full = leverage + np.einsum("bji,bji->bi", added, added)
                rest = self._residual / self._total
                sums = sums + jackknife.regression_sums(y, residual, leverage, full, r, rest)
        if signed:
            return jackknife.pair_spread(sums, r, n, reduced - 1)
        return jackknife.regression_spread(sums, r, n, design.shape[1] - reduced, reduced - 1)
