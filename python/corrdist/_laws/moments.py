"""The first four moments of a law, from the kernels of fortran/moments."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Floats, first_flagged, whole_number
from .._arrays.elementwise import apply
from .._arrays.errors import DomainWarning, warn
from .._text.names import public
from .law import Law

HIGHEST_ORDER = 4

# The dearest element (n = 3, ρ near 1) takes some 37,000 nodes; this keeps Ctrl-C prompt.
_CHUNK_SIZE = 4096


@public()
class Stats(NamedTuple):
    """The mean, variance, skewness and excess kurtosis (0 if normal) of a statistic."""

    mean: Any
    var: Any
    skewness: Any
    kurtosis: Any


def moment(
    law: Law, order: int, values: tuple[Any, ...], out: NDArray[Any] | None, workers: int | None
) -> Any:
    """A moment about zero."""
    return _apply(law, ("raw",), checked_order(order, HIGHEST_ORDER), values, out, workers)


def variance(
    law: Law, values: tuple[Any, ...], out: NDArray[Any] | None, workers: int | None
) -> Any:
    return _apply(law, ("var",), 0, values, out, workers)


def stats(law: Law, values: tuple[Any, ...], workers: int | None) -> Stats:
    return Stats(*_apply(law, Stats._fields, 0, values, None, workers))


def checked_order(order: int, highest: int) -> int:
    order = whole_number("order", order)
    if not 0 <= order <= highest:
        raise ValueError(f"order must satisfy 0 <= order <= {highest}, got order = {order}")
    return order


def _apply(
    law: Law,
    wanted: tuple[str, ...],
    order: int,
    values: tuple[Any, ...],
    out: NDArray[Any] | None,
    workers: int | None,
) -> Any:
    return apply(
        partial(_on_chunk, law, wanted, order),
        dict(zip(law.parameters, values, strict=True)),
        domain=law.rules,
        dtypes=(np.float64,) * len(wanted),
        out=out,
        workers=workers,
        chunk_size=_CHUNK_SIZE,
    )


def _on_chunk(law: Law, wanted: tuple[str, ...], order: int, *values: Floats) -> Any:
    from .engine import direct

    *design, effect = law.to_base(*values)
    results = {name: np.empty(effect.size) for name in wanted}
    # The parameters are valid, so only the shape of a single point can be missing.
    if not direct.moments(law.base.name, design, effect, order, **results):
        warn(
            "skewness and kurtosis are undefined where all the mass is at one point, got "
            f"{first_flagged({law.effect: effect}, np.abs(effect) == 1)}; they are NaN there",
            DomainWarning,
        )
    return tuple(results.values()) if len(wanted) > 1 else results[wanted[0]]
