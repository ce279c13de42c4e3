"""Tables of pairs."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from corrdist import DomainWarning, pearson
from corrdist._data import adjustment
from corrdist._data.results import table as correlation_table
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.stats.multitest import multipletests

RNG = np.random.default_rng(31)
VALUES = RNG.normal(size=(30, 6)) + RNG.normal(size=(30, 1))
VALUES[RNG.random(VALUES.shape) < 0.1] = np.nan
TABLE = pd.DataFrame(VALUES, columns=list("abcdef"))
UPPER = np.triu_indices(6, 1)


@pytest.fixture(autouse=True)
def _small_steps(monkeypatch):
    monkeypatch.setattr(adjustment, "_STEP", 4)
    monkeypatch.setattr(correlation_table, "_SIDE", 4)


def test_each_pair_has_its_own_rows():
    pairs = pearson.pairwise(TABLE)
    pd.testing.assert_frame_equal(pairs.statistic, TABLE.corr(), rtol=1e-13)
    present = TABLE.notna().astype("int64")
    pd.testing.assert_frame_equal(pairs.n, present.T @ present)
    scipy_p = TABLE.corr(lambda x, y: stats.pearsonr(x, y).pvalue) - np.eye(6)
    pd.testing.assert_frame_equal(pairs.pvalue, scipy_p, rtol=1e-11)
    assert_allclose(np.exp(pairs.log_pvalue), scipy_p, rtol=1e-11)
    assert (pairs.rows, pairs.columns, pairs.symmetric) == (tuple("abcdef"), tuple("abcdef"), True)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("given", [None, TABLE[["e", "f"]]])
@pytest.mark.parametrize("other", [None, TABLE[["d", "c"]] ** 2])
def test_a_pair_is_its_own_analysis(robust, given, other):
    options = {"covariates": given, "robust": robust, "null": 0.2, "alternative": "greater"}
    pairs = pickle.loads(pickle.dumps(pearson.pairwise(TABLE[list("abcd")], other, **options)))
    frame, limits = pairs.to_frame(0.9), pairs.confidence_interval(0.9)
    assert len(frame) == (6 if other is None else 8)
    for row in frame.itertuples():
        y = (TABLE if other is None else other)[row.y]
        one = pearson.analyze(TABLE[row.x], y, nan_policy="omit", **options)
        wanted = (
            one.statistic,
            one.n,
            one.n_covariates,
            one.pvalue,
            one.estimate(),
            *one.confidence_interval(0.9),
        )
        listed = row.statistic, row.n, row.n_covariates, row.pvalue, row.estimate, row.low, row.high
        assert_allclose(listed, wanted, rtol=1e-11)
        matrices = (
            pairs.statistic,
            pairs.n,
            pairs.n_covariates,
            pairs.pvalue,
            pairs.estimate(),
            *limits,
        )
        at = (row.y, row.x) if other is None else (row.x, row.y)
        assert_allclose([matrix.loc[at] for matrix in matrices], wanted, rtol=1e-11)
        assert_allclose(pairs.effective_n.loc[at], one.effective_n, rtol=1e-11)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_matrices_follow_the_null_and_the_alternative(alternative):
    pairs = pearson.pairwise(VALUES, null=0.4, alternative=alternative)
    r, n = pairs.statistic[UPPER], pairs.n[UPPER]
    wanted = pearson.pvalue(r, n, null=0.4, alternative=alternative)
    assert_allclose(pairs.log_pvalue[UPPER], np.log(wanted), rtol=1e-12)
    low, high = pairs.confidence_interval(0.9, alternative=alternative)
    outside = 0.05 if alternative == "two-sided" else 0.1
    assert_allclose(pearson.sf(r, n, low[UPPER]), outside * (alternative != "less"), rtol=1e-11)
    assert_allclose(
        pearson.cdf(r, n, high[UPPER]), outside * (alternative != "greater"), rtol=1e-11
    )


@pytest.mark.parametrize(
    ("method", "theirs"),
    [("holm", "holm"), ("bonferroni", "bonferroni"), ("bh", "fdr_bh"), ("by", "fdr_by")],
)
def test_adjustment_is_over_the_distinct_pairs_that_have_a_pvalue(method, theirs):
    with pytest.warns(DomainWarning):
        pairs = pearson.pairwise(TABLE.assign(flat=1.0))
    adjusted = pairs.adjusted_pvalue(method).to_numpy()
    wanted = multipletests(pairs.pvalue.to_numpy()[UPPER], method=theirs)[1]
    assert_allclose(adjusted[UPPER], wanted, rtol=1e-14)
    assert_array_equal(adjusted, adjusted.T)
    assert np.isnan(adjusted[6]).all()
    assert_allclose(pairs.to_frame(adjust=method).adjusted_pvalue.dropna(), wanted, rtol=1e-14)
    across = pearson.pairwise(VALUES[:, :2], VALUES[:, 2:])
    wanted = multipletests(across.pvalue.ravel(), method=theirs)[1]
    assert_allclose(across.adjusted_pvalue(method).ravel(), wanted, rtol=1e-14)


def test_pairs_without_an_answer_give_one_warning():
    table = TABLE.assign(flat=2.0, rare=[1, 2] + [np.nan] * 28)
    with pytest.warns(DomainWarning, match=r"\('a', 'flat'\): y is constant.* more") as caught:
        pairs = pearson.pairwise(table)
    assert [warning.filename for warning in caught] == [__file__]
    for matrix in pairs.statistic, pairs.pvalue, pairs.confidence_interval().low:
        assert_array_equal(matrix.isna(), np.maximum.outer(*[np.arange(8)] * 2) > 5)
    assert pairs.n.loc["rare", "flat"] == 2


def test_the_other_policies():
    table = TABLE.fillna({"a": 0, "b": 0})
    pairs = pearson.pairwise(table, nan_policy="propagate")
    assert pairs.statistic.notna().sum().tolist() == [2, 2, 0, 0, 0, 0]
    assert 'nan_policy="omit"' in repr(pairs)
    with pytest.raises(ValueError, match="data has missing values"):
        pearson.pairwise(table, nan_policy="raise")


@pytest.mark.parametrize("make", [pl.from_pandas, pa.Table.from_pandas])
def test_polars_and_arrow_get_their_own_frames(make):
    table = make(TABLE)
    pairs = pearson.pairwise(table)
    assert type(pairs.pvalue) is type(pairs.to_frame()) is type(table)
    assert_allclose(pairs.statistic.to_pandas()[list("abcdef")], TABLE.corr(), rtol=1e-13)
    assert pairs.to_frame().to_pandas().y.tolist()[:6] == list("bcdefc")


def test_xarray_and_series_label_the_matrices():
    array = xr.DataArray(TABLE, dims=("case", "item"))
    matrix = pearson.pairwise(array).statistic
    assert matrix.dims == ("item", "item_other")
    assert_allclose(matrix.sel(item="b", item_other="e"), TABLE.b.corr(TABLE.e))
    against = pearson.pairwise(TABLE[["a", "b"]], TABLE.e).statistic
    assert_allclose(against["e"], TABLE[["a", "b"]].corrwith(TABLE.e))
    assert pearson.pairwise(TABLE, VALUES[:, :2]).statistic.index.tolist() == list("abcdef")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: pearson.pairwise(TABLE.a), ValueError, "single variable"),
        (lambda: pearson.pairwise(np.ones((5, 2, 2))), ValueError, "must be a table"),
        (lambda: pearson.pairwise(TABLE, null=[0, 0.1]), TypeError, "null must be a single"),
        (lambda: pearson.pairwise(TABLE, null=2), ValueError, "null must satisfy"),
        (lambda: pearson.pairwise(TABLE, robust="no"), TypeError, "robust must be True or False"),
        (lambda: pearson.pairwise(TABLE).adjusted_pvalue("fdr"), ValueError, "'holm'"),
    ],
)
def test_bad_requests_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_summary_lists_the_first_pairs():
    lines = repr(pearson.pairwise(TABLE)).splitlines()
    assert lines[2].split()[:3] == ["a,", "b", f"{TABLE.a.corr(TABLE.b):.4g}"]
    assert (lines[11][:4], lines[12]) == ("c, d", "and 5 more")
