"""A law with its parameters fixed, as scipy.stats freezes one. Importing this loads SciPy."""

from typing import Any

import numpy as np

from .._arrays.batch import broadcast_shape, plain_arrays
from .._arrays.checks import screen
from .family import unfrozen
from .law import Law


def freeze(law: Law, values: tuple[Any, ...]) -> Any:
    """Return the frozen distribution, with a warning now for parameters outside the domain."""
    arrays = plain_arrays(dict(zip(law.parameters, values, strict=True)))
    shape = broadcast_shape(arrays)
    screen(law.rules, {name: np.broadcast_to(array, shape) for name, array in arrays.items()})
    return unfrozen(law)(*(array[()] for array in arrays.values()))
