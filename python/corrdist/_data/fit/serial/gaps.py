"""Series with missing rows.

A gap stays in its place, as zeros. To close it would shift the phase of what follows, and blur a
quick oscillation until the series seemed to be less autocorrelated than it is.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...._arrays.checks import Flags, Floats
from ...._arrays.containers.labels import Positions


class Spans(NamedTuple):
    """The rows of each of some series, from its first complete row to its last."""

    start: Positions
    length: Positions
    n: Positions
    """The complete rows."""
    neighbours: Positions
    """The pairs of consecutive complete rows."""

    @classmethod
    def of(cls, blocks: Iterable[Flags], n: Positions, rows: int) -> "Spans":
        """From flags of the n complete rows, in blocks of shape (series, rows). Without any gaps,
        the blocks are not read."""
        if (n == rows).all():
            return cls(np.zeros_like(n), n, n, n - 1)
        first, stop, neighbours = np.zeros((3, 1), np.intp)
        before, offset = np.zeros(1, bool), 0
        for used in blocks:
            first = np.where(stop == 0, offset + used.argmax(axis=1), first)
            offset += used.shape[1]
            stop = np.where(used.any(axis=1), offset - used[:, ::-1].argmax(axis=1), stop)
            neighbours = neighbours + (used[:, 1:] & used[:, :-1]).sum(axis=1)
            neighbours, before = neighbours + (before & used[:, 0]), used[:, -1]
        return cls(first, stop - first, n, neighbours)

    def some(self, chosen: slice | Positions) -> "Spans":
        return Spans(*(own[chosen] for own in self))

    @property
    def common_length(self) -> int:
        """Only series of one length are transformed together."""
        return int(self.length[0])

    @property
    def partnered(self) -> Floats:
        """The share of complete rows whose partner at some lag is complete.

        Lag 1 stands for all the lags, unless the gaps avoid each other.
        """
        return np.asarray(np.maximum(self.neighbours / (self.n - 1), self.n / self.length))

    def lowest(self, most: int) -> slice:
        """The lowest frequencies, but no more than an eighth of all."""
        return slice(min(most, self.common_length // 8))

    def trim(self, blocks: Iterable[Floats]) -> Iterator[Floats]:
        """Drop the rows outside the spans. Spans that start apart must lie in a single block."""
        offset, start = 0, int(self.start[0])
        for values in blocks:
            if (self.start == start).all():
                ends = np.maximum([start - offset, start + self.common_length - offset], 0)
                yield values[..., slice(*ends)]
            else:
                rows = self.start[:, None, None] + np.arange(self.common_length)
                yield np.take_along_axis(values, rows, axis=-1)
            offset += values.shape[-1]

    def correct(self, variance: Floats) -> Floats:
        """The variance of a correlation, from the one that takes the zeros for observations.

        That is 1/length plus a sum of products of autocorrelations. The zeros shrink both factors
        by the share that is `partnered`, and the true sum has this share only once.
        """
        complete = self.n / self.length
        return np.asarray(1 / self.n + (variance - 1 / self.length) / (complete * self.partnered))
