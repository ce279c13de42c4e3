"""Arrays are aligned, contiguous and of one size. k is None for r. An int result is a status."""

from ..._arrays.checks import Floats

def tabulate(
    level: int, function: int, n: float, k: float | None, fixed: float, binades: int, /
) -> Floats: ...
def look_up(level: int, table: Floats, function: int, argument: Floats, out: Floats, /) -> int: ...
def moments(
    level: int,
    n: Floats,
    k: Floats | None,
    effect: Floats,
    /,
    *,
    order: int = 0,
    raw: Floats = ...,
    mean: Floats = ...,
    var: Floats = ...,
    skewness: Floats = ...,
    kurtosis: Floats = ...,
) -> int: ...
