"""Applying an elementwise function to whatever the user passed."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .alignment import Arguments, Layout, unwrap
from .annotations import Out
from .checks import Flags, Floats, Rule, float_array, screen, thread_count
from .chunks import Chunks, run_tasks
from .containers import dask, kinds
from .containers.values import is_masked, real_array
from .errors import held_warnings, release

Array = NDArray[np.generic]

# Long enough that threads seldom wait for the GIL between chunks of the fastest elements, and short
# enough that Ctrl-C waits well under a second on a chunk of the slowest.
CHUNK_SIZE = 16_384

# Effort allowed for proving that two strided arrays do not overlap, before copying instead.
_OVERLAP_EFFORT = 10_000
# Up to this many elements, filling an array costs less than making a broadcast view.
_CHEAPER_TO_COPY = 1024


def apply(
    function: Callable[..., Array | Sequence[Array]],
    arguments: Arguments,
    *,
    domain: Sequence[Rule] | None = None,
    dtypes: Sequence[DTypeLike] = (np.float64,),
    out: Out | tuple[Out, ...] | None = None,
    workers: int | None = 1,
    chunk_size: int = CHUNK_SIZE,
    fills: bool = False,
) -> Any:
    """Apply `function` to the broadcast `arguments`, and return the caller's kind of container.

    Parameters
    ----------
    function
        Takes the arguments by name, as non-empty 1-D float64 arrays of one length that it
        must not change, and returns an array of that length for each of `dtypes` (in a tuple if
        there are several). It runs with floating-point warnings off and never sees a masked
        element. It may raise, and it may call `errors.warn`: the user gets the first warning of
        each category. For Dask it must pickle, as a partial of a module's function does.
    arguments
        The user's values, under the names that `function` and messages use. No number depends on
        their order, though a result's labels follow the first that has any.
    domain
        If given, an element that holds a NaN or breaks a rule never reaches `function`. Its
        result is NaN, with a DomainWarning for a broken rule.
    dtypes
        The type of each result. With more than one, a tuple is returned.
    out, workers
        The user's keywords. For several results, `out` is a tuple of arrays.
    chunk_size
        The most elements in one call of `function`. Lower it if they are slow.
    fills
        Whether `function` takes `out`, a tuple of contiguous arrays to fill and return. That
        spares the fastest functions a copy. It is still called without, where none can be lent.
    """
    outs = _one_for_each(out, len(dtypes))
    job = _Job(function, domain, tuple(dtypes), outs, thread_count(workers), chunk_size, fills)
    arrays, layout = unwrap(arguments)
    if not any(map(kinds.is_dask, arrays.values())):
        results = job(arrays)
    elif outs:
        raise TypeError("out cannot be used with Dask input, whose result is lazy")
    else:
        # Dask gives NaN for a length that it does not know yet.
        known = {name: a for name, a in arrays.items() if not np.isnan(a.shape).any()}
        broadcast_shape({name: np.broadcast_to(0, a.shape) for name, a in known.items()})
        results = dask.by_blocks(job, arrays, dtypes)
    wrapped = tuple(map(layout.wrap, results))
    results = outs or wrapped
    return results if len(results) > 1 else results[0]


def is_batch_with_nan(arguments: Arguments) -> bool:
    """Whether some unmasked element of a batch has a NaN. A lazy batch is not looked into."""
    arrays = unwrap(arguments)[0]
    if any(map(kinds.is_dask, arrays.values())) or not broadcast_shape(arrays):
        return False
    missing = functools.reduce(np.logical_or, map(np.isnan, arrays.values()))
    return bool(missing.any())


def plain_arrays(arguments: Arguments) -> dict[str, Floats]:
    """The whole of each argument in float64, aligned by label, with NaN where it is masked.

    They are not broadcast, but once they are, elements in the same place have the same labels.
    """
    return {name: float_array(name, array) for name, array in unwrap(arguments)[0].items()}


@dataclass(frozen=True)
class Whole:
    """`plain_arrays`, with the means to put their labels and masks on a result."""

    arrays: dict[str, Floats]
    shape: tuple[int, ...]
    layout: Layout
    mask: Flags | None

    @property
    def is_plain(self) -> bool:
        return self.mask is None and not self.layout.ndim

    def wrap(self, result: ArrayLike, *, labelled: bool = True) -> Any:
        if self.is_plain:
            return result
        shape = np.broadcast_shapes(np.shape(result), self.shape)
        result = np.array(np.broadcast_to(result, shape))
        if self.mask is not None:
            result = np.ma.MaskedArray(result, np.broadcast_to(self.mask, shape).copy())
        return self.layout.with_array_methods().wrap(result[()]) if labelled else result


def whole_arrays(arguments: Arguments) -> Whole:
    """For code that cannot work chunk by chunk, as SciPy's cannot. Dask arrays are computed."""
    unwrapped, layout = unwrap(arguments)
    arrays = {name: real_array(name, array) for name, array in unwrapped.items()}
    shape = broadcast_shape(arrays)
    mask = _joint_mask([np.ma.getmask(a) for a in arrays.values() if is_masked(a)], shape)
    return Whole({name: float_array(name, a) for name, a in arrays.items()}, shape, layout, mask)


