from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Reals: TypeAlias = NDArray[np.float64]
_Ints: TypeAlias = NDArray[np.intc]
_Traced: TypeAlias = tuple[float, int, _Reals, int]

def alogam_loop(x: _Reals, values: _Reals, ifault: _Ints) -> int: ...
def betain_loop(
    x: _Reals, p: _Reals, q: _Reals, beta: _Reals, values: _Reals, ifault: _Ints
) -> int: ...
def sqmcor_loop(
    x: _Reals,
    ip: _Ints,
    n: _Ints,
    rho2: _Reals,
    errmax: _Reals,
    itrmax: _Ints,
    values: _Reals,
    ifault: _Ints,
) -> int: ...
def sqmcq_loop(
    cdf: _Reals,
    ip: _Ints,
    n: _Ints,
    rho2: _Reals,
    eps: _Reals,
    errmax: _Reals,
    itrmax: _Ints,
    values: _Reals,
    ifault: _Ints,
) -> int: ...
def betain_trace(room: int, x: float, p: float, q: float, beta: float) -> _Traced: ...
def sqmcor_trace(
    room: int, x: float, ip: int, n: int, rho2: float, errmax: float, itrmax: int
) -> _Traced: ...
def sqmcq_trace(
    room: int, cdf: float, ip: int, n: int, rho2: float, eps: float, errmax: float, itrmax: int
) -> _Traced: ...
