"""The first four moments of a law."""

from collections.abc import Mapping
from functools import partial
from typing import Generic, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Value_co, Values
from .._arrays.checks import Floats, whole_number
from .._arrays.elementwise import apply
from .._text.names import public
from .law import Law

HIGHEST_ORDER = 4

# The dearest element (n = 3, ρ near 1) takes some 37,000 nodes; this keeps Ctrl-C prompt.
_CHUNK_SIZE = 4096


@public()
class Stats(NamedTuple, Generic[Value_co]):
    """The first four moments of a statistic. It unpacks as a tuple.

    Attributes
    ----------
    mean, var, skewness
        The mean, the variance and the skewness.
    kurtosis
        The excess kurtosis, which is 0 for a normal distribution.
    """

    mean: Value_co
    var: Value_co
    skewness: Value_co
    kurtosis: Value_co


def moment(
    law: Law, order: int, out: Out | None, workers: int | None, /, **parameters: ArrayLike
) -> Values:
    """A moment about zero."""
    return _apply(law, ("raw",), checked_order(order, HIGHEST_ORDER), parameters, out, workers)[0]


def variance(law: Law, out: Out | None, workers: int | None, /, **parameters: ArrayLike) -> Values:
    return _apply(law, ("var",), 0, parameters, out, workers)[0]


def stats(law: Law, workers: int | None, /, **parameters: ArrayLike) -> Stats[Values]:
    return Stats(*_apply(law, Stats._fields, 0, parameters, None, workers))


def checked_order(order: int, highest: int) -> int:
    order = whole_number("order", order)
    if not 0 <= order <= highest:
        raise ValueError(f"order must satisfy 0 <= order <= {highest}, got order = {order}")
    return order


def _apply(
    law: Law,
    wanted: tuple[str, ...],
    order: int,
    parameters: Mapping[str, ArrayLike],
    out: Out | None,
    workers: int | None,
) -> tuple[Values, ...]:
    results = apply(
        partial(_on_chunk, law, wanted, order),
        parameters,
        domain=law.rules,
        dtypes=(np.float64,) * len(wanted),
        out=out,
        workers=workers,
        chunk_size=_CHUNK_SIZE,
    )
    return results if len(wanted) > 1 else (results,)


def _on_chunk(
    law: Law, wanted: tuple[str, ...], order: int, /, **values: Floats
) -> Floats | tuple[Floats, ...]:
    effect = values.pop(law.effect)
    results = {name: np.empty(effect.size) for name in wanted}
    law.moments(values, effect, order, results)
    return tuple(results[name] for name in wanted) if len(wanted) > 1 else results[wanted[0]]
