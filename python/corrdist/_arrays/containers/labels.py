"""Making the labels along one axis meet.

Labels are a pandas index, or a tuple for the column names of polars and Arrow, or None.
"""

import functools
import importlib
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import kinds

Labels = Any
Positions = NDArray[np.intp]


def of_axes(value: Any) -> tuple[Labels, ...]:
    """The labels of each axis of a pandas or xarray object."""
    if kinds.is_pandas(value):
        return tuple(value.axes)
    return tuple(getattr(value, "indexes", {}).get(dim) for dim in value.dims)


def same(first: Labels, second: Labels) -> bool:
    """Whether meeting by position is meeting by label. It is if either has no labels."""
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
        return tuple(dict.fromkeys(label for own in known.values() for label in own)) or None
    known = {name: as_index(own) for name, own in known.items()}
    chief, fullest = max(known.items(), key=lambda item: item[1].nlevels)
    for name, own in known.items():
        if _in_levels_of(own, fullest) is None:
            raise ValueError(
                f"the labels of {chief} and {name} cannot meet, as their levels are "
                f"{list(fullest.names)} and {list(own.names)}; name the levels alike"
            )
    peers = (
        _in_levels_of(fullest, own) for own in known.values() if own.nlevels == fullest.nlevels
    )
    return functools.reduce(
        lambda left, right: left if left.equals(right) else left.union(right), peers
    )


def positions(name: str, own: Labels, target: Labels) -> Positions | None:
    """Where each target label is among `own`, or -1. None if nothing has to move."""
    if same(own, target):
        return None
    if isinstance(own, tuple) and isinstance(target, tuple):
        places = {label: place for place, label in enumerate(own)}
        return np.array([places.get(label, -1) for label in target], np.intp)
    own = as_index(own)
    wanted = _in_levels_of(own, as_index(target))
    if not own.is_unique:
        raise ValueError(f"{name} has duplicate labels, so it cannot be aligned with the others")
    return np.asarray(own.get_indexer(wanted), np.intp)


def match(first: Labels, second: Labels) -> bool:
    """Whether the two can meet with no label left over: in any order, or on fewer levels."""
    if same(first, second):
        return True
    if isinstance(first, tuple) or isinstance(second, tuple):
        return len(first) == len(second) == len(set(first)) and set(first) == set(second)
    fewer, more = sorted((first, second), key=lambda index: index.nlevels)
    projected = _in_levels_of(fewer, more)
    if projected is None or not fewer.is_unique:
        return False
    return set(fewer) == set(projected) and (fewer.nlevels < more.nlevels or more.is_unique)


def take(labels: Labels, places: Positions) -> Any:
    """The labels in those places: an index, or an array of objects."""
    if isinstance(labels, tuple):
        labels = np.fromiter(labels, object, len(labels))
    return labels[places]


def at(labels: Labels, places: Sequence[int]) -> list[Any]:
    """The labels in those places, as Python's own objects."""
    return list(take(labels, np.array(places, np.intp)).tolist())


def pairs(first: Any, second: Any, names: tuple[str, ...]) -> Labels:
    """Labels that each name a pair, from what `take` gave for both sides."""
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return tuple(zip(first, second, strict=True))
    sides = [
        side if isinstance(side, np.ndarray) else side.to_flat_index() for side in (first, second)
    ]
    return sys.modules["pandas"].MultiIndex.from_arrays(sides, names=names)


def as_index(labels: Labels) -> Any:
    return importlib.import_module("pandas").Index(labels) if isinstance(labels, tuple) else labels


def _in_levels_of(model: Any, index: Any) -> Any:
    """`index` with just the levels of `model`, in their order, or None if it lacks one."""
    if model.nlevels == index.nlevels == 1:
        return index
    wanted, own = list(model.names), list(index.names)
    shared = set(wanted) & set(own) - {None}
    # Levels without a name can only meet in order, and then the named ones must stay in place.
    if len(wanted) == len(own) and all(
        ours == theirs or (None in (ours, theirs) and not shared & {ours, theirs})
        for ours, theirs in zip(own, wanted, strict=True)
    ):
        return index
    if None in wanted or any(own.count(level) != 1 for level in wanted):
        return None
    levels = [index.get_level_values(level) for level in wanted]
    return levels[0] if len(levels) == 1 else sys.modules["pandas"].MultiIndex.from_arrays(levels)
