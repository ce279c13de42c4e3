"""How Welch's method cuts a signal, and how many independent segments that is worth."""

import reprlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays.checks import Flags, Floats, Rule, float_array, whole_number
from ..._arrays.elementwise import apply
from ..._laws.law import COHERENCE

_SCIPY_NPERSEG = 256


@dataclass(frozen=True, eq=False)
class Segments:
    """A window, and the number of samples from one segment's start to the next."""

    window: Floats
    step: int

    @classmethod
    def of(cls, window: Any, nperseg: int | None, noverlap: int | None) -> "Segments":
        """Read the arguments of scipy.signal.coherence, with its defaults."""
        size = None if nperseg is None else samples("nperseg", nperseg)
        if size is not None and size < 1:
            raise ValueError(f"nperseg must be positive, got nperseg = {size}")
        if isinstance(window, str | tuple):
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
        overlap = weights.size // 2 if noverlap is None else samples("noverlap", noverlap)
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

    def count(self, length: Any) -> Any:
        """The number of whole segments in `length` samples."""
        return np.maximum((length - self.size) // self.step + 1, 0)

    def likeness(self, first: Any, second: Any) -> Floats:
        """The squared correlation of two weighted sums of white noise, 0, 1, ... steps apart.

        The two sets of weights are equally large. There is a value for as long as they overlap.
        """
        from scipy.signal import correlate

        products = correlate(first, second)[self.size - 1 :: self.step]
        return np.asarray(np.abs(products / np.vdot(first, first)) ** 2)

    def own_likeness(self) -> Floats:
        likeness = self.likeness(self.window, self.window)
        # Segments that do not overlap must count as a whole number.
        likeness[0] = 1
        return likeness

    def intact(self, missing: Flags) -> Flags:
        """Flag the segments, along the last axis, in which no sample is missing."""
        views = np.lib.stride_tricks.sliding_window_view(missing, self.size, axis=-1)
        return np.asarray(~views[..., :: self.step, :].any(axis=-1))

    def pairs(self, used: Flags) -> Floats:
        """How many ordered pairs of used segments lie 0, 1, ... steps apart, while they overlap."""
        count = used.shape[-1]
        pairs = np.zeros((*used.shape[:-1], -(-self.size // self.step)))
        for lag in range(min(count, pairs.shape[-1])):
            both = used[..., lag:] & used[..., : count - lag]
            pairs[..., lag] = (2 if lag else 1) * both.sum(axis=-1)
        return pairs


def worth(pairs: Floats, likeness: Floats) -> Floats:
    """The number of independent segments whose mean spectrum would vary as much, after Welch."""
    return np.asarray(pairs[..., 0] ** 2 / np.maximum(pairs @ likeness, np.finfo(float).tiny))


def effective_segments(length: Any, window: Any, nperseg: int | None, noverlap: int | None) -> Any:
    segments = Segments.of(window, nperseg, noverlap)
    domain = [Rule("length", segments.size, COHERENCE.design_rules[-1].high * segments.step)]
    return apply(_Unbroken(segments, segments.own_likeness()), {"length": length}, domain=domain)


@dataclass(frozen=True, eq=False)
class _Unbroken:
    """`worth` for signals without gaps, in which K - j pairs of K segments lie j steps apart."""

    segments: Segments
    likeness: Floats

    def __call__(self, length: Floats) -> Floats:
        count = self.segments.count(length)
        last = np.minimum(count, self.likeness.size).astype(np.intp) - 1
        total = np.cumsum(self.likeness)[last]
        moment = np.cumsum(self.likeness * np.arange(self.likeness.size))[last]
        return np.asarray(count / (2 * (total - moment / count) - 1))


def samples(name: str, value: Any) -> int:
    """A number of samples, which SciPy lets be a float such as 0.75 * 256."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return int(value)
    return whole_number(name, value)
