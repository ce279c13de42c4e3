"""Labels for a matrix with a row for each variable of one table, and a column for another's."""

import importlib
from typing import Any

from numpy.typing import NDArray

from ..reading.observations import Observations
from . import frames, labels


def describe(first: Observations, second: Observations) -> dict[str, Any]:
    """What `wrap` needs, in built-in types and indexes, so that a result may store it."""
    dims = [s.named.dims[0] if s.named is not None and s.shape else None for s in (first, second)]
    library = frames.library_of([first.library, second.library])
    if first.named is not None or second.named is not None:
        dims = [dim or default for dim, default in zip(dims, "xy", strict=True)]
        dims[1] = f"{dims[1]}_other" if dims[0] == dims[1] else dims[1]
        library = "xarray"
    return {"axes": (_labels(first), _labels(second)), "dims": tuple(dims), "library": library}


def _labels(sample: Observations) -> labels.Labels:
    if sample.shape:
        return sample.variables[0]
    return None if sample.title in (None, "") else (sample.title,)


def wrap(
    values: NDArray[Any], axes: tuple[Any, Any], dims: tuple[Any, Any], library: str | None
) -> Any:
    if library == "xarray":
        known = (
            (dim, labels.as_index(own))
            for dim, own in zip(dims, axes, strict=True)
            if own is not None
        )
        coords = {dim: index.to_flat_index().rename(dim) for dim, index in known}
        return importlib.import_module("xarray").DataArray(values, coords, dims)
    if library in ("polars", "pyarrow") and axes[1] is None:
        axes = (None, tuple(f"column_{place}" for place in range(values.shape[1])))
    return frames.Table(axes, library).wrap(values)
