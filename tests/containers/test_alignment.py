"""Rows, cells and columns pair by label, and nothing is lost without a word."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from corrdist import DomainWarning, approx, coherence, pearson, r2
from corrdist._arrays.reading.sample import observe_sample
from numpy.testing import assert_allclose, assert_array_equal

X, Y, Z, W = np.random.default_rng(3).normal(size=(4, 48))
DAYS = pd.date_range("2020-01-01", periods=48, name="time")
FRAME = pd.DataFrame({"x": X, "y": Y, "z": Z, "w": W}, DAYS)
SHUFFLE = np.random.default_rng(4).permutation(48)


def partial_r(x, y, *given):
    design = np.column_stack([np.ones(len(x)), *given])
    left = [own - design @ np.linalg.lstsq(design, own, rcond=None)[0] for own in (x, y)]
    return np.corrcoef(left)[0, 1]


CALLS = {
    "analyze": lambda x, y, **o: pearson.analyze(x, y, **o).statistic,
    "regression": lambda x, y, **o: r2.analyze(x, y, **o).statistic,
    "covariates": lambda x, y, **o: pearson.analyze(x, x**2, covariates=y, **o).statistic,
    "pairwise": lambda x, y, **o: pearson.pairwise(x, y, **o).statistic,
    "coherence": lambda x, y, **o: coherence.analyze(x, y, nperseg=8, **o).statistic,
}
LABELLED = {
    "pandas": lambda series: series,
    "xarray": lambda series: series.to_xarray(),
    "xarray on dask": lambda series: series.to_xarray().chunk(20),
}


@pytest.mark.parametrize("make", LABELLED.values(), ids=LABELLED)
@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_rows_align_by_label(call, make):
    for x, y in (FRAME.x, FRAME.y.iloc[SHUFFLE]), (FRAME.x.iloc[SHUFFLE], FRAME.y):
        assert_allclose(call(make(x), make(y), nan_policy="raise"), call(X, Y), rtol=1e-10)
    early, late = make(FRAME.x[:40]), make(FRAME.y[5:])
    assert_allclose(call(early, late, nan_policy="omit"), call(X[5:40], Y[5:40]), rtol=1e-10)
    with pytest.raises(ValueError, match="35 of 43 are shared; nan_policy='omit'"):
        call(early, late, nan_policy="propagate")


def test_a_parent_aligns_its_rows():
    found = approx.Parent.from_sample(FRAME.x[:40], FRAME.y[5:][::-1], nan_policy="omit")
    assert_allclose(found.rho, partial_r(X[5:40], Y[5:40]))


@pytest.mark.parametrize(
    ("y", "covariates", "message"),
    [
        (FRAME.y[::-1], Z, "covariates has none, so its order is in doubt"),
        (FRAME.y.iloc[[0, *range(47)]], None, "those of y repeat"),
        (FRAME.y.shift(100, freq="D"), None, "no label is in every argument"),
        (FRAME.y.tz_localize("UTC"), None, "no label is in every argument"),
        (FRAME.y.reset_index(drop=True), None, "no label is in every argument"),
    ],
)
def test_rows_that_cannot_be_aligned(y, covariates, message):
    with pytest.raises(ValueError, match=message):
        pearson.analyze(FRAME.x, y, covariates=covariates, nan_policy="omit")


def test_signals_are_not_joined_across_holes():
    with pytest.raises(ValueError, match="shared times have holes"):
        coherence.analyze(FRAME.x, FRAME.y.drop(DAYS[20]), nperseg=8, nan_policy="omit")


def field(lat, seed):
    values = np.random.default_rng(seed).normal(size=(12, len(lat)))
    return xr.DataArray(values, {"lat": lat}, ("time", "lat"))


GRID = np.arange(10) / 10


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("other", [GRID.astype("f4"), np.arange(10) * 0.1, GRID[::-1].astype("f4")])
def test_coordinates_that_differ_by_rounding_are_the_same(other, lazy):
    x, y = field(GRID, 1), field(other, 2)
    found = pearson.analyze(y.chunk(4) if lazy else y, x, dim="time").statistic.sortby("lat")
    assert_allclose(found.lat, GRID, atol=1e-15)
    wanted = map(partial_r, x.values.T, y.sortby("lat").values.T)
    assert_allclose(found, list(wanted))


def test_labels_that_differ_by_rounding_in_other_places():
    x, y = field(GRID, 1), field(GRID.astype("f4"), 2)
    assert pearson.cdf(np.tanh(x), 9, np.tanh(y)).shape == (12, 10)
    assert_allclose(pearson.analyze(x[0], y[0]).statistic, partial_r(x[0].values, y[0].values))
    assert pearson.analyze(x.to_pandas(), y.to_pandas()).statistic.index.nlevels == 1
    assert len(pearson.cdf(np.tanh(x[0]).to_pandas(), 9, np.tanh(y[0]).to_pandas())) == 10
    assert pearson.analyze(x, y, dim=["time", "lat"]).n == 120
    assert pearson.analyze(*(a.stack(cell=["time", "lat"]) for a in (x, y))).n == 120


@pytest.mark.parametrize("lazy", [False, True])
def test_cells_are_never_dropped_silently(lazy):
    x, y = field(GRID, 1), field(GRID + np.repeat([0, 1e-4], 5), 2)
    with pytest.warns(UserWarning, match="along 'lat', so only 5 of the 10 cells"):
        assert pearson.analyze(x.chunk(4) if lazy else x, y, dim="time").statistic.size == 5
    with pytest.warns(UserWarning, match="only 5 of the 10 cells"):
        pearson.cdf(np.tanh(x), 9, np.tanh(y))


def test_labels_as_close_as_their_rounding_stay_apart_from_their_neighbours():
    coarse = (1e6 + np.arange(10) / 4).astype("f4")
    with pytest.warns(UserWarning, match="only 0 of the 10 cells"):
        pearson.cdf(np.tanh(field(coarse, 1)), 9, np.tanh(field(coarse.astype(float) + 0.1, 2)))


def test_long_integers_keep_their_digits_when_columns_are_aligned():
    stamps = pd.Series(2**60 + SHUFFLE, DAYS)
    table = pearson.pairwise({"t": stamps[3:], "y": FRAME.y})
    assert_allclose(table.statistic.y.t, partial_r(SHUFFLE[3:], Y[3:]))


def test_variables_that_an_outer_join_invents_are_refused():
    with xr.set_options(arithmetic_join="outer"), pytest.raises(ValueError, match="y lacks some"):
        pearson.analyze(field(GRID, 1), field(GRID[:5], 2), dim="time")


def test_crossed_dimensions_are_refused_even_with_equal_labels():
    square = xr.DataArray(X[:36].reshape(6, 6), {"case": range(6), "site": range(6)})
    with pytest.raises(ValueError, match="say with dim="):
        pearson.analyze(square, square.T)
    assert pearson.analyze(square[:, 0], square[0].rename(site="other")).n == 6


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, dict])
def test_a_shared_name_that_is_paired_with_another_warns(make):
    first = make({"a": X, "b": Y, "c": Z})
    with pytest.warns(UserWarning, match="paired in order, as 'a' with 'b'"):
        found = pearson.analyze(first, make({"b": Y, "c": Z, "d": W})).statistic
    assert_allclose(found, [partial_r(X, Y), partial_r(Y, Z), partial_r(Z, W)])
    pearson.analyze(first, make({"a": W, "e": W, "f": W}))
    pearson.analyze(first, make({"b": W}))


@pytest.mark.parametrize("lazy", [False, True])
def test_several_dimensions_of_observations(lazy):
    coords = {"time": [1, 2], "lat": range(4), "lon": range(6)}
    x, y = (xr.DataArray(own.reshape(2, 4, 6), coords) for own in (X, Y))
    y = y.transpose("lon", "time", "lat")[::-1]
    y = y.chunk(2) if lazy else y
    found = pearson.analyze(x, y, dim=["lat", "lon"]).statistic
    assert (found.dims, list(found.time)) == (("time",), [1, 2])
    assert_allclose(found, [partial_r(X[:24], Y[:24]), partial_r(X[24:], Y[24:])])
    lat = np.repeat(np.arange(4), 6)
    for given, columns in (x.lat, [lat]), ([x.lat, x.lat**2], [lat, lat**2]):
        found = pearson.analyze(x, y, covariates=given, dim=("lat", "lon")).statistic
        assert_allclose(found[0], partial_r(X[:24], Y[:24], *columns))
    assert_allclose(r2.analyze(x, y, dim=list(coords)).statistic, partial_r(X, Y) ** 2)
    assert_array_equal(pearson.analyze(x, y, dim=["lon"]).n, 6)
    with pytest.raises(TypeError, match="y must be a DataArray"):
        pearson.analyze(x, Y[:24], dim=["lat", "lon"])
    with pytest.raises(ValueError, match="has a dimension 'depth'"):
        pearson.analyze(x, y, dim=["lat", "depth"])
    with pytest.raises(ValueError, match="a signal runs along one dimension"):
        coherence.analyze(x, y, dim=["lat", "lon"])


def test_a_dict_of_columns_is_a_table():
    table = {"x": list(X), "y": np.ma.array(Y, mask=np.arange(48) < 3), "z": pl.Series(Z)}
    pairs = pearson.pairwise(table, nan_policy="raise")
    assert pairs.rows == ("x", "y", "z")
    wanted = [1, partial_r(X[3:], Y[3:]), partial_r(X, Z)]
    assert_allclose(np.asarray(pairs.statistic)[0], wanted)
    assert_allclose(pearson.analyze(table, X).statistic, wanted)
    assert r2.analyze({"x": X, "again": 2 * X}, Y).dropped == ("again",)
    ragged = pearson.pairwise({"x": FRAME.x[:40], "y": FRAME.y[5:], "z": FRAME.z[::-1]})
    assert ragged.n.to_numpy()[0].tolist() == [40, 35, 40]
    assert_allclose(ragged.statistic.loc["y", "z"], partial_r(Y[5:], Z[5:]))
    spectra = coherence.analyze({"a": X, "b": Y + 1j * W}, Z, nperseg=8).statistic
    assert_allclose(spectra[1], coherence.analyze(Y + 1j * W, Z, nperseg=8).statistic)
    with pytest.raises(ValueError, match=r"equal lengths, got \[48, 5\]"):
        pearson.pairwise({"x": X, "y": Y[:5]})
    with pytest.raises(ValueError, match="nan_policy='omit' leaves out the rows"):
        r2.analyze({"x": FRAME.x, "z": FRAME.z[1:]}, FRAME.y)


@pytest.mark.parametrize(
    "given",
    [
        [FRAME.z.iloc[SHUFFLE], FRAME.w],
        (Z, W),
        [pl.Series(Z), pl.Series(W)],
        [FRAME.z.to_xarray(), FRAME.w.to_xarray()[::-1]],
    ],
)
def test_a_list_of_series_is_a_design(given):
    wanted = partial_r(X, Y, Z, W)
    assert_allclose(pearson.analyze(FRAME.x, FRAME.y, covariates=given).statistic, wanted)
    assert_allclose(pearson.pairwise(FRAME[["x", "y"]], covariates=given).statistic.y.x, wanted)
    assert r2.analyze(given, FRAME.y).k == 2


def test_a_list_with_a_series_for_each_row_is_still_rows():
    rows = [row for _, row in FRAME[["z", "w"]].iterrows()]
    assert_allclose(pearson.analyze(X, Y, covariates=rows).statistic, partial_r(X, Y, Z, W))


@pytest.mark.parametrize(
    "make", [lambda f: f, pl.from_pandas, lambda f: f.to_dict("list"), xr.DataArray]
)
def test_covariates_by_name_leave_the_table(make):
    table = pearson.pairwise(make(FRAME), covariates=["w", "z"])
    assert table.rows == table.columns == ("x", "y")
    assert_allclose(np.asarray(table.statistic)[0, 1], partial_r(X, Y, Z, W))
    two = pearson.pairwise(make(FRAME[["x", "z"]]), make(FRAME[["z", "y"]]), covariates="z")
    assert_allclose(two.statistic, [[partial_r(X, Y, Z)]])
    with pytest.raises(ValueError, match="names 'age', which is not a column of data"):
        pearson.pairwise(make(FRAME), covariates=["age"])


def test_integers_are_names_unless_there_is_one_for_each_row():
    frame = pd.DataFrame(np.c_[X, Y, Z])
    assert pearson.pairwise(frame, covariates=[2]).rows == (0, 1)
    assert pearson.pairwise(frame, covariates=[0, 1] * 24).rows == (0, 1, 2)


def test_transposed_data_get_the_cure():
    with pytest.raises(ValueError, match=r"x has shape \(2, 48\), so pass axis=1"):
        pearson.analyze(np.array([X, Y]), Z)
    with pytest.raises(ValueError, match=r"X has shape \(2, 48\), so transpose it"):
        r2.analyze(np.array([X, Y]), Z)
    with pytest.warns(DomainWarning, match=r"x has shape \(48, 2\), so pass axis=0"):
        pearson.analyze(np.c_[X, Y], np.c_[Z, W], axis=-1)


def test_the_check_of_time_order():
    def check(data, **options):
        observe_sample({"x": data, "y": data}, **options).require_time_order()

    series, numbered = FRAME.x, xr.DataArray(X, {"step": range(48)})
    timed = [
        series,
        series.to_period(),
        series.set_axis(DAYS - DAYS[0]),
        series.set_axis(DAYS.date),
        series.set_axis(pd.MultiIndex.from_arrays([[0] * 48, DAYS])),
        numbered,
        xr.DataArray(X, {"day": ("case", DAYS.values)}, "case"),
    ]
    for data in timed:
        check(data)
        check(data[::-1])
        with pytest.raises(ValueError, match="not in order of time"):
            check(getattr(data, "iloc", data)[SHUFFLE])
    check(pd.Series(X, SHUFFLE))
    with pytest.raises(ValueError, match=r"dimensions \['time', 'lat'\]"):
        check(field(GRID, 1), dim=["time", "lat"])


TWICE_A_MONTH = pd.date_range("2020-01-01", periods=8, freq="15D")
POINTS_AND_RANGES = {
    "intervals": (pd.Index(np.arange(8) / 2 + 0.25), pd.interval_range(0, 8)),
    "from pd.cut": (pd.RangeIndex(8), pd.CategoricalIndex(pd.interval_range(0, 8))),
    "months": (TWICE_A_MONTH.strftime("%Y-%m-%d"), pd.period_range("2020-01", periods=8, freq="M")),
    "in a level": tuple(
        pd.MultiIndex.from_product([[*"ab"], own])
        for own in ([0.2, 0.4, 1.2, 1.4], pd.interval_range(0, 4))
    ),
}


@pytest.mark.parametrize("kind", POINTS_AND_RANGES)
def test_a_row_is_not_paired_with_a_range_that_contains_its_label(kind):
    values = np.random.default_rng(0).normal(size=(2, 8))
    pair = [*map(pd.Series, values, POINTS_AND_RANGES[kind])]
    for x, y in pair, pair[::-1]:
        with pytest.raises(ValueError, match="no label is in every argument"):
            pearson.analyze(x, y, nan_policy="omit")
