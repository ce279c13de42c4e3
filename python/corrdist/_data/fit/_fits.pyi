"""kernels.py gives the arguments their names."""

import numpy as np
from numpy.typing import NDArray

def jackknife(level: int, signed: bool, /, *arrays: NDArray[np.generic]) -> None: ...
def project(
    level: int,
    length: int,
    reduced: int,
    signed: bool,
    jackknife: bool,
    /,
    *arrays: NDArray[np.generic],
) -> None: ...
def autocorrelation(level: int, covariates: int, /, *arrays: NDArray[np.float64]) -> bool: ...