@dataclass(frozen=True)
class _Job:
    function: Callable[..., Array | Sequence[Array]]
    domain: Sequence[Rule] | None
    dtypes: tuple[DTypeLike, ...]
    outs: tuple[object, ...]
    threads: int
    chunk_size: int
    fills: bool

    def __call__(self, arguments: Arguments) -> tuple[Any, ...]:
        """Compute on unlabelled arrays, which may be the blocks of Dask arrays."""
        arrays = {name: real_array(name, value) for name, value in arguments.items()}
        masks = [np.ma.getmask(array) for array in arrays.values() if is_masked(array)]
        arrays = {name: np.asarray(array) for name, array in arrays.items()}
        shape = broadcast_shape(arrays)
        if self.outs:
            results = _checked_outs(self.outs, shape)
            shape = results[0].shape
            for result in results:
                arrays = {name: _safe_from(result, array) for name, array in arrays.items()}
        else:
            results = [np.empty(shape, dtype) for dtype in self.dtypes]
        views = {name: _stretched(array, shape) for name, array in arrays.items()}
        mask = _joint_mask(masks, shape)
        chunks = Chunks(shape, self.chunk_size)

        lends = self.fills and mask is None and self.domain is None
        lends = lends and all(_can_be_lent(result, arrays.values()) for result in results)

        def task(number: int) -> None:
            index = chunks[number]
            with np.errstate(all="ignore"):
                chunk = {
                    name: np.ascontiguousarray(view[index], np.float64).reshape(-1)
                    for name, view in views.items()
                }
                if lends:
                    targets = tuple(result[index].reshape(-1) for result in results)
                    self.function(**chunk, out=targets)
                    return
                pieces = self._on_chunk(chunk, None if mask is None else ~mask[index].reshape(-1))
                for result, piece in zip(results, pieces, strict=True):
                    target = result[index]
                    target[...] = piece.reshape(target.shape)

        # A Dask block starts here, so this is where its warnings become one of each category.
        with held_warnings() as held:
            run_tasks(task, chunks.count, self.threads)
        release(held)

        for out in filter(is_masked, self.outs):
            np.ma.asanyarray(out).mask = False if mask is None else mask
        if mask is not None:
            masks = [mask, *(mask.copy() for _ in results[1:])]
            results = [np.ma.MaskedArray(*pair) for pair in zip(results, masks, strict=True)]
        return tuple(result if shape else result[()] for result in results)

    def _on_chunk(self, chunk: dict[str, Floats], wanted: Flags | None) -> Sequence[Array]:
        if self.domain is not None:
            if wanted is not None:
                chunk = {name: np.where(wanted, value, np.nan) for name, value in chunk.items()}
            wanted = screen(self.domain, chunk)
        if wanted is None or wanted.all():
            return self._call(chunk)
        pieces = [
            np.full(wanted.size, np.nan if np.dtype(dtype).kind == "f" else 0, dtype)
            for dtype in self.dtypes
        ]
        if wanted.any():
            computed = self._call({name: value[wanted] for name, value in chunk.items()})
            for piece, values in zip(pieces, computed, strict=True):
                piece[wanted] = values
        return pieces

    def _call(self, chunk: dict[str, Floats]) -> Sequence[Array]:
        results = self.function(**chunk)
        return (
            (results,)
            if isinstance(results, np.ndarray) and len(self.dtypes) == 1
            else tuple(results)
        )


