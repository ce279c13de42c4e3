"""Cutting a batch of analyses into pieces, and sending each by the fast or the careful route."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays.containers.labels import Positions
from .._arrays.reading.observations import Observations
from . import careful, products
from .fits import Fits
from .panels import Basis, Panel
from .passes import cut
from .stack import Part, as_slice

# Values in a block of a panel, and results in a tile. Both should stay in the cache.
_PANEL, _TILE = 2**17, 2**16
# Matrix products near their full speed at this many variables a side.
_SIDE = 256
# With fewer values than this in all the analyses that share a variable, sharing gains nothing.
_WORTH_SHARING = 2**14

Pieces = Iterator[tuple[Positions, Fits]]


class Role(NamedTuple):
    """What one argument gives to each element of a batch."""

    data: Observations
    numbers: NDArray[Any]
    """Which group of `width` neighbouring variables. It broadcasts to the batch."""
    width: int = 1

    def part(self, numbers: NDArray[Any]) -> Part:
        return Part(
            self.data, numbers.astype(np.intp)[:, None] * self.width + np.arange(self.width)
        )


@dataclass(frozen=True)
class Batch:
    """Regressions of y on x given any covariates. If `signed`, correlations."""

    x: Role
    y: Role
    covariates: Role | None
    shape: tuple[int, ...]
    signed: bool
    with_spread: bool
    upper_only: bool = False
    """Whether it is a square of which only the upper triangle and the diagonal are wanted."""

    @property
    def roles(self) -> list[Role]:
        return [role for role in (self.covariates, self.x, self.y) if role]

    @property
    def offered(self) -> int:
        return self.covariates.width if self.covariates else 0

    def pieces(self) -> Pieces:
        """Flat places in the batch, with what was found there. Each place comes once."""
        size, length = math.prod(self.shape), self.y.data.length
        if not self.shape:
            yield from self._carefully(np.zeros(1, np.intp))
            return
        x, y = self._varies(self.x), self._varies(self.y)
        # The axes along which nothing is shared, and those of the two sides of a product.
        outer = (x & y if self.signed else x) | (
            self._varies(self.covariates) if self.covariates else False
        )
        across = x & ~outer, ~x & ~outer
        shared = math.prod(np.array(self.shape)[~outer].tolist())
        values = shared * length * sum(role.width for role in self.roles)
        if shared > 2 and values >= _WORTH_SHARING and size and not self.with_spread:
            for group in range(size // shared):
                start = self._offsets(outer, np.array([group]))
                yield from self._by_panels(start, *across)
        else:
            for some in cut(size, _TILE):
                yield from self._carefully(self._wanted(np.arange(some.start, some.stop)))

    def _varies(self, role: Role) -> Any:
        return np.array(((1,) * len(self.shape) + role.numbers.shape)[-len(self.shape) :]) != 1

    def _offsets(self, axes: Any, numbers: Positions) -> Positions:
        """The flat places of those elements of the array that the flagged axes span."""
        index = np.unravel_index(numbers, np.where(axes, self.shape, 1))
        return np.asarray(np.ravel_multi_index(index, self.shape))

    def _numbers(self, role: Role, places: Positions) -> NDArray[Any]:
        if not role.numbers.ndim:
            return np.full(places.size, role.numbers)
        return np.asarray(np.broadcast_to(role.numbers, self.shape).flat[places])

    def _wanted(self, places: Positions) -> Positions:
        if not self.upper_only:
            return places
        row, column = np.divmod(places, self.shape[1])
        return places[row <= column]

    def _carefully(self, places: Positions) -> Pieces:
        step = careful.stack_size(sum(role.width for role in self.roles), self.y.data.length)
        for start in range(0, places.size, step):
            some = places[start : start + step]
            parts = [role.part(self._numbers(role, some)) for role in self.roles]
            yield (
                some,
                careful.fit(parts, self.offered, signed=self.signed, with_spread=self.with_spread),
            )

    def _by_panels(self, start: Positions, x_axes: Any, y_axes: Any) -> Pieces:
        counts = [math.prod(np.array(self.shape)[axes].tolist()) for axes in (x_axes, y_axes)]
        length, fewer = self.y.data.length, min(*counts, _SIDE)
        wide = max(_SIDE, min(_PANEL // length, _TILE // fewer))
        design = self.roles[: -2 if self.signed else -1]
        widest = max(min(max(counts), wide), 1 + sum(role.width for role in design))
        rows = cut(length, max(2 * _PANEL // widest, 2 * _SIDE))
        parts = [role.part(self._numbers(role, start)) for role in design]
        basis = Basis(parts, self.offered, rows) if design else None
        fast = basis is None or (basis.usable and (self.signed or basis.k > 0))

        def panel(role: Role, places: Positions) -> Panel:
            return Panel(role.data, as_slice(self._numbers(role, places)), places.size, rows, basis)

        for xs in cut(counts[0], wide):
            x_places = start + self._offsets(x_axes, np.arange(xs.start, xs.stop))
            if fast and self.signed:
                first = products.Residuals(panel(self.x, x_places), basis)
            for ys in cut(counts[1], wide):
                if self.upper_only and ys.stop <= xs.start:
                    continue
                y_offsets = self._offsets(y_axes, np.arange(ys.start, ys.stop))
                places = x_places[:, None] + y_offsets
                wanted: Any = (
                    ~np.tri(len(places), k=-1, dtype=bool) if self.upper_only and xs == ys else True
                )
                trusted: Any = False
                if fast:
                    second = panel(self.y, start + y_offsets)
                    if self.signed:
                        fits, trusted = products.correlate(first, products.Residuals(second, basis))
                    elif basis:
                        fits, trusted = products.regress(second, basis)
                    yield from _selected(places, fits, trusted.reshape(places.shape) & wanted)
                yield from self._carefully(
                    places[np.broadcast_to(np.logical_not(trusted) & wanted, places.shape)]
                )


def _selected(places: Positions, fits: Fits, chosen: Any) -> Pieces:
    everything = chosen.all()

    def select(values: Any) -> Any:
        if not np.ndim(values):
            return values
        values = np.broadcast_to(values, places.shape)
        return values.ravel() if everything else values[chosen]

    if everything or chosen.any():
        yield (
            select(places),
            fits._replace(
                statistic=select(fits.statistic), n=select(fits.n), left=select(fits.left)
            ),
        )
