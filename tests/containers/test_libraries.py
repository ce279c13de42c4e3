"""The corners of other libraries that our code must not trip on."""

import pickle
from collections import Counter

import cloudpickle
import dask
import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from corrdist import coherence, pearson, r2
from corrdist._arrays.containers import dask as storage
from numpy.testing import assert_allclose, assert_array_equal

X, Y, Z = np.random.default_rng(5).uniform(size=(3, 12))
R = np.corrcoef([X, Y, Z])


@pytest.mark.parametrize("name", ["^a$", "^.*$", "*", ""])
def test_polars_names_that_look_like_patterns(name):
    frame = pl.DataFrame({name: X, "a": [None, *Y[1:]]})
    found = pearson.cdf(frame, 9, 0.3)
    assert (found.columns, found["a"][0]) == (frame.columns, None)
    assert_array_equal(found.to_series(0), pearson.cdf(X, 9, 0.3))
    assert pearson.cdf(frame["a"].alias(name), 9, 0.3).name == name
    assert_allclose(pearson.analyze(frame, Z).statistic[0], R[0, 2])
    assert pearson.pairwise(frame).statistic.columns == frame.columns
    assert len(pearson.pairwise(frame).to_frame()) == 1


STEPS = [3, 1, None, 1, 5, 9, 2, 6, 5, 3, 5, 8]


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(
            lambda: pl.Series([step and 2**100 + step for step in STEPS], dtype=pl.Int128),
            marks=pytest.mark.skipif(not hasattr(pl, "Int128"), reason="polars has no Int128"),
        ),
        lambda: pl.Series(STEPS).cast(pl.Decimal(10, 2)),
        lambda: pl.Series(STEPS, dtype=pl.Object),
        lambda: pa.array(np.array(STEPS, float).astype("f2"), mask=np.equal(STEPS, None)),
        lambda: pa.array(STEPS, pa.decimal128(10, 2)),
        lambda: pa.compute.run_end_encode(pa.array(STEPS)),
        lambda: pa.DictionaryArray.from_arrays(range(12), STEPS, ordered=True),
        lambda: pd.Series(STEPS, dtype="Sparse[float]"),
        lambda: pd.Series(STEPS, dtype="int64[pyarrow]"),
    ],
)
def test_rarer_types_of_column(make):
    known = [step is not None for step in STEPS]
    wanted = np.corrcoef(np.array(STEPS)[known].astype(float), Y[known])[0, 1]
    assert_allclose(pearson.analyze(make(), Y, nan_policy="omit").statistic, wanted, rtol=1e-13)
    assert len(pearson.cdf(make(), 9, 0.3)) == 12


@pytest.mark.parametrize(
    "column",
    [
        pl.Series([[1.0, 2.0]] * 12),
        pl.Series([[1.0, 2.0]] * 12, dtype=pl.Array(float, 2)),
        pl.Series([{"a": 1.0, "b": 2.0}] * 12),
        pa.array([{"a": 1.0}] * 12),
        pa.array([[1.0], None] * 6),
    ],
)
def test_nested_columns_are_refused(column):
    with pytest.raises(TypeError, match="x must be real"):
        pearson.analyze(column, Y)


@pytest.mark.parametrize("make", [pa.table, pa.record_batch])
def test_repeated_arrow_names(make):
    table = make([pa.array(X), pa.array(Y)], names=["a", "a"])
    found = pearson.cdf(table, 9, 0.3)
    assert (type(found), found.column_names) == (pa.Table, ["a", "a"])
    assert_array_equal(found[1], pearson.cdf(Y, 9, 0.3))
    assert_allclose(pearson.analyze(table, Z).statistic, R[:2, 2])
    assert_allclose(pearson.pairwise(table).statistic[1], R[:2, 1])
    assert_allclose(np.asarray(pearson.pairwise(pl.Series(Z), table).statistic), [R[2, :2]])
    with pytest.raises(ValueError, match="x has duplicate labels"):
        pearson.cdf(table, 9, pa.table({"a": Z, "b": Z}))


