"""Aligning the labels along one axis."""

from __future__ import annotations

import contextlib
import functools
import operator
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .kinds import Named, is_pandas, is_xarray, pd

# A tuple holds the column names of a library that has no index.
Index: TypeAlias = "pd.Index | tuple[Hashable, ...]"
Labels: TypeAlias = "Index | None"
Taken: TypeAlias = "pd.Index | NDArray[np.object_]"
Positions = NDArray[np.intp]


def of_axes(value: pd.Series | pd.DataFrame | Named) -> tuple[Labels, ...]:
    if is_xarray(value):
        return tuple(map(indexes(value).get, value.dims))
    assert is_pandas(value)
    return tuple(value.axes)


def indexes(array: Named) -> dict[Hashable, pd.Index]:
    """The index of each dimension that has one. Those of kinds that pandas lacks do not count."""
    found, known = {}, getattr(array, "xindexes", {})
    for dim in array.dims:
        if dim in known:
            with contextlib.suppress(TypeError):
                found[dim] = known[dim].to_pandas_index()
    return found


def title(labels: Labels) -> Hashable:
    return getattr(labels, "name", None)


def levels(labels: Labels) -> int:
    return getattr(labels, "nlevels", 1)


def same(first: Labels, second: Labels) -> bool:
    """Whether pairing by position is pairing by label. It is if either has no labels."""
    if first is None or second is None or first is second:
        return True
    if isinstance(first, tuple) or isinstance(second, tuple):
        return tuple(first) == tuple(second)
    projected = _in_levels_of(first, second) if first.nlevels == second.nlevels else None
    return projected is not None and bool(first.equals(projected))


def union(labels: Mapping[str, Labels]) -> Labels:
    """All the labels of the named arguments, with the levels of the one that has most."""
    known = {name: own for name, own in labels.items() if own is not None}
    if all(isinstance(own, tuple) for own in known.values()):
        if len(set(known.values())) == 1:
            return next(iter(known.values())) or None
        return tuple(dict.fromkeys(label for own in known.values() for label in own)) or None
    indexes = {name: as_index(own) for name, own in known.items()}
    chief, fullest = max(indexes.items(), key=lambda item: item[1].nlevels)
    for name, own in indexes.items():
        if _in_levels_of(own, fullest) is None:
            raise ValueError(
                f"the labels of {chief} and {name} cannot meet, as their levels are "
                f"{list(fullest.names)} and {list(own.names)}; name the levels alike"
            )
    peers = [peer for i in indexes.values() if (peer := _in_levels_of(fullest, i)) is not None]
    try:
        return functools.reduce(lambda a, b: a if a.equals(b) else a.union(b), peers)
    except TypeError as error:
        raise TypeError(f"the labels of {' and '.join(known)} cannot be aligned: {error}") from None


def positions(name: str, own: Labels, target: Labels) -> Positions | None:
    """Where each target label is among `own`, or -1. None if nothing has to move."""
    if own is None or target is None or same(own, target):
        return None
    if isinstance(own, tuple) and isinstance(target, tuple) and len(set(own)) == len(own):
        places = {label: place for place, label in enumerate(own)}
        return np.array([places.get(label, -1) for label in target], np.intp)
    index = as_index(own)
    wanted = _in_levels_of(index, as_index(target))
    if wanted is None or not index.is_unique:
        raise ValueError(f"{name} has duplicate labels, so it cannot be aligned with the others")
    if are_overlapping(index) or _range_types(index) != _range_types(wanted):
        index, wanted = as_objects(index), as_objects(wanted)
    return np.asarray(index.get_indexer(wanted), np.intp)


def are_overlapping(index: pd.Index) -> bool:
    """pandas refuses to look labels up among such intervals, until they are plain objects."""
    return isinstance(index, pd.IntervalIndex) and index.is_overlapping


def _range_types(index: pd.Index) -> list[str]:
    """For each level, its type if it has intervals or periods. pandas would match one of those
    with every point that it contains."""
    types = (
        str(getattr(own, "categories", own).dtype) for own in getattr(index, "levels", [index])
    )
    return [own if own.startswith(("interval", "period")) else "" for own in types]


def as_objects(index: pd.Index) -> pd.Index:
    objects: pd.Index = pd.Index(list(index), dtype=object, name=index.name, tupleize_cols=False)
    return objects


