"""xarray's named dimensions: broadcasting by them, and giving them to series and frames."""

import re
import sys
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import kinds, labels
from .frames import FrameLayout
from .labels import Labels


@dataclass(frozen=True)
class XarrayLayout:
    """Everything about a DataArray but its values."""

    template: Any
    library = None

    @property
    def ndim(self) -> int:
        return int(self.template.ndim)

    def wrap(self, values: Any) -> Any:
        if values.shape != self.template.shape:
            raise ValueError(
                f"the arguments broadcast to shape {values.shape}, which does not fit the "
                f"xarray dimensions {dict(self.template.sizes)}"
            )
        return self.template.copy(deep=False, data=values)

    def keys(self, shape: tuple[int, ...]) -> list[tuple[Any, Labels]]:
        """The name and the labels of each axis of a result."""
        return list(zip(self.template.dims, labels.of_axes(self.template), strict=True))


def is_unnamed(dim: Hashable) -> bool:
    """Whether the user left the name to xarray or to pandas."""
    return dim is None or bool(re.fullmatch(r"dim_\d+", str(dim)))


def broadcast(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], XarrayLayout]:
    """Replace each DataArray by its data, aligned and broadcast as xarray's arithmetic does."""
    named = {name: value for name, value in arguments.items() if kinds.is_xarray(value)}
    plain = dict(arguments)

    def keep(*data: Any) -> Any:
        plain.update(zip(named, data, strict=True))
        return np.broadcast_to(0.0, np.broadcast_shapes(*(array.shape for array in data)))

    template = sys.modules["xarray"].apply_ufunc(
        keep, *aligned(named).values(), dask="allowed", keep_attrs=True
    )
    # The coordinates keep their attributes, but the input's own do not describe the result.
    template.attrs = {}
    return plain, XarrayLayout(template)


def aligned(arrays: Mapping[str, Any]) -> dict[str, Any]:
    """The DataArrays on common coordinates. Any that still disagree are refused."""
    xarray = sys.modules["xarray"]
    indexed = {name: array for name, array in arrays.items() if hasattr(array, "coords")}
    if len(indexed) > 1:
        _require_same_levels(indexed)
        join = xarray.get_options()["arithmetic_join"]
        indexed = dict(
            zip(indexed, xarray.align(*indexed.values(), join=join, copy=False), strict=True)
        )
        require_same_coordinates(indexed)
    return {**arrays, **indexed}


def _require_same_levels(arrays: Mapping[str, Any]) -> None:
    seen: dict[Hashable, tuple[str, list[Any]]] = {}
    for name, array in arrays.items():
        for dim in set(array.dims) & set(array.indexes):
            levels = list(array.indexes[dim].names)
            other, theirs = seen.setdefault(dim, (name, levels))
            if levels != theirs and max(len(levels), len(theirs)) > 1:
                raise ValueError(
                    f"the labels of {other} and {name} cannot meet along {dim!r}, as their levels "
                    f"are {theirs} and {levels}; unstack them, or order the levels alike"
                )


def require_same_coordinates(arrays: Mapping[str, Any]) -> None:
    """xarray would drop a coordinate that is no index and conflicts, and pair by position."""
    seen: dict[Hashable, tuple[str, Any]] = {}
    for name, array in arrays.items():
        for title, coordinate in getattr(array, "coords", {}).items():
            own = coordinate.variable
            if own.ndim and title not in array.indexes and own.chunks is None:
                other, theirs = seen.setdefault(title, (name, own))
                if set(own.dims) == set(theirs.dims) and not own.broadcast_equals(theirs):
                    raise ValueError(
                        f"the labels of {other} and {name} differ in the coordinate {title!r}; "
                        "make it an index with set_index, or drop it to pair by position"
                    )


def onto_dimensions(name: str, values: Any, table: FrameLayout, arrays: Mapping[str, Any]) -> Any:
    """Turn the values of a series or a frame into a DataArray that can meet `arrays`."""
    if all(axis is None for axis in table.axes):
        return values
    known: dict[Hashable, Labels] = {}
    for array in arrays.values():
        for dim, index in zip(array.dims, labels.of_axes(array), strict=True):
            known[dim] = index if known.get(dim) is None else known[dim]
    xarray = sys.modules["xarray"]
    if values.ndim == 1 and set(labels.as_index(table.axes[0]).names) <= set(known):
        return xarray.DataArray.from_series(sys.modules["pandas"].Series(values, table.axes[0]))

    axes = ((None,) * values.ndim + table.axes)[-values.ndim :]
    in_place = ([None] * values.ndim + list(known))[-values.ndim :]
    dims = [
        _dimension(name, labels.as_index(axis), known, place)
        if known
        else getattr(axis, "name", None) or f"dim_{number}"
        for number, (axis, place) in enumerate(zip(axes, in_place, strict=True))
    ]
    if len(set(dims)) < len(dims):
        raise ValueError(f"name the axes of {name} after the dimensions along which they run")
    result = xarray.DataArray(values, dims=dims)
    for dim, axis in zip(dims, axes, strict=True):
        if known.get(dim) is not None and labels.match(axis, known[dim]):
            places = labels.positions(name, axis, known[dim])
            result = result if places is None else result.isel({dim: places})
        elif axis is not None:
            index = labels.as_index(axis)
            result = result.assign_coords({dim: index.to_flat_index().rename(dim)})
    return result


def _dimension(name: str, index: Labels, known: Mapping[Hashable, Labels], in_place: Any) -> Any:
    """The dimension that has the axis's name, or else its labels, or else no labels at all."""
    title = getattr(index, "name", None)
    if title in known:
        return title
    if index is not None:
        alike = [dim for dim, own in known.items() if own is not None and labels.match(index, own)]
        if len(alike) == 1 and (title is None or is_unnamed(alike[0]) or alike[0] == in_place):
            return alike[0]
        if in_place in alike and title is None:
            return in_place
    unlabelled = in_place is not None and (index is None or known[in_place] is None)
    if unlabelled and (title is None or is_unnamed(in_place)):
        return in_place
    raise ValueError(
        f"the labels of {name} do not say along which of the dimensions {list(known)} it runs; "
        "name its index after one, or convert it with to_xarray()"
    )
