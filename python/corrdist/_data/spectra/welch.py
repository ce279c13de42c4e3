"""Welch's estimate of coherence, on signals that may have gaps. Time is the last axis."""

import reprlib
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from .segments import Segments, sample_count

# Real or complex, in double precision.
Samples = NDArray[Any]
Detrend = Callable[[Samples], Samples]

# The estimate multiplies four amplitudes, which must neither overflow nor underflow.
_SAFE_EXPONENT = 100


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

    def coherence(self, x: Samples, y: Samples, gaps: Flags) -> Floats:
        """The coherence at each frequency, over the segments that hold none of the `gaps`."""
        from scipy import signal

        detrend = self.detrend
        if gaps.any():
            x, y = np.where(gaps, np.nan, x), np.where(gaps, np.nan, y)
            detrend = partial(_zero_broken_segments, detrend)
        # Given one real and one complex signal, SciPy would mix a half spectrum with a whole one.
        x, y = (_in_range(values).astype(np.result_type(x, y), copy=False) for values in (x, y))
        options: dict[str, Any] = {
            "window": self.segments.window,
            "nperseg": self.segments.size,
            "noverlap": self.segments.size - self.segments.step,
            "nfft": self.nfft,
            "detrend": detrend or False,
            # scipy.signal.coherence lacks this option, so older releases warn of complex input.
            "return_onesided": not np.iscomplexobj(x),
        }
        with np.errstate(all="ignore"):
            of_x, of_y = (signal.welch(values, **options)[1] for values in (x, y))
            estimate = np.abs(signal.csd(x, y, **options)[1]) ** 2 / of_x / of_y
        return np.asarray(np.minimum(estimate, 1), float)


def _detrender(detrend: object) -> Detrend | None:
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


def _zero_broken_segments(detrend: Detrend | None, segments: Samples) -> Samples:
    """A segment of zeros adds nothing to any of the three spectra, so it is left out."""
    whole = np.where(np.isnan(segments).any(axis=-1, keepdims=True), 0, segments)
    return whole if detrend is None else detrend(whole)


def _in_range(values: Samples) -> Samples:
    """Scale by a power of 2 any channel that is extremely large or small."""
    largest = np.fmax.reduce(np.abs(values), axis=-1, keepdims=True)
    exponent = np.frexp(np.nan_to_num(largest))[1]
    extreme = np.abs(exponent) > _SAFE_EXPONENT
    if not extreme.any():
        return values
    return np.asarray(values * np.ldexp(1.0, np.where(extreme, -exponent, 0).clip(-1000, 1000)))
