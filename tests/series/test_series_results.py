"""What `autocorrelated=True` promises: its error rates, its results and its refusals."""

import measure_series
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from numpy.testing import assert_allclose
from series_reference import ar

SERIES = {"autocorrelated": True}
DATA = ar(np.random.default_rng(0), 0.8, 120, 5)
MONTHS = pd.date_range("2000", periods=120, freq="MS")


@pytest.mark.parametrize(
    ("of_x", "of_e", "rho"), [(0.8, 0.8, 0), (0.95, 0, 0.9), (0, 0.9, 0.6), (-0.7, -0.7, 0.3)]
)
def test_the_interval_covers(of_x, of_e, rho):
    rng = np.random.default_rng(1)
    x, e = ar(rng, of_x, 200, 2000), ar(rng, of_e, 200, 2000)
    result = pearson.analyze(x, rho * x + np.sqrt(1 - rho**2) * e, null=rho, **SERIES)
    assert 0.925 < np.mean(result.pvalue > 0.05) < 0.995


def test_persistent_covariates_keep_the_size():
    data = ar(np.random.default_rng(2), 0.95, 100, 2000, 5)
    given = data[..., 2:].swapaxes(0, 1)
    result = pearson.analyze(data[..., 0], data[..., 1], covariates=given, **SERIES)
    assert 0.02 < np.mean(result.pvalue < 0.05) < 0.055


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(("face", "columns"), [(pearson, 1), (r2, slice(1, 4))])
def test_the_test_and_the_interval_agree(face, columns, alternative, robust):
    data = DATA[:, columns], DATA[:, 0] + 2 * DATA[:, 1]
    options = {"covariates": DATA[:, 4], "robust": robust, "alternative": alternative, **SERIES}
    limits = face.analyze(*data, **options).confidence_interval(0.9, alternative=alternative)
    inner = [limit for limit in limits if 0 < limit < 1]
    assert len(inner) == 1 + (alternative == "two-sided")
    assert_allclose(face.analyze(*data, null=inner, **options).pvalue, 0.1, 1e-8)


def test_the_exact_law_gets_the_effective_size():
    result = pearson.analyze(*DATA.T[:2], covariates=DATA[:, 2:], **SERIES)
    design = {"x": result.statistic, "n": result.effective_n, "n_covariates": 3}
    assert (result.n, result.autocorrelated) == (120, True)
    assert result.pvalue == pytest.approx(pearson.pvalue(**design))
    assert result.estimate() == pytest.approx(pearson.estimate(**design))


def test_the_jackknife_divides_what_autocorrelation_leaves():
    x, y = DATA[:, 0], DATA[:, 0] * DATA[:, 1]
    inflation = (120 - 3) / (pearson.analyze(x, y, robust=True).effective_n - 3)
    alone, both = (pearson.analyze(x, y, robust=robust, **SERIES) for robust in (False, True))
    assert inflation > 1.2
    assert both.effective_n - 3 == pytest.approx((alone.effective_n - 3) / inflation)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("k", [1, 3])
def test_the_least_effective_size_has_answers(k, robust):
    walks = np.random.default_rng(3).standard_normal((300, 40, 1 + k)).cumsum(axis=1).cumsum(axis=1)
    result = r2.analyze(walks[..., 1:], walks[..., 0], axis=1, robust=robust, **SERIES)
    frame = result.to_frame()
    n = result._fit.independent_n
    assert (n == result._fit.independent_k + 2).any()
    assert frame[["pvalue", "low", "high"]].notna().all(axis=None)
    assert (np.isnan(result.estimate()) == (n == 3)).all()
    assert_allclose(frame["estimate"], result.estimate())


@pytest.mark.parametrize(
    ("robust", "method"), [(False, "autocorrelated"), (True, "robust, autocorrelated")]
)
def test_results_name_their_method(robust, method):
    for result in (
        pearson.analyze(*DATA.T[:2], robust=robust, **SERIES),
        r2.analyze(DATA[:, 2:], DATA[:, :2], robust=robust, **SERIES),
        pearson.pairwise(DATA, robust=robust, **SERIES),
    ):
        shown, frame = repr(result), result.to_frame()
        assert "effective n" in shown
        assert "autocorrelation-adjusted test" in shown.lower()
        assert "exact" not in shown.lower()
        assert "autocorrelated=True" not in shown
        assert set(frame["method"]) == {method}
        assert (frame["effective_n"] < 70).all()