def test_overlapping_intervals_are_labels_like_any_other():
    index = pd.IntervalIndex.from_arrays(range(12), range(3, 15))
    x, y = pd.Series(X, index), pd.Series(Y, index)[::-1]
    assert_array_equal(pearson.cdf(x, 9, y), pearson.cdf(X, 9, Y))
    assert_allclose(pearson.analyze(x, y).statistic, R[0, 1])
    named = [own.rename_axis("bin").to_xarray() for own in (x, y)]
    assert_array_equal(pearson.cdf(named[0], 9, named[1]).sortby("bin"), pearson.cdf(X, 9, Y))


def test_an_index_that_pandas_lacks():
    pytest.importorskip("xarray", minversion="2025.7.1")
    kind = xr.indexes.NDPointIndex
    places = {"u": ("cell", [0.0, 1]), "v": ("cell", [2.0, 3])}
    x = xr.DataArray(np.c_[X, Y], places, ("time", "cell")).set_xindex(["u", "v"], kind)
    assert_array_equal(pearson.cdf(x, 9, x), pearson.cdf(x.values, 9, x.values))
    for found in pearson.analyze(x, Z), pearson.analyze(x.chunk(), x**1, dim="time"):
        assert list(found.statistic.u) == [0, 1]
        assert len(found.to_frame()) == 2
    assert_allclose(pearson.pairwise(x).statistic, R[:2, :2])


def test_rows_that_differ_in_a_second_index_are_refused():
    x = xr.DataArray(X, {"name": ("case", range(12))}, "case").set_xindex("name")
    with pytest.raises(ValueError, match="differ in the coordinate 'name'"):
        pearson.analyze(x, x[::-1])


@pytest.mark.parametrize("lazy", [False, True])
def test_results_lose_the_units_that_coordinates_keep(lazy):
    lat = xr.DataArray([1, 2], dims="lat", attrs={"units": "degree"})
    x = xr.DataArray(np.c_[X, Y], {"lat": lat}, ("time", "lat"), "heat", {"units": "K"})
    result = pearson.analyze(x.chunk() if lazy else x, xr.DataArray(Z, dims="time"), dim="time")
    for own in result.statistic, result.n, result.pvalue:
        assert (own.attrs, own.name, own.lat.attrs) == ({}, None, {"units": "degree"})
    assert x.attrs == {"units": "K"}


TALL = np.random.default_rng(6).normal(size=(400, 4))
ANALYSES = {
    "batch": lambda t: pearson.analyze(t, t[:, 0], covariates=t[:, 1] ** 2, robust=True),
    "regression": lambda t: r2.analyze(t[:, 1:], t[:, 0]),
    "pairwise": lambda t: pearson.pairwise(t, covariates=t[:, 1] ** 2),
    "dict": lambda t: pearson.pairwise({place: t[:, place] for place in range(4)}),
    "coherence": lambda t: coherence.analyze(t + 1j * t**2, t[:, 0] ** 3, nperseg=16, axis=0),
    "with dim": lambda t: pearson.analyze(
        xr.DataArray(t[:, 1:]).chunk(dim_1=1), t[:, 0], covariates=t[:, 1] ** 2, dim="dim_0"
    ).compute(),
}


@pytest.mark.parametrize("analysis", ANALYSES.values(), ids=ANALYSES)
def test_each_dask_chunk_is_loaded_once(analysis, monkeypatch):
    monkeypatch.setattr(storage, "_IN_MEMORY", 100)
    loads = Counter()

    def load(start):
        loads[start] += 1
        return TALL[start : start + 100]

    chunks = [da.from_delayed(dask.delayed(load)(at), (100, 4), float) for at in range(0, 400, 100)]
    found = analysis(da.concatenate(chunks))
    assert list(loads.values()) == [1] * 4
    assert_allclose(found.statistic, analysis(TALL).statistic, atol=1e-12)


