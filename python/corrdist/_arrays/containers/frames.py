"""The series and frames of pandas, polars and Arrow: aligning them, and building them."""

import importlib
import importlib.util
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import kinds, labels
from .labels import Labels
from .values import is_masked, labelled_items, real_array

_LIBRARIES = ("pandas", "polars", "pyarrow")


@dataclass(frozen=True)
class FrameLayout:
    """Everything about a series or a frame but its values."""

    axes: tuple[Labels, ...]
    library: str | None = None
    """Whose container to build. Without one, results are plain arrays."""
    name: Any = None

    @property
    def ndim(self) -> int:
        return len(self.axes)

    def wrap(self, values: Any) -> Any:
        if self.library is None or kinds.is_dask(values):
            return values
        if self.library != "pandas":
            return self._wrap_columnar(values)
        pandas = importlib.import_module("pandas")
        shape = tuple(
            length if axis is None else len(axis)
            for axis, length in zip(self.axes[::-1], (*values.shape[::-1], 1, 1), strict=False)
        )[::-1]
        if values.shape != shape:
            raise ValueError(
                f"the arguments broadcast to shape {values.shape}, which does not fit the "
                f"pandas labels, of shape {shape}"
            )
        axes = map(labels.as_index, self.axes)
        if values.ndim == 2:
            return pandas.DataFrame(values, *axes, copy=False)
        return pandas.Series(values, *axes, name=self.name, copy=False)

    def _wrap_columnar(self, values: NDArray[Any]) -> Any:
        # These have no row labels to lose, so a shape that they cannot hold stays an array.
        if values.ndim == len(self.axes) == 1:
            return _series(self.name or "", values, self.library)
        if values.ndim == len(self.axes) == 2 and values.shape[1] == len(self.axes[1] or ()):
            return to_frame(dict(zip(map(str, self.axes[1]), values.T, strict=True)), self.library)
        return values

    def keys(self, shape: tuple[int, ...]) -> list[tuple[Any, Labels]]:
        """The name and the labels of each axis of a result."""
        axes = (None,) * len(shape) + self.axes
        return [(getattr(axis, "name", None), axis) for axis in axes[len(self.axes) :]]


@dataclass(frozen=True)
class LabelledArray:
    """Values with labels on their last axes. Every function takes one as it takes a frame."""

    values: NDArray[Any]
    table: FrameLayout


def table_of(value: Any) -> FrameLayout | None:
    """The labels of a series, a frame or a list of series. Other things have none."""
    if isinstance(value, LabelledArray):
        return value.table
    if kinds.is_pandas(value):
        return FrameLayout(labels.of_axes(value), "pandas", value.name if value.ndim == 1 else None)
    if kinds.is_columnar(value):
        table = kinds.columnar(value)
        library = table.implementation.value
        if len(table.shape) == 1:
            return FrameLayout((None,), library, table.name)
        return FrameLayout((None, tuple(table.columns)), library)
    if (
        isinstance(value, list | tuple)
        and (item := next(labelled_items(value[:1]), None)) is not None
    ):
        return FrameLayout(labels.of_axes(item))
    return None


def align(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], FrameLayout]:
    """Replace each series or frame by its values on the union of the labels, as pandas does."""
    tables = {name: table for name, value in arguments.items() if (table := table_of(value))}
    plain = dict(arguments)
    if not tables:
        return plain, FrameLayout(())
    joint = _joint(tables)
    first_moved: set[int] = set()
    for number, (name, table) in enumerate(tables.items()):
        value = arguments[name]
        plain[name] = value.values if isinstance(value, LabelledArray) else real_array(name, value)
        for axis in range(-len(table.axes), 0):
            places = labels.positions(name, table.axes[axis], joint.axes[axis])
            if places is not None:
                plain[name] = _take(plain[name], places, axis)
                earlier = (
                    t.axes[axis] for t in list(tables.values())[:number] if len(t.axes) >= -axis
                )
                if all(other is None for other in earlier):
                    first_moved.add(axis)
    for axis in first_moved:
        _refuse_unlabelled(plain, tables, axis)
    return plain, joint


