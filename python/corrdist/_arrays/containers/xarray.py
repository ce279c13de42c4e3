"""xarray's named dimensions: broadcasting by them, and giving them to series and frames."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import warn
from . import labels
from .kinds import Array, Named, is_xarray, pd, xr
from .labels import Index, Labels


class XarrayLayout(NamedTuple):
    """Everything about a DataArray but its values."""

    template: Named

    @property
    def ndim(self) -> int:
        return self.template.ndim

    def wrap(self, values: Any) -> Any:
        if values.shape != self.template.shape:
            raise ValueError(
                f"the arguments broadcast to shape {values.shape}, which does not fit the "
                f"xarray dimensions {dict(self.template.sizes)}"
            )
        return self.template.copy(deep=False, data=values)

    def named_axes(self, ndim: int) -> list[tuple[Hashable, Labels]]:
        """The name and the labels of each axis of a result."""
        return list(zip(self.template.dims, labels.of_axes(self.template), strict=True))

    def with_array_methods(self) -> XarrayLayout:
        """For results that programs may use as NumPy arrays, since they once were."""
        from .data_array import DataArray

        own = self.template
        return XarrayLayout(DataArray(own)) if isinstance(own, xr.DataArray) else self

    def without(self, axis: int, ndim: int) -> XarrayLayout:
        """The layout once that axis is summed over."""
        if not self.ndim:
            return self
        gone = self.template.dims[axis]
        rest = unlabelled_along(self.template, [gone])
        return XarrayLayout(rest.sum([gone]) if 0 in rest.shape else rest.isel({gone: 0}))


def is_unnamed(dim: Hashable) -> bool:
    """Whether the user left the name to xarray or to pandas."""
    return dim is None or bool(re.fullmatch(r"dim_\d+", str(dim)))


def as_data_array(array: Named) -> xr.DataArray:
    return array if isinstance(array, xr.DataArray) else xr.DataArray(array.to_base_variable())


def unlabelled_along(array: Named, dims: Collection[Hashable]) -> Named:
    if not isinstance(array, xr.DataArray):
        return array
    return array.drop_vars([n for n, own in array.coords.items() if set(own.dims) & set(dims)])


def data_of(array: Named) -> object:
    """What the array holds, which may be one of pandas's own arrays."""
    if isinstance(array.dtype, np.dtype):
        return array.data
    return getattr(array.data, "array", array.data)


def side_by_side(dim: str, names: Sequence[Hashable], arrays: Sequence[Named]) -> xr.DataArray:
    """The arrays along a new last dimension."""
    for name, own in zip(names, arrays, strict=True):
        if not isinstance(own.dtype, np.dtype):
            raise TypeError(
                f"{name!r}, a {dim}, is of type {own.dtype}, which cannot stand beside columns "
                "that are lazy or have other dimensions; convert it to numbers or indicators"
            )
    columns = aligned({f"{dim} {place}": own for place, own in enumerate(arrays)}).values()
    bare = (as_data_array(own).reset_coords(drop=True) for own in columns)
    joined = xr.concat(xr.broadcast(*bare), dim, join="exact")
    return joined.assign_coords({dim: pd.Index(names, dtype=object)}).transpose(..., dim)


def stacked(array: xr.DataArray, sizes: Mapping[Hashable, int], dim: str) -> xr.DataArray:
    """The array with those dimensions as one without labels, and repeated along any it lacks."""
    others = {own: size for own, size in array.sizes.items() if own not in sizes}
    whole = array.variable.set_dims({**others, **sizes})
    variable = whole.stack({dim: list(sizes)})
    # The columns of a design stay last.
    last = [array.dims[-1]] if array.dims[-1] in others else []
    coords = as_data_array(unlabelled_along(array, sizes)).coords
    return xr.DataArray(variable, coords, name=array.name).transpose(..., dim, *last)


