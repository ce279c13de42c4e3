"""The picture of a coherence spectrum draws the result's own numbers."""

import numpy as np
import pandas as pd
import pytest
from corrdist import coherence, plot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

X, NOISE = np.random.default_rng(0).normal(size=(2, 9, 600))


def drawn(result, **options):
    ax = plot.coherence_spectrum(result, ax=Figure().subplots(), **options)
    return ax, [text.get_text() for text in ax.get_legend().get_texts()]


def test_the_curve_the_band_and_the_threshold():
    result = coherence.analyze(X[0], X[0] + NOISE[0], fs=10, nperseg=40)
    ax, labels = drawn(result, confidence_level=0.8, alpha=0.01)
    curve, threshold = ax.lines
    assert_array_equal(curve.get_xydata().T, [result.frequency, result.statistic])
    assert_array_equal(threshold.get_ydata(), result.threshold(0.01))
    (outline,) = ax.collections[0].get_paths()
    heights = outline.vertices[outline.vertices[:, 0] == result.frequency[5], 1]
    assert_allclose(np.sort(heights), [limit[5] for limit in result.confidence_interval(0.8)])
    assert labels == ["coherence", "80 % pointwise confidence band", "threshold at 1 %"]


def test_a_two_sided_spectrum_is_drawn_in_order():
    result = coherence.analyze(X[0] + 1j * X[1], X[0] + 1j * NOISE[0], nperseg=40)
    x, y = drawn(result)[0].lines[0].get_xydata().T
    assert_array_equal([x, y], np.fft.fftshift([result.frequency, result.statistic], axes=1))


def test_channels_keep_their_names_and_their_own_thresholds():
    frame = pd.DataFrame(X[:2].T, columns=["_child$\\bad$", "Cz"])
    ax, labels = drawn(coherence.analyze(frame, NOISE[0], nperseg=40, axis=0))
    assert labels[:2] == list(frame)
    assert len(ax.lines) == 3
    frame.iloc[100:300, 1] = np.nan
    ax, _ = drawn(coherence.analyze(frame, NOISE[0], nperseg=40, axis=0, nan_policy="omit"))
    assert len(ax.lines) == 4
    assert " to " in ax.get_title()


def test_what_cannot_be_drawn():
    with pytest.raises(ValueError, match="from 1 to 8 channels, got 9"):
        drawn(coherence.analyze(X, NOISE, nperseg=40))
    with pytest.raises(TypeError, match="must come from coherence.analyze"):
        drawn(X)
    with pytest.raises(ValueError, match="0 < alpha < 1"):
        drawn(coherence.analyze(X[0], NOISE[0], nperseg=40), alpha=5)
