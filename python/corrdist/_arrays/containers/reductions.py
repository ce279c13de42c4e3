"""The labels that are left when a function sums over one axis of its arguments."""

import reprlib
from collections.abc import Hashable

from ..alignment import Layout
from ..checks import whole_number
from .dimensions import XarrayLayout
from .frames import FrameLayout


def without_axis(layout: Layout, ndim: int, axis: int, dim: Hashable) -> tuple[int, Layout]:
    """The axis that the user means, counted from the end, and the layout of the others.

    A name in `dim` overrules `axis`. A single number counts as a vector.
    """
    names = layout.template.dims if isinstance(layout, XarrayLayout) else ()
    if dim is not None:
        if dim not in names:
            raise ValueError(
                f"dim must name one of the dimensions {names}, got {reprlib.repr(dim)}"
            )
        axis = names.index(dim)
    axis, ndim = whole_number("axis", axis), max(ndim, 1)
    if not -ndim <= axis < ndim:
        raise ValueError(f"axis must be from {-ndim} to {ndim - 1}, got {axis}")
    axis = axis % ndim - ndim
    if isinstance(layout, XarrayLayout):
        if not names:
            return axis, layout
        gone = names[axis]
        coords = getattr(layout.template, "coords", {})
        along = [name for name, own in coords.items() if gone in own.dims]
        template = layout.template.drop_vars(along) if along else layout.template
        return axis, XarrayLayout(
            template.sum(gone) if 0 in template.shape else template.isel({gone: 0})
        )
    axes = tuple(own for place, own in enumerate(layout.axes, -len(layout.axes)) if place != axis)
    return axis, FrameLayout(axes, layout.library if len(axes) == ndim - 1 > 0 else None)
