"""coherence.analyze and effective_segments: SciPy's estimate, and the right law at each bin."""

import pickle
import warnings

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from corrdist import DomainWarning, coherence
from corrdist._data.spectra import analysis
from measure_coherence import length_for, trial
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

RNG = np.random.default_rng(14)
X = RNG.normal(size=(3, 400))
Y = X + RNG.normal(size=(3, 400))
Z = X + 1j * RNG.normal(size=(3, 400))
NAMES = ["Fz", "Cz", "<b>Pz"]


def analyze(x, y, **options):
    return coherence.analyze(x, y, **{"nperseg": 32, **options})


def scipy_coherence(x, y, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Input data is complex")
        return signal.coherence(x, y, **{"nperseg": 32, **options})


@pytest.mark.parametrize(
    ("x", "y", "options"),
    [
        (X[0], Y[0], {}),
        (X, Y[0], {"fs": 250, "noverlap": 24.0}),
        (X.T, Y.T, {"axis": 0, "nfft": 45, "detrend": "linear"}),
        (X[:, None], Y, {"window": ("kaiser", 5), "nperseg": 31, "detrend": False}),
        (X.T[None], Y.T[None], {"axis": 1, "detrend": lambda s: s - s.mean(-1, keepdims=True)}),
        (X, Y, {"window": np.arange(1, 21), "nperseg": None, "noverlap": -3}),
        (Z, Y + 1j * X, {"fs": 3}),
        (X[0], Y[0], {"nperseg": None, "noverlap": 120}),
    ],
)
def test_the_estimate_is_scipys(x, y, options):
    result = analyze(x, y, **options)
    if callable(options.get("detrend")):
        options = {**options, "detrend": "constant"}
    frequency, estimate = scipy_coherence(x, y, **options)
    assert_allclose(result.frequency, frequency, rtol=1e-15)
    assert_allclose(result.statistic, estimate, rtol=1e-11)
    assert result.pvalue.shape == result.threshold().shape == estimate.shape


def test_a_real_signal_meets_a_complex_one():
    result = analyze(Y, Z)
    assert_allclose(result.statistic, scipy_coherence(Y + 0j, Z)[1], rtol=1e-11)
    assert np.isnan(result.pvalue[0]).nonzero()[0].tolist() == [0, 16]


def test_complex_transforms_are_circular_at_the_ends_too():
    """The ends are real only if the imaginary parts are 0."""
    result = analyze(Z[0], Z[1], noverlap=0, detrend=False)
    assert_allclose(result.pvalue, (1 - result.statistic) ** 11, rtol=1e-12)


def test_independent_segments_have_the_closed_forms():
    result = analyze(X[0], Y[0], noverlap=0, detrend=False)
    x, count = result.statistic, 400 // 32
    assert result.n_segments == count
    assert_allclose(result.pvalue[1:-1], (1 - x[1:-1]) ** (count - 1), rtol=1e-12)
    assert_allclose(result.log_pvalue, np.log(result.pvalue), rtol=1e-12)
    assert_allclose(result.threshold(0.01)[1:-1], 1 - 0.01 ** (1 / (count - 1)), rtol=1e-13)
    ends = stats.beta(0.5, (count - 1) / 2)
    assert_allclose(result.pvalue[[0, -1]], ends.sf(x[[0, -1]]), rtol=1e-12)
    assert_allclose(result.threshold()[[0, -1]], ends.isf(0.05), rtol=1e-12)


def test_a_result_agrees_with_the_plain_functions():
    result, inner = analyze(X, Y, null=0.2), np.s_[:, 2:-1]
    segments = coherence.effective_segments(400, "hann", 32)
    x = result.statistic[inner]
    assert result.n_segments == pytest.approx(segments, rel=1e-14)
    for found, expected in [
        (result.pvalue, coherence.pvalue(x, segments, null=0.2)),
        (result.log_pvalue, np.log(coherence.pvalue(x, segments, null=0.2))),
        (result.estimate(), coherence.estimate(x, segments)),
        (result.threshold(0.1), coherence.isf(0.1, segments, 0.2)),
        (
            result.confidence_interval(0.8, alternative="less").high,
            coherence.confidence_interval(x, segments, confidence_level=0.8, alternative="less")[1],
        ),
    ]:
        assert_allclose(found[inner], expected, rtol=1e-10)


def test_two_real_transforms_have_no_unbiased_estimate():
    estimates = analyze(X[0, :64], Y[0, :64], noverlap=0).estimate()
    assert np.isnan(estimates).nonzero()[0].tolist() == [0, 16]


@pytest.mark.parametrize(
    ("noverlap", "effective", "least", "most"),
    [
        (0, 6, 0.04, 0.06),
        (32, 6, 0.05, 0.07),
        (48, 6, 0.15, 0.3),
        (56, 6, 0.4, 0.6),
        (48, 15, 0.15, 0.3),
    ],
)
def test_coverage_on_filtered_noise(noverlap, effective, least, most):
    """`least` and `most` bound the false alarms of a test that takes segments for independent."""
    coverage, false_alarms, naive = trial(noverlap, length_for(effective, noverlap), 1500)
    assert 0.94 < coverage < 0.96
    assert 0.03 < false_alarms < 0.055
    assert least < naive < most


@pytest.mark.parametrize(
    ("kind", "options", "untested"),
    [
        (float, {"noverlap": 12}, [0]),
        (float, {"noverlap": 8, "detrend": False}, []),
        (float, {"noverlap": 8, "detrend": "linear"}, [0, 1]),
        (float, {"noverlap": 0, "detrend": False, "nfft": 48}, [1, 2, 22, 23]),
        (float, {"nperseg": 15, "noverlap": 0}, [0, 7]),
        (complex, {"noverlap": 12}, [0]),
        (complex, {"noverlap": 0, "nfft": 48}, [0, 1, 47]),
        (complex, {"noverlap": 0, "detrend": False}, []),
    ],
)
@pytest.mark.slow
def test_every_frequency_has_its_own_law_or_none(kind, options, untested):
    x, noise = np.random.default_rng(2).normal(size=(2, 5000, 320)).view(kind)[..., :160]
    result = analyze(x, x + noise, **{"nperseg": 16, "null": 0.5, **options})
    missing = np.isnan(result.pvalue[0])
    assert missing.nonzero()[0].tolist() == untested
    assert np.isfinite(result.statistic).all()
    # The normal scores of the p-values must have unit variance, and 5 % more would show.
    scores = stats.norm.isf(result.pvalue[:, ~missing])
    assert_allclose(scores.std(axis=0), 1, atol=0.045)
    assert_allclose(scores.mean(axis=0), 0, atol=0.06)


def test_real_values_in_a_complex_array_are_real():
    assert_allclose(analyze(X + 0j, Y + 0j).pvalue[:, :17], analyze(X, Y).pvalue, rtol=1e-10)


def brute_force_count(window, starts):
    """tr(C)²/tr(C²), for the covariance C of the transforms of white noise."""
    rows = np.zeros((len(starts), max(starts) + window.size))
    for row, start in zip(rows, starts, strict=True):
        row[start : start + window.size] = window
    covariance = rows @ rows.T
    return np.trace(covariance) ** 2 / (covariance**2).sum()


@pytest.mark.parametrize("window", ["hann", "boxcar", ("tukey", 0.3), "flattop"])
@pytest.mark.parametrize("noverlap", [-5, 0, 10, 15, 19])
def test_effective_segments_match_the_variance(window, noverlap):
    lengths, weights = [20, 23, 45, 46, 200], signal.get_window(window, 20)
    expected = [brute_force_count(weights, range(0, n - 19, 20 - noverlap)) for n in lengths]
    assert_allclose(coherence.effective_segments(lengths, window, 20, noverlap), expected, 1e-13)
    found = coherence.effective_segments(lengths, 1e-200 * weights, noverlap=noverlap)
    assert_allclose(found, expected, 1e-13)


def test_effective_segments_keep_labels_and_flag_short_signals():
    with pytest.warns(DomainWarning, match="256 <= length .* got length = 100"):
        found = coherence.effective_segments(pd.Series({"a": 100, "b": 1024}), noverlap=0)
    pd.testing.assert_series_equal(found, pd.Series({"a": np.nan, "b": 4.0}))


@pytest.mark.parametrize("detrend", ["constant", "linear", False])
@pytest.mark.parametrize("spelling", ["nan", "mask", "lazy mask", "none", "complex"])
@pytest.mark.parametrize("order", [1, -1], ids=["in x", "in y"])
def test_segments_with_a_gap_are_left_out(order, spelling, detrend):
    x, gap = (Z if spelling == "complex" else X)[:2, :384], np.zeros((2, 384), bool)
    gap[0, 70] = True
    masked = np.ma.array(np.where(gap, -999, x), mask=gap)
    given = {
        "mask": masked,
        "lazy mask": da.from_array(masked, chunks=100),
        "none": masked.tolist(),
    }.get(spelling, masked.filled(np.nan))
    options = {"noverlap": 0, "detrend": detrend}
    policy = "propagate" if "mask" in spelling else "omit"
    result = analyze(*[given, Y[0, :384]][::order], nan_policy=policy, **options)
    cut = analyze(*(np.delete(v, np.s_[64:96]) for v in (x[0], Y[0, :384])), **options)
    assert result.n_segments.tolist() == [11, 12]
    assert_allclose(result.pvalue[0], cut.pvalue, rtol=1e-10)
    assert_allclose(result.pvalue[1], analyze(x[1], Y[0, :384], **options).pvalue, rtol=1e-10)


def test_a_gap_in_the_imaginary_part_alone_is_a_gap():
    z = Z[0, :384].copy()
    z.imag[70] = np.nan
    assert analyze(z, Y[0, :384], noverlap=0, nan_policy="omit").n_segments == 11


def test_overlapping_segments_around_a_gap_are_counted():
    x = np.where(np.isin(np.arange(400), [50, 100, 399]), np.nan, X[0])
    starts = [s for s in range(0, 369, 8) if np.isfinite(x[s : s + 32]).all()]
    expected = brute_force_count(signal.get_window("hann", 32), starts)
    assert analyze(x, Y[0], noverlap=24, nan_policy="omit").n_segments == pytest.approx(expected)


def test_a_nan_spoils_only_its_channel():
    x = X.copy()
    x[1, 7] = np.nan
    result = analyze(x, Y, detrend="linear")
    assert np.isnan([result.statistic[1], result.pvalue[1], result.threshold()[1]]).all()
    assert_allclose(result.pvalue[::2], analyze(X, Y, detrend="linear").pvalue[::2], rtol=1e-10)
    assert "nan_policy='omit'" in repr(result)
    with pytest.raises(ValueError, match="missing values"):
        analyze(x, Y, nan_policy="raise")


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (np.full(400, 0.1), "is constant"),
        (np.where(np.arange(400) > 40, np.nan, X[0]), "fewer than 1.5 effective"),
        (np.full(400, np.nan), "fewer than 1.5 effective"),
    ],
)
def test_a_useless_channel_is_loud(bad, message):
    with pytest.raises(ValueError, match=message):
        analyze(bad, Y[0], nan_policy="omit")
    with pytest.warns(DomainWarning, match=rf"channel \[1\], .*{message}"):
        result = analyze([X[0], bad], Y[0], nan_policy="omit")
    assert np.isnan(result.statistic[1]).all()
    assert_allclose(result.pvalue[0], analyze(X[0], Y[0]).pvalue, rtol=1e-10)


