"""Reading and building the series and frames of pandas."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from . import labels, narwhals
from .categories import Categorical
from .kinds import Array, belongs, is_pandas, pa, pd, refuse_unsuitable
from .labels import Labels, Positions, Taken


def is_na(item: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(item is getattr(pandas, name, ()) for name in ("NA", "NaT"))


def adopt(value: object) -> pd.Series | pd.DataFrame | None:
    """A series or a frame, or as a series one of pandas's arrays that have no labels."""
    if belongs(value, "pandas.api.extensions", "ExtensionArray") or (
        belongs(value, "pandas", "Index") and not belongs(value, "pandas", "MultiIndex")
    ):
        return pd.Series(value)  # type: ignore[call-overload, no-any-return, unused-ignore]
    return value if is_pandas(value) else None


def present(name: str, series: pd.Series, rows: slice) -> tuple[Array, NDArray[np.bool_] | None]:
    """The values of those rows that are not null, in their own type, and where the nulls are."""
    if isinstance(series.dtype, np.dtype):
        return series.to_numpy()[rows], None
    series = series.iloc[rows]
    if hasattr(series.dtype, "units"):
        refuse_unsuitable(name, getattr(series.array, "quantity", None))
    own = getattr(series.dtype, "numpy_dtype", None)
    values = series.dropna().to_numpy(own if own is not None and own.kind in "fiub" else None)
    return values, series.isna().to_numpy(dtype=bool)


def categorical(series: pd.Series) -> Categorical | None:
    if isinstance(series.dtype, pd.CategoricalDtype):
        chunk = series.cat.codes.to_numpy(), series.cat.categories.tolist()
        return Categorical.of([chunk], bool(series.dtype.ordered))
    return narwhals.categorical(pa.array(series)) if is_categorical(series.dtype) else None


def is_categorical(dtype: object) -> bool:
    is_dictionary = hasattr(getattr(dtype, "pyarrow_dtype", None), "index_type")
    return is_dictionary or isinstance(dtype, pd.CategoricalDtype)


def reindexed(series: pd.Series, places: Positions | None) -> pd.Series:
    """The values in those places, and nulls for -1. Long integers keep their digits."""
    if places is None:
        return series
    is_integer = isinstance(series.dtype, np.dtype) and series.dtype.kind in "iu"
    values = pd.array(series.to_numpy()) if is_integer else series.array
    return pd.Series(values.take(places, allow_fill=True))


def by_type(
    frame: pd.DataFrame, columns: slice | Positions, rows: slice
) -> Iterator[tuple[NDArray[np.bool_], Array]]:
    """Which of those columns have each NumPy type, and their values. A wide frame needs this."""
    part = frame.iloc[rows, columns]
    dtypes = part.dtypes.to_numpy()
    for dtype in set(dtypes):
        if isinstance(dtype, np.dtype) and dtype.kind in "fiub":
            alike = np.array([isinstance(d, np.dtype) and d == dtype for d in dtypes])
            yield alike, (part if alike.all() else part.iloc[:, alike]).to_numpy().T


def wrap(values: Array, axes: tuple[Labels, ...], name: Hashable) -> pd.Series | pd.DataFrame:
    lengths = (1, 1, *values.shape)[values.ndim + 2 - len(axes) :]
    shape = tuple(n if own is None else len(own) for own, n in zip(axes, lengths, strict=True))
    if values.shape != shape:
        raise ValueError(
            f"the arguments broadcast to shape {values.shape}, which does not fit the "
            f"pandas labels, of shape {shape}"
        )
    index = [own if own is None else labels.as_index(own) for own in axes]
    if values.ndim == 2:
        return pd.DataFrame(values, index[0], index[1], copy=False)
    return pd.Series(values, index[0], name=name, copy=False)


def frame(columns: Mapping[str, Array], keys: Mapping[Hashable, Taken | Positions]) -> pd.DataFrame:
    index: pd.Index | None = None
    if len(keys) > 1:
        index = pd.MultiIndex.from_arrays(list(keys.values()), names=list(keys))
    elif keys:
        ((title, key),) = keys.items()
        index = key if isinstance(key, pd.MultiIndex) else pd.Index(key, name=title)
    return pd.DataFrame(dict(columns), index)