def test_adjusted_pvalues_start_from_the_corrected_ones():
    table = pearson.pairwise(DATA, **SERIES)
    alone = pearson.analyze(DATA[:, 0], DATA[:, 1:], **SERIES)
    assert_allclose(table.pvalue[0, 1:], alone.pvalue)
    assert_allclose(table.adjusted_pvalue("bonferroni")[0, 1:], np.minimum(10 * alone.pvalue, 1))
    assert_allclose(alone.adjusted_pvalue("bonferroni"), np.minimum(4 * alone.pvalue, 1))


@pytest.mark.parametrize("face", [pearson, r2])
@pytest.mark.parametrize("robust", [False, True])
def test_a_map_on_dask_stays_lazy(face, robust):
    field = xr.DataArray(DATA[:, 2:], {"time": MONTHS}, ("time", "place"))
    index, given = (xr.DataArray(DATA[:, place], {"time": MONTHS}) for place in (0, 1))
    options = {"robust": robust, **SERIES}
    lazy = face.analyze(
        index, field.chunk(time=50, place=2), covariates=given, dim="time", **options
    )
    assert lazy.pvalue.chunks
    assert lazy.effective_n.chunks
    expected = face.analyze(DATA[:, 0], DATA[:, 2:], covariates=DATA[:, 1], **options)
    for result in lazy, lazy.compute():
        assert_allclose(result.pvalue, expected.pvalue)
        assert_allclose(result.effective_n, expected.effective_n)
        assert_allclose(result.estimate(), expected.estimate())


def test_rows_out_of_order_are_refused():
    frame = pd.DataFrame(DATA, MONTHS).sort_values(0)
    for call in (
        lambda **options: pearson.analyze(frame[0], frame[1], **options),
        lambda **options: pearson.analyze(DATA[:, 0], DATA[:, 1], covariates=frame[2], **options),
        lambda **options: r2.analyze(frame[[1, 2]], frame[0], **options),
        lambda **options: pearson.pairwise(frame, **options),
        lambda **options: pearson.pairwise(DATA, frame, **options),
    ):
        call()
        with pytest.raises(ValueError, match="not in order of time"):
            call(**SERIES)


def test_several_dimensions_are_refused():
    cube = xr.DataArray(DATA[:, :4].reshape(120, 2, 2), dims=("time", "lat", "lon"))
    with pytest.raises(ValueError, match="not one series in time"):
        pearson.analyze(cube, cube**3, dim=["time", "lat"], **SERIES)


def test_fixed_predictors_and_a_flag_that_is_none_are_refused():
    with pytest.raises(ValueError, match=r"autocorrelated=True .* needs predictors='random'"):
        r2.analyze(DATA[:, 1:], DATA[:, 0], predictors="fixed", **SERIES)
    with pytest.raises(TypeError, match="autocorrelated"):
        pearson.pairwise(DATA, autocorrelated="yes")


@pytest.mark.parametrize("robust", [False, True])
def test_equivalence_agrees_with_the_interval(robust):
    options = {"robust": robust, **SERIES}
    for face, x in (pearson, DATA[:, 1]), (r2, DATA[:, 1:]):
        margin = np.abs(face.analyze(x, DATA[:, 0], **options).confidence_interval(0.9)).max()
        result = face.analyze(x, DATA[:, 0], alternative="equivalent", margin=margin, **options)
        assert result.pvalue == pytest.approx(0.05)
    table = pearson.pairwise(DATA, alternative="equivalent", margin=0.4, **options)
    alone = pearson.analyze(*DATA.T[:2], alternative="equivalent", margin=0.4, **options)
    assert table.pvalue[0, 1] == pytest.approx(alone.pvalue)


def test_what_needs_independent_rows_is_refused():
    table = pearson.pairwise(DATA, **SERIES)
    for call in (
        lambda: table.compare((0, 1), (0, 2)),
        table.bayes_factor,
        pearson.analyze(*DATA.T[:2], **SERIES).bayes_factor,
        r2.analyze(DATA[:, 1:], DATA[:, 0], **SERIES).bayes_factor,
    ):
        with pytest.raises(ValueError, match="is autocorrelated"):
            call()


def test_the_measuring_tool_finds_the_known_size_of_each_correction():
    rng, model = np.random.default_rng(4), measure_series.ar(0.8)
    x, y = measure_series.simulate(rng, model, 2, 200, 1000)
    assert x.var() == pytest.approx(1, abs=0.03)
    found = measure_series.usual_sizes(*map(measure_series.autocorrelations, (x, y)), 1000)
    assert_allclose(np.median(found, axis=1), [1000, *[1000 * 0.36 / 1.64] * 2], rtol=0.05)
