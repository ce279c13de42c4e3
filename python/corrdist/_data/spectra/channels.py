"""The coherence of a block of channels, and why any of them has none."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Flags, Floats
from ..._arrays.reading.signals import SignalBlock
from . import silence
from .segments import FEWEST_SEGMENTS, effective_count
from .welch import Samples, Welch, coherence, in_range


class Estimates(NamedTuple):
    """With a row for each channel."""

    statistic: Floats
    rounding: Flags
    """The frequencies at which x or y holds only rounding error."""
    pairs: Floats
    """The `pair_counts` of the segments used."""
    has_nan: Flags
    has_gaps: Flags
    has_silence: Flags
    real_signals: Floats
    """How many of x and y have no imaginary part."""
    fault: NDArray[np.object_]
    """Why the channel has no result, or "" if it has one or holds a NaN."""

    @classmethod
    def empty(cls, count: int, *, frequencies: int, lags: int) -> "Estimates":
        return cls(
            statistic=np.empty((count, frequencies)),
            rounding=np.empty((count, frequencies), bool),
            pairs=np.empty((count, lags)),
            has_nan=np.empty(count, bool),
            has_gaps=np.empty(count, bool),
            has_silence=np.empty(count, bool),
            real_signals=np.empty(count),
            fault=np.empty(count, object),
        )


def estimate(blocks: Mapping[str, SignalBlock], welch: Welch, *, count: int) -> Estimates:
    """`blocks` has x and y by name, each as `count` channels or as one that all of them share."""
    segments = welch.segments
    shape = (count, blocks["x"].values.shape[1])
    gaps = np.broadcast_to(blocks["x"].gaps | blocks["y"].gaps, shape)
    two_sided = any(np.iscomplexobj(block.values) for block in blocks.values())
    has_nan, real_signals = np.zeros(count, bool), np.zeros(count)
    constant, transforms, stretches = {}, {}, {}
    for name, block in blocks.items():
        values = np.where(gaps, 0, block.values) if gaps.any() else block.values
        has_nan |= np.isnan(values).any(axis=1)
        real_signals += ~values.imag.any(axis=1) if np.iscomplexobj(values) else 1
        constant[name] = _is_constant(values, gaps)
        # SciPy's linear detrending would refuse the whole block for one NaN.
        values = in_range(np.where(np.isnan(values), 0, values))
        transforms[name] = own = welch.transform(values, eps=block.eps, two_sided=two_sided)
        stretches[name] = silence.stretches(values, gaps=gaps, resolution=own.resolution)

    intact = ~segments.holding(gaps)
    usable = intact & ~transforms["x"].silent & ~transforms["y"].silent
    used, pairs = silence.select(segments, usable, list(stretches.values()))
    statistic, rounding = coherence(transforms["x"], transforms["y"], used)

    intact_pairs = segments.pair_counts(intact)
    too_few, too_few_intact = (
        effective_count(own, segments.overlap_correlations) < FEWEST_SEGMENTS
        for own in (pairs, intact_pairs)
    )
    fault = np.full(count, "", object)
    left = f"leave fewer than {FEWEST_SEGMENTS} effective segments"
    missing = {name: block.gaps for name, block in blocks.items()}
    silent = {n: np.hstack([t.silent & intact, stretches[n]]) for n, t in transforms.items()}
    for row in np.flatnonzero(too_few & ~has_nan).tolist():
        if too_few_intact[row]:
            fault[row] = f"missing samples in {_blamed(missing, row)} {left}"
        elif names := _blamed(constant, row):
            fault[row] = (
                f"{names} {'is' if names in blocks else 'are'} constant, so there is no coherence"
            )
        else:
            names = _blamed(silent, row, "or")
            fault[row] = f"stretches in which {names} is constant, or only a trend, {left}"

    failed = too_few | has_nan
    statistic[failed], rounding[failed] = np.nan, False
    pairs[failed] = intact_pairs[failed]
    return Estimates(
        statistic=statistic,
        rounding=rounding,
        pairs=pairs,
        has_nan=has_nan,
        has_gaps=np.asarray(~intact.all(axis=1)),
        has_silence=(pairs != intact_pairs).any(axis=1),
        real_signals=real_signals,
        fault=fault,
    )


def _blamed(flags: Mapping[str, Flags], row: int, link: str = "and") -> str:
    """The names of the signals with any flag in that row. A shared channel has a single row."""
    return f" {link} ".join(name for name, own in flags.items() if own[row % len(own)].any())


def _is_constant(values: Samples, gaps: Flags) -> Flags:
    rows = np.broadcast_to(values, gaps.shape)
    first = np.take_along_axis(rows, gaps.argmin(axis=1)[:, None], axis=1)
    return np.asarray(((rows == first) | gaps).all(axis=1))
