"""The law of the sample coherence at each frequency.

A segment's transform at one frequency is a weighted sum of its samples. Away from the ends of the
spectrum the weights are the window times a wave, and the sum is circular. Near the ends,
detrending changes the weights, and the sum of a real signal has unequal real and imaginary parts.
"""

import numpy as np

from ..._arrays.checks import Floats
from .segments import effective_count
from .welch import Welch

# How far from an end the weights are examined, in units of the window's noise bandwidth.
_REACH = 4
# A transform counts as circular while its correlation with its conjugate adds less than this share
# to the variance of a spectrum. At this share a 95 % interval covers 94.3 %.
_CIRCULAR = 0.06
# A smaller change in the number of segments moves that coverage by under 0.1 %.
_NEGLIGIBLE = 0.005
# A frequency of which detrending leaves less than this share shows its neighbours, not itself.
_LEAST_KEPT = 0.5
# The Nyquist frequency over the sampling rate is a half to within this.
_ROUNDING = 1e-14


def design(welch: Welch, *, pairs: Floats, cycles: Floats, real_signals: int) -> dict[str, Floats]:
    """The n and k of R² whose law holds at each of `cycles` per sample; n is NaN where none does.

    `real_signals` says how many of the two are real. The frequencies are n's last axis, and its
    others are those of `pairs`.
    """
    segments, detrend, window = welch.segments, welch.detrend, welch.segments.window
    nominal = effective_count(pairs, segments.overlap_correlations)
    count = np.repeat(nominal[..., None], cycles.size, axis=-1)
    k = np.full(cycles.size, 2.0)

    bandwidth = (window @ window) / np.abs(window).sum() ** 2
    from_end = np.minimum(np.abs(cycles), 0.5 - np.abs(cycles))
    for at in np.flatnonzero(from_end <= _REACH * bandwidth):
        weights = window * np.exp(-2j * np.pi * cycles[at] * np.arange(window.size))
        if detrend is not None:
            # Detrending is a projection, so it may act on the weights instead of the samples.
            weights = detrend(weights.real.copy()) + 1j * detrend(weights.imag.copy())
            if cycles[at] == 0 or np.vdot(weights, weights).real < _LEAST_KEPT * (window @ window):
                count[..., at] = np.nan
                continue
        correlations = segments.squared_correlations(weights, weights)
        own = effective_count(pairs, correlations)
        count[..., at] = np.where(np.abs(own - nominal) > _NEGLIGIBLE * nominal, own, nominal)
        if real_signals == 2 and from_end[at] < _ROUNDING:
            k[at] = 1
        elif real_signals:
            mirrored = segments.squared_correlations(weights, weights.conj())
            skewed = pairs @ mirrored > _CIRCULAR * (pairs @ correlations)
            count[..., at] = np.where(skewed, np.nan, count[..., at])

    # The means are known to be 0, which saves the one observation that R² spends on them.
    n = k * count + 1
    return {"n": np.where(n >= k + 2, n, np.nan), "k": k}
