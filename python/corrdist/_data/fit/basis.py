"""An orthonormal basis of a design that many elements share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays.checks import Flags, Floats
from . import rank
from .batch import Columns
from .stack import Stack, r_factor


class BasisBlock(NamedTuple):
    vectors: Floats
    """Of shape (1 + g + k, rows)."""
    unused: Flags
    """The rows in which the design has a gap. The vectors are 0 there."""


class Basis:
    """Orthonormal vectors that span the intercept, the g covariates and then the k predictors."""

    def __init__(
        self, design: Sequence[Columns], covariate_width: int, rows: Sequence[slice]
    ) -> None:
        stack = Stack(design, rows)
        self.n = int(stack.n[0])
        self.usable = self.n >= 3 and not stack.has_nan.any()
        if not self.usable:
            return
        unit, noise = stack.unit_factor(), stack.noise()
        kept = rank.independent(unit, noise, stack.n)[0]
        covariates, predictors = kept[:covariate_width], kept[covariate_width:]
        self.dropped_covariates = ~covariates
        self.dropped_predictors = ~predictors if predictors.size else False
        self.g, self.k = int(covariates.sum()), int(predictors.sum())
        self.usable = self.n >= self.g + max(self.k, 1) + 2
        if not self.usable:
            return
        to_unit = np.linalg.inv(r_factor(unit[0][:, kept]))
        self._errors = noise[0, kept, None] * to_unit
        self.covariate_noise = float(np.linalg.norm(self._errors[: self.g, : self.g]))
        """A bound on the rounding error that the covariates put into a residual on them."""

        columns = np.flatnonzero([True, *kept])
        lower = r_factor(stack.factor[0][:, columns]).T
        rough = stack.blocks.then(
            lambda block, _: BasisBlock(_forward(lower, block[0, columns]), block[0, 0] == 0)
        )
        # That is orthonormal only to the design's condition times rounding, so it is done twice.
        gram = sum(block.vectors @ block.vectors.T for block in rough)
        again = np.asarray(np.linalg.cholesky(gram), float)
        self.blocks = rough.then(lambda b, _: BasisBlock(_forward(again, b.vectors), b.unused))

    def is_clearly_of_full_rank(self, shrinkage: float) -> bool:
        """Whether all its columns would still count on rows where it is so many times shorter."""
        return bool(rank.is_harmless(shrinkage * float(np.linalg.norm(self._errors))))


def _forward(lower: Floats, rows: Floats) -> Floats:
    """Solve a lower triangular system. Reversed, it is one that needs no pivoting."""
    return np.ascontiguousarray(np.linalg.solve(lower[::-1, ::-1], rows[::-1])[::-1], float)
