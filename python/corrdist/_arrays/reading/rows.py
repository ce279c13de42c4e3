"""Bringing several arguments onto the same rows, by their labels."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from ..containers import kinds, labels, xarray
from ..containers.labels import Labels, Positions
from .observations import Observations


def on_same_rows(samples: Sequence[Observations], *, signals: bool = False) -> list[Observations]:
    """The samples with the same cases in the same order, or a ValueError that says why not.

    The shared rows of `signals` must follow one another in each of them.
    """
    pairs = list(itertools.combinations(samples, 2))
    for first, second in pairs:
        if first.named is not None and second.named is not None:
            _require_same_dimension(first, second, first.named.dims, second.named.dims)
        if first.length != second.length and (first.cases is None or second.cases is None):
            advice = first.axis_advice(second.length) or second.axis_advice(first.length)
            raise ValueError(
                f"{first.name} and {second.name} must have equal numbers of observations, got "
                f"{first.length} and {second.length}{advice}"
            )
    if all(labels.same(first.cases, second.cases) for first, second in pairs):
        aligned = list(samples)
    else:
        places = shared_rows({s.name: s.cases for s in samples}, samples[0].nan_policy, signals)
        aligned = [own.subset(rows=places[own.name]) for own in samples]
    if len(named := {own.name: own.named for own in aligned if own.named is not None}) > 1:
        xarray.require_same_coordinates(
            {name: xarray.unlabelled_along(own, own.dims[:-1]) for name, own in named.items()}
        )
    return aligned


def shared_rows(
    cases: Mapping[str, Labels], nan_policy: str, consecutive: bool = False
) -> dict[str, slice | Positions]:
    """For arguments whose labels differ, where each has the labels that all have."""
    indexes = {name: labels.as_index(own) for name, own in cases.items() if own is not None}
    pairs = itertools.combinations(indexes, 2)
    first, second = next((a, b) for a, b in pairs if not labels.same(indexes[a], indexes[b]))
    differ = f"the labels of {first} and {second} differ"
    cure = "align them, or pass arrays to pair by position"
    for name in cases:
        if name not in indexes:
            raise ValueError(
                f"{differ}, and {name} has none, so its order is in doubt; give it labels too, "
                "or align the others first"
            )
        if not indexes[name].is_unique:
            raise ValueError(f"{differ}, and some of those of {name} repeat; {cure}")
        if not labels.comparable(indexes[first], indexes[name]):
            raise ValueError(f"{differ} in their levels; {cure}")
    # Sorted labels set the order, since they may be times.
    model = next(filter(labels.is_sorted, indexes.values()), indexes[first])
    found = {name: labels.positions(name, own, model) for name, own in indexes.items()}
    places = {name: np.arange(len(model)) if at is None else at for name, at in found.items()}
    shared = np.logical_and.reduce([at >= 0 for at in places.values()])
    count, lengths = int(shared.sum()), [len(own) for own in indexes.values()]
    if not count:
        raise ValueError(f"{differ}, and no label is in every argument; {cure}")
    if count < max(lengths) and nan_policy != "omit":
        unequal = ", as do their numbers of observations" * (len(set(lengths)) > 1)
        raise ValueError(
            f"{differ}{unequal}, and only overlap: {count} of {max(lengths)} are shared; "
            "nan_policy='omit' uses the shared rows"
        )
    rows = {name: at[shared] for name, at in places.items()}
    if consecutive and any(
        np.ptp(np.argsort(np.argsort(own))[rows[name]]) >= count
        for name, own in indexes.items()
        if len(own) > count
    ):
        raise ValueError(
            f"{differ}, and the shared times have holes; reindex both to evenly spaced times, so "
            "that the holes become missing values"
        )
    # A slice spares a copy.
    return {
        name: slice(int(at[0]), int(at[-1]) + 1) if (np.diff(at) == 1).all() else at
        for name, at in rows.items()
    }


def stacked(
    arguments: Mapping[str, object], dims: Sequence[Hashable], nan_policy: str
) -> tuple[dict[str, object], str]:
    """The DataArrays with those dimensions aligned and made into one, and its name."""
    if len(set(dims)) < len(dims):
        raise ValueError(f"dim must list one or more different dimensions, got {list(dims)}")
    arrays = {}
    for name, data in arguments.items():
        if not kinds.is_xarray(data):
            raise TypeError(f"with several dimensions in dim, {name} must be a DataArray")
        if not set(dims) & set(data.dims):
            raise ValueError(
                f"{name} has none of the dimensions {list(dims)}; it has {list(data.dims)}"
            )
        arrays[name] = xarray.as_data_array(data)
    sizes = {}
    for dim in dims:
        having = {name: own for name, own in arrays.items() if dim in own.dims}
        if not having:
            raise ValueError(f"none of {', '.join(arrays)} has a dimension {dim!r}")
        cases = {name: labels.indexes(own).get(dim) for name, own in having.items()}
        if not all(itertools.starmap(labels.same, itertools.combinations(cases.values(), 2))):
            for name, at in shared_rows(cases, nan_policy).items():
                arrays[name] = arrays[name].isel({dim: at})
        sizes[dim], *others = lengths = [arrays[name].sizes[dim] for name in having]
        if set(others) - {sizes[dim]}:
            raise ValueError(f"{' and '.join(having)} have the lengths {lengths} along {dim!r}")
    xarray.require_same_coordinates(
        {n: xarray.unlabelled_along(own, set(own.dims) - set(dims)) for n, own in arrays.items()}
    )
    joint = ", ".join(map(str, dims))
    return {name: xarray.stacked(own, sizes, joint) for name, own in arrays.items()}, joint


def _require_same_dimension(
    first: Observations, second: Observations, ours: Sequence[Hashable], theirs: Sequence[Hashable]
) -> None:
    crossed = ours[-1] in theirs[:-1] or theirs[-1] in ours[:-1]
    vouched = first.cases is not None and second.cases is not None
    vouched = vouched and labels.match(first.cases, second.cases)
    unnamed = xarray.is_unnamed(ours[-1]) or xarray.is_unnamed(theirs[-1])
    if ours[-1] != theirs[-1] and (crossed or not (vouched or unnamed)):
        raise ValueError(
            f"the observations of {first.name} run along {ours[-1]!r}, and those of {second.name} "
            f"along {theirs[-1]!r}; say with dim= which dimension holds them"
        )