def coordinate(dim: Hashable, index: Index) -> pd.Index:
    return labels.as_index(index).to_flat_index().rename(dim)


def broadcast(arguments: Mapping[str, object]) -> tuple[dict[str, object], XarrayLayout]:
    """Replace each DataArray by its data, aligned and broadcast as xarray's arithmetic does."""
    named = {name: value for name, value in arguments.items() if is_xarray(value)}
    plain = dict(arguments)

    def keep(*data: Array) -> Array:
        plain.update(zip(named, data, strict=True))
        return np.broadcast_to(0.0, np.broadcast_shapes(*(array.shape for array in data)))

    template = xr.apply_ufunc(keep, *aligned(named).values(), dask="allowed", keep_attrs=True)
    # The coordinates keep their attributes, but the input's own do not describe the result.
    template.attrs = {}
    layout = XarrayLayout(template)
    inherits = any(type(own).__module__ == "corrdist" for own in named.values())
    return plain, layout.with_array_methods() if inherits else layout


def aligned(arrays: Mapping[str, Named]) -> dict[str, Named]:
    """The DataArrays on common coordinates. Any that still disagree are refused."""
    indexed = {name: array for name, array in arrays.items() if isinstance(array, xr.DataArray)}
    if len(indexed) > 1:
        _require_same_levels(indexed)
        given = _on_one_grid(indexed)
        moved = xr.align(*given.values(), join=xr.get_options()["arithmetic_join"], copy=False)
        indexed = dict(zip(given, moved, strict=True))
        _warn_of_lost_cells(given, indexed)
        require_same_coordinates(indexed)
    return {**arrays, **indexed}


