"""Many analyses in one call: which variables each one takes, and how its results are labelled."""

import math
import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..alignment import Layout, unwrap
from ..containers import labels
from ..containers.frames import FrameLayout, LabelledArray
from ..containers.labels import Labels, Positions
from ..elementwise import broadcast_shape
from .observations import Observations


class Broadcast(NamedTuple):
    """A batch of analyses. A lone analysis is one of shape ()."""

    indices: dict[str, Positions]
    """By argument, which of its variables or designs each analysis takes. They broadcast to
    `shape`, and may be of a narrow integer type."""
    shape: tuple[int, ...]
    layout: Layout

    def wrap(self, values: NDArray[Any]) -> Any:
        """A value for each analysis, in the user's kind of container. A lone one is a scalar."""
        values = values.reshape(self.shape)
        scalar = not self.shape and isinstance(self.layout, FrameLayout)
        return values[()] if scalar else self.layout.wrap(values)

    @property
    def names(self) -> Labels:
        """The labels of the batch where `wrap` cannot carry them, for `results.with_names`."""
        layout = self.layout
        unindexed = isinstance(layout, FrameLayout) and layout.axes and layout.library is None
        return layout.keys(self.shape)[0][1] if unindexed else None

    def describe(self, place: int) -> str:
        """Name the analysis in that flat place, for a message."""
        return describe(self.layout, self.shape, place)

    def keys(self) -> dict[Any, Any]:
        """Columns that say which analysis each flat place is, for `results.to_frame`."""
        return row_keys(self.layout, self.shape, np.arange(math.prod(self.shape)))


def broadcast(
    variables: Sequence[Observations], designs: Sequence[Observations], named: bool
) -> Broadcast:
    """Broadcast the arguments, by label where they have labels.

    The last axis of a design lists its columns, which stay together. With `named`, even a single
    result is a DataArray.
    """
    samples = [*variables, *designs]
    shapes = [sample.shape for sample in variables] + [sample.shape[:-1] for sample in designs]
    if not any(shapes) and not named:
        first = np.zeros((), np.intp)
        return Broadcast({sample.name: first for sample in samples}, (), FrameLayout(()))
    numbered = {
        sample.name: _numbered(sample, shape, named)
        for sample, shape in zip(samples, shapes, strict=True)
    }
    tables = {name: value for name, value in numbered.items() if isinstance(value, LabelledArray)}
    if len(tables) == 2:
        numbered.update(_paired(tables))
    arrays, layout = unwrap(numbered)
    try:
        shape = broadcast_shape(arrays)
    except ValueError:
        raise _mismatch({name: array.shape for name, array in arrays.items()}) from None
    for name, array in arrays.items():
        if array.dtype.kind == "f":
            raise ValueError(f"{name} lacks some of the variables that the other arguments label")
    fits = all(
        own is None or len(own) == length
        for (_, own), length in zip(layout.keys(shape), shape, strict=False)
    )
    if not fits or len(shape) != layout.ndim:
        layout = FrameLayout(())
    return Broadcast(arrays, shape, layout)


def _numbered(sample: Observations, shape: tuple[int, ...], named: bool) -> Any:
    count = math.prod(shape)
    numbers = np.arange(count, dtype=np.min_scalar_type(-count - 1)).reshape(shape)
    if sample.named is not None and (shape or named):
        xarray, dims = sys.modules["xarray"], sample.named.dims
        if not hasattr(sample.named, "coords"):
            return xarray.Variable(dims[: len(shape)], numbers)
        rest = sample.named.coords.to_dataset().drop_dims(dims[len(shape) :], errors="ignore")
        return xarray.DataArray(numbers, rest.coords, dims[: len(shape)])
    if len(shape) == 1 and sample.variables[0] is not None:
        # The series of polars and Arrow have no index, so their results are plain arrays.
        library = "pandas" if sample.library == "pandas" else None
        return LabelledArray(numbers, FrameLayout(sample.variables[:1], library))
    return numbers


def _paired(tables: Mapping[str, LabelledArray]) -> dict[str, LabelledArray]:
    """Columns with the same names meet by name. Others pair in order, and each pair is named."""
    first, second = (value.table.axes[0] for value in tables.values())
    places: list[Any]
    if labels.match(first, second):
        joint = max(first, second, key=lambda own: getattr(own, "nlevels", 1))
        places = [labels.positions(name, v.table.axes[0], joint) for name, v in tables.items()]
    else:
        if len(first) != len(second) and 1 not in (len(first), len(second)):
            raise _mismatch({name: value.values.shape for name, value in tables.items()})
        places = list(np.broadcast_arrays(*(value.values for value in tables.values())))
        joint = labels.pairs(
            labels.take(first, places[0]), labels.take(second, places[1]), tuple(tables)
        )
    return {
        name: LabelledArray(
            value.values if at is None else at, FrameLayout((joint,), value.table.library)
        )
        for (name, value), at in zip(tables.items(), places, strict=True)
    }


def _mismatch(shapes: Mapping[str, tuple[int, ...]]) -> ValueError:
    listed = " and ".join(map(str, shapes.values()))
    return ValueError(
        f"{' and '.join(shapes)} hold batches of shapes {listed}, which do not broadcast"
    )


def row_keys(layout: Layout, shape: tuple[int, ...], places: labels.Positions) -> dict[Any, Any]:
    """Columns that say which elements of a result those flat places are."""
    keys: dict[Any, Any] = {}
    along = np.unravel_index(places, shape) if shape else ()
    for axis, ((title, own), at) in enumerate(zip(layout.keys(shape), along, strict=True)):
        if own is None:
            keys[title if title is not None or len(shape) == 1 else f"axis_{axis}"] = at
        elif isinstance(own, tuple) and all(isinstance(label, tuple) for label in own):
            for name, side in zip("xy", zip(*own, strict=True), strict=False):
                keys[name] = labels.take(side, at)
        elif len(shape) > 1 and getattr(own, "nlevels", 1) > 1:
            keys[title if title is not None else f"axis_{axis}"] = own[at].to_flat_index()
        else:
            untitled = "variable" if isinstance(own, tuple) else None
            untitled = f"axis_{axis}" if len(shape) > 1 else untitled
            keys[untitled if title is None else title] = labels.take(own, at)
    return keys


def describe(layout: Layout, shape: tuple[int, ...], place: int) -> str:
    """Name one element of a result for a message, in ASCII."""
    index = [int(at) for at in np.unravel_index(place, shape)]
    keys = layout.keys(shape)
    if all(own is None for _, own in keys):
        return str(index)
    names = (
        at if own is None else labels.at(own, [at])[0]
        for (_, own), at in zip(keys, index, strict=True)
    )
    return ", ".join(map(ascii, names))
