"""The cosine coefficients of series. Those of a stationary series are nearly independent.

Time, and then frequency, runs along the last axis.
"""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from ...._arrays.checks import Floats
from ...._arrays.imports import IMPORTING
from .gaps import Spans

# The most rows to transform at once, and the most values if the design is wide.
LONGEST_SEGMENT, _LARGEST_SEGMENT = 2**14, 2**20
_SHORTEST_SEGMENT = 2**10
# A long series is sketched with this many points or more, so that its lowest frequencies are right.
_SKETCH = 32


def segment_length(width: int) -> int:
    """The most rows in a segment of so many variables."""
    return min(LONGEST_SEGMENT, max(_LARGEST_SEGMENT // width, _SHORTEST_SEGMENT))


def coefficients(blocks: Iterable[Floats], spans: Spans, width: int) -> Iterator[Floats]:
    """The coefficients of centred series but the 0th, in parts. It may overwrite the blocks.

    A long series is transformed in equal segments. Their lowest frequencies then make a sketch of
    it, which is transformed in turn. The whole is still orthonormal, and the lowest frequencies
    open the last part.
    """
    n = spans.common_length
    count = -(-n // segment_length(width))
    ends = (n * number // count for number in range(count + 1))
    lengths = (stop - start for start, stop in itertools.pairwise(ends))
    points, sketch = -(-_SKETCH // count), []
    for segment in _recut(spans.trim(blocks), lengths):
        transformed = _transform(segment)
        if count > 1:
            sketch.append(_transform(transformed[..., :points].copy(), inverse=True))
        yield transformed[..., points if sketch else 1 :]
    if sketch:
        yield _transform(np.concatenate(sketch, axis=-1))[..., 1:]


def smooth(values: Floats) -> Floats:
    """Average over neighbouring frequencies with the weights (¼, ½, ¼), repeating the ends."""
    if values.shape[-1] == 1:
        return values.copy()
    pairs = values[..., 1:] + values[..., :-1]
    result = np.empty_like(values)
    np.add(pairs[..., 1:], pairs[..., :-1], out=result[..., 1:-1])
    for end in 0, -1:
        result[..., end] = 2 * values[..., end] + pairs[..., end]
    result *= 0.25
    return result


def _transform(series: Floats, *, inverse: bool = False) -> Floats:
    with IMPORTING:
        from scipy import fft

    return np.asarray((fft.idct if inverse else fft.dct)(series, norm="ortho", overwrite_x=True))


def _recut(blocks: Iterable[Floats], lengths: Iterable[int]) -> Iterator[Floats]:
    """The same rows, in segments of those lengths."""
    source = iter(blocks)
    rest = next(source)
    for length in lengths:
        if rest.shape[-1] >= length:
            segment, rest = rest[..., :length], rest[..., length:]
        else:
            segment, filled = np.empty((*rest.shape[:-1], length)), 0
            while filled < length:
                rest = rest if rest.shape[-1] else next(source)
                taken = min(rest.shape[-1], length - filled)
                segment[..., filled : filled + taken] = rest[..., :taken]
                rest, filled = rest[..., taken:], filled + taken
        yield segment
