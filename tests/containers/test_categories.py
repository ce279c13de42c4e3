"""A categorical column of a design stands for its groups, in any library."""

import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from corrdist import coherence, pearson, r2
from numpy.testing import assert_allclose

SITE = np.repeat([1, 2, 3], 20)
X, Y = np.random.default_rng(0).normal(size=(2, 60)) + 4 * (SITE == 2)
GAPPY = [None if place % 7 == 0 else int(site) for place, site in enumerate(SITE)]
KNOWN = np.arange(60) % 7 > 0


def within(values, rows=slice(None)):
    """Deviations from the group means."""
    return values[rows] - pd.Series(values[rows]).groupby(SITE[rows]).transform("mean").to_numpy()


def r_within(rows=slice(None)):
    return np.corrcoef(within(X, rows), within(Y, rows))[0, 1]


def text(sites):
    return [site and f"s{site}" for site in sites]


def in_two_dictionaries(sites):
    halves = sites[:30], sites[30:]
    return pa.chunked_array([pa.array(half).dictionary_encode("encode") for half in halves])


COLUMNS = {
    "pandas": lambda s: pd.Series(s, dtype="category"),
    "bare pandas": lambda s: pd.Categorical(text(s), ["unused", "s3", "s1", "s2"], ordered=True),
    "dates": lambda s: pd.Series(pd.to_datetime(s, unit="D"), dtype="category"),
    "intervals": lambda s: pd.cut(np.array(s, float), 3),
    "pandas on Arrow": lambda s: pd.Series(
        pd.arrays.ArrowExtensionArray(pa.array(s).dictionary_encode())
    ),
    "polars": lambda s: pl.Series(text(s), dtype=pl.Categorical),
    "polars Enum": lambda s: pl.Series(text(s), dtype=pl.Enum(["s0", "s3", "s2", "s1"])),
    "Arrow": lambda s: pa.array(text(s)).dictionary_encode(),
    "Arrow chunks": in_two_dictionaries,
    "xarray": lambda s: xr.DataArray(pd.Categorical(s)),
    "pandas frame": lambda s: pd.DataFrame({"site": pd.Categorical(s)}),
    "polars frame": lambda s: pl.DataFrame({"site": pl.Series(text(s), dtype=pl.Categorical)}),
    "Arrow table": lambda s: pa.table({"site": in_two_dictionaries(s)}),
    "dict": lambda s: {"site": pd.Categorical(s)},
    "list": lambda s: [pd.Series(s, dtype="category")],
}


@pytest.mark.parametrize("make", COLUMNS.values(), ids=COLUMNS)
def test_categories_become_indicators(make):
    site = make(SITE.tolist())
    result = pearson.analyze(X, Y, covariates=site)
    assert (result.n_covariates, result.dropped_covariates) == (2, ())
    assert_allclose(result.statistic, r_within(), rtol=1e-12)
    assert_allclose(result.statistic, -0.105, atol=5e-4)
    table = pearson.pairwise(np.c_[X, Y], covariates=site)
    assert_allclose(np.asarray(table.statistic)[0, 1], r_within(), rtol=1e-12)
    groups = r2.analyze(site, Y)
    assert (groups.k, groups.dropped) == (2, ())
    assert_allclose(groups.statistic, 1 - within(Y).var() / Y.var(), rtol=1e-12)


@pytest.mark.parametrize("make", COLUMNS.values(), ids=COLUMNS)
def test_a_missing_category_is_a_missing_row(make):
    result = pearson.analyze(X, Y, covariates=make(GAPPY), nan_policy="omit")
    assert result.n == KNOWN.sum()
    assert_allclose(result.statistic, r_within(KNOWN), rtol=1e-12)
    assert np.isnan(pearson.analyze(X, Y, covariates=make(GAPPY)).statistic)


def test_one_category_still_marks_its_missing_rows():
    only = pd.Series([site and "a" for site in GAPPY], dtype="category", name="arm")
    result = pearson.analyze(X, Y, covariates=only, nan_policy="omit")
    assert (result.n, result.dropped_covariates) == (KNOWN.sum(), ("arm[a]",))


def test_dropped_indicators_have_readable_names():
    frame = pd.DataFrame({"x": X, "north": SITE == 3, "site": pd.Categorical(text(SITE))})
    result = r2.analyze(frame, Y)
    assert (result.k, result.dropped) == (3, ("site[s3]",))


def test_categories_follow_their_rows_and_serve_a_lazy_analysis():
    x, y = (xr.DataArray(own, {"case": range(60)}) for own in (X, Y))
    site = pd.Series(SITE, dtype="category").sample(frac=1, random_state=1)
    lazy = pearson.analyze(x.chunk(25), y, covariates=site, dim="case").statistic
    assert lazy.chunks is not None
    assert_allclose(lazy, r_within(), rtol=1e-12)


def test_indicators_are_never_held_whole():
    rng = np.random.default_rng(1)
    x, y = rng.normal(size=(2, 150_000))
    site = pd.Categorical(rng.integers(0, 40, x.size))
    tracemalloc.start()
    try:
        assert pearson.analyze(x, y, covariates=site).n_covariates == 39
        assert tracemalloc.get_traced_memory()[1] < 39 * x.nbytes / 2
    finally:
        tracemalloc.stop()


def test_too_many_categories_are_refused():
    with pytest.raises(ValueError, match="'id' of X has 6000 categories"):
        r2.analyze({"id": pd.Categorical(range(6000))}, np.arange(6000.0))


def test_text_is_refused_with_the_cure():
    with pytest.raises(TypeError, match="make it categorical"):
        pearson.analyze(X, Y, covariates=pd.Series(text(SITE)))
    with pytest.raises(TypeError, match="x must be real.*in X or covariates"):
        pearson.analyze(pd.Categorical(text(SITE)), Y)


def test_a_categorical_variable_is_read_as_numbers():
    site = pd.Series(SITE, dtype="category")
    for call in (
        lambda own: pearson.analyze(own, Y),
        lambda own: r2.analyze(Y, own),
        lambda own: pearson.pairwise({"site": own, "y": Y}),
        lambda own: coherence.analyze(own, Y, nperseg=12),
    ):
        with pytest.warns(UserWarning, match="categorical and unordered"):
            call(site)
    for quiet in site.cat.as_ordered(), pd.Series(SITE // 3, dtype="category"):
        wanted = np.corrcoef(quiet.astype(float), Y)[0, 1]
        assert_allclose(pearson.analyze(quiet, Y).statistic, wanted, rtol=1e-12)