def _joint(tables: Mapping[str, FrameLayout]) -> FrameLayout:
    built = {name: table for name, table in tables.items() if table.library}
    if len({len(table.axes) for table in built.values()}) > 1:
        raise TypeError(
            f"{' and '.join(built)} mix a Series with a DataFrame; pass the Series as an "
            "array, shaped to say whether it runs along the rows or the columns"
        )
    titles = [tuple(getattr(axis, "name", None) for axis in t.axes) for t in built.values()]
    if any(len(set(own)) == 2 and own[::-1] in titles for own in titles):
        raise ValueError(f"the rows of one of {' and '.join(built)} are the columns of another")
    axes = tuple(
        labels.union({name: t.axes[axis] for name, t in tables.items() if len(t.axes) >= -axis})
        for axis in range(-max(len(table.axes) for table in tables.values()), 0)
    )
    names = [table.name for table in built.values()]
    name = names[0] if len(set(names)) == 1 else None
    return FrameLayout(axes, library_of(table.library for table in built.values()), name)


def library_of(libraries: Iterable[str | None]) -> str | None:
    """The library in which to answer: pandas if it is there, as it alone can label rows."""
    return min(filter(None, libraries), key=_LIBRARIES.index, default=None)


def _take(values: NDArray[Any], places: labels.Positions, axis: int) -> NDArray[Any]:
    if (places < 0).any():
        gap = np.full((*values.shape[:axis], 1, *values.shape[axis:][1:]), np.nan)
        values = (np.ma.concatenate if is_masked(values) else np.concatenate)([values, gap], axis)
    return values.take(places, axis)


def _refuse_unlabelled(
    plain: Mapping[str, Any], tables: Mapping[str, FrameLayout], axis: int
) -> None:
    """An array cannot say in whose order it is, once even the first labels have had to move."""
    for name, value in plain.items():
        own = tables[name].axes if name in tables else ()
        if kinds.is_xarray(value) or (len(own) >= -axis and own[axis] is not None):
            continue
        shape = value.shape if kinds.is_dask(value) else real_array(name, value).shape
        if len(shape) >= -axis and shape[axis] != 1:
            raise ValueError(
                f"{name} has no labels, and those of the other arguments differ, so its order is "
                "in doubt; give it labels too, or align the others first"
            )


def to_frame(
    columns: Mapping[str, Any], library: str | None = None, keys: Mapping[Any, Any] | None = None
) -> Any:
    """Build a frame from 1-D arrays of one length, by default in any library that is installed.

    The `keys` say what each row is about: they are pandas's index, and else the first columns.
    """
    library = "pandas" if library == "xarray" else library
    library = library or next(filter(importlib.util.find_spec, _LIBRARIES), None)
    if library is None:
        raise ImportError("to_frame needs pandas, polars or pyarrow; install one of them")
    module, keys = importlib.import_module(library), keys or {}
    if library == "pandas":
        index = None
        if len(keys) > 1:
            index = module.MultiIndex.from_arrays(list(keys.values()), names=list(keys))
        elif keys:
            ((title, index),) = keys.items()
            index = (
                index if isinstance(index, module.MultiIndex) else module.Index(index, name=title)
            )
        return module.DataFrame(dict(columns), index)
    named = {str(name): values for name, values in (*keys.items(), *columns.items())}
    series = {name: _series(name, values, library) for name, values in named.items()}
    return module.DataFrame(series) if library == "polars" else module.table(series)


def _series(name: str, values: Any, library: Any) -> Any:
    import narwhals.stable.v2 as narwhals

    plain = np.asarray(values)
    items = plain.tolist() if plain.dtype.kind in "OU" else np.ascontiguousarray(plain)
    series = narwhals.new_series(name, items, backend=library)
    if is_masked(values) and np.ma.is_masked(values):
        hidden = np.flatnonzero(values.mask)
        nulls = narwhals.new_series(name, [None] * hidden.size, series.dtype, backend=library)
        series = series.scatter(hidden.tolist(), nulls)
    return series.to_native()
