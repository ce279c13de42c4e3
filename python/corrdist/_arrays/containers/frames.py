"""The labels of series and frames, whichever their library: aligning by them, and building."""

from __future__ import annotations

import importlib.util
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import kinds, labels, narwhals, pandas
from .kinds import Array
from .labels import Labels, Positions, Taken
from .values import Table, labelled_items, real_array

Keys: TypeAlias = "Mapping[Hashable, Taken | Positions]"

_LIBRARIES = ("pandas", "polars", "pyarrow")


class FrameLayout(NamedTuple):
    """Everything about a series or a frame but its values."""

    axes: tuple[Labels, ...]
    library: str | None = None
    """Whose container to build. Without one, results are plain arrays."""
    name: Hashable = None

    @property
    def ndim(self) -> int:
        return len(self.axes)

    def wrap(self, values: Any) -> Any:
        if self.library is None or kinds.is_dask(values):
            return values
        if self.library == "pandas":
            return pandas.wrap(values, self.axes, self.name)
        # The others have no row labels to lose, so a shape that they cannot hold stays an array.
        if values.ndim == self.ndim == 1:
            return narwhals.series(str(self.name or ""), values, self.library)
        names = [str(name) for name in self.axes[-1] or ()]
        room = len(set(names) if self.library == "polars" else names)
        if values.ndim == self.ndim == 2 and values.shape[1] == len(names) == room:
            return narwhals.frame(list(zip(names, values.T, strict=True)), self.library)
        return values

    def named_axes(self, ndim: int) -> list[tuple[Hashable, Labels]]:
        """The name and the labels of each axis of a result."""
        return [(labels.title(own), own) for own in ((None,) * ndim + self.axes)[self.ndim :]]

    def with_array_methods(self) -> FrameLayout:
        return self

    def without(self, axis: int, ndim: int) -> FrameLayout:
        """The layout once that axis, counted from the end of `ndim`, is summed over."""
        axes = tuple(own for place, own in enumerate(self.axes, -self.ndim) if place != axis)
        return FrameLayout(axes, self.library if len(axes) == ndim - 1 > 0 else None)


class LabelledArray:
    """Values with labels on their last axes. Every function takes one as it takes a frame."""

    def __init__(self, values: Array, layout: FrameLayout) -> None:
        self.values, self.layout = values, layout


def layout_of(value: object) -> FrameLayout | None:
    """The labels of a series, a frame or a list of series. Other things have none."""
    if isinstance(value, LabelledArray):
        return value.layout
    if isinstance(value, Table):
        names = None if value.names is None else tuple(value.names)
        return FrameLayout((value.index, names)[: len(value.shape)], value.library)
    if kinds.is_pandas(value):
        name = value.name if kinds.is_series(value) else None
        return FrameLayout(labels.of_axes(value), "pandas", name)
    if library := narwhals.library_of(value):
        if (names := narwhals.split(value)[0]) is None:
            return FrameLayout((None,), library, getattr(value, "name", ""))
        return FrameLayout((None, names), library)
    first = next(labelled_items(value[:1]), None) if isinstance(value, list | tuple) else None
    return None if first is None else FrameLayout(labels.of_axes(first))


def align(
    arguments: Mapping[str, object], layouts: Mapping[str, FrameLayout]
) -> tuple[dict[str, object], FrameLayout]:
    """Replace each series or frame by its values on the union of the labels, as pandas does."""
    plain, joint = dict(arguments), _joint(layouts)
    first_moved: dict[int, bool] = {}
    for name, layout in layouts.items():
        value = arguments[name]
        values = value.values if isinstance(value, LabelledArray) else real_array(name, value)
        for axis, own in enumerate(layout.axes, -layout.ndim):
            places = labels.positions(name, own, joint.axes[axis])
            if own is not None:
                first_moved.setdefault(axis, places is not None)
            if places is not None:
                values = _take(values, places, axis)
        plain[name] = values
    # An array cannot say in whose order it is, once even the first labels have had to move.
    for axis in filter(first_moved.get, first_moved):
        for name, value in plain.items():
            labelled = name in layouts and layouts[name].named_axes(-axis)[0][1] is not None
            if labelled or kinds.is_xarray(value):
                continue
            shape = value.shape if kinds.is_dask(value) else real_array(name, value).shape
            if len(shape) >= -axis and shape[axis] != 1:
                raise ValueError(
                    f"{name} has no labels, and those of the other arguments differ, so its order "
                    "is in doubt; give it labels too, or align the others first"
                )
    return plain, joint


def _joint(layouts: Mapping[str, FrameLayout]) -> FrameLayout:
    built = {name: layout for name, layout in layouts.items() if layout.library}
    if len({layout.ndim for layout in built.values()}) > 1:
        raise TypeError(
            f"{' and '.join(built)} mix a Series with a DataFrame; pass the Series as an "
            "array, shaped to say whether it runs along the rows or the columns"
        )
    titles = [tuple(map(labels.title, layout.axes)) for layout in built.values()]
    if any(len(set(own)) == 2 and own[::-1] in titles for own in titles):
        raise ValueError(f"the rows of one of {' and '.join(built)} are the columns of another")
    axes = tuple(
        labels.union({name: own.axes[axis] for name, own in layouts.items() if own.ndim >= -axis})
        for axis in range(-max(layout.ndim for layout in layouts.values()), 0)
    )
    names = {layout.name for layout in built.values()}
    library = library_of(layout.library for layout in built.values())
    return FrameLayout(axes, library, names.pop() if len(names) == 1 else None)


def _take(values: Array, places: Positions, axis: int) -> Array:
    if (places < 0).any():
        gap = np.full((*values.shape[:axis], 1, *values.shape[axis:][1:]), np.nan)
        join = np.ma.concatenate if kinds.is_masked(values) else np.concatenate
        values = join([values, gap], axis)
    return values.take(places, axis)


def library_of(libraries: Iterable[str | None]) -> str | None:
    """The library in which to answer: pandas if it is there, as it alone can label rows."""
    return min(filter(None, libraries), key=_LIBRARIES.index, default=None)


def to_frame(
    columns: Mapping[str, Any], library: str | None = None, keys: Keys | None = None
) -> Any:
    """Build a frame from 1-D arrays of one length, by default in any library that is installed.

    The `keys` say what each row is about: they are pandas's index, and else the first columns.
    """
    library = library or next(filter(importlib.util.find_spec, _LIBRARIES), None)
    if library is None:
        raise ImportError("to_frame needs pandas, polars or pyarrow; install one of them")
    if library in ("pandas", "xarray"):
        return pandas.frame(columns, keys or {})
    named = {str(name): values for name, values in (*(keys or {}).items(), *columns.items())}
    return narwhals.frame(list(named.items()), library)
