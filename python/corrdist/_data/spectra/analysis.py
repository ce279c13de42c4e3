"""The steps of `coherence.analyze`."""

import math
import reprlib
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Floats, Rule, float_array, require
from ..._arrays.errors import DomainWarning, warn
from ..._arrays.reading.broadcast import Broadcast
from ..._arrays.reading.signals import Signals, axis_advice, label_spectra, observe_signals
from ..._inference import significance
from ..._laws.law import R2
from . import bins
from .channels import Estimates, estimate
from .result import CoherenceAnalysis
from .segments import effective_count
from .welch import Welch

# The transforms that are held at once for a block of channels: 8 MB of each signal's.
_BLOCK = 2**19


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
    length = pair[0].real.length
    welch.segments.require_enough(length, cure=axis_advice(pair, axis) if dim is None else "")
    batch = sample.broadcast()

    frequencies = np.fft.fftfreq if any(signals.imaginary for signals in pair) else np.fft.rfftfreq
    frequency = np.asarray(frequencies(welch.nfft, 1 / fs), float)
    found = _estimate(pair, batch, welch, frequency.size)
    _report_faults(batch, found.fault)

    # Channels that use the same segments share one law.
    pairs = found.pairs
    if not len(pairs):
        pairs = welch.segments.pair_counts(np.ones((1, welch.segments.count(length)), bool))
    elif not found.has_gaps.any() and (pairs == pairs[0]).all():
        pairs = pairs[:1]
    n_segments = effective_count(pairs, welch.segments.overlap_correlations)
    real = 2 if (found.real_signals == 2).all() else int(found.real_signals.any())
    by_channel = bins.design(welch, pairs=pairs, cycles=frequency / fs, real_signals=real)
    only_rounding = bool((found.rounding & ~np.isnan(by_channel["n"])).any())
    if only_rounding:
        by_channel["n"] = np.where(found.rounding, np.nan, by_channel["n"])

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
        _has_nan=bool(found.has_nan.any()),
        _has_silence=bool(found.has_silence.any()),
        _only_rounding=only_rounding,
    )


def _number(value: object, rule: Rule) -> float:
    array = float_array(rule.name, value)
    if array.ndim or np.isnan(array):
        raise ValueError(f"{rule.name} must be one number, got {reprlib.repr(value)}")
    require([rule], {rule.name: array})
    return float(array)


def _report_faults(batch: Broadcast, faults: NDArray[np.object_]) -> None:
    """Warn once of each reason why a channel has no result, or raise if there is no other."""
    for reason, first in zip(*np.unique(faults, return_index=True), strict=True):
        if reason and not batch.shape:
            raise ValueError(reason)
        if reason:
            where = batch.describe(int(first))
            warn(f"in channel {where}, {reason}; the result is NaN there", DomainWarning)


def _estimate(pair: list[Signals], batch: Broadcast, welch: Welch, frequencies: int) -> Estimates:
    count, length = math.prod(batch.shape), pair[0].real.length
    found = Estimates.empty(count, frequencies=frequencies, lags=welch.segments.lags)
    numbers = {k: np.broadcast_to(v, batch.shape).astype(np.intp) for k, v in batch.indices.items()}
    step = max(1, _BLOCK // max(welch.segments.count(length) * welch.nfft, length))
    for start in range(0, count, step):
        rows = slice(start, start + step)
        blocks = {own.real.name: own.read(numbers[own.real.name].flat[rows]) for own in pair}
        parts = estimate(blocks, welch, count=min(step, count - start))
        for whole, part in zip(found, parts, strict=True):
            whole[rows] = part
    return found
