"""How Welch's method cuts a signal, and the effective number of its overlapping segments."""

import math
import reprlib
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._arrays.annotations import Values
from ..._arrays.checks import Flags, Floats, Rule, float_array, whole_number
from ..._arrays.elementwise import apply
from ..._arrays.imports import IMPORTING
from ..._laws.law import COHERENCE

FEWEST_SEGMENTS = 1.5
_SCIPY_NPERSEG = 256

_Item = TypeVar("_Item", bound=np.generic)
_Weights = Floats | NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Segments:
    """A window, and the number of samples from one segment's start to the next."""

    window: Floats
    step: int

    @classmethod
    def of(cls, window: object, *, nperseg: int | None, noverlap: int | None) -> "Segments":
        """Read the arguments of scipy.signal.coherence, with its defaults."""
        size = None if nperseg is None else sample_count("nperseg", nperseg)
        if size is not None and size < 1:
            raise ValueError(f"nperseg must be positive, got nperseg = {size}")
        if isinstance(window, str | tuple):
            with IMPORTING:
                from scipy.signal import get_window

            window = get_window(window, size or _SCIPY_NPERSEG)
        weights = float_array("window", window)
        if weights.ndim != 1 or not np.isfinite(weights).all() or not weights.any():
            raise ValueError(
                "window must be a name, a tuple of a name and its parameters, or a vector of "
                f"finite weights that are not all 0, got {reprlib.repr(window)}"
            )
        if size not in (None, weights.size):
            raise ValueError(f"nperseg must be the window's length, {weights.size}, got {size}")
        overlap = weights.size // 2 if noverlap is None else sample_count("noverlap", noverlap)
        if overlap >= weights.size:
            raise ValueError(
                f"noverlap must be less than nperseg, got noverlap = {overlap}, "
                f"nperseg = {weights.size}"
            )
        # Coherence ignores the window's scale, and a power of 2 changes no digit.
        return cls(np.ldexp(weights, -np.frexp(np.abs(weights).max())[1]), weights.size - overlap)

    @property
    def size(self) -> int:
        return self.window.size

    @property
    def lags(self) -> int:
        """The number of segments that share a sample with one, from itself on."""
        return -(-self.size // self.step)

    def count(self, length: int) -> int:
        """The number of whole segments in `length` samples."""
        return max((length - self.size) // self.step + 1, 0)

    def cut(self, values: NDArray[_Item]) -> NDArray[_Item]:
        """A view of shape (..., segments, size), of values whose last axis is time."""
        views = np.lib.stride_tricks.sliding_window_view(values, self.size, axis=-1)
        return views[..., :: self.step, :]

    def holding(self, samples: Flags) -> Flags:
        """Flag the segments that hold any of the flagged samples."""
        return np.asarray(self.cut(samples).any(axis=-1))

    def squared_correlations(self, first: _Weights, second: _Weights) -> Floats:
        """Those of two weighted sums of white noise, 0, 1, ... steps apart, while they overlap.

        The two sets of weights are equally large.
        """
        with IMPORTING:
            from scipy.signal import correlate

        products = correlate(first, second)[self.size - 1 :: self.step]
        return np.asarray(np.abs(products / np.vdot(first, first)) ** 2)

    @cached_property
    def overlap_correlations(self) -> Floats:
        """The window's `squared_correlations` with itself."""
        squares = self.squared_correlations(self.window, self.window)
        # Segments that do not overlap must count as a whole number.
        squares[0] = 1
        return squares

    def pair_counts(self, used: Flags) -> Floats:
        """How many ordered pairs of used segments lie 0, 1, ... steps apart, while they overlap."""
        count = used.shape[-1]
        pairs = np.zeros((*used.shape[:-1], self.lags))
        for lag in range(min(count, self.lags)):
            both = used[..., lag:] & used[..., : count - lag]
            pairs[..., lag] = (2 if lag else 1) * both.sum(axis=-1)
        return pairs

    def effective_unbroken(self, length: Floats) -> Floats:
        """`effective_count` without gaps, when K - j pairs of K segments lie j steps apart."""
        count, squares = (length - self.size) // self.step + 1, self.overlap_correlations
        last = np.minimum(count, squares.size).astype(np.intp) - 1
        total, moment = np.cumsum([squares, squares * np.arange(squares.size)], axis=1)[:, last]
        return np.asarray(count / (2 * (total - moment / count) - 1))

    def require_enough(self, length: int, *, cure: str) -> None:
        """Raise unless `length` samples give an estimate. `cure` is any likelier advice."""
        count = self.count(length)
        held = f"{length} samples along the axis hold"
        advice = cure or "use a smaller nperseg, or a longer signal"
        if count < 2:
            raise ValueError(
                f"{held} {'only one' if count else 'no whole'} segment of nperseg = {self.size}, "
                f"and the coherence of one segment is 1 whatever the signals; {advice}"
            )
        effective = self.effective_unbroken(np.asarray(length, float))
        if effective < FEWEST_SEGMENTS:
            raise ValueError(
                f"{held} {count} segments, which overlap so much that they count as "
                f"{math.floor(100 * effective) / 100}, and {FEWEST_SEGMENTS} are needed; {advice}"
            )


def effective_count(pairs: Floats, correlations: Floats) -> Floats:
    """The number of independent segments whose mean spectrum would vary as much, after Welch."""
    return np.asarray(pairs[..., 0] ** 2 / np.maximum(pairs @ correlations, np.finfo(float).tiny))


def effective_segments(length: object, segments: Segments) -> Values:
    domain = [Rule("length", segments.size, COHERENCE.design_rules[-1].high * segments.step)]
    count: Values = apply(segments.effective_unbroken, {"length": length}, domain=domain)
    return count


def sample_count(name: str, value: object) -> int:
    """A number of samples, which SciPy lets be a float such as 0.75 * 256."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return int(value)
    return whole_number(name, value)
