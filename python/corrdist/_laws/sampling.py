"""Random values of a law, in the shape and the container that the user asks for."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.alignment import is_lazy, unwrap
from .._arrays.annotations import Values
from .._arrays.checks import Floats, whole_number
from .._arrays.elementwise import apply, broadcast_shape, fits, room_for
from .law import Law
from .law.base import Generator

Size: TypeAlias = int | tuple[int, ...]
Seed: TypeAlias = (
    "Generator | np.random.BitGenerator | np.random.SeedSequence | int | Sequence[int] | None"
)


def sample(law: Law, size: Size | None, rng: Seed, /, **arguments: ArrayLike) -> Values:
    """Draw from `law` with the user's parameters."""
    for name, value in arguments.items():
        # Every block would start from its own copy of the generator, and repeat the others.
        if is_lazy(value):
            raise TypeError(f"rvs cannot draw lazily, but {name} is a Dask collection")
    plain, layout = unwrap(arguments)
    draw = partial(_draw, law, _generator(rng))
    shape = None if size is None else _sample_shape(size, plain)
    if shape is None or shape == broadcast_shape(plain):
        draws: Values = layout.wrap(apply(draw, plain, domain=law.rules))
    else:
        # Labels cannot describe a sample that is larger than its parameters, but a mask can.
        draws = apply(draw, plain, domain=law.rules, out=room_for(plain, shape))
    return draws


def _generator(rng: Seed) -> Generator:
    # scipy.stats passes a RandomState, which default_rng refuses before NumPy 2.2.
    if isinstance(rng, np.random.RandomState):
        return rng
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be a NumPy Generator or a non-negative integer, got {reprlib.repr(rng)}"
        ) from None


def _sample_shape(size: Size, arguments: Mapping[str, ArrayLike]) -> tuple[int, ...]:
    shape = tuple(whole_number("size", n) for n in (size if np.iterable(size) else (size,)))
    if any(length < 0 for length in shape):
        raise ValueError(f"size must not be negative, got {reprlib.repr(size)}")
    for name, value in arguments.items():
        if not fits(np.shape(value), shape):
            raise ValueError(f"{name} of shape {np.shape(value)} does not fit size {shape}")
    return shape


def _draw(law: Law, rng: Generator, /, **values: Floats) -> Floats:
    effect = values.pop(law.effect)
    return law.draw(rng, values, effect)
