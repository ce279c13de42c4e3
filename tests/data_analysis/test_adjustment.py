"""Which tests count as one family."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from corrdist import DomainWarning, pearson, r2
from corrdist._data import adjustment, identity
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.stats.multitest import multipletests

RNG = np.random.default_rng(41)
VALUES = RNG.normal(size=(40, 6)) + 0.6 * RNG.normal(size=(40, 1))
VALUES[RNG.random(VALUES.shape) < 0.05] = np.nan
TABLE = pd.DataFrame(VALUES, columns=list("abcdef"))
METHODS = {"holm": "holm", "bonferroni": "bonferroni", "bh": "fdr_bh", "by": "fdr_by"}
each_method = pytest.mark.parametrize("method", METHODS)


@pytest.fixture(autouse=True)
def _small_steps(monkeypatch):
    monkeypatch.setattr(adjustment, "_STEP", 4)
    monkeypatch.setattr(identity, "_BLOCK", 16)


def by_statsmodels(p, method):
    p = np.array(p, float)
    p[~np.isnan(p)] = multipletests(p[~np.isnan(p)], method=METHODS[method])[1]
    return p


@each_method
def test_running_bounds_carry_over_the_steps(method):
    p = np.random.default_rng(0).uniform(0.01, 0.0101, 23)
    assert_allclose(adjustment.adjusted(p, method), by_statsmodels(p, method), rtol=1e-14)


@each_method
@pytest.mark.parametrize("container", [pd.DataFrame, np.asarray, pl.from_pandas])
@pytest.mark.parametrize(("rows", "columns"), [("a", "abcdef"), ("dab", "bcdea"), ("abc", "cba")])
def test_two_tables_count_each_pair_once(method, container, rows, columns):
    pairs = pearson.pairwise(container(TABLE[list(rows)]), container(TABLE[list(columns)]))
    cells = [frozenset((x, y)) for x in rows for y in columns]
    raw = dict(zip(cells, np.ravel(np.asarray(pairs.pvalue)), strict=True))
    raw = {cell: p if len(cell) == 2 else np.nan for cell, p in raw.items()}
    wanted = dict(zip(raw, by_statsmodels(list(raw.values()), method), strict=True))
    frame = pairs.to_frame(adjust=method)
    for found in pairs.adjusted_pvalue(method), frame["adjusted_pvalue"]:
        assert_allclose(np.asarray(found).ravel(), [wanted[cell] for cell in cells], rtol=1e-12)


@pytest.mark.parametrize("other", [TABLE[["a", "b"]] ** 3, 2 * TABLE[["a", "b"]]])
def test_other_variables_of_the_same_names_count(other):
    pairs = pearson.pairwise(TABLE[["a", "b"]], other)
    assert_allclose(pairs.adjusted_pvalue("bonferroni"), np.minimum(4 * pairs.pvalue, 1))


def test_a_copy_counts_as_it_does_in_one_table():
    table = TABLE.assign(copy=TABLE.a)
    found = pearson.pairwise(table, table.iloc[:, ::-1]).adjusted_pvalue("bh")[table.columns]
    wanted = pearson.pairwise(table).adjusted_pvalue("bh").mask(np.eye(7, dtype=bool))
    assert_allclose(found, wanted, rtol=1e-12)


@each_method
@pytest.mark.parametrize("lazy", [False, True])
def test_a_map(method, lazy):
    field = xr.DataArray(VALUES.reshape(40, 2, 3).copy(), dims=("time", "lat", "lon"))
    field[:, 1, 1] = np.nan
    index = xr.DataArray(RNG.normal(size=40) + np.nanmean(VALUES, axis=1), dims="time")
    field = field.chunk(lon=1) if lazy else field
    with pytest.warns(DomainWarning):  # noqa: PT031
        result = pearson.analyze(field, index, dim="time", nan_policy="omit")
        found, raw = result.adjusted_pvalue(method), result.pvalue.to_numpy()
    assert found.dims == ("lat", "lon")
    assert_allclose(found, by_statsmodels(raw, method), rtol=1e-14)


def test_a_batch_keeps_its_labels_and_leaves_out_a_variable_against_itself():
    result = pearson.analyze(TABLE.assign(twice=2 * TABLE.c), TABLE.c, nan_policy="omit")
    wanted = by_statsmodels(result.pvalue.mask(result.pvalue.index == "c"), "bh")
    found = result.adjusted_pvalue("bh")
    pd.testing.assert_series_equal(found, pd.Series(wanted, result.pvalue.index), rtol=1e-14)
    assert_array_equal(found[["c", "twice"]], [np.nan, 0])


def test_regressions_and_a_single_analysis():
    many = r2.analyze(VALUES[:, :2], VALUES[:, 2:], nan_policy="omit")
    assert_allclose(many.adjusted_pvalue(), by_statsmodels(many.pvalue, "holm"), rtol=1e-14)
    one = pearson.analyze(TABLE.a, TABLE.b, nan_policy="omit")
    assert type(one.adjusted_pvalue()) is np.float64
    assert one.adjusted_pvalue() == one.pvalue
    with pytest.raises(ValueError, match="method must be one of 'holm'"):
        one.adjusted_pvalue("fdr")


def test_a_gap_is_not_a_zero():
    assert TABLE.a.isna().any()
    assert pearson.pairwise(TABLE[["a"]], TABLE[["a"]].fillna(0)).adjusted_pvalue().a.item() == 0
