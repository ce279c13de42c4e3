"""How far changes slower than the sample may have weakened or strengthened a correlation.

Centring and the covariates remove such changes, so the lowest frequencies stand in for them. They
bias r only if one combination of the two series has more of them than another.
"""

from typing import NamedTuple

import numpy as np

from ...._arrays.checks import Floats
from .gaps import Spans

# These were chosen on Gaussian models, never on real series: run tools/measure_series.py after a
# change. The most frequencies that count as slow, and the weight of their share of the variance.
SLOWEST, _WEIGHT = 6, 3.0
# Independent rows seldom have more than this many times their expected share there.
_BY_CHANCE = 3


class Shares(NamedTuple):
    """ΣU², ΣV² and ΣUV over the slowest frequencies, for U and V as in sizes.py."""

    uu: Floats
    vv: Floats
    uv: Floats


def attenuation(shares: Shares, leverage: Floats | float, spans: Spans) -> Floats:
    """A bound on the factor in ρ/√(1 - ρ²). `leverage` is the covariates', summed over the same."""
    # U and V are orthonormal, so these are the greatest and least share of any combination.
    mean, half = (shares.uu + shares.vv) / 2, (shares.uu - shares.vv) / 2
    spread = np.sqrt(half * half + shares.uv * shares.uv)
    chance = _BY_CHANCE * spans.lowest(SLOWEST).stop / spans.common_length
    # Gaps scatter a part of the slow variance over all frequencies.
    scale = (1 + leverage) / ((1 - chance) * spans.partnered)
    slow, quick = (
        1 + _WEIGHT * (scale * np.maximum(share - chance, 0)) ** 2
        for share in (mean + spread, mean - spread)
    )
    return np.asarray(np.sqrt(slow / quick))
