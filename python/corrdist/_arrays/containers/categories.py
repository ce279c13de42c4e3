"""Categorical columns, and the indicator columns that stand for them in a design."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .kinds import Array

Codes = NDArray[np.integer]


@dataclass(frozen=True, eq=False)
class Indicator:
    """The column that says which rows have one code. Its values are made as they are read."""

    codes: Codes
    code: int

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: slice) -> Array:
        return np.where(self.codes[rows] < 0, np.nan, self.codes[rows] == self.code)


@dataclass(frozen=True, eq=False)
class Categorical:
    codes: Codes
    """For each row, the place of its category, or -1 if it is missing."""
    categories: list[Hashable]
    """Only those that occur."""
    ordered: bool

    @classmethod
    def of(cls, chunks: Iterable[tuple[Codes, list[Hashable]]], ordered: bool) -> Categorical:
        """Join chunks that each have their own categories, which may repeat or be null."""
        places: dict[Hashable, int] = {}
        parts = [np.zeros(0, np.int32)]
        for codes, categories in chunks:
            recoded = np.full(len(categories) + 1, -1, np.int32)
            for code in np.unique(codes[codes >= 0]):
                if (category := categories[code]) is not None and category == category:
                    recoded[code] = places.setdefault(category, len(places))
            parts.append(recoded[codes])
        return cls(np.concatenate(parts), list(places), ordered)

    def indicators(self, name: Hashable) -> list[tuple[str, Indicator]]:
        """One for each category but the first. There is always one, to mark the missing rows."""
        listed = list(enumerate(self.categories)) or [(0, None)]
        return [
            (f"{name}[{own}]", Indicator(self.codes, code)) for code, own in listed[1:] or listed
        ]
