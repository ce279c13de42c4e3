"""Taking the arguments of a call out of their containers, aligned on their labels."""

import reprlib
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from .checks import whole_number
from .containers import frames, kinds, xarray
from .containers.dask import is_lazy as is_lazy
from .containers.values import real_array, require_real_type

Arguments = Mapping[str, Any]
Layout = frames.FrameLayout | xarray.XarrayLayout

_PLAIN = frozenset({float, int, np.float64, np.int64, np.ndarray})
NO_LABELS = frames.FrameLayout(())


def unwrap(arguments: Arguments) -> tuple[dict[str, Any], Layout]:
    """Return arrays that pair by position, and the layout whose `wrap` labels a result.

    Each is a real NumPy array, a masked array or a Dask array.
    """
    layout: Layout = NO_LABELS
    plain = arguments
    if not are_plain(arguments):
        layouts = {name: own for name, v in arguments.items() if (own := frames.layout_of(v))}
        plain, joint = frames.align(arguments, layouts) if layouts else (dict(plain), NO_LABELS)
        layout = joint
        if named := [value for value in plain.values() if kinds.is_xarray(value)]:
            for name, own in layouts.items():
                values, axes = real_array(name, plain[name]), joint.axes[-own.ndim :]
                plain[name] = xarray.onto_dimensions(name, values, axes, named)
            plain, layout = xarray.broadcast(plain)
    return {name: _array(name, value) for name, value in plain.items()}, layout


def are_plain(arguments: Arguments) -> bool:
    """Whether all are numbers or NumPy's own arrays, which have no labels and no masks."""
    return _PLAIN.issuperset(map(type, arguments.values()))


def without_axis(layout: Layout, ndim: int, axis: int, dim: Hashable) -> tuple[int, Layout]:
    """The axis to sum over, counted from the end, and the layout of the others.

    A name in `dim` overrules `axis`. A single number counts as a vector.
    """
    names = layout.template.dims if isinstance(layout, xarray.XarrayLayout) else ()
    if dim is not None and dim not in names:
        raise ValueError(f"dim must name one of the dimensions {names}, got {reprlib.repr(dim)}")
    axis, ndim = whole_number("axis", axis) if dim is None else names.index(dim), max(ndim, 1)
    if not -ndim <= axis < ndim:
        raise ValueError(f"axis must be from {-ndim} to {ndim - 1}, got {axis}")
    return axis % ndim - ndim, layout.without(axis % ndim - ndim, ndim)


def _array(name: str, value: object) -> object:
    if not kinds.is_dask(value):
        return real_array(name, value)
    require_real_type(name, value.dtype)
    return value
