"""Going over the rows several times, with only one block of them in memory."""

from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

import numpy as np

# glibc returns freed memory to the system beyond twice the largest array that it has seen freed.
# Without this one, which is never touched, each block would spend half its time on page faults.
np.empty(2**24, np.uint8)

_Block = TypeVar("_Block")
_Next = TypeVar("_Next")


def cut(length: int, step: int) -> list[slice]:
    """Slices of at most `step` that cover `length`. An empty length has one empty slice."""
    return [slice(start, min(start + step, length)) for start in range(0, max(length, 1), step)]


class Blocks(Generic[_Block]):
    """Blocks that are made on demand. The last is kept, so data of one block are read once."""

    def __init__(self, make: Callable[[int], _Block], count: int) -> None:
        self._make, self.count, self._number = make, count, -1

    def __getitem__(self, number: int) -> _Block:
        if number != self._number:
            self._last, self._number = self._make(number), number
        return self._last

    def __iter__(self) -> Iterator[_Block]:
        return map(self.__getitem__, range(self.count))

    def then(self, step: Callable[[_Block, int], _Next]) -> "Blocks[_Next]":
        """The blocks after `step`. It may work in place, so these must not be used again."""
        return Blocks(lambda number: step(self[number], number), self.count)
