"""Labelled arguments meet by label, or the call is refused."""

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from corrdist import pearson, r2
from numpy.testing import assert_allclose, assert_array_equal

X = np.array([3.0, 1, 4, 1, 5, 9, 2, 6])
Y = np.array([2.0, 0, 5, 3, 4, 8, 1, 9])
Z = np.array([7.0, 1, 8, 2, 8, 1, 8, 3])
R = np.corrcoef([X, Y, Z])
STUDIES = pd.DataFrame({"a": [1, 1, 2, 2], "b": [1, 2, 1, 2], "r": 0.3, "n": [10, 20, 300, 40]})
BY_AB, BY_BA = STUDIES.set_index(["a", "b"]), STUDIES.set_index(["b", "a"])
N, RHO = pd.Series({"b": 10**6, "a": 5}), pd.Series({"a": 0.1, "b": 0.5})


@pytest.mark.parametrize("n", [BY_BA.n, BY_BA.n.sort_index(), BY_BA.n.to_xarray()])
def test_levels_in_another_order(n):
    found = pearson.pvalue(BY_AB.r, n)
    found = found.transpose("a", "b").values.ravel() if isinstance(n, xr.DataArray) else found
    assert_array_equal(found, pearson.pvalue(0.3, STUDIES.n))


def test_fewer_levels_broadcast():
    n = pd.Series([50, 9], pd.Index([2, 1], name="b"))
    found = pearson.pvalue(BY_AB.r, n)
    assert found.index.equals(BY_AB.index)
    assert_array_equal(found, pearson.pvalue(0.3, [9, 50, 9, 50]))
    assert_array_equal(pearson.power(n, BY_AB.r), pearson.power([9, 50, 9, 50], 0.3))
    three = STUDIES.assign(c=0).set_index(["c", "a", "b"])
    assert_array_equal(pearson.pvalue(three.r, BY_BA.n), pearson.pvalue(0.3, STUDIES.n))
    assert_array_equal(pearson.pvalue(BY_AB[["r"]].T, n.to_frame("r").T), [found])


@pytest.mark.parametrize(
    "n",
    [
        pd.Series([50, 9], [2, 1]),
        BY_AB.n.rename_axis(["a", "c"]),
        BY_BA.n.rename_axis(["b", None]),
    ],
)
def test_levels_that_cannot_be_told_apart_are_refused(n):
    with pytest.raises(ValueError, match="labels of x and n cannot meet"):
        pearson.pvalue(BY_AB.r, n)


def test_stacked_dimensions_with_levels_in_another_order_are_refused():
    n = BY_AB.n.to_xarray()
    with pytest.raises(ValueError, match="cannot meet along 'z'"):
        pearson.pvalue((0 * n + 0.3).stack(z=["a", "b"]), n.stack(z=["b", "a"]))


def test_a_transposed_frame_is_refused():
    n = BY_AB.n.unstack()
    with pytest.raises(ValueError, match="rows of one of x and n are the columns of another"):
        pearson.pvalue(0 * n + 0.3, n.T)


@pytest.mark.parametrize("q", [xr.DataArray(0.3), da.from_array(np.array(0.3)), np.ma.array([0.3])])
def test_two_series_meet_whatever_else_is_in_the_call(q):
    assert_array_equal(pearson.ppf(q, N, RHO), pearson.ppf(0.3, [5, 10**6], [0.1, 0.5]))


def test_an_array_beside_labels_that_had_to_move_is_refused():
    with pytest.raises(ValueError, match="q has no labels"):
        pearson.ppf([0.3, 0.4], N, RHO)


def test_a_series_finds_its_dimension():
    q = xr.DataArray([[0.1, 0.2], [0.3, 0.4]], {"site": ["a", "b"], "year": [1, 2]})
    wanted = pearson.ppf(q.values, [[5], [10**6]], 0.3)
    for n in N, N.rename_axis("site"):
        assert_array_equal(pearson.ppf(q, n, 0.3), wanted)
    frame = pd.DataFrame([[10**6, 5]] * 2, [2, 1], ["b", "a"])
    assert_array_equal(pearson.ppf(q, frame, 0.3), wanted)
    with pytest.raises(ValueError, match="do not say along which"):
        pearson.ppf(q, N.set_axis(["x", "y"]), 0.3)


def test_coordinates_that_are_no_index_must_agree():
    x = xr.DataArray([0.1, 0.2], {"name": ("study", ["a", "b"])}, "study")
    with pytest.raises(ValueError, match="differ in the coordinate 'name'"):
        pearson.pvalue(x, (100 * x)[::-1])
    with pytest.raises(ValueError, match="differ in the coordinate 'name'"):
        pearson.analyze(x, x[::-1])


