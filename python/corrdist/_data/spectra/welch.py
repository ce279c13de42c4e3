"""Welch's estimate of coherence, from chosen segments. Time is the last axis.

scipy.signal.coherence can neither leave a segment out nor say how much power each one has.
"""

import reprlib
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from ..._arrays.imports import IMPORTING
from .segments import Segments, sample_count

# Real or complex, in double precision.
Samples = NDArray[Any]
Detrend = Callable[[Samples], Samples]

# The estimate multiplies four amplitudes, which must neither overflow nor underflow.
_SAFE_EXPONENT = 100
_EPS = np.finfo(float).eps
# The relative error of detrending and of the transform.
_ARITHMETIC = 16 * _EPS
# A computed wave carries the rounding of its phase, which grows by up to this with each sample.
_PHASE_DRIFT = 4 * _EPS


class Transforms(NamedTuple):
    """The segments of one signal, along the axes (channel, segment)."""

    values: NDArray[np.complex128]
    """With frequency as a third axis."""
    silent: Flags
    """Whether nothing but rounding error varies in the segment, or is left by detrending."""
    rounding: Floats
    """A bound on the power of its rounding error, as a mean over the frequencies."""
    resolution: Floats
    """The rounding error of each channel's largest value."""


class Welch(NamedTuple):
    """How signals are cut, detrended and transformed."""

    segments: Segments
    nfft: int
    detrend: Detrend | None

    @classmethod
    def of(cls, segments: Segments, *, nfft: int | None, detrend: object) -> "Welch":
        """Read the arguments of scipy.signal.coherence, with its defaults."""
        nfft = segments.size if nfft is None else sample_count("nfft", nfft)
        if nfft < segments.size:
            raise ValueError(f"nfft must be at least nperseg, {segments.size}, got nfft = {nfft}")
        return cls(segments, nfft, _detrender(detrend))

    def transform(self, signal: Samples, *, eps: Floats, two_sided: bool) -> Transforms:
        """`eps` is the relative precision in which each channel was stored."""
        with IMPORTING:
            from scipy import fft

        window, error = self.segments.window, eps[:, None] / 2 + _ARITHMETIC
        resolution = error * np.abs(signal).max(axis=1, keepdims=True)
        raw = self.segments.cut(signal)
        # A user's function may change its argument.
        detrended = raw if self.detrend is None else self.detrend(raw.copy())
        power = _mean_square(detrended)
        drift = _PHASE_DRIFT * signal.shape[1]
        tapered = detrended * window
        values = fft.fft(tapered, self.nfft) if two_sided else fft.rfft(tapered, self.nfft)
        return Transforms(
            values=np.asarray(values, complex),
            silent=np.minimum(power, raw.var(axis=-1)) <= resolution**2,
            rounding=(error**2 * _mean_square(raw) + drift**2 * power) * (window @ window),
            resolution=resolution[:, 0],
        )


def coherence(x: Transforms, y: Transforms, used: Flags) -> tuple[Floats, Flags]:
    """The coherence over the `used` segments, and where either signal is only rounding error."""
    weights = used[:, None, :].astype(float)
    of_x, of_y = ((weights @ np.abs(own.values) ** 2)[:, 0] for own in (x, y))
    cross = (weights @ (x.values.conj() * y.values))[:, 0]
    with np.errstate(all="ignore"):
        estimate = np.minimum(np.abs(cross) ** 2 / of_x / of_y, 1)
    return estimate, _is_rounding(of_x, x.rounding * used) | _is_rounding(of_y, y.rounding * used)


def _is_rounding(power: Floats, rounding: Floats) -> Flags:
    """Flag the weakest frequencies, for as long as rounding explains their mean power.

    Each cannot be judged alone, since the rounding error of a periodic signal gathers in lines.
    """
    ranked = np.sort(power, axis=1)
    means = ranked.cumsum(axis=1) / np.arange(1, power.shape[1] + 1)
    explained = means <= rounding.sum(axis=1, keepdims=True)
    return np.asarray(power <= np.where(explained, ranked, 0).max(axis=1, keepdims=True))


def _mean_square(segments: Samples) -> Floats:
    return np.asarray(np.einsum("...i,...i", segments, segments.conj()).real / segments.shape[-1])


def _detrender(detrend: object) -> Detrend | None:
    with IMPORTING:
        from scipy import signal

    if callable(detrend):
        return detrend
    if isinstance(detrend, str) and detrend in ("constant", "linear"):
        return partial(signal.detrend, type="linear" if detrend == "linear" else "constant")
    if detrend is False or detrend is None:
        return None
    raise ValueError(
        f"detrend must be 'constant', 'linear', False or a function, got {reprlib.repr(detrend)}"
    )


def in_range(values: Samples) -> Samples:
    """Scale by a power of 2 any channel that is extremely large or small."""
    largest = np.abs(values).max(axis=-1, keepdims=True)
    exponent = np.frexp(largest)[1]
    extreme = np.abs(exponent) > _SAFE_EXPONENT
    if not extreme.any():
        return values
    return np.asarray(values * np.ldexp(1.0, np.where(extreme, -exponent, 0).clip(-1000, 1000)))
