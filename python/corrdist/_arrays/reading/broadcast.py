"""Many analyses in one call: which variables each one takes, and how its results are labelled."""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..alignment import NO_LABELS, Layout, unwrap
from ..containers import labels, xarray
from ..containers.frames import FrameLayout, LabelledArray
from ..containers.kinds import Array, xr
from ..containers.labels import Index, Labels, Positions
from ..errors import warn
from .observations import Observations


class Broadcast(NamedTuple):
    """A batch of analyses. A lone analysis is one of shape ()."""

    indices: dict[str, Positions]
    """By argument, which of its variables or designs each analysis takes. They broadcast to
    `shape`, and may be of a narrow integer type."""
    shape: tuple[int, ...]
    layout: Layout

    def wrap(self, values: Array) -> Any:
        """A value for each analysis, in the user's kind of container. A lone one is a scalar."""
        values = values.reshape(self.shape)
        scalar = not self.shape and isinstance(self.layout, FrameLayout)
        return values[()] if scalar else self.layout.wrap(values)

    @property
    def names(self) -> Labels:
        """The labels of the batch where `wrap` cannot carry them, for `results.with_names`."""
        layout = self.layout
        unindexed = isinstance(layout, FrameLayout) and layout.axes and layout.library is None
        return layout.named_axes(len(self.shape))[0][1] if unindexed else None

    def describe(self, place: int) -> str:
        """Name the analysis in that flat place for a message, in ASCII."""
        index = [int(at) for at in np.unravel_index(place, self.shape)]
        axes = [own for _, own in self.layout.named_axes(len(index))]
        if all(own is None for own in axes):
            return str(index)
        return ", ".join(ascii(labels.at(a, [at])[0]) for a, at in zip(axes, index, strict=True))

    def keys(self, count: int | None = None) -> dict[Hashable, Any]:
        """Columns that say which analysis each of the first flat places is, for `to_frame`."""
        keys: dict[Hashable, object] = {}
        ndim, places = len(self.shape), np.arange(math.prod(self.shape) if count is None else count)
        for axis, (title, own) in enumerate(self.layout.named_axes(ndim)):
            at = np.unravel_index(places, self.shape)[axis]
            if title is None and (ndim > 1 or isinstance(own, tuple)):
                title = f"axis_{axis}" if ndim > 1 else "variable"
            if own is None:
                keys[title] = at
            elif isinstance(own, tuple) and all(isinstance(label, tuple) for label in own):
                for name, side in zip("xy" if own else "", zip(*own, strict=True), strict=True):
                    keys[name] = labels.take(side, at)
            elif ndim > 1 and labels.levels(own) > 1:
                keys[title] = labels.as_index(own)[at].to_flat_index()
            else:
                keys[title] = labels.take(own, at)
        return keys


def broadcast(samples: Sequence[Observations], designs: Collection[str], named: bool) -> Broadcast:
    """Broadcast the arguments, by label where they have labels.

    The last axis of a design lists its columns, which stay together. With `named`, even a single
    result is a DataArray.
    """
    shapes = {s.name: s.shape[:-1] if s.name in designs else s.shape for s in samples}
    if not any(shapes.values()) and not named:
        return Broadcast(dict.fromkeys(shapes, np.zeros((), np.intp)), (), NO_LABELS)
    numbered = {sample.name: _numbered(sample, shapes[sample.name], named) for sample in samples}
    tables = {name: own for name, own in numbered.items() if isinstance(own, LabelledArray)}
    arrays, layout = unwrap({**numbered, **_paired(tables)} if len(tables) == 2 else numbered)
    shape = _joint_shape(arrays)
    for name, array in arrays.items():
        if array.dtype.kind == "f":
            raise ValueError(f"{name} lacks some of the variables that the other arguments label")
    fits = len(shape) == layout.ndim and all(
        own is None or len(own) == length
        for (_, own), length in zip(layout.named_axes(len(shape)), shape, strict=True)
    )
    return Broadcast(arrays, shape, layout if fits else NO_LABELS)


def _numbered(sample: Observations, shape: tuple[int, ...], named: bool) -> object:
    """The numbers of the variables or designs, in a container with their labels."""
    count = math.prod(shape)
    numbers = np.arange(count, dtype=np.min_scalar_type(-count - 1)).reshape(shape)
    if sample.named is not None and (shape or named):
        dims, summed = sample.named.dims[: len(shape)], sample.named.dims[len(shape) :]
        rest = xarray.unlabelled_along(sample.named, summed)
        if isinstance(rest, xr.DataArray):
            return xr.DataArray(numbers, rest.coords, dims)
        return xr.Variable(dims, numbers)
    if len(shape) == 1 and sample.variables[0] is not None:
        # The series of polars and Arrow have no index, so their results are plain arrays.
        library = "pandas" if sample.library == "pandas" else None
        return LabelledArray(numbers, FrameLayout(sample.variables[:1], library))
    return numbers


def _paired(tables: Mapping[str, LabelledArray]) -> dict[str, LabelledArray]:
    """Columns with the same names pair by name. Others pair in order, and each pair is named."""
    columns = {n: own for n, t in tables.items() if (own := t.layout.axes[0]) is not None}
    if labels.match(*columns.values()):
        joint: Index = max(columns.values(), key=labels.levels)
        places = {name: labels.positions(name, own, joint) for name, own in columns.items()}
    else:
        shape = _joint_shape({name: table.values for name, table in tables.items()})
        taken = {name: np.broadcast_to(np.arange(len(own)), shape) for name, own in columns.items()}
        joint = labels.pairs({name: labels.take(columns[name], at) for name, at in taken.items()})
        places = {**taken}
        _warn_of_crossed_names(columns)
    return {
        name: LabelledArray(
            table.values if (at := places[name]) is None else at,
            table.layout._replace(axes=(joint,)),
        )
        for name, table in tables.items()
    }


def _warn_of_crossed_names(columns: Mapping[str, Index]) -> None:
    first, second = (list(own) for own in columns.values())
    shared = set(first) & set(second)
    for ours, theirs in zip(first, second, strict=True) if len(first) == len(second) else ():
        if ours != theirs and shared & {ours, theirs}:
            warn(
                f"{' and '.join(columns)} share only some column names, so their columns are "
                f"paired in order, as {ours!r} with {theirs!r}; select the same columns of both to "
                "pair by name, or pass arrays",
                UserWarning,
            )
            return


def _joint_shape(arrays: Mapping[str, Array]) -> tuple[int, ...]:
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        listed = " and ".join(str(array.shape) for array in arrays.values())
        raise ValueError(
            f"{' and '.join(arrays)} hold batches of shapes {listed}, which do not broadcast"
        ) from None
