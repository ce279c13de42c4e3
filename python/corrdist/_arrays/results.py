"""What results need of containers: labelled matrices, frames, and lazy values."""

import copy
import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from .alignment import Arguments, unwrap
from .checks import float_array
from .containers import frames, labels, xarray
from .containers.dask import computed, is_lazy
from .containers.frames import to_frame
from .containers.kinds import Array, is_masked, is_xarray, xr
from .containers.labels import Labels
from .elementwise import broadcast_shape
from .reading.broadcast import Broadcast
from .reading.observations import Observations

__all__ = ["MatrixLabels", "as_rows", "computed", "is_lazy", "snapshot", "to_frame", "with_names"]


class MatrixLabels(NamedTuple):
    """Labels for a matrix with a row for each variable of one table, and a column for another's.

    Pickles hold `_asdict()`, so the fields keep their names.
    """

    axes: tuple[Labels, Labels]
    dims: tuple[Hashable, Hashable]
    library: str | None

    @classmethod
    def of(cls, first: Observations, second: Observations) -> "MatrixLabels":
        rows, columns = (
            s.named.dims[0] if s.named is not None and s.shape else None for s in (first, second)
        )
        library = frames.library_of([first.library, second.library])
        if first.named is not None or second.named is not None:
            rows, columns, library = rows or "x", columns or "y", "xarray"
            columns = f"{columns}_other" if rows == columns else columns
        return cls((_labels(first), _labels(second)), (rows, columns), library)

    def wrap(self, values: Array) -> Any:
        """The matrix in the user's kind of container, which may share its memory."""
        axes = self.axes
        if self.library == "xarray":
            named = zip(self.dims, axes, strict=True)
            coords = {dim: xarray.coordinate(dim, own) for dim, own in named if own is not None}
            return xr.DataArray(values, coords, self.dims)
        if self.library in ("polars", "pyarrow") and axes[1] is None:
            axes = (None, tuple(f"column_{place}" for place in range(values.shape[1])))
        return frames.FrameLayout(axes, self.library).wrap(values)

    def names(self, axis: int, count: int) -> tuple[Hashable, ...]:
        """The names, or else the positions, of the `count` variables along that axis."""
        return labels.at(self.axes[axis], range(count))

    def describe(self, shape: tuple[int, int], place: int) -> str:
        """Name the pair in that flat place for a message, as in "'a', 'b'"."""
        return Broadcast({}, shape, frames.FrameLayout(self.axes)).describe(place).strip("[]")


def _labels(sample: Observations) -> Labels:
    if sample.shape:
        return sample.variables[0]
    return None if sample.title in (None, "") else (sample.title,)


def snapshot(values: object) -> Any:
    """A copy that no edit of `values` can reach. A lazy array stays lazy."""
    if isinstance(values, np.generic | int | float):
        return values
    # xarray's own deep copy would copy the coordinates too.
    if is_xarray(values):
        return values.copy(deep=False, data=values.data.copy())
    return copy.deepcopy(values)


def with_names(values: Any, names: Labels) -> Any:
    """An array with `Broadcast.names` on it, which every function aligns as it does a series."""
    if names is None or not np.ndim(values):
        return values
    return frames.LabelledArray(values, frames.FrameLayout((names,)))


def as_rows(
    results: Arguments, most: int | None = None
) -> tuple[dict[Hashable, Any], dict[str, Any], int]:
    """The first elements of broadcast results: their keys, a column of each, and their total."""
    arrays, layout = unwrap(dict(zip(results, computed(*results.values()), strict=True)))
    shape = broadcast_shape(arrays)
    total = math.prod(shape)
    count = total if most is None else min(total, most)
    filled = {name: float_array(name, a) if is_masked(a) else a for name, a in arrays.items()}
    columns = {name: np.broadcast_to(a, shape).flat[:count] for name, a in filled.items()}
    return Broadcast({}, shape, layout).keys(count), columns, total
