"""Finding where a signal is padded, muted or stuck, and what that costs in segments."""

from collections.abc import Sequence

import numpy as np

from ..._arrays.checks import Flags, Floats
from .segments import FEWEST_SEGMENTS, Segments, effective_count
from .welch import Samples

# Spike trains, square waves and coarse measurements repeat their values by nature. So a run of one
# value is a silent stretch only if it is this many times the upper quartile of the channel's runs.
_UNUSUAL_RUN = 16
# If a smaller share of the segments is free of silence, it belongs to the signal, as night does
# to sunshine.
_LEAST_CLEAN_SHARE = 0.25


def stretches(values: Samples, *, gaps: Flags, resolution: Floats) -> Flags:
    """Flag the samples of silent stretches. A channel's values up to its `resolution` are 0."""
    values = np.where(np.abs(values) <= resolution[:, None], 0, values)
    repeats = (values[:, 1:] == values[:, :-1]) & ~(gaps[:, 1:] | gaps[:, :-1])
    silent = np.zeros(repeats.shape[:1] + values.shape[1:], bool)
    for row in np.flatnonzero(repeats.sum(axis=1) >= _UNUSUAL_RUN - 1):
        starts = np.flatnonzero(np.r_[True, ~repeats[row]])
        runs = np.diff(starts, append=values.shape[1])
        usual = np.quantile(runs[~gaps[row, starts]], 0.75, method="lower")
        silent[row] = np.repeat(runs >= _UNUSUAL_RUN * usual, runs)
    return silent


def select(segments: Segments, usable: Flags, silent: Sequence[Flags]) -> tuple[Flags, Floats]:
    """The `usable` segments that are to be used, and their `pair_counts`, for each channel.

    `silent` has the `stretches` of x and of y. A partly silent segment has less power than the
    others, and may have a step that both signals share, so it is left out. Where too few would
    remain, such segments stay and the counts are scaled down.
    """
    in_x, in_y = silent
    if not (in_x.any() or in_y.any()):
        return usable, segments.pair_counts(usable)
    clean = usable & ~segments.holding(in_x | in_y)
    count = effective_count(segments.pair_counts(clean), segments.overlap_correlations)
    enough = (count >= FEWEST_SEGMENTS) & (clean.sum(1) >= _LEAST_CLEAN_SHARE * usable.sum(1))
    used = np.where(enough[:, None], clean, usable)
    pairs = segments.pair_counts(used)
    for row in np.flatnonzero(~enough & (used != clean).any(axis=1)):
        live = [segments.cut(~own[row]) & used[row, :, None] for own in silent]
        plain = effective_count(pairs[row], segments.overlap_correlations)
        pairs[row] *= min(1, _gated_count(segments, used[row], *live) / plain)
    return used, pairs


def _gated_count(segments: Segments, used: Flags, live_x: Flags, live_y: Flags) -> float:
    """The effective number of segments of two white noises that sound only at those samples.

    It is tr(A)·tr(B)/tr(AB), for the covariance matrices A and B of their segments' transforms.
    """
    window, count = segments.window, used.size
    trace = float(np.finfo(float).tiny)
    for lag in range(min(count, segments.lags)):
        shift = lag * segments.step
        weights = window[shift:] * window[: window.size - shift]
        of_x, of_y = (live[: count - lag, shift:] @ weights for live in (live_x, live_y))
        trace += (2 if lag else 1) * float((of_x * of_y) @ used[lag:])
    return float((live_x @ window**2).sum() * (live_y @ window**2).sum() / trace)
