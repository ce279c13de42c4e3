"""The libraries whose containers we take, and how to tell those containers apart.

Telling them apart imports nothing: if an argument is a library's, that library is already loaded.
"""

from __future__ import annotations

import importlib
import sys
from typing import TYPE_CHECKING, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray


class _OnDemand:
    """Stands for a module, and imports it when one of its public names is first used."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        vars(self)[name] = found = getattr(importlib.import_module(self._module), name)
        return found


if TYPE_CHECKING:
    import dask.array as da
    import narwhals.stable.v2 as nw
    import pandas as pd
    import polars as pl
    import pyarrow as pa
    import xarray as xr
else:
    da, nw, pd, pl, pa, xr = map(
        _OnDemand, ("dask.array", "narwhals.stable.v2", "pandas", "polars", "pyarrow", "xarray")
    )

__all__ = ["da", "nw", "pa", "pd", "pl", "xr"]

Array: TypeAlias = NDArray[np.generic]
Named: TypeAlias = "xr.DataArray | xr.Variable"


def belongs(value: object, module: str, *classes: str) -> bool:
    # Most values are plain arrays, and this is asked many times of each.
    library = None if type(value) is np.ndarray else sys.modules.get(module)
    # A class is missing while another thread is still importing its library.
    return library is not None and any(
        isinstance(value, getattr(library, name, ())) for name in classes
    )


def is_xarray(value: object) -> TypeGuard[Named]:
    return belongs(value, "xarray", "DataArray", "Variable")


def is_pandas(value: object) -> TypeGuard[pd.Series | pd.DataFrame]:
    return belongs(value, "pandas", "Series", "DataFrame")


def is_series(value: object) -> TypeGuard[pd.Series]:
    return belongs(value, "pandas", "Series")


def is_frame(value: object) -> TypeGuard[pd.DataFrame]:
    return belongs(value, "pandas", "DataFrame")


def is_dask(value: object) -> TypeGuard[da.Array]:
    return belongs(value, "dask.array", "Array")


def is_masked(value: object) -> bool:
    # Plain arrays and numbers are told apart first, so that they never load numpy.ma.
    return hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray)


def refuse_unsuitable(name: str, value: object) -> None:
    """Raise TypeError, with the remedy, for what NumPy would convert to the wrong numbers."""
    kind = type(value)
    if hasattr(kind, "nnz"):
        raise TypeError(
            f"{name} is a sparse {kind.__name__}; make it dense first, with .toarray() or "
            ".todense(), since its zeros are values like any other"
        )
    # On the class, because frames and DataArrays also show their contents as attributes.
    for unit, bare in ("units", ".magnitude"), ("unit", ".value"):
        has_unit = hasattr(kind, unit) and getattr(value, unit) is not None
        if has_unit and not kind.__module__.startswith("pandas"):  # whose times have a unit
            raise TypeError(
                f"{name} is a quantity with units ({getattr(value, unit)}); pass the bare numbers "
                f"in the unit that you mean, as with {bare}"
            )
    if belongs(value, "xarray", "Dataset"):
        raise TypeError(f"{name} is a Dataset; pass one of its variables, or .to_dataarray()")
    if belongs(value, "polars", "LazyFrame"):
        raise TypeError(f"{name} is a LazyFrame; call .collect() first")
    if hasattr(kind, "__dask_graph__") and not is_dask(value) and not is_xarray(value):
        raise TypeError(
            f"{name} is a Dask {kind.__name__}, but only Dask arrays stay lazy; "
            "convert it to one, or use map_partitions"
        )
