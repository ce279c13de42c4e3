"""Raw data in the rarer forms that `analyze` takes, and in those that it must refuse."""

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from corrdist import coherence, pearson, r2
from numpy.testing import assert_allclose
from scipy import signal, stats

DATA = np.random.default_rng(0).standard_normal((40, 4))
X, Y = DATA[:, 0], DATA[:, 1]
R = np.corrcoef(DATA.T)
FRAME = pd.DataFrame(DATA, columns=list("abcd"))
FIELD = xr.DataArray(DATA, dims=("time", "place"))
CUBE = xr.DataArray(DATA.reshape(40, 2, 2), dims=("time", "lat", "lon"))
INDEX = xr.DataArray(Y, dims="time")
LEVELS = pd.MultiIndex.from_product([range(20), ["u", "v"]], names=["day", "side"])


def test_bare_xarray_variables_give_variables():
    found = pearson.analyze(FIELD.variable, INDEX.variable, dim="time").statistic
    assert (type(found), found.dims) == (xr.Variable, ("place",))
    assert_allclose(found, R[1])


def test_a_polars_frame_may_hold_a_variable_in_each_row():
    rows = pl.DataFrame(DATA.T, orient="row")
    assert_allclose(pearson.analyze(rows, Y, axis=1).statistic, R[1])


def test_covariates_are_named_by_an_index_of_columns():
    precision = np.linalg.inv(R)
    table = pearson.pairwise(FRAME, covariates=FRAME.columns[2:])
    assert table.rows == ("a", "b")
    expected = -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1])
    assert table.statistic.loc["a", "b"] == pytest.approx(expected)


def test_a_dict_of_series_and_arrays_moves_as_one_onto_other_labels():
    order = np.random.default_rng(1).permutation(40)
    columns = {"a": FRAME.a[order], "c": DATA[order, 2], "d": pl.Series(DATA[order, 3])}
    assert_allclose(pearson.analyze(columns, FRAME.b).statistic, R[1, [0, 2, 3]])


@pytest.mark.parametrize("rows", [DATA[:30, 2:].tolist(), list(DATA[:30, 2:])])
def test_a_list_of_rows_is_not_taken_for_columns_when_some_are_missing(rows):
    with pytest.raises(ValueError, match="equal numbers of observations, got 30 and 40"):
        r2.analyze(rows, Y)


def test_a_map_with_a_stacked_dimension_has_its_labels_in_a_frame():
    cube = CUBE.assign_coords(lat=[10, 20]).expand_dims(run=[7]).stack(cell=["run", "lat"])
    frame = pearson.analyze(cube, INDEX, dim="time").to_frame()
    assert list(frame.index) == [(lon, (7, lat)) for lon in (0, 1) for lat in (10, 20)]
    assert_allclose(frame.statistic, R[1, [0, 2, 1, 3]])


def test_stacked_coordinates_that_differ_by_rounding_are_one_grid():
    r = xr.DataArray([[0.1, 0.2], [0.3, 0.4]], {"lat": [0.1, 0.7], "lon": [1, 2]})
    n = (0 * r + 30).assign_coords(lat=r.lat.astype(np.float32))
    found = pearson.cdf(*(own.stack(cell=["lat", "lon"]) for own in (r, n)), 0)
    assert_allclose(found, stats.beta.cdf(r.values.ravel(), 14, 14, -1, 2))


@pytest.mark.parametrize(
    ("coords", "sizes"),
    [
        ({"b": [5, 6]}, pd.Series([40, 20], pd.Index([6, 5], name="b"))),
        ({"a": [5, 6], "b": [5, 6]}, pd.Series([40, 20], [6, 5])),
        ({}, pd.Series([20, 40], [5, 6])),
        ({}, pl.Series([20, 40])),
    ],
    ids=["by name", "by labels and place", "by place", "without labels"],
)
def test_a_series_finds_its_dimension(coords, sizes):
    r = xr.DataArray([[0.1, 0.2], [0.3, 0.4]], coords, ("a", "b"))
    shape = np.array([9, 19])
    assert_allclose(pearson.cdf(r, sizes, 0), stats.beta.cdf(r, shape, shape, -1, 2))


