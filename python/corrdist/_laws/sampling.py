"""Exact samplers, which cost the same at any sample size.

Ruben (1965) showed that r/√(1 - r²) is distributed as (Z + ρχ_{n-1}/√(1 - ρ²))/χ_{n-2}, with
all three variables independent. For R², the other k - 1 predictors move that many degrees of
freedom from the denominator to the squared numerator.
"""

import reprlib
from functools import partial
from typing import Any

import numpy as np

from .._arrays.alignment import is_lazy, unwrap
from .._arrays.checks import Floats, whole_number
from .._arrays.elementwise import apply, broadcast_shape, fits, room_for
from .law import R2, Law

Size = int | tuple[int, ...] | None


def sample(law: Law, values: tuple[Any, ...], size: Size, rng: Any) -> Any:
    """Draw from `law` with the user's parameters."""
    arguments = dict(zip(law.parameters, values, strict=True))
    for name, value in arguments.items():
        # Every block would start from its own copy of the generator, and repeat the others.
        if is_lazy(value):
            raise TypeError(f"rvs cannot draw lazily, but {name} is a Dask collection")
    plain, layout = unwrap(arguments)
    draw = partial(_draw, law, _generator(rng))
    shape = None if size is None else _sample_shape(size, plain)
    if shape is None or shape == broadcast_shape(plain):
        return layout.wrap(apply(draw, plain, domain=law.rules))
    # Labels cannot describe a sample that is larger than its parameters, but a mask can.
    return apply(draw, plain, domain=law.rules, out=room_for(plain, shape))


def _generator(rng: Any) -> Any:
    # scipy.stats passes a RandomState, which default_rng refuses before NumPy 2.2.
    if isinstance(rng, np.random.RandomState):
        return rng
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be a NumPy Generator or a non-negative integer, got {reprlib.repr(rng)}"
        ) from None


def _sample_shape(size: Any, arguments: dict[str, Any]) -> tuple[int, ...]:
    shape = tuple(whole_number("size", n) for n in (size if np.iterable(size) else (size,)))
    if any(length < 0 for length in shape):
        raise ValueError(f"size must not be negative, got {reprlib.repr(size)}")
    for name, value in arguments.items():
        if not fits(np.shape(value), shape):
            raise ValueError(f"{name} of shape {np.shape(value)} does not fit size {shape}")
    return shape


def _draw(law: Law, rng: Any, *parameters: Floats) -> Floats:
    return (_draw_r2 if law.base == R2 else _draw_r)(rng, *law.to_base(*parameters))


def _numerator(rng: Any, n: Floats, rho: Floats, q: Floats) -> Floats:
    """Ruben's numerator times √q, which keeps it finite at |ρ| = 1."""
    normal: Floats = rng.standard_normal(n.size)
    return np.sqrt(q) * normal + rho * np.sqrt(_chi_square(rng, n - 1))


def _chi_square(rng: Any, df: Floats) -> Floats:
    """Unlike the generator's own chisquare, this allows no degrees of freedom."""
    gamma: Floats = rng.standard_gamma(df / 2)
    return 2 * gamma


def _draw_r(rng: Any, n: Floats, rho: Floats) -> Floats:
    q = (1 - rho) * (1 + rho)
    numerator = _numerator(rng, n, rho, q)
    return numerator / np.sqrt(numerator**2 + q * _chi_square(rng, n - 2))


def _draw_r2(rng: Any, n: Floats, k: Floats, rho2: Floats) -> Floats:
    q = 1 - rho2
    explained = _numerator(rng, n, np.sqrt(rho2), q) ** 2 + q * _chi_square(rng, k - 1)
    return explained / (explained + q * _chi_square(rng, n - k - 1))
