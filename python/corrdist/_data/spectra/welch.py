"""SciPy's estimate of coherence, on signals that may have gaps. Time is the last axis."""

import reprlib
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from .segments import Segments

Detrend = Callable[[Any], Any]

# The estimate multiplies four amplitudes, which must neither overflow nor underflow.
_SAFE_EXPONENT = 100


def detrender(detrend: object) -> Detrend | None:
    """The function that SciPy's argument `detrend` stands for, if any."""
    from scipy import signal

    if callable(detrend):
        return detrend
    if isinstance(detrend, str) and detrend in ("constant", "linear"):
        return partial(signal.detrend, type=detrend)  # type: ignore[arg-type, unused-ignore]
    if detrend is False or detrend is None:
        return None
    raise ValueError(
        f"detrend must be 'constant', 'linear', False or a function, got {reprlib.repr(detrend)}"
    )


def coherence(
    x: NDArray[Any],
    y: NDArray[Any],
    gaps: Flags | None,
    segments: Segments,
    nfft: int,
    detrend: Detrend | None,
) -> Floats:
    """The coherence at each frequency, over the segments that hold none of the `gaps`."""
    from scipy import signal

    if gaps is not None:
        x, y = np.where(gaps, np.nan, x), np.where(gaps, np.nan, y)
        detrend = partial(_silence_broken, detrend)
    # Given one real and one complex signal, SciPy would mix a half spectrum with a whole one.
    x, y = (_in_range(values).astype(np.result_type(x, y), copy=False) for values in (x, y))
    options: dict[str, Any] = {
        "window": segments.window,
        "nperseg": segments.size,
        "noverlap": segments.size - segments.step,
        "nfft": nfft,
        "detrend": detrend or False,
        # scipy.signal.coherence lacks this option, so in older releases it warns of complex input.
        "return_onesided": not np.iscomplexobj(x),
    }
    with np.errstate(all="ignore"):
        of_x, of_y = (signal.welch(values, **options)[1] for values in (x, y))
        estimate = np.abs(signal.csd(x, y, **options)[1]) ** 2 / of_x / of_y
    return np.asarray(np.minimum(estimate, 1), float)


def _silence_broken(detrend: Detrend | None, segments: NDArray[Any]) -> Any:
    """A segment of zeros adds nothing to any of the three spectra, so it is left out."""
    whole = np.where(np.isnan(segments).any(axis=-1, keepdims=True), 0, segments)
    return whole if detrend is None else detrend(whole)


def _in_range(values: NDArray[Any]) -> NDArray[Any]:
    """Scale by a power of 2 any channel that is extremely large or small."""
    largest = np.fmax.reduce(np.abs(values), axis=-1, keepdims=True)
    exponent = np.frexp(np.nan_to_num(largest))[1]
    extreme = np.abs(exponent) > _SAFE_EXPONENT
    if not extreme.any():
        return values
    return np.asarray(values * np.ldexp(1.0, np.where(extreme, -exponent, 0).clip(-1000, 1000)))
