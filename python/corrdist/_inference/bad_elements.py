"""Saying which element of a batch is outside its domain, and how to skip it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from .._arrays.alignment import Arguments
from .._arrays.checks import Columns, Rule
from .._arrays.elementwise import whole_arrays
from .._arrays.reading.broadcast import Broadcast


class InvalidElement(ValueError):
    """From a chunk, which knows neither its place in the batch nor its labels."""


class Domain(NamedTuple):
    rules: Iterable[Rule]
    values: Columns
    """What the rules look at: the arguments, with observed values rounded into their range."""


@contextmanager
def naming_bad_elements(
    arguments: Arguments, domain: Callable[[Columns], Domain]
) -> Iterator[None]:
    """Turn an `InvalidElement` into a ValueError that says where it is."""
    try:
        yield
    except InvalidElement as error:
        whole = whole_arrays(arguments)
        rules, values = domain(whole.arrays)
        known = np.ones(whole.shape, bool)
        for own in whole.arrays.values():
            known &= ~np.isnan(own)
        for rule in rules:
            # A rule that single numbers break is broken everywhere.
            if np.ndim(broken := rule.broken(values)) and (broken := broken & known).any():
                where = Broadcast({}, whole.shape, whole.layout).describe(int(broken.argmax()))
                cure = f"to skip that element, make its {rule.name} NaN"
                raise ValueError(f"{rule.complaint(values, broken)} at {where}; {cure}") from None
            if not np.ndim(broken) and broken:
                break
        raise ValueError(*error.args) from None