@pytest.mark.parametrize("scale", [1e-300, 1e-90, 1e200])
def test_units_do_not_matter(scale):
    assert_allclose(analyze(scale * X, scale * Y).statistic, scipy_coherence(X, Y)[1], rtol=1e-10)


def test_a_signal_is_fully_coherent_with_itself():
    result = analyze(X, 3 * X)
    assert result.statistic.max() == 1
    assert_allclose(result.confidence_interval().low[:, 1:], 1, rtol=1e-13)


def test_blocks_of_channels_change_nothing(monkeypatch):
    whole = analyze(X[:, None], Y)
    monkeypatch.setattr(analysis, "_BLOCK", 1600)
    assert_allclose(analyze(X[:, None], Y).pvalue, whole.pvalue, rtol=1e-10)


def test_no_channels():
    result = analyze(X[:0], Y[0])
    assert result.pvalue.shape == (0, 17)
    assert len(result.to_frame()) == 0
    assert "0 of 0" in repr(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"nperseg": 400}, "only one segment .* is 1 whatever the signals"),
        ({"nperseg": 300}, "only one segment"),
        ({"nperseg": 500}, "400 samples along the axis hold no whole segment"),
        ({"nperseg": 390, "noverlap": 385}, "3 segments, which overlap so much"),
        ({"nperseg": 0}, "nperseg must be positive"),
        ({"noverlap": 32}, "noverlap must be less than nperseg"),
        ({"window": np.ones(5)}, "nperseg must be the window's length"),
        ({"window": np.zeros(32)}, "window must be"),
        ({"nfft": 16}, "nfft must be at least"),
        ({"detrend": "quadratic"}, "detrend must be"),
        ({"fs": 0}, "0 < fs"),
        ({"fs": np.nan}, "fs must be one number"),
        ({"null": 2}, "0 <= null <= 1"),
        ({"axis": 2}, "axis 2 is out of range"),
        ({"x": X[0], "y": Y[0], "axis": 512}, "axis 512 is out of range.* nfft by keyword"),
        ({"y": Y[:, :300]}, "equal numbers"),
        ({"x": X.T, "y": Y.T}, r"x has shape \(400, 3\).* pass axis=0"),
        ({"x": X[0], "y": Y.T}, r"got 400 and 3; y has shape \(400, 3\).* pass axis=0"),
        ({"axis": 0}, r"x has shape \(3, 400\).* pass axis=1"),
        ({"y": Y[:2]}, "do not broadcast"),
        ({"y": Y + np.inf}, "y must be finite"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        analyze(**{"x": X, "y": Y, **options})


@pytest.mark.parametrize("x", [X, Z], ids=["real", "complex"])
def test_pandas_meets_by_label_and_keeps_it(x):
    expected = analyze(x, Y, fs=8)
    left, right = pd.DataFrame(x.T, columns=NAMES), pd.DataFrame(Y.T, columns=NAMES)
    result = analyze(left, right[NAMES[::-1]], fs=8, axis=0)
    index = pd.Index(expected.frequency, name="frequency")
    for found, values in [
        (result.pvalue, expected.pvalue),
        (result.threshold(), expected.threshold()),
        (result.confidence_interval().low, expected.confidence_interval().low),
        (analyze(left.T, right.T, fs=8).pvalue.T, expected.pvalue),
    ]:
        pd.testing.assert_frame_equal(found, pd.DataFrame(values.T, index, NAMES))
    assert_allclose(result.to_frame().loc["Cz", "pvalue"], expected.pvalue[1])
    one = analyze(left["Cz"], right["Cz"], fs=8)
    pd.testing.assert_series_equal(one.pvalue, pd.Series(expected.pvalue[1], index))
    with pytest.raises(ValueError, match="labels of x and y differ"):
        analyze(left, right[1:], axis=0)


def test_xarray_meets_by_name():
    expected = analyze(Z, Y)
    x = xr.DataArray(Z, {"channel": NAMES}, ["channel", "time"])
    y = xr.DataArray(Y, {"channel": NAMES}, ["channel", "time"])[::-1].T
    result = analyze(x.chunk(), y, dim="time")
    coords = {"channel": NAMES, "frequency": expected.frequency}
    xr.testing.assert_allclose(result.pvalue, xr.DataArray(expected.pvalue, coords))
    xr.testing.assert_allclose(
        result.adjusted_pvalue(), xr.DataArray(expected.adjusted_pvalue(), coords)
    )
    assert analyze(x.T, y, axis=0).threshold().dims == ("frequency", "channel")
    assert analyze(x[0], x[1]).statistic.dims == ("frequency",)
    assert result.to_frame().index.name == "channel"


@pytest.mark.parametrize("method", ["bh", "by", "bonferroni", "holm"])
def test_adjusted_pvalues_count_every_test_and_no_nan(method):
    result = analyze(pd.DataFrame(X.T, columns=NAMES), Y[0], axis=0)
    before, adjusted = result.pvalue.copy(), result.adjusted_pvalue(method)
    p = before.to_numpy()[1:].ravel()
    steps = p * (48 - p.argsort().argsort())
    expected = {
        "bonferroni": lambda: 48 * p,
        "holm": lambda: [steps[p <= own].max() for own in p],
    }.get(method, lambda: stats.false_discovery_control(p, method=method))()
    pd.testing.assert_frame_equal(adjusted.isna(), before.isna())
    assert_allclose(adjusted.to_numpy()[1:].ravel(), np.minimum(expected, 1), rtol=1e-13)
    pd.testing.assert_frame_equal(result.pvalue, before)
    with pytest.raises(ValueError, match="method must be one of"):
        result.adjusted_pvalue("fdr")


def test_polars_keeps_its_names():
    result = analyze(pl.DataFrame(X.T, schema=NAMES), pl.Series(Y[0]), axis=0)
    expected = analyze(X, Y[0])
    assert_allclose(result.pvalue["Cz"].to_numpy(), expected.pvalue[1], rtol=1e-10)
    assert_allclose(result.adjusted_pvalue()["Cz"].to_numpy(), expected.adjusted_pvalue()[1], 1e-10)
    rows = result.to_frame().filter(pl.col("variable") == "Cz")
    assert_allclose(rows["high"].to_numpy(), expected.confidence_interval().high[1], rtol=1e-10)


def test_the_frame_has_everything():
    result = analyze(X[0], Y[0], fs=64)
    frame = result.to_frame(0.9, alpha=0.01)
    low, high = result.confidence_interval(0.9)
    expected = {name: getattr(result, name) for name in frame if name.endswith(("value", "ic"))}
    expected |= {"frequency": 2.0 * np.arange(17), "threshold": result.threshold(0.01)}
    for name, values in {**expected, "low": low, "high": high}.items():
        assert_array_equal(frame.pop(name), values)
    assert list(frame) == ["n_segments"]
    assert_allclose(frame["n_segments"][2:], result.n_segments)
    assert frame["n_segments"][1] < 0.9 * result.n_segments


def test_a_result_prints_in_ascii_escapes_html_and_pickles_by_public_names():
    result = analyze(pd.DataFrame(X.T, columns=NAMES[::-1]), Y[0], axis=0)
    assert repr(result).isascii()
    assert "<b>Pz" in repr(result)
    assert "&lt;b&gt;Pz" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    stored = pickle.dumps(result)
    assert b"corrdist._" not in stored
    pd.testing.assert_frame_equal(pickle.loads(stored).to_frame(), result.to_frame())


def test_a_pvalue_that_underflows_is_printed():
    x, noise = np.random.default_rng(3).normal(size=(2, 8000))
    result = analyze(x, x + 0.1 * noise, nperseg=8, noverlap=0)
    exponent = int(np.floor(999 * np.log10(1 - result.statistic[2])))
    assert result.pvalue[2] == 0
    assert f"e{exponent}\n" in repr(result)
    result = analyze(x, x + 0.1 * noise, nperseg=8, noverlap=0, null=0.2)
    exponent = int(np.floor(coherence.logsf(result.statistic[2], 1000, 0.2) / np.log(10)))
    assert f"e{exponent}\n" in repr(result)
