"""Taking the arguments of a call out of their containers, so that they meet by label."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .containers import dimensions, frames, kinds
from .containers.values import real_array, require_real_type

Arguments = Mapping[str, Any]
Layout = frames.FrameLayout | dimensions.XarrayLayout

_PLAIN = frozenset({float, int, np.float64, np.int64, np.ndarray})
_NO_LABELS = frames.FrameLayout(())


def unwrap(arguments: Arguments) -> tuple[dict[str, Any], Layout]:
    """Return arrays that meet by position, and the layout whose `wrap` labels a result.

    Each is a real NumPy array, a masked array or a Dask array.
    """
    layout: Layout = _NO_LABELS
    plain = arguments
    if not are_plain(arguments):
        plain, table = frames.align(arguments)
        named = {name: value for name, value in plain.items() if kinds.is_xarray(value)}
        layout = table
        if named:
            for name, value in arguments.items():
                if own := frames.table_of(value):
                    axes = frames.FrameLayout(table.axes[-len(own.axes) :])
                    plain[name] = dimensions.onto_dimensions(name, plain[name], axes, named)
            plain, layout = dimensions.broadcast(plain)
    return {name: _array(name, value) for name, value in plain.items()}, layout


def are_plain(arguments: Arguments) -> bool:
    """Whether all are numbers or NumPy's own arrays, which have no labels and no masks."""
    return _PLAIN.issuperset(map(type, arguments.values()))


def is_lazy(value: Any) -> bool:
    return kinds.is_dask(value.data if kinds.is_xarray(value) else value)


def _array(name: str, value: Any) -> Any:
    if not kinds.is_dask(value):
        return real_array(name, value)
    require_real_type(name, value.dtype)
    return value
