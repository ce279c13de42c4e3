"""P-values, and the confidence intervals that invert them."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._arrays.batch import CHUNK_SIZE
from .._arrays.checks import Floats
from .._laws.law import Law
from .._text.names import public
from .driver import evaluate, rejecting_tails
from .study import Study


@public()
class ConfidenceInterval(NamedTuple):
    """The limits of a confidence interval, each shaped like the broadcast arguments."""

    low: Any
    high: Any


def pvalue(law: Law, alternative: str, workers: int | None, /, **arguments: Any) -> Any:
    function = partial(_pvalue, tails=rejecting_tails(alternative))
    return evaluate(function, law, arguments, workers=workers, chunk_size=CHUNK_SIZE)


def confidence_interval(
    law: Law, alternative: str, workers: int | None, /, **arguments: Any
) -> ConfidenceInterval:
    function = partial(_limits, tails=rejecting_tails(alternative))
    dtypes = (np.float64, np.float64)
    return ConfidenceInterval(
        *evaluate(function, law, arguments, workers=workers, dtypes=dtypes, chunk_size=CHUNK_SIZE)
    )


def _pvalue(study: Study, x: Floats, null: Floats, *, tails: tuple[bool, ...]) -> Floats:
    smaller = np.minimum.reduce([study.tail(upper, x, null) for upper in tails])
    # A null of ±1 puts all the mass on one point, which belongs to both tails.
    on_atom = (np.abs(null) == 1) & (x == null)
    return np.where(on_atom, 1.0, np.minimum(len(tails) * smaller, 1.0))


def _limits(
    study: Study, x: Floats, level: Floats, *, tails: tuple[bool, ...]
) -> tuple[Floats, Floats]:
    low, high = (np.full_like(x, end) for end in study.law.support)
    if len(tails) == 2:
        outside = (1 - level) / 2
        low, high = study.effect(True, outside, x), study.effect(False, outside, x)
        # At a level near 0 the limits meet, and rounding must not cross them.
        return np.minimum(low, high), high
    upper = tails[0]
    limit = low if upper else high
    small = level < 0.5
    limit[small] = study[small].effect(not upper, level[small], x[small])
    limit[~small] = study[~small].effect(upper, 1 - level[~small], x[~small])
    return low, high
