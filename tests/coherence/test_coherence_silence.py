"""coherence.analyze where a signal is padded, stuck, gated, or holds only rounding error."""

import numpy as np
import pytest
from corrdist import DomainWarning, coherence
from numpy.testing import assert_allclose
from scipy import signal

TIME = np.arange(4096)
X, Y, U, V = np.random.default_rng(6).normal(size=(4, 4096))
DETRENDS = ["constant", "linear", False]


def analyze(x, y, **options):
    return coherence.analyze(x, y, **{"nperseg": 128, **options})


def false_alarms(result):
    return np.mean(result.pvalue[..., 3:-3] < 0.05)


@pytest.mark.parametrize("detrend", DETRENDS)
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.complex64])
@pytest.mark.parametrize(
    "fills", [(0, 0), (0, None), (None, 0), (0.1, -999), (1e-17 * U, 1e-17 * U)]
)
def test_padding_is_as_if_it_were_cut_off(fills, dtype, detrend):
    whole = [X + 1j * U, Y + 1j * V] if np.dtype(dtype).kind == "c" else [X + 3, Y + 3]
    x, y = (
        (own if fill is None else np.where(TIME < 1024, own, fill)).astype(dtype)
        for own, fill in zip(whole, fills, strict=True)
    )
    result, cut = analyze(x, y, detrend=detrend), analyze(x[:1024], y[:1024], detrend=detrend)
    assert result.n_segments == pytest.approx(coherence.effective_segments(1024, nperseg=128))
    assert_allclose(result.pvalue, cut.pvalue, rtol=1e-9)
    assert "silent or constant" in repr(result)
    assert "silent or constant" not in repr(cut)


@pytest.mark.parametrize("length", [20, 100, 700])
def test_a_shared_dropout_is_a_gap(length):
    """Its steps would make independent signals coherent."""
    out = (TIME >= 1000) & (1000 + length > TIME)
    result = analyze(*np.where(out, 0, [X + 100, Y + 100]))
    masked = analyze(np.ma.array(X, mask=out), Y)
    assert_allclose(result.pvalue, masked.pvalue, rtol=1e-9)


def test_each_channel_has_its_own_count():
    x = np.where(np.c_[[1024, 4096, 2048]] > TIME, X, 0)
    expected = coherence.effective_segments([1024, 4096, 2048], nperseg=128)
    assert_allclose(analyze(x, Y).n_segments, expected)
    assert analyze(x[[0, 0]], Y).n_segments.shape == ()


@pytest.mark.parametrize(
    ("period", "live", "both"), [(500, 40, True), (128, 64, True), (90, 50, False)]
)
def test_silence_in_every_segment_lowers_the_count(period, live, both):
    gate = TIME % period < live
    x, y = np.random.default_rng(7).normal(size=(2, 60, 4096))
    result = analyze(x * gate, y * gate if both else y, detrend=False)
    rows = np.zeros((63, 4096))
    for place, row in enumerate(rows):
        row[64 * place : 64 * place + 128] = signal.get_window("hann", 128)
    a, b = (rows * gate) @ rows.T, (rows * gate if both else rows) @ rows.T
    expected = min(np.trace(a) * np.trace(b) / np.trace(a @ b), analyze(X, Y).n_segments)
    assert result.n_segments == pytest.approx(expected)
    assert 0.03 < false_alarms(result) < 0.06


def test_a_burst_with_one_clean_segment_keeps_the_others():
    assert 1.5 < analyze(*np.where(TIME < 180, [X, Y], 0)).n_segments < 2.5


def test_a_constant_is_silent_without_detrending_too():
    with pytest.raises(ValueError, match="y is constant"):
        analyze(X, np.full(4096, 0.1), detrend=False)


def test_an_interpolated_stretch_is_silent_once_its_trend_is_removed():
    x = np.where(TIME < 1024, X, 5 + TIME / 300)
    assert analyze(x, Y, noverlap=0, detrend="linear").n_segments == 8


@pytest.mark.parametrize(
    "x",
    [U > 1.5, np.repeat(X[:128] > 0, 32), np.round(X), (X + 1e6).astype(np.float32), X + 1e12],
    ids=["spikes", "steps", "coarse", "single with an offset", "double with an offset"],
)
def test_signals_that_repeat_values_by_nature_lose_nothing(x):
    result = analyze(x, Y, nperseg=512)
    assert_allclose(result.statistic, signal.coherence(x.astype(float), Y, nperseg=512)[1], 1e-2)
    assert result.n_segments == analyze(X, Y, nperseg=512).n_segments
    assert np.isfinite(result.pvalue[1:]).all()


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.float16])
@pytest.mark.parametrize(("line", "length"), [(8, 4096), (101, 4096), (64, 50_000)])
@pytest.mark.parametrize("detrend", ["constant", False])
def test_rounding_error_is_not_tested(detrend, line, length, dtype):
    """A Hann window spreads a wave that fits the segment over three frequencies."""
    phase = 2 * np.pi * line / 256 * np.arange(length)
    x, y = np.sin(phase).astype(dtype), np.cos(phase).astype(dtype)
    result = analyze(x, y, nperseg=256, detrend=detrend)
    for values in (result.pvalue, result.threshold(), result.confidence_interval().low):
        assert np.isfinite(values).nonzero()[0].tolist() == [line - 1, line, line + 1]
    assert "only rounding error" in repr(result)


@pytest.mark.parametrize("order", [1, -1])
def test_rounding_error_in_one_complex_channel_spares_the_others(order):
    x = np.array([np.exp(2j * np.pi * TIME / 16), np.exp(2j * np.pi * TIME / 16) + 1e-9 * X])
    tested = np.isfinite(analyze(*[x, Y + 1j * V][::order]).pvalue)
    assert tested[0].nonzero()[0].tolist() == [7, 8, 9]
    assert tested[1, 1:64].all()


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (np.full(4096, 0.1), "{} is constant, so"),
        (np.where(TIME < 20, X, 0), "stretches in which {} is constant.* fewer than 1.5"),
        (TIME / 7, "stretches in which {} is constant, or only a trend"),
        (np.where(TIME < 20, X, np.nan), "missing samples in {} leave"),
    ],
)
@pytest.mark.parametrize(("name", "other"), ["xy", "yx"])
def test_the_signal_at_fault_is_named(name, other, bad, message):
    options = {other: Y, "nan_policy": "omit", "detrend": "linear"}
    with pytest.raises(ValueError, match="^" + message.format(name)):
        analyze(**{name: bad}, **options)
    with pytest.warns(DomainWarning, match=r"channel \[1\], " + message.format(name)):
        result = analyze(**{name: [X, bad]}, **options)
    assert np.isnan(result.statistic).all(axis=1).tolist() == [False, True]
    assert "nan_policy" not in repr(result)