def test_dask_chunks_of_unknown_size_and_with_masks(monkeypatch):
    monkeypatch.setattr(storage, "_IN_MEMORY", 100)
    lazy, kept = da.from_array(TALL, 100), TALL[:, 3] > 0
    chosen = lazy[lazy[:, 3] > 0]
    wanted = np.corrcoef(TALL[kept, :2].T)[0, 1]
    assert_allclose(pearson.analyze(chosen[:, 0], chosen[:, 1]).statistic, wanted)
    masked = da.ma.masked_array(lazy[:, 0], ~kept)
    assert_allclose(pearson.analyze(masked, lazy[:, 1]).statistic, wanted)


@pytest.mark.parametrize(
    "analysis",
    [
        lambda t: pearson.analyze(t[:, 0], t[:, 1], covariates=t[:, 2]),
        lambda t: pearson.analyze(t[:, 0], t[:, 1], covariates=[t[:, 2], t[:, 3]]),
        lambda t: pearson.pairwise(t[:, :1], t[:, 1:3], covariates=t[:, 3]),
        lambda t: coherence.analyze(t[:, 0] + 1j * t[:, 1], t[:, 2] + 1j * t[:, 3], nperseg=16),
    ],
)
def test_chunks_of_unknown_size_are_loaded_three_times_at_most(analysis):
    loads = []

    def load(block):
        loads.append(block.shape)
        return block

    lazy = da.from_array(TALL, (100, 2)).map_blocks(load, meta=np.empty((0, 0)))
    found = analysis(lazy[lazy[:, 3] > 0])
    assert_allclose(found.statistic, analysis(TALL[TALL[:, 3] > 0]).statistic)
    assert len(loads) <= 3 * lazy.npartitions


def test_dask_data_on_a_cluster():
    runs = []

    class Client:
        def get(self, graph, keys, **_):
            """Work on a copy, as another machine would."""
            runs.append(keys)
            return dask.get(cloudpickle.loads(cloudpickle.dumps(graph)), keys)

    with dask.config.set(scheduler=Client().get):
        found = pearson.pairwise(da.from_array(TALL, (150, 3)) + 1).statistic
    assert runs
    assert_allclose(found, np.corrcoef(TALL.T))


def test_results_that_were_arrays_still_answer_as_arrays():
    x = xr.DataArray(np.c_[X, Y], {"site": ["a", "b"]}, ("case", "site"))
    result = pickle.loads(pickle.dumps(pearson.analyze(x, Z, covariates=Z**2, robust=True)))
    frozen = pearson.distribution(9, x[0])
    fields = ["statistic", "n", "k", "pvalue", "log_pvalue", "effective_n", "n_covariates"]
    fields += ["r2_full", "r2_reduced", "r2_change", "semipartial"]
    for found in (
        *(getattr(result, name) for name in fields),
        *result.confidence_interval(),
        result.estimate(),
        abs(np.arctanh(result.statistic)),
        pearson.cdf(result.statistic, 9, 0.1),
        frozen.cdf(0.2),
        *frozen.interval(0.9),
        pearson.distribution(9, 0.1).pdf(x[0]),
    ):
        assert isinstance(found, xr.DataArray)
        assert list(found.site) == ["a", "b"]
        assert found.tolist() == found.ravel().tolist() == found.flatten("F").tolist()
        assert found.reshape(2, 1).tolist() == [[value] for value in found.values]
    assert repr(result.statistic).startswith("<xarray.DataArray ")
    assert b"corrdist._" not in pickle.dumps(result)
    for unchanged in x, pearson.cdf(x, 9, 0.1), pearson.analyze(x, Z, dim="case").statistic:
        assert type(unchanged) is xr.DataArray
        assert not hasattr(unchanged, "tolist")
