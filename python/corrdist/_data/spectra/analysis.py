"""The steps of `coherence.analyze`."""

import math
import reprlib
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats, Rule, float_array, require
from ..._arrays.errors import DomainWarning, warn
from ..._arrays.reading.broadcast import Broadcast
from ..._arrays.reading.signals import Signals, label_spectra, observe_signals
from ..._inference import significance
from ..._laws.law import R2
from . import bins
from .result import CoherenceAnalysis
from .segments import FEWEST_SEGMENTS, effective_count
from .welch import Samples, Welch

# The transforms that are held at once for a block of channels: 32 MB of them.
_BLOCK = 2**21


class _Estimates(NamedTuple):
    """With a row for each channel."""

    statistic: Floats
    used: Flags
    """The segments without a gap."""
    has_nan: Flags
    constant: Flags
    real_signals: NDArray[np.intp]


def analyze(
    x: object,
    y: object,
    *,
    welch: Welch,
    fs: float,
    axis: int,
    dim: Hashable | None,
    nan_policy: str,
    null: float,
) -> CoherenceAnalysis:
    fs = _number(fs, Rule("fs", 0, math.inf, open_low=True, open_high=True))
    null = _number(null, Rule("null", 0, 1))
    pair, sample = observe_signals(x, y, axis, dim, nan_policy)
    welch.segments.require_enough(pair[0].real.length)
    batch = sample.broadcast()

    frequencies = np.fft.fftfreq if any(signals.imaginary for signals in pair) else np.fft.rfftfreq
    frequency = np.asarray(frequencies(welch.nfft, 1 / fs), float)
    found = _estimate(pair, batch, welch, frequency.size)

    # Without gaps all the channels share one law.
    unbroken = np.ones((1, found.used.shape[1]), bool)
    pairs = welch.segments.pair_counts(unbroken if found.used.all() else found.used)
    n_segments = effective_count(pairs, welch.segments.overlap_correlations)
    too_few = ~found.has_nan & (n_segments < FEWEST_SEGMENTS)
    _flag(batch, too_few, f"missing samples leave fewer than {FEWEST_SEGMENTS} effective segments")
    _flag(batch, found.constant & ~too_few, "x or y is constant, so it has no coherence")
    found.statistic[too_few | found.constant | found.has_nan] = np.nan
    real = 2 if (found.real_signals == 2).all() else int(found.real_signals.any())
    by_channel = bins.design(welch, pairs=pairs, cycles=frequency / fs, real_signals=real)

    place = len(batch.shape) if dim is not None else axis % (len(batch.shape) + 1)

    def arranged(rows: Floats) -> Floats:
        return np.moveaxis(rows.reshape(*batch.shape, frequency.size), -1, place)

    statistic = label_spectra(arranged(found.statistic), frequency, place, batch, sample.library)
    design = {k: arranged(np.broadcast_to(v, found.statistic.shape)) for k, v in by_channel.items()}
    return CoherenceAnalysis(
        frequency=frequency,
        statistic=statistic,
        pvalue=significance.pvalue(R2, "greater", 1, x=statistic, **design, null=null),
        n_segments=n_segments[0] if n_segments.size == 1 else batch.wrap(n_segments),
        null=null,
        _design=design,
        _frequency_axis=place,
        _channels=batch.keys(),
        _library=sample.library,
    )


def _number(value: object, rule: Rule) -> float:
    array = float_array(rule.name, value)
    if array.ndim or np.isnan(array):
        raise ValueError(f"{rule.name} must be one number, got {reprlib.repr(value)}")
    require([rule], {rule.name: array})
    return float(array)


def _flag(batch: Broadcast, channels: Flags, reason: str) -> None:
    """Warn that those channels have no result, or raise if there is no other."""
    if channels.any():
        if not batch.shape:
            raise ValueError(reason)
        where = batch.describe(int(channels.argmax()))
        warn(f"in channel {where}, {reason}; the result is NaN there", DomainWarning)


def _estimate(pair: list[Signals], batch: Broadcast, welch: Welch, frequencies: int) -> _Estimates:
    count, length = math.prod(batch.shape), pair[0].real.length
    per_channel = welch.segments.count(length)
    found = _Estimates(
        statistic=np.empty((count, frequencies)),
        used=np.ones((count, per_channel), bool),
        has_nan=np.zeros(count, bool),
        constant=np.zeros(count, bool),
        real_signals=np.zeros(count, np.intp),
    )
    channels = {
        k: np.broadcast_to(v, batch.shape).astype(np.intp) for k, v in batch.indices.items()
    }
    step = max(1, _BLOCK // max(per_channel * welch.nfft, length))
    for start in range(0, count, step):
        rows = slice(start, start + step)
        (x, x_gaps), (y, y_gaps) = (s.read(channels[s.real.name].flat[rows]) for s in pair)
        gaps = x_gaps | y_gaps
        for values in (x, y):
            found.has_nan[rows] |= (np.isnan(values) & ~gaps).any(axis=1)
            found.constant[rows] |= _is_constant(values, gaps)
            found.real_signals[rows] += ~values.imag.any(axis=1) if values.dtype.kind == "c" else 1
            # SciPy's linear detrending would refuse the whole block.
            values[np.isnan(values)] = 0
        if gaps.any():
            found.used[rows] = ~welch.segments.cut(gaps).any(axis=-1)
        found.statistic[rows] = welch.coherence(x, y, gaps)
    found.constant[found.has_nan] = False
    return found


def _is_constant(values: Samples, gaps: Flags) -> Flags:
    """Detrending would leave such a channel nothing but rounding, which can look coherent."""
    rows = np.broadcast_to(values, gaps.shape)
    first = np.take_along_axis(rows, gaps.argmin(axis=1)[:, None], axis=1)
    return np.asarray(((rows == first) | gaps).all(axis=1))
