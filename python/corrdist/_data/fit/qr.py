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
from .kernels import Residuals, looks_autocorrelated
from .record import Fit, Outcome, Problem
from .regression import Regression
from .stack import LeftOut, Stack, r_factor

# Values in a block of a stack, which should stay in the cache through its factorisation.
_BLOCK = 2**17
# A check of normality is not worth a fit for each row that has an indicator to itself.
_REFITS_FOR_A_CHECK = 3

Members = slice | Positions


def stack_size(batch: Batch) -> int:
    """How many elements to fit at once."""
    return max(_BLOCK // ((1 + batch.width) * max(batch.length, batch.width)), 1)


def fit(batch: Batch, places: Positions, left_out: LeftOut | None = None) -> Outcome:
    """With rows `left_out` this is a step of the jackknife, which is then not run again."""
    jackknife = batch.jackknife and left_out is None
    stack = stack_of(batch, places, left_out)
    ranks = find_ranks(stack, batch.covariate_width)
    names = ("statistic", "unexplained", *Spread._fields * jackknife)
    found = dict(zip(names, np.full((len(names), places.size), np.nan), strict=True))
    fine = ranks.problems == Problem.NONE
    verdicts: list[bool] = []
    for members, model in regressions(stack, ranks):
        found["statistic"][members] = statistic = model.r if batch.signed else model.r2
        found["unexplained"][members] = model.unexplained
        if jackknife:
            residuals = model.residuals(batch.signed)
            spread = influence.spread(
                residuals if batch.shape else _checking(residuals, model.g, verdicts),
                statistic=statistic,
                residual_share=(1 - statistic) * (1 + statistic)
                if batch.signed
                else model.residual_share,
                n=stack.n[members],
                k=model.k,
                g=model.g,
                signed=batch.signed,
                refit=partial(_refit, batch, places[members]),
                most_refits=None if batch.options.robust else _REFITS_FOR_A_CHECK,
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
        looks_autocorrelated=any(verdicts),
    )


def _checking(blocks: Iterator[Residuals], g: int, verdicts: list[bool]) -> Iterator[Residuals]:
    """Pass the blocks on, and check the first that is not all gaps for autocorrelation."""
    for block in blocks:
        if not verdicts and (block.reduced_leverage[0, 0] or block.reduced_leverage.any()):
            verdicts.append(looks_autocorrelated(block, g))
        yield block


def stack_of(batch: Batch, places: Positions, left_out: LeftOut | None = None) -> Stack:
    height = max(_BLOCK // (places.size * (1 + batch.width)), 2 * batch.width)
    parts = batch.columns(places, batch.covariates, batch.x, batch.y)
    return Stack(parts, cut(batch.length, height), left_out)


def _refit(batch: Batch, places: Positions, chosen: Positions, left_out: LeftOut) -> Floats:
    statistic, rows = np.empty(chosen.size), slice(0, batch.length)
    for some in cut(chosen.size, stack_size(batch)):
        statistic[some] = fit(
            batch, places[chosen[some]], left_out.within(some, rows)
        ).fit.statistic
    return statistic


class Ranks(NamedTuple):
    kept: Flags
    """For each table, the covariates and predictors that count."""
    g: NDArray[np.int64]
    k: NDArray[np.int64]
    problems: NDArray[np.int64]


def find_ranks(stack: Stack, covariate_width: int) -> Ranks:
    problems = np.where(stack.n < 3, Problem.TOO_FEW, stack.has_nan * Problem.HAS_NAN)
    fine, varies = problems == Problem.NONE, ~stack.constant
    kept = varies[:, :-1] & fine[:, None]
    g, k = np.full(fine.size, covariate_width), np.full(fine.size, kept.shape[1] - covariate_width)
    ranks = Ranks(kept, g, k, problems)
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


def regressions(
    stack: Stack, ranks: Ranks, chosen: Flags | bool = True
) -> Iterator[tuple[Members, Regression]]:
    """Those of the chosen tables that have a fit, in groups that keep the same columns."""
    kept, fine = ranks.kept, chosen & (ranks.problems == Problem.NONE)
    if fine.all() and kept.all():
        yield slice(None), Regression(stack.factor, int(ranks.g[0]), stack.blocks)
        return
    rest = np.flatnonzero(fine)
    while rest.size:
        alike = (kept[rest] == kept[rest[0]]).all(axis=1)
        members, columns = rest[alike], np.flatnonzero([True, *kept[rest[0]], True])
        factor = stack.factor[members]
        if not kept[rest[0]].all():
            factor = r_factor(factor[..., columns])
        blocks = (block[members[:, None], columns] for block in stack.blocks)
        yield members, Regression(factor, int(ranks.g[rest[0]]), blocks)
        rest = rest[~alike]