def _on_one_grid(arrays: Mapping[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """Give coordinates that differ only by rounding the values of the most precise."""
    result, indexes = dict(arrays), {name: labels.indexes(own) for name, own in arrays.items()}
    for name, array in arrays.items():
        for dim, index in indexes[name].items():
            peers = [own[dim] for own in indexes.values() if dim in own]
            model = max(peers, key=lambda own: getattr(own.dtype, "itemsize", 0))
            moved = labels.snapped(index, model)
            if not all(map(index.equals, peers)) and any(map(labels.are_overlapping, peers)):
                moved = labels.as_objects(index)
            if moved is index:
                continue
            if isinstance(moved, pd.MultiIndex):
                coords = xr.Coordinates.from_pandas_multiindex(moved, dim)
                result[name] = result[name].drop_vars(list(coords)).assign_coords(coords)
            else:
                result[name] = result[name].assign_coords({dim: (dim, moved, array[dim].attrs)})
    return result


def _warn_of_lost_cells(given: Mapping[str, Named], moved: Mapping[str, Named]) -> None:
    for name, array in given.items():
        for dim, size in array.sizes.items():
            if (left := moved[name].sizes[dim]) < size:
                warn(
                    f"the coordinates of {' and '.join(given)} differ along {dim!r}, so only "
                    f"{left} of the {size} cells of {name} are used; select the shared cells "
                    "first, as with xarray.align, or put the data on one grid",
                    UserWarning,
                )
                return


def _require_same_levels(arrays: Mapping[str, xr.DataArray]) -> None:
    seen: dict[Hashable, tuple[str, list[Hashable]]] = {}
    for name, array in arrays.items():
        for dim, index in labels.indexes(array).items():
            levels = list(index.names)
            other, theirs = seen.setdefault(dim, (name, levels))
            if levels != theirs and max(len(levels), len(theirs)) > 1:
                raise ValueError(
                    f"the labels of {other} and {name} cannot meet along {dim!r}, as their levels "
                    f"are {theirs} and {levels}; unstack them, or order the levels alike"
                )


def require_same_coordinates(arrays: Mapping[str, Named]) -> None:
    """xarray would drop a coordinate that is no index and conflicts, and pair by position."""
    seen: dict[Hashable, tuple[str, xr.Variable]] = {}
    for name, array in arrays.items():
        indexed = {n for dim, own in labels.indexes(array).items() for n in (dim, *own.names)}
        for title, own in as_data_array(array).coords.variables.items():
            if own.ndim and title not in indexed and own.chunks is None:
                other, theirs = seen.setdefault(title, (name, own))
                if set(own.dims) == set(theirs.dims) and not own.broadcast_equals(theirs):
                    raise ValueError(
                        f"the labels of {other} and {name} differ in the coordinate {title!r}; "
                        "make it an index with set_index, or drop it to pair by position"
                    )


def transposed(
    arguments: Mapping[str, object], dim: Hashable, designs: Collection[str] = ()
) -> dict[str, object]:
    """Arrange the DataArrays: each variable as (dim, ...), and each design as (..., dim, column).

    The columns of a design run along the dimension that the arguments before it lack.
    """
    names = sorted(arguments, key=designs.__contains__)
    named = {name: value for name in names if is_xarray(value := arguments[name])}
    if not named:
        raise TypeError(f"dim needs xarray input, but none of {', '.join(names)} is; use axis")
    shared = [dim]
    for name, array in named.items():
        if not any(dim == own for own in array.dims):
            raise ValueError(f"{name} has no dimension {dim!r}; it has {list(array.dims)}")
        if name not in designs:
            named[name] = array.transpose(dim, ...)
            shared += array.dims
        elif array.ndim > 1:
            own = [other for other in array.dims if other not in shared]
            if len(own) > 1 and array.dims[-2:] != (dim, own[-1]):
                raise ValueError(
                    f"any of {own} could list the columns of {name}; transpose it to end with "
                    f"{dim!r} and then the one that does"
                )
            if not own:
                own = [f"column of {name}"]
                array = (
                    array.expand_dims(own)
                    if isinstance(array, xr.DataArray)
                    else array.set_dims([*own, *array.dims])
                )
            named[name] = array.transpose(..., dim, own[-1])
            shared += named[name].dims[:-1]
    return {**arguments, **named}


def onto_dimensions(
    name: str, values: Array, axes: tuple[Labels, ...], arrays: Collection[Named]
) -> Array | xr.DataArray:
    """Turn the values of a series or a frame into a DataArray that aligns with `arrays`."""
    if all(axis is None for axis in axes):
        return values
    known: dict[Hashable, Labels] = {}
    for array in arrays:
        for dim, index in zip(array.dims, labels.of_axes(array), strict=True):
            known[dim] = index if known.get(dim) is None else known[dim]
    if values.ndim == 1 and set(getattr(axes[0], "names", [None])) <= set(known):
        return xr.DataArray.from_series(pd.Series(values, axes[0]))

    axes = ((None,) * values.ndim + axes)[-values.ndim :]
    in_place = ([None] * values.ndim + list(known))[-values.ndim :]
    dims = [
        _dimension(name, axis, known, place) if known else labels.title(axis) or f"dim_{number}"
        for number, (axis, place) in enumerate(zip(axes, in_place, strict=True))
    ]
    if len(set(dims)) < len(dims):
        raise ValueError(f"name the axes of {name} after the dimensions along which they run")
    result = xr.DataArray(values, dims=dims)
    for dim, axis in zip(dims, axes, strict=True):
        if known.get(dim) is not None and labels.match(axis, known[dim]):
            places = labels.positions(name, axis, known[dim])
            result = result if places is None else result.isel({dim: places})
        elif axis is not None:
            result = result.assign_coords({dim: coordinate(dim, axis)})
    return result


def _dimension(
    name: str, index: Labels, known: Mapping[Hashable, Labels], in_place: Hashable
) -> Hashable:
    """The dimension that has the axis's name, or else its labels, or else no labels at all."""
    if (title := labels.title(index)) in known:
        return title
    if index is not None:
        index = labels.as_index(index)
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