def test_a_frame_finds_its_dimensions_by_the_names_of_its_axes():
    r = xr.DataArray([[0.1, 0.2], [0.3, 0.4]], dims=("a", "b"))
    sizes = pd.DataFrame([[10, 20], [30, 40]]).rename_axis(index="b", columns="a")
    shape = sizes.to_numpy().T / 2 - 1
    assert_allclose(pearson.cdf(r, sizes, 0), stats.beta.cdf(r, shape, shape, -1, 2))


# Older versions of SciPy warn that they return both sides.
@pytest.mark.filterwarnings("ignore:Input data is complex")
def test_complex_signals_come_in_lists_too():
    z, w = DATA[:, 0] + 1j * DATA[:, 1], DATA[:, 2] + 1j * DATA[:, 3]
    options = {"nperseg": 8, "detrend": False}
    expected = signal.coherence(z, w, **options)[1]
    assert_allclose(coherence.analyze(z.tolist(), w, **options).statistic, expected)
    assert_allclose(coherence.analyze([z, z], w, **options).statistic, [expected] * 2)


def test_an_empty_batch_of_signals_has_a_summary():
    assert "in 0 of 0 tests" in repr(coherence.analyze(np.empty((0, 40)), Y, nperseg=8))


REFUSALS = {
    "X has no columns": lambda: r2.analyze({}, Y),
    "column 'a' of X must be one-dimensional": lambda: r2.analyze({"a": DATA}, Y),
    "some have none, so their order is in doubt": lambda: r2.analyze(
        {"a": FRAME.a, "b": FRAME.b[::-1], "c": X}, Y
    ),
    "must run along the dimension of the observations": lambda: r2.analyze(
        {"a": INDEX, "b": INDEX.rename(time="day")}, Y
    ),
    "must all be in data, or all in other": lambda: pearson.pairwise(
        FRAME[["a", "b"]], FRAME[["c", "d"]], covariates=["a", "c"]
    ),
    "differ in their levels": lambda: pearson.analyze(pd.Series(X, LEVELS), FRAME.b),
    "join its items in one frame": lambda: pearson.analyze(
        [FRAME.a, FRAME.c], FRAME.b[::-1], axis=1
    ),
    "one or more different dimensions": lambda: pearson.analyze(CUBE, CUBE, dim=["lat", "lat"]),
    "y has none of the dimensions": lambda: pearson.analyze(CUBE, INDEX, dim=["lat", "lon"]),
    r"lengths \[40, 30\] along 'time'": lambda: pearson.analyze(
        CUBE, CUBE[:30], dim=["time", "lat"]
    ),
    "at least one dimension": lambda: pearson.analyze(FIELD, INDEX, dim=[]),
    "does not fit the xarray dimensions": lambda: pearson.cdf(INDEX / 9, [[20], [30]], 0),
    "name the axes of n after the dimensions": lambda: pearson.cdf(
        xr.DataArray([0.1, 0.2], {"a": [5, 6]}), pd.DataFrame(20, [5, 6], [5, 6]), 0
    ),
    "already have a coordinate 'frequency'": lambda: coherence.analyze(
        FIELD.rename(place="frequency"), INDEX, nperseg=8, dim="time"
    ),
    "alpha must be one number": lambda: coherence.analyze(X, Y, nperseg=8).to_frame(alpha=[0.1]),
}
WRONG_TYPES = {
    "dim must be a name or a list of names": lambda: pearson.analyze(FIELD, INDEX, dim={"time"}),
    "y must be a DataArray to hold a batch": lambda: pearson.analyze(
        FIELD.copy(data=da.from_array(DATA)), DATA, dim="time"
    ),
    "cannot also hold polars or Arrow columns": lambda: coherence.analyze(
        [X + 1j * Y, pl.Series(X)], Y, nperseg=8
    ),
}


@pytest.mark.parametrize("message", [*REFUSALS, *WRONG_TYPES])
def test_what_cannot_be_read_is_refused(message):
    with pytest.raises(ValueError if message in REFUSALS else TypeError, match=message):
        (REFUSALS | WRONG_TYPES)[message]()