def comparable(first: pd.Index, second: pd.Index) -> bool:
    """Whether they have the same levels, in any order."""
    return first.nlevels == second.nlevels and _in_levels_of(first, second) is not None


def is_sorted(index: pd.Index) -> bool:
    return bool(index.is_monotonic_increasing or index.is_monotonic_decreasing)


def are_times(index: pd.Index) -> bool:
    kinds = ("date", "datetime", "datetime64", "period", "timedelta", "timedelta64")
    return index.dtype.kind in "mM" or index.inferred_type in kinds or hasattr(index, "calendar")


def snapped(index: pd.Index, model: pd.Index) -> pd.Index:
    """`index` with the model's value for each float that differs from one only by rounding."""
    if isinstance(index, pd.MultiIndex) and isinstance(model, pd.MultiIndex):
        own = [snapped(*pair) for pair in zip(index.levels, model.levels, strict=True)]
        unchanged = all(map(operator.is_, own, index.levels))
        return index if unchanged else index.set_levels(own)  # type: ignore[arg-type]
    if not index.dtype.kind == model.dtype.kind == "f" or index.equals(model):
        return index
    ours, theirs = (own.to_numpy(float, na_value=np.nan) for own in (index, model))
    grids = [np.unique(own[np.isfinite(own)]) for own in (ours, theirs)]
    if not (grid := grids[1]).size:
        return index
    types = (str(getattr(own.dtype, "numpy_dtype", own.dtype)) for own in (index, model))
    eps = max(float(np.finfo(name).eps) for name in types)
    step = min(np.diff(own).min(initial=np.inf) for own in grids)
    nearest = grid[np.searchsorted(grid[:-1] + np.diff(grid) / 2, ours)]
    # A grid is computed from its ends, and so has their rounding. Neighbours must stay apart.
    close = np.abs(ours - nearest) <= min(2 * float(eps) * np.abs(grid).max(), step / 4)
    return pd.Index(np.where(close, nearest, ours), name=index.name) if close.any() else index


def match(first: Labels, second: Labels) -> bool:
    """Whether the two align with no label left over: in any order, or on fewer levels."""
    if first is None or second is None or same(first, second):
        return True
    if isinstance(first, tuple) or isinstance(second, tuple):
        return len(first) == len(second) == len(set(first)) and set(first) == set(second)
    fewer, more = sorted((first, second), key=levels)
    projected = _in_levels_of(fewer, more)
    if projected is None or not fewer.is_unique:
        return False
    return set(fewer) == set(projected) and (fewer.nlevels < more.nlevels or more.is_unique)


def take(labels: Index, places: Positions) -> Taken:
    return (np.fromiter(labels, object) if isinstance(labels, tuple) else labels)[places]


def at(labels: Labels, places: Sequence[int]) -> tuple[Hashable, ...]:
    """The labels in those places as Python's own objects, or without labels the places."""
    return tuple(places if labels is None else take(labels, np.array(places, np.intp)).tolist())


def pairs(sides: Mapping[str, Taken]) -> Index:
    """Labels that each name a pair."""
    if all(isinstance(side, np.ndarray) for side in sides.values()):
        return tuple(zip(*sides.values(), strict=True))
    flat = [s if isinstance(s, np.ndarray) else s.to_flat_index() for s in sides.values()]
    return pd.MultiIndex.from_arrays(flat, names=list(sides))


def as_index(labels: Index) -> pd.Index:
    return pd.Index(labels) if isinstance(labels, tuple) else labels


def _in_levels_of(model: pd.Index, index: pd.Index) -> pd.Index | None:
    """`index` with just the levels of `model`, in their order, or None if it lacks one."""
    if model.nlevels == index.nlevels == 1:
        return snapped(index, model)
    wanted, own = list(model.names), list(index.names)
    shared = set(wanted) & set(own) - {None}
    # Levels without a name can only pair in order, and then the named ones must stay in place.
    if len(wanted) == len(own) and all(
        ours == theirs or (None in (ours, theirs) and not shared & {ours, theirs})
        for ours, theirs in zip(own, wanted, strict=True)
    ):
        return snapped(index, model)
    if None in wanted or any(own.count(level) != 1 for level in wanted):
        return None
    found = [index.get_level_values(own.index(level)) for level in wanted]
    return snapped(found[0] if len(found) == 1 else pd.MultiIndex.from_arrays(found), model)