def broadcast_shape(arrays: Mapping[str, Array]) -> tuple[int, ...]:
    """Return the shape of the broadcast arrays, or raise a ValueError that names them."""
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"the shapes do not broadcast together: {shapes}") from None


def fits(shape: tuple[int, ...], target: tuple[int, ...]) -> bool:
    """Whether an array of `shape` broadcasts to `target`."""
    spare = len(target) - len(shape)
    return spare >= 0 and all(size in (1, target[spare + i]) for i, size in enumerate(shape))


def room_for(arrays: Arguments, shape: tuple[int, ...]) -> Out:
    """An `out` of that shape, which can hold a mask if any of the arrays has one."""
    return np.ma.empty(shape) if any(map(is_masked, arrays.values())) else np.empty(shape)


def _stretched(array: Array, shape: tuple[int, ...]) -> Array:
    if array.shape == shape:
        return array
    if math.prod(shape) > _CHEAPER_TO_COPY:
        return np.broadcast_to(array, shape)
    copy = np.empty(shape, array.dtype)
    copy[...] = array
    return copy


def _joint_mask(masks: Sequence[Flags | np.bool_], shape: tuple[int, ...]) -> Flags | None:
    if not masks:
        return None
    joint = np.zeros(shape, bool)
    for mask in masks:
        joint |= mask
    return joint


def _one_for_each(out: object, count: int) -> tuple[object, ...]:
    if out is None or count == 1:
        return () if out is None else (out,)
    if not isinstance(out, tuple | list) or len(out) != count:
        raise TypeError(f"out must be a tuple of {count} arrays, got {type(out).__name__}")
    return tuple(out)


def _checked_outs(outs: tuple[object, ...], shape: tuple[int, ...]) -> list[Array]:
    arrays = [_checked_out(out, shape) for out in outs]
    for first, second in itertools.combinations(arrays, 2):
        if first.shape != second.shape or _overlap(first, second):
            raise ValueError("the arrays of out must have one shape, and must not overlap")
    return arrays


def _checked_out(out: object, shape: tuple[int, ...]) -> Array:
    if not isinstance(out, np.ndarray) or out.dtype.kind != "f":
        found = f"an array of {out.dtype}" if isinstance(out, np.ndarray) else type(out).__name__
        raise TypeError(f"out must be a NumPy array of floats, got {found}")
    if not out.flags.writeable:
        raise ValueError("out must be writeable, got a read-only array")
    if not fits(shape, out.shape):
        raise ValueError(f"out must have the arguments' shape {shape}, got {out.shape}")
    return np.asarray(out)


def _safe_from(out: Array, array: Array) -> Array:
    """Copy `array` if writing one chunk of `out` could change another chunk of it."""
    same_layout = (array.shape, array.strides, array.dtype) == (out.shape, out.strides, out.dtype)
    if same_layout and array.ctypes.data == out.ctypes.data:
        return array
    return array.copy() if _overlap(array, out) else array


def _can_be_lent(result: Array, arrays: Iterable[Array]) -> bool:
    suits = result.dtype == np.float64 and result.flags.c_contiguous and result.flags.aligned
    return bool(suits) and not any(_overlap(result, array) for array in arrays)


def _overlap(first: Array, second: Array) -> bool:
    return bool(np.may_share_memory(first, second, _OVERLAP_EFFORT))  # type: ignore[call-overload, arg-type, unused-ignore]
