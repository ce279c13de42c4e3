"""Finding a variable that stands on both sides of a correlation, which is then no test.

Names cannot tell, since arrays have none and two variables may share one. Values can.
"""

import hashlib
from collections.abc import Hashable, Sequence

import numpy as np

from .._arrays.containers.labels import Positions
from .._arrays.reading.observations import Observations
from .blocks import cut
from .fit.batch import Batch
from .fit.record import Numbers

# The r of a variable with itself is 1, up to rounding.
_NEARLY_ONE = 1 - 1e-12
_BLOCK = 2**17


def self_pairs(batch: Batch, r: Numbers) -> Positions:
    """The flat places at which x and y are one variable."""
    places = np.flatnonzero(r > _NEARLY_ONE)
    if not places.size:
        return places
    x, y = (
        _fingerprints(own.data, own.variables[:, 0])
        for own in batch.columns(places, batch.x, batch.y)
    )
    return places[[ours == theirs for ours, theirs in zip(x, y, strict=True)]]


def shared_columns(
    batch: Batch, r: Numbers, row_names: Sequence[Hashable], column_names: Sequence[Hashable]
) -> tuple[Positions, Positions]:
    """The rows of a table's matrix that are also columns, and those columns.

    Each has one partner at most, so a copy of a variable still counts as another, as it does
    within one table. Partners of the same name come first.
    """
    rows, columns = (
        np.flatnonzero(np.fmax.reduce(r, axis, initial=0) > _NEARLY_ONE) for axis in (1, 0)
    )
    ours = dict(zip(rows.tolist(), _fingerprints(batch.x.data, rows), strict=True))
    waiting: dict[bytes, list[int]] = {}
    for column, mark in zip(columns.tolist(), _fingerprints(batch.y.data, columns), strict=True):
        waiting.setdefault(mark, []).append(column)
    partners: dict[int, int] = {}
    for any_name in (False, True):
        for row, mark in ours.items():
            free = [] if row in partners else waiting.get(mark, [])
            suited = (c for c in free if any_name or {column_names[c]} == {row_names[row]})
            if (found := next(suited, None)) is not None:
                partners[row] = found
                free.remove(found)
    return np.array(list(partners), np.intp), np.array(list(partners.values()), np.intp)


def _fingerprints(data: Observations, variables: Positions) -> list[bytes]:
    """A hash of each one's values and gaps."""
    distinct, repeats = np.unique(variables, return_inverse=True)
    marks: list[bytes] = []
    for some in cut(distinct.size, max(_BLOCK // max(data.length, 1), 1)) if distinct.size else ():
        hashes = [hashlib.sha256() for _ in distinct[some]]
        for rows in cut(data.length, _BLOCK):
            block = data.read(distinct[some], rows)
            if block.absent is not None:
                block.values[block.absent] = np.nan
            for own, values in zip(hashes, block.values, strict=True):
                own.update(values.tobytes())
        marks += [own.digest() for own in hashes]
    return [marks[place] for place in repeats]
