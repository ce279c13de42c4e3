"""Telling containers apart.

None of their libraries is imported for that: if an argument is theirs, they are already loaded.
"""

import sys
from typing import Any


def belongs(value: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    # A class is missing while another thread is still importing its library.
    return library is not None and any(
        isinstance(value, getattr(library, name, ())) for name in classes
    )


def is_xarray(value: object) -> bool:
    return belongs(value, "xarray", "DataArray", "Variable")


def is_pandas(value: object) -> bool:
    return belongs(value, "pandas", "Series", "DataFrame")


def is_columnar(value: object) -> bool:
    """Whether it is a column or a frame of polars or of Arrow."""
    return belongs(value, "polars", "Series", "DataFrame") or belongs(
        value, "pyarrow", "Array", "ChunkedArray", "RecordBatch", "Table"
    )


def is_dask(value: object) -> bool:
    return belongs(value, "dask.array", "Array")


def columnar(value: Any) -> Any:
    """A polars or Arrow object, behind the one interface of narwhals."""
    import narwhals.stable.v2 as narwhals

    if belongs(value, "pyarrow", "Array"):
        value = sys.modules["pyarrow"].chunked_array([value])
    elif belongs(value, "pyarrow", "RecordBatch"):
        value = sys.modules["pyarrow"].Table.from_batches([value])
    return narwhals.from_native(value, eager_only=True, allow_series=True)


def refuse_unsuitable(name: str, value: Any) -> None:
    """Raise TypeError, with the remedy, for what NumPy would convert to the wrong numbers."""
    kind = type(value)
    if hasattr(kind, "nnz"):
        raise TypeError(
            f"{name} is a sparse {kind.__name__}; make it dense first, with .toarray() or "
            ".todense(), since its zeros are values like any other"
        )
    # On the class, because frames and DataArrays also show their contents as attributes.
    for unit, bare in ("units", ".magnitude"), ("unit", ".value"):
        if hasattr(kind, unit) and getattr(value, unit) is not None and not _is_time(value):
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


def _is_time(value: Any) -> bool:
    return type(value).__module__.startswith("pandas")
