"""The steps of `coherence.analyze`."""

import math
import reprlib
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats, Rule, float_array, require
from ..._arrays.errors import DomainWarning, warn
from ..._arrays.reading.signals import Signals, label_spectra, observe_signals
from ..._inference import significance
from ..._laws.law import COHERENCE, R2
from . import bins, welch
from .result import CoherenceAnalysis
from .segments import Segments, samples, worth

# The transforms that SciPy holds at once for a block of channels: 32 MB of them.
_BLOCK = 2**21
_FEWEST_SEGMENTS = 1 + COHERENCE.design_rules[-1].low


class _Estimates(NamedTuple):
    """With a row for each channel."""

    statistic: Floats
    used: Flags
    """The segments without a gap."""
    unknown: Flags
    """Whether a NaN was left in."""
    constant: Flags
    real_signals: NDArray[np.intp]


def analyze(
    x: Any,
    y: Any,
    fs: Any,
    segments: Segments,
    nfft: int | None,
    detrend: object,
    axis: int,
    dim: Hashable | None,
    nan_policy: str,
    null: Any,
) -> CoherenceAnalysis:
    fs, null = (
        _number(fs, Rule("fs", 0, math.inf, True, True)),
        _number(null, R2.in_support("null")),
    )
    nfft = segments.size if nfft is None else samples("nfft", nfft)
    if nfft < segments.size:
        raise ValueError(f"nfft must be at least nperseg, {segments.size}, got nfft = {nfft}")
    detrender = welch.detrender(detrend)

    pair, sample = observe_signals(x, y, axis, dim, nan_policy)
    _require_segments(segments, pair[0].real.length)
    batch = sample.broadcast()
    shape = batch.shape

    is_complex = any(signals.imaginary for signals in pair)
    frequencies = np.fft.fftfreq if is_complex else np.fft.rfftfreq
    frequency = np.asarray(frequencies(nfft, 1 / fs), float)
    channels = [
        np.broadcast_to(own, shape).astype(np.intp).ravel() for own in batch.indices.values()
    ]
    found = _estimate(pair, channels, segments, nfft, frequency.size, detrender)

    # Without gaps all the channels share one law.
    unbroken = np.ones((1, found.used.shape[1]), bool)
    pairs = segments.pairs(unbroken if found.used.all() else found.used)
    n_segments = worth(pairs, segments.own_likeness())
    too_few = ~found.unknown & (n_segments < _FEWEST_SEGMENTS)
    for flags, reason in (
        (too_few, f"missing samples leave fewer than {_FEWEST_SEGMENTS} effective segments"),
        (found.constant & ~too_few, "x or y is constant, so it has no coherence"),
    ):
        if flags.any():
            if not shape:
                raise ValueError(reason)
            where = batch.describe(int(flags.argmax()))
            warn(f"in channel {where}, {reason}; the result is NaN there", DomainWarning)
    found.statistic[too_few | found.constant | found.unknown] = np.nan
    real = 2 if (found.real_signals == 2).all() else int(found.real_signals.any())
    n, k = bins.designs(segments, pairs, frequency / fs, detrender, real)

    place = len(shape) if dim is not None else axis % (len(shape) + 1)

    def arranged(values: Floats) -> Floats:
        rows = (
            values if values is found.statistic else np.broadcast_to(values, found.statistic.shape)
        )
        return np.moveaxis(rows.reshape(*shape, frequency.size), -1, place)

    statistic = label_spectra(arranged(found.statistic), frequency, place, batch, sample.library)
    law = {"n": arranged(n), "k": arranged(k)}
    return CoherenceAnalysis(
        frequency=frequency,
        statistic=statistic,
        pvalue=significance.pvalue(R2, "greater", 1, x=statistic, **law, null=null),
        n_segments=n_segments[0] if n_segments.size == 1 else batch.wrap(n_segments),
        null=null,
        _design=law,
        _frequency_axis=place,
        _channels=batch.keys(),
        _library=sample.library,
    )


def _number(value: Any, rule: Rule) -> float:
    array = float_array(rule.name, value)
    if array.ndim or np.isnan(array):
        raise ValueError(f"{rule.name} must be one number, got {reprlib.repr(value)}")
    require([rule], {rule.name: array})
    return float(array)


def _require_segments(segments: Segments, length: int) -> None:
    count = int(segments.count(length))
    held = f"{length} samples along the axis hold"
    advice = "use a smaller nperseg, or a longer signal"
    if count < 2:
        raise ValueError(
            f"{held} {'only one' if count else 'no whole'} segment of nperseg = {segments.size}, "
            f"and the coherence of one segment is 1 whatever the signals; {advice}"
        )
    effective = worth(segments.pairs(np.ones(count, bool)), segments.own_likeness())
    if effective < _FEWEST_SEGMENTS:
        raise ValueError(
            f"{held} {count} segments, which overlap so much that they count as "
            f"{math.floor(100 * effective) / 100}, and {_FEWEST_SEGMENTS} are needed; {advice}"
        )


def _estimate(
    pair: list[Signals],
    channels: list[NDArray[np.intp]],
    segments: Segments,
    nfft: int,
    frequencies: int,
    detrend: welch.Detrend | None,
) -> _Estimates:
    count, per_channel = channels[0].size, int(segments.count(pair[0].real.length))
    found = _Estimates(
        statistic=np.empty((count, frequencies)),
        used=np.ones((count, per_channel), bool),
        unknown=np.zeros(count, bool),
        constant=np.zeros(count, bool),
        real_signals=np.zeros(count, np.intp),
    )
    step = max(1, _BLOCK // max(per_channel * nfft, pair[0].real.length))
    for start in range(0, count, step):
        rows = slice(start, start + step)
        (x, x_gaps), (y, y_gaps) = (
            s.read(own[rows]) for s, own in zip(pair, channels, strict=True)
        )
        gaps = x_gaps | y_gaps
        for values in (x, y):
            found.unknown[rows] |= (np.isnan(values) & ~gaps).any(axis=1)
            found.constant[rows] |= _is_constant(values, gaps)
            found.real_signals[rows] += ~values.imag.any(axis=1) if values.dtype.kind == "c" else 1
            # SciPy's linear detrending would refuse the whole block.
            values[np.isnan(values)] = 0
        if broken := gaps.any():
            found.used[rows] = segments.intact(gaps)
        found.statistic[rows] = welch.coherence(
            x, y, gaps if broken else None, segments, nfft, detrend
        )
    found.constant[found.unknown] = False
    return found


def _is_constant(values: NDArray[Any], gaps: Flags) -> Flags:
    """Detrending would leave such a channel nothing but rounding, which can look coherent."""
    rows = np.broadcast_to(values, gaps.shape)
    first = np.take_along_axis(rows, gaps.argmin(axis=1)[:, None], axis=1)
    return np.asarray(((rows == first) | gaps).all(axis=1))
