"""Tables made of columns: from a dict or a list, from categories, or chosen by name."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Mapping

import numpy as np

from ..containers import dask, frames, kinds, labels, narwhals, pandas, xarray
from ..containers.kinds import pd
from ..containers.values import Column, Table, stored_array
from ..errors import warn
from .observations import Observations, observe

# A fit needs several square matrices of this side, of 200 MB each.
_MOST_CATEGORIES = 5000


def gathered(name: str, data: object, nan_policy: str, dim: Hashable = None) -> object:
    """A dict of columns as one table, aligned on their labels. Anything else stays as it is."""
    if not isinstance(data, Mapping) or kinds.belongs(data, "xarray", "Dataset"):
        return data
    return _table(name, list(data), list(data.values()), nan_policy, dim)


def gathered_design(name: str, data: object, length: int, nan_policy: str, dim: Hashable) -> object:
    """The same for a list of series or vectors too, unless it has one for each of `length` rows."""
    if not isinstance(data, list | tuple) or not data or len(data) == length:
        return gathered(name, data, nan_policy, dim)
    vectors = all(getattr(item, "ndim", 0) == 1 or narwhals.is_column(item) for item in data)
    if not (vectors or (dim is not None and all(map(kinds.is_xarray, data)))):
        return data
    if all(type(item) is np.ndarray and len(item) != length for item in data):
        return data
    titles = [getattr(item, "name", None) if not kinds.is_dask(item) else None for item in data]
    names = [place if title in (None, "") else title for place, title in enumerate(titles)]
    return _table(name, names, list(data), nan_policy, dim)


def _table(
    name: str, names: list[Hashable], items: list[object], nan_policy: str, dim: Hashable
) -> object:
    if not items:
        raise ValueError(f"{name} has no columns")
    titles = [f"column {own!r} of {name}" for own in names]
    named = [item for item in items if kinds.is_xarray(item)]
    if dim is not None and len(named) == len(items):
        if any(item.dims != (dim,) or dask.is_lazy(item) for item in named):
            return xarray.side_by_side(f"column of {name}", names, named)
    elif len({item.dims for item in named}) > 1 or any(dim not in (None, *n.dims) for n in named):
        raise ValueError(f"the columns of {name} must run along the dimension of the observations")
    columns = list(map(_column, titles, dask.computed(*items)))
    indexes = {
        f"{title} (number {place})": column.index
        for place, (title, column) in enumerate(zip(titles, columns, strict=True))
        if kinds.is_pandas(column) and _has_labels(items[place])
    }
    index: labels.Labels = next(iter(indexes.values()), None)
    if index is not None and not all(labels.same(index, own) for own in indexes.values()):
        if len(indexes) < len(items):
            raise ValueError(
                f"the labels of the columns of {name} differ, and some have none, so their order "
                "is in doubt; give them all labels, or align them first"
            )
        if not all(labels.match(index, own) for own in indexes.values()):
            if nan_policy != "omit":
                raise ValueError(
                    f"the labels of the columns of {name} differ; nan_policy='omit' leaves out "
                    "the rows that a column lacks"
                )
            index = labels.union(indexes)
        columns = [
            pandas.reindexed(column, labels.positions(title, own, index))
            for (title, own), column in zip(indexes.items(), columns, strict=True)
            if kinds.is_series(column)
        ]
    lengths = [len(column) for column in columns]
    if len(set(lengths)) > 1:
        raise ValueError(f"the columns of {name} must have equal lengths, got {lengths}")
    library = frames.library_of(own.library for own in map(frames.layout_of, items) if own)
    return Table((lengths[0], len(names)), tuple(names), columns, index, library)


def _has_labels(item: object) -> bool:
    return labels.of_axes(item)[0] is not None if kinds.is_xarray(item) else kinds.is_pandas(item)


def _column(title: str, item: object) -> Column:
    if kinds.is_xarray(item) and item.ndim == 1:
        index = labels.of_axes(item)[0]
        if index is not None or not isinstance(item.dtype, np.dtype):
            return pd.Series(xarray.data_of(item), index)
    table = Table.of(item)
    if table and table.names is None:
        return table.column(0)
    array = stored_array(title, item)
    if array.ndim != 1:
        raise ValueError(f"{title} must be one-dimensional, got shape {array.shape}")
    return array


def with_indicators(design: Observations) -> Observations:
    """The design with each categorical column replaced by indicators."""
    table = design.table
    if table is None or not (found := table.categoricals()):
        return design
    named: list[tuple[Hashable, Column]] = []
    for number in range(design.count):
        title = design.column_names([number])[0]
        if number not in found:
            named.append((title, table.column(number)))
            continue
        if (count := len(found[number].categories)) > _MOST_CATEGORIES:
            raise ValueError(
                f"{table.title(design.name, number)} has {count} categories, and at most "
                f"{_MOST_CATEGORIES} can be fitted; merge some, or leave the column out"
            )
        untitled = not design.shape and design.title in (None, "")
        named += found[number].indicators(design.name if untitled else title)
    names, columns = zip(*named, strict=True)
    coded = Table((design.length, len(names)), names, columns, design.cases, design.library)
    return design.reopened(coded, 0)


def warn_of_categories(variables: Observations) -> None:
    """Numbers that only name three or more groups have no meaningful correlation."""
    table = variables.table
    for number, column in table.categoricals().items() if table else ():
        numeric = all(isinstance(own, numbers.Number) for own in column.categories)
        if table and numeric and len(column.categories) > 2 and not column.ordered:
            warn(
                f"{table.title(variables.name, number)} is categorical and unordered, but its "
                "categories are read as numbers; convert it to numbers if that is meant, or "
                "compare the groups by passing it as X to r2.analyze",
                UserWarning,
            )


def chosen_names(covariates: object, tables: Iterable[Observations]) -> list[Hashable] | None:
    """`covariates` as names of the tables' columns, or None if it holds values."""
    if isinstance(covariates, str):
        covariates = [covariates]
    elif kinds.belongs(covariates, "pandas", "Index") and isinstance(covariates, pd.Index):
        covariates = None if isinstance(covariates, pd.CategoricalIndex) else list(covariates)
    if not isinstance(covariates, list | tuple) or not covariates:
        return None
    if not all(isinstance(item, str | tuple | numbers.Integral) for item in covariates):
        return None
    tables = list(tables)
    known = [name for table in tables for name in _names(table)]
    text = all(isinstance(item, str) for item in covariates)
    if len(covariates) == tables[0].length and not (text and set(covariates) <= set(known)):
        return None
    unknown = [item for item in covariates if item not in known]
    if unknown and text:
        owners = " or ".join(dict.fromkeys(table.name for table in tables))
        raise ValueError(f"covariates names {unknown[0]!r}, which is not a column of {owners}")
    return None if unknown else list(dict.fromkeys(covariates))


def split_off(
    names: list[Hashable], tables: list[Observations]
) -> tuple[list[Observations], list[Observations]]:
    """The tables without the named columns, and those columns, which one table must have."""
    owner = next((table for table in tables if set(names) <= set(_names(table))), None)
    if owner is None:
        raise ValueError("the columns that covariates names must all be in data, or all in other")
    places = [place for name in names for place, own in enumerate(_names(owner)) if own == name]
    taken = observe("covariates", owner.subset(columns=places).data, 0, owner.nan_policy)
    rest = []
    for table in tables:
        kept = [place for place, own in enumerate(_names(table)) if own not in names]
        rest.append(table if len(kept) == len(_names(table)) else table.subset(columns=kept))
    return rest, [taken]


def _names(table: Observations) -> tuple[Hashable, ...]:
    labelled = table.shape and table.variables[0] is not None
    return table.column_names(range(table.count)) if labelled else ()
