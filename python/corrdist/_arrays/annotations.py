"""The types of what an elementwise function takes and returns."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray


class Container(Protocol):
    """An array, or a series, frame or labelled array of another library."""

    def __array__(self) -> NDArray[np.generic]: ...


Values: TypeAlias = float | NDArray[np.float64] | Container
"""A float from numbers, an array from arrays and lists, and otherwise the caller's container."""
Counts: TypeAlias = np.int64 | NDArray[np.int64] | NDArray[np.float64] | Container
"""The same for sample sizes. A batch that has to hold a NaN is of floats."""
Data: TypeAlias = ArrayLike | Mapping[Any, ArrayLike]
"""Observations, of which a dict holds the columns."""
Out: TypeAlias = NDArray[np.floating[Any]]

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    # The default lets a program name a generic result without its parameter.
    Value_co = TypeVar("Value_co", covariant=True, default=Any)

    # The stubs of the public modules choose among the three kinds of `Values` by these.
    Number: TypeAlias = float | np.floating[Any] | np.integer[Any]
    Plain: TypeAlias = Number | NDArray[np.generic] | Sequence[ArrayLike]
    Labelled = TypeVar("Labelled", bound=Container)
else:
    from typing import TypeVar

    Value_co = TypeVar("Value_co", covariant=True)