def test_a_list_of_series_keeps_their_labels():
    with pytest.raises(ValueError, match="items of n have different labels"):
        pearson.var([N, N[::-1]], 0.3)
    found = pearson.var([N, N], RHO.to_frame().T.set_axis([0]).loc[[0, 0]])
    assert_array_equal(found["a"], [pearson.var(5, 0.1)] * 2)


def test_frozen_distributions_and_large_samples():
    frozen = pearson.distribution(N, RHO)
    assert frozen.var().to_dict() == {"a": pearson.var(5, 0.1), "b": pearson.var(10**6, 0.5)}
    pd.testing.assert_series_equal(frozen.dist.cdf(0.4, n=N, rho=RHO), pearson.cdf(0.4, N, RHO))
    for draws in pearson.rvs(N, RHO, (50, 2), 1), frozen.rvs((50, 2), 1):
        assert_allclose(draws[:, 1], 0.5, atol=0.01)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_columns_with_the_same_names_meet_by_name(make):
    result = pearson.analyze(make({"u": X, "v": Y}), make({"v": Z, "u": Y}))
    assert_allclose(result.statistic, [R[0, 1], R[1, 2]])
    assert [line.split()[0] for line in repr(result).splitlines()[2:]] == ["u", "v"]
    frame = result.to_frame()
    assert type(frame) is type(make({"u": X}))
    assert list(frame.index if make is pd.DataFrame else np.asarray(frame["variable"])) == [
        "u",
        "v",
    ]
    null = pd.Series({"v": 0.5, "u": 0.0})
    tested = pearson.analyze(make({"u": X, "v": Y}), Z, null=null)
    assert_allclose(tested.pvalue["v"], pearson.pvalue(R[1, 2], 8, null=0.5))
    assert r2.analyze(make({"u": X, "twice": 2 * X}), Y).dropped == ("twice",)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
def test_other_columns_pair_in_order_and_each_pair_is_named(make):
    with pytest.warns(UserWarning, match="paired in order"):
        result = pearson.analyze(make({"u": X, "v": Y}), make({"v": Y, "w": Z}))
    assert_allclose(result.statistic, [R[0, 1], R[1, 2]])
    frame = result.to_frame()
    pairs = frame.index if make is pd.DataFrame else frame.select("x", "y").rows()
    assert list(pairs) == [("u", "v"), ("v", "w")]
    assert repr(result).splitlines()[2].startswith("u, v")


def test_columns_with_several_levels():
    table = pd.DataFrame(np.c_[X, Y, Z, X * Y], columns=BY_AB.index)
    assert_array_equal(
        pearson.analyze(table, table.swaplevel(axis=1).sort_index(axis=1)).statistic, 1
    )
    by_b = pd.DataFrame({2: Y, 1: X}).rename_axis(columns="b")
    assert_allclose(pearson.analyze(table, by_b).statistic[:3], [1, 1, R[0, 2]])


def test_rows_whose_levels_are_swapped():
    x = pd.Series(X[:4], BY_AB.index)
    assert pearson.analyze(x, x.swaplevel()).statistic == 1
    assert pearson.analyze(x, x.swaplevel().sort_index()).statistic == 1
    with pytest.raises(ValueError, match="labels of x and y differ"):
        pearson.analyze(x, x.droplevel("a"))
    with pytest.raises(ValueError, match="labels of x and covariates differ, and y has none"):
        pearson.analyze(pd.Series(X), Y, covariates=pd.Series(Z)[::-1])


def test_the_batches_of_xarray_meet_by_name():
    values = np.random.default_rng(1).normal(size=(8, 3, 3))
    x = xr.DataArray(values, {"case": range(8), "site": list("abc"), "year": [1, 2, 3]})
    y = x.transpose("case", "year", "site")[:, ::-1, ::-1]
    found = pearson.analyze(x, y).statistic
    assert found.dims == ("site", "year")
    assert_array_equal(found, 1)
    assert_array_equal(pearson.analyze(x[..., 0], x[..., 0].to_pandas()[list("cab")]).statistic, 1)
    assert_array_equal(r2.analyze(x.transpose("site", "case", "year"), y[:, 0]).statistic, 1)


def test_observations_along_different_dimensions_are_refused():
    square = xr.DataArray(np.random.default_rng(1).normal(size=(8, 8)), dims=("case", "site"))
    for call in (
        lambda: pearson.analyze(square, square.T),
        lambda: r2.analyze(square.T, square[:, 0]),
    ):
        with pytest.raises(ValueError, match="say with dim="):
            call()
