"""Arrays are aligned, contiguous and of one size. An int result is a status.

A law whose design has one parameter is given it twice.
"""

from ..._arrays.checks import Floats

def tabulate(
    level: int,
    law: str,
    function: int,
    design1: float,
    design2: float,
    fixed: float,
    binades: int,
    /,
) -> Floats: ...
def look_up(level: int, table: Floats, function: int, argument: Floats, out: Floats, /) -> int: ...
def moments(
    level: int,
    law: str,
    design1: Floats,
    design2: Floats,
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
