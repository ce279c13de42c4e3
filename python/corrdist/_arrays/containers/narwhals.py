"""Reading and building the columns and frames of polars and Arrow.

Columns go by position, since Arrow's names may repeat and polars reads some as patterns.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .categories import Categorical
from .kinds import Array, belongs, is_masked, nw, pa, pl

Series: TypeAlias = "pl.Series | pa.Array | pa.ChunkedArray"
Frame: TypeAlias = "pl.DataFrame | pa.Table"


def library_of(value: object) -> str | None:
    if belongs(value, "polars", "Series", "DataFrame"):
        return "polars"
    arrow = belongs(value, "pyarrow", "Array", "ChunkedArray", "RecordBatch", "Table")
    return "pyarrow" if arrow else None


def is_column(value: object) -> bool:
    return belongs(value, "polars", "Series") or belongs(value, "pyarrow", "Array", "ChunkedArray")


def split(value: Series | Frame) -> tuple[tuple[str, ...] | None, list[Series]]:
    """The names and the columns of a frame. A lone column has None for names."""
    if belongs(value, "polars", "DataFrame") and isinstance(value, pl.DataFrame):
        return tuple(value.columns), value.get_columns()
    if hasattr(value, "column_names"):
        return tuple(value.column_names), list(getattr(value, "columns", ()))
    return None, [value]


def adopt(column: Series) -> nw.Series[Series]:
    if belongs(column, "polars", "Series"):
        return nw.from_native(column.alias(""), series_only=True)
    chunked = pa.chunked_array([column]) if isinstance(column, pa.Array) else column
    return nw.from_native(chunked, series_only=True)


def present(column: Series) -> tuple[Array, NDArray[np.bool_]]:
    """The values that are not null, in their own type, and where the nulls are."""
    series = adopt(column)
    if str(series.dtype) in ("Int128", "UInt128", "Unknown") or _is_encoded(column):
        # NumPy has no such type, or the library cannot find the nulls of this one.
        items = series.to_list()
        null = np.array([item is None for item in items], bool)
        return np.fromiter((item for item in items if item is not None), object), null
    null = series.is_null().to_numpy()
    return (series.drop_nulls() if null.any() else series).to_numpy(), null


def _is_encoded(column: Series) -> bool:
    """Whether it is of an Arrow type that keeps its values apart from its rows."""
    return str(getattr(column, "type", "")).startswith(("dictionary", "run_end", "string_view"))


def categorical(column: Series) -> Categorical | None:
    if belongs(column, "polars", "Series"):
        if not isinstance(column.dtype, pl.Categorical | pl.Enum):
            return None
        found = column.drop_nulls().unique().sort().to_list()
        codes = column.cast(pl.String).cast(pl.Enum(found)).to_physical().cast(pl.Int32)
        return Categorical.of([(codes.fill_null(-1).to_numpy(), found)], ordered=False)
    chunked: pa.ChunkedArray = (
        pa.chunked_array([column]) if isinstance(column, pa.Array) else column
    )
    if not pa.types.is_dictionary(chunked.type):
        return None
    chunks = (
        (own.indices.cast("int64").fill_null(-1).to_numpy(), own.dictionary.to_pylist())
        for own in chunked.chunks
    )
    return Categorical.of(chunks, chunked.type.ordered)


def series(name: str, values: ArrayLike, library: str) -> Series:
    """Masked values become nulls."""
    plain = np.asarray(values)
    backend: Literal["polars", "pyarrow"] = "polars" if library == "polars" else "pyarrow"
    items = plain.tolist() if plain.dtype.kind in "OU" else np.ascontiguousarray(plain)
    built = nw.new_series("", items, backend=backend)
    if is_masked(values) and np.ma.is_masked(values):
        hidden = np.flatnonzero(np.ma.getmask(values))
        nulls = nw.new_series("", [None] * hidden.size, built.dtype, backend=backend)
        built = built.scatter(hidden.tolist(), nulls)
    return built.alias(name).to_native()


def frame(columns: Sequence[tuple[str, ArrayLike]], library: str) -> Frame:
    built = [series(name, values, library) for name, values in columns]
    names = [name for name, _ in columns]
    if library == "polars":
        return pl.DataFrame(dict(zip(names, built, strict=True)))
    return pa.table(built, names)
