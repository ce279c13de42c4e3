"""Comparing two correlations of one table."""

from __future__ import annotations

import itertools
import reprlib
from collections.abc import Hashable, Sequence
from typing import TypeAlias

import numpy as np

from ..._arrays.annotations import Values
from ..fit.record import Fit, Numbers
from .comparison import Comparison, compare

Pair: TypeAlias = Sequence[Hashable]


def compare_pairs(
    fit: Fit[Numbers], names: Sequence[Hashable], *, first: Pair, second: Pair, alternative: str
) -> Comparison[Values]:
    """`fit` holds the matrices of the variables `names` against themselves."""
    one, other = _places("first", first, names), _places("second", second, names)
    shared = [place for place in one if place in other]
    if len(shared) == 2:
        raise ValueError(f"first and second are the same pair, {tuple(first)!r}")
    # The variables are numbered from 1 in this order, as the arguments of `compare` are.
    order = list(dict.fromkeys([*shared, *one, *other]))
    r, n, n_covariates = (
        np.broadcast_to(own, (len(names),) * 2)[np.ix_(order, order)]
        for own in (fit.statistic, fit.n, fit.n_covariates)
    )
    # A variable's own count is on the diagonal, so equal counts mean the same rows.
    if not np.isnan(r).any() and (n != n[0, 0]).any():
        raise ValueError(
            f"missing values give the pairs of {[names[place] for place in order]} different "
            f"rows, from {n.min()} to {n.max()} of them; drop the rows in which any of these is "
            "missing, and call pairwise again. For separate groups, use compare.independent"
        )
    pairs = itertools.combinations(range(len(order)), 2)
    correlations = {f"r{i + 1}{j + 1}": r[i, j] for i, j in pairs}
    design = "overlapping" if shared else "nonoverlapping"
    return compare(design, alternative, 1, **correlations, n=n[0, 1] - n_covariates[0, 1])


def _places(argument: str, pair: Pair, names: Sequence[Hashable]) -> list[int]:
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise TypeError(f"{argument} must be a pair of names, such as ('a', 'b'), got {pair!r}")
    places = []
    for name in pair:
        if name not in names:
            raise ValueError(f"the table has no variable {name!r}; it has {reprlib.repr(names)}")
        if names.count(name) > 1:
            raise ValueError(f"the table has several variables named {name!r}; rename them")
        places.append(names.index(name))
    if places[0] == places[1]:
        raise ValueError(f"{argument} must name two different variables, got {tuple(pair)!r}")
    return places
