"""Applying an elementwise function to whatever the user passed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import containers
from .checks import Flags, Floats, Rule, real_array, screen, thread_count
from .chunks import Chunks, run_tasks
from .containers import Arguments
from .errors import held_warnings, release

# Long enough that threads seldom wait for the GIL between chunks of the fastest elements, and short
# enough that Ctrl-C waits well under a second on a chunk of the slowest.
CHUNK_SIZE = 16_384

# Effort allowed for proving that two strided arrays do not overlap, before copying instead.
_OVERLAP_EFFORT = 10_000


def apply(
    function: Callable[..., Any],
    arguments: Arguments,
    *,
    domain: Sequence[Rule] | None = None,
    dtypes: Sequence[DTypeLike] = (np.float64,),
    out: NDArray[Any] | None = None,
    workers: int | None = 1,
    chunk_size: int = CHUNK_SIZE,
) -> Any:
    """Apply `function` to the broadcast `arguments`, and return the caller's kind of container.

    Parameters
    ----------
    function
        Takes the arguments by position, as non-empty 1-D float64 arrays of one length that it
        must not change, and returns an array of that length for each of `dtypes` (in a tuple if
        there are several). It runs with floating-point warnings off and never sees a masked
        element. It may raise, and it may call `_errors.warn`: the user gets the first warning of
        each category. For Dask it must pickle, as a partial of a module's function does.
    arguments
        The user's values, under the names that messages should use.
    domain
        If given, an element that holds a NaN or breaks a rule never reaches `function`. Its
        result is NaN, with a DomainWarning for a broken rule.
    dtypes
        The type of each result. With more than one, a tuple is returned.
    out, workers
        The user's keywords. `out` needs a single result.
    chunk_size
        The most elements in one call of `function`. Lower it if they are slow.
    """
    job = _Job(function, domain, tuple(dtypes), out, thread_count(workers), chunk_size)
    with held_warnings() as held:
        results = job(arguments)
    release(held)
    if out is not None:
        return out
    return results if len(results) > 1 else results[0]


@dataclass(frozen=True)
class _Job:
    function: Callable[..., Any]
    domain: Sequence[Rule] | None
    dtypes: tuple[DTypeLike, ...]
    out: NDArray[Any] | None
    threads: int
    chunk_size: int

    def __call__(self, arguments: Arguments) -> tuple[Any, ...]:
        """Unwrap one layer of containers and come back here, until plain arrays are left."""
        values = arguments.values()
        if any(map(containers.is_xarray, values)):
            return containers.through_xarray(self, arguments, len(self.dtypes))
        if any(map(containers.is_dask, values)):
            if self.out is not None:
                raise TypeError("out cannot be used with Dask input, whose result is lazy")
            lazy = containers.lazy_arrays(arguments)
            # Dask gives NaN for a length that it does not know yet.
            known = {name: a for name, a in lazy.items() if not np.isnan(a.shape).any()}
            broadcast_shape({name: np.broadcast_to(0, a.shape) for name, a in known.items()})
            return containers.through_dask(self._on_arrays, lazy, self.dtypes)
        if any(map(containers.is_pandas, values)):
            return containers.through_pandas(self, arguments)
        return self._on_arrays(arguments)

    def _on_arrays(self, arguments: Arguments) -> tuple[Any, ...]:
        arrays = {name: real_array(name, value) for name, value in arguments.items()}
        shape = broadcast_shape(arrays)
        if self.out is None:
            results = [np.empty(shape, dtype) for dtype in self.dtypes]
        else:
            results = [_checked_out(self.out, shape)]
            shape = results[0].shape
            arrays = {name: _safe_from(results[0], array) for name, array in arrays.items()}
        views = {name: _stretched(array, shape) for name, array in arrays.items()}
        mask = _joint_mask(arguments, shape)
        chunks = Chunks(shape, self.chunk_size)

        def task(number: int) -> None:
            index = chunks[number]
            with np.errstate(all="ignore"):
                chunk = {
                    name: np.ascontiguousarray(view[index], np.float64).reshape(-1)
                    for name, view in views.items()
                }
                pieces = self._on_chunk(chunk, None if mask is None else ~mask[index].reshape(-1))
                for result, piece in zip(results, pieces, strict=True):
                    target = result[index]
                    target[...] = piece.reshape(target.shape)

        # A Dask block starts here, so this is where its warnings become one of each category.
        with held_warnings() as held:
            run_tasks(task, chunks.count, self.threads)
        release(held)

        if isinstance(self.out, np.ma.MaskedArray):
            self.out.mask = False if mask is None else mask
        if mask is not None:
            masks = [mask, *(mask.copy() for _ in results[1:])]
            results = [np.ma.MaskedArray(*pair) for pair in zip(results, masks, strict=True)]
        return tuple(result if shape else result[()] for result in results)

    def _on_chunk(self, chunk: dict[str, Floats], wanted: Flags | None) -> Sequence[NDArray[Any]]:
        if self.domain is not None:
            if wanted is not None:
                chunk = {name: np.where(wanted, value, np.nan) for name, value in chunk.items()}
            wanted = screen(self.domain, chunk)
        if wanted is None or wanted.all():
            return self._call(*chunk.values())
        pieces = [
            np.full(wanted.size, np.nan if np.dtype(dtype).kind == "f" else 0, dtype)
            for dtype in self.dtypes
        ]
        if wanted.any():
            computed = self._call(*(value[wanted] for value in chunk.values()))
            for piece, values in zip(pieces, computed, strict=True):
                piece[wanted] = values
        return pieces

    def _call(self, *values: Floats) -> Sequence[NDArray[Any]]:
        results = self.function(*values)
        return tuple(results) if len(self.dtypes) > 1 else (results,)


def broadcast_shape(arrays: dict[str, NDArray[Any]]) -> tuple[int, ...]:
    """Return the shape of the broadcast arrays, or raise a ValueError that names them."""
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"the shapes do not broadcast together: {shapes}") from None


def fits(shape: tuple[int, ...], target: tuple[int, ...]) -> bool:
    """Whether an array of `shape` broadcasts to `target`."""
    trailing = zip(shape[::-1], target[::-1], strict=False)
    return len(shape) <= len(target) and all(size in (1, room) for size, room in trailing)


def _stretched(array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return array if array.shape == shape else np.broadcast_to(array, shape)


def _joint_mask(arguments: Arguments, shape: tuple[int, ...]) -> Flags | None:
    # Plain arrays and numbers are told apart first, so that they never load numpy.ma.
    masked = [
        value
        for value in arguments.values()
        if hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray)
    ]
    if not masked:
        return None
    mask = np.zeros(shape, bool)
    for value in masked:
        mask |= value.mask
    return mask


def _checked_out(out: object, shape: tuple[int, ...]) -> NDArray[Any]:
    if not isinstance(out, np.ndarray) or out.dtype.kind != "f":
        found = f"an array of {out.dtype}" if isinstance(out, np.ndarray) else type(out).__name__
        raise TypeError(f"out must be a NumPy array of floats, got {found}")
    if not out.flags.writeable:
        raise ValueError("out must be writeable, got a read-only array")
    if not fits(shape, out.shape):
        raise ValueError(f"out must have the arguments' shape {shape}, got {out.shape}")
    return np.asarray(out)


def _safe_from(out: NDArray[Any], array: NDArray[Any]) -> NDArray[Any]:
    """Copy `array` if writing one chunk of `out` could change another chunk of it."""
    same_layout = (array.shape, array.strides, array.dtype) == (out.shape, out.strides, out.dtype)
    if same_layout and array.ctypes.data == out.ctypes.data:
        return array
    overlaps = np.may_share_memory(array, out, _OVERLAP_EFFORT)  # type: ignore[call-overload, arg-type, unused-ignore]
    return array.copy() if overlaps else array
