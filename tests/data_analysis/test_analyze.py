"""From raw data to r and R²."""

import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from corrdist._arrays.errors import DomainWarning
from exact_fits import exact_r2
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

DATA = np.random.default_rng(5).standard_normal((30, 4))
X, Y = DATA[:, :3], DATA @ [0.5, -0.3, 0.2, 1]


def test_longley():
    """Longley (1967), with the R² certified by NIST's Statistical Reference Datasets."""
    table = pd.read_csv(Path(__file__).parents[1] / "data" / "longley.csv", comment="#")
    result = r2.analyze(table.drop(columns="TOTEMP"), table["TOTEMP"])
    assert abs(result.statistic - 0.995479004577296) < 1e-15
    assert (result.n, result.k) == (16, 6)
    assert_allclose(result.pvalue, stats.f.sf(330.285339234588, 6, 9), rtol=1e-11)


def test_agrees_with_scipy_and_with_the_summary_functions():
    result, expected = pearson.analyze(X[:, 0].tolist(), Y), stats.pearsonr(X[:, 0], Y)
    assert_allclose([result.statistic, result.pvalue], tuple(expected), rtol=1e-12)
    assert result.confidence_interval() == pearson.confidence_interval(result.statistic, 30)
    simple = r2.analyze(X[:, 0], Y)
    assert_allclose([simple.statistic, simple.pvalue], [expected[0] ** 2, expected[1]], rtol=1e-12)
    full = pickle.loads(pickle.dumps(r2.analyze(X, Y, null=0.8, alternative="less")))
    assert full.pvalue == r2.pvalue(full.statistic, 30, 3, null=0.8, alternative="less")
    assert full.estimate("adjusted") == r2.estimate(full.statistic, 30, 3, method="adjusted")


@pytest.mark.parametrize(
    ("scale", "offset"),
    [(1, 0), ([1e-300, 1, 1e300], 0), (5e307, 0), (1e-315, 0), (1, [1e14, -1e9, 1e12])],
)
def test_scale_and_offset(scale, offset):
    columns, y = X * scale + offset, Y * np.max(scale) + np.max(offset)
    result = r2.analyze(columns, y)
    assert result.k == 3
    assert_allclose(result.statistic, exact_r2(columns, y), rtol=1e-14)
    r = pearson.analyze(columns[:, 0], y).statistic
    assert_allclose(r**2, exact_r2(columns[:, 0], y), rtol=1e-14)


def test_integers_beyond_double_precision():
    steps = np.arange(30) ** 2
    expected = exact_r2(steps, Y)
    for stamps in (steps + 2**62, steps.astype(np.uint64) + np.uint64(2**63), steps - 2**62):
        assert_allclose(r2.analyze(pd.DataFrame({"t": stamps}), Y).statistic, expected)
        assert_allclose(pearson.analyze(stamps, Y).statistic ** 2, expected)
    assert_allclose(pearson.analyze([-(2**63), 0, 2**63 - 1], [1, 2, 3]).statistic, 1)


def test_perfect_and_absent_relations():
    assert pearson.analyze(Y, 3 - 7 * Y).statistic == -1
    assert pearson.analyze(Y, Y / 3).confidence_interval() == (1, 1)
    perfect = r2.analyze(X, X @ [1, 2, 3])
    assert (perfect.statistic, perfect.pvalue) == (1, 0)
    assert r2.analyze([-1, 0, 1, 0], [1, -1, 1, -1]).statistic < 1e-30


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("offset", [0, 1e3])
def test_redundant_columns_are_not_counted(dtype, offset):
    base = (X + offset).astype(dtype)
    shares = np.abs(base) / np.abs(base).sum(axis=1, keepdims=True)
    ones = np.ones(30, dtype)
    for extra in (ones, 0 * ones, shares.sum(axis=1), base[:, 0] - base[:, 1] / 3, base.sum(1)):
        result = r2.analyze(np.column_stack([extra, base]), Y)
        assert (result.k, len(result.dropped)) == (3, 1)
        tolerance = 10 * np.finfo(dtype).eps * (1 + offset)
        assert_allclose(result.statistic, exact_r2(base, Y), rtol=tolerance)


def test_dummies_of_every_level_in_a_long_sample():
    rng = np.random.default_rng(6)
    dummies = pd.get_dummies(np.sort(rng.integers(0, 5, 200_000))).assign(intercept=1)
    result = r2.analyze(dummies, rng.standard_normal(200_000))
    assert result.k == 4
    assert "intercept" in result.dropped


def test_nearly_collinear_columns_are_counted():
    columns = np.column_stack([X[:, 0], X[:, 0] + 1e-10 * X[:, 1]])
    result = r2.analyze(columns, Y)
    assert result.k == 2
    assert_allclose(result.statistic, exact_r2(columns, Y), rtol=1e-5)


@pytest.mark.parametrize(("module", "columns"), [(r2, X), (pearson, X[:, 0])])
def test_missing_values(module, columns):
    gaps, y = columns.copy(), Y.copy()
    gaps[3], y[7] = np.nan, np.nan
    complete = module.analyze(np.delete(columns, [3, 7], 0), np.delete(Y, [3, 7]))
    table = pd.DataFrame(gaps).squeeze()
    for result in (
        module.analyze(gaps, y, nan_policy="omit"),
        module.analyze(table.astype("Float64"), pd.Series(y, dtype="Float64"), nan_policy="omit"),
        module.analyze(table, pd.Series([*Y[:7], pd.NA, *Y[8:]]), nan_policy="omit"),
        module.analyze(
            np.ma.masked_invalid(gaps), np.ma.masked_invalid(np.where(y == y, y, np.inf))
        ),
    ):
        assert result.n == 28
        assert_allclose(result.statistic, complete.statistic, rtol=1e-14)
    for result in (module.analyze(gaps, Y), module.analyze(columns, y)):
        assert np.isnan([result.statistic, result.pvalue, *result.confidence_interval()]).all()
    with pytest.raises(ValueError, match="y has missing values"):
        module.analyze(columns, y, nan_policy="raise")


def test_many_correlations():
    matrix = pearson.analyze(DATA[:, :, None], DATA[:, None, :]).statistic
    assert_allclose(matrix, np.corrcoef(DATA.T), rtol=1e-13)
    assert_array_equal(pearson.analyze(X.T, Y, axis=-1).pvalue, pearson.analyze(X, Y).pvalue)

    table = pd.DataFrame(X, columns=list("abc")).mask(np.tri(30, 3) == 0)
    result = pearson.analyze(table, pd.Series(Y), nan_policy="omit")
    pd.testing.assert_series_equal(result.statistic, table.corrwith(pd.Series(Y)))
    assert result.n.to_dict() == {"a": 30, "b": 29, "c": 28}
    assert list(result.confidence_interval().low.index) == list("abc")


def test_many_responses():
    responses = np.column_stack([Y, DATA[:, 3]])
    assert_allclose(r2.analyze(X, responses).statistic, [exact_r2(X, y) for y in responses.T])
    responses[0, 1] = np.nan
    assert np.isnan(r2.analyze(X, responses).statistic).tolist() == [False, True]
    result = r2.analyze(X, responses, nan_policy="omit")
    assert result.n.tolist() == [30, 29]
    assert_allclose(result.statistic, [exact_r2(X, Y), exact_r2(X[1:], DATA[1:, 3])])


@pytest.mark.parametrize("module", [r2, pearson])
def test_a_batch_keeps_its_good_elements(module):
    responses = pd.DataFrame({"good": Y, "flat": 2.5})
    with pytest.warns(DomainWarning, match="at 'flat': y is constant"):
        result = module.analyze(X[:, 0], responses)
    assert_allclose(result.pvalue, [module.analyze(X[:, 0], Y).pvalue, np.nan], rtol=1e-12)
    with pytest.warns(DomainWarning, match="at 'flat': too few observations"):
        result = module.analyze(X[:, 0], responses.assign(flat=np.nan), nan_policy="omit")
    assert result.confidence_interval().high.isna().tolist() == [False, True]


@pytest.mark.parametrize("module", [r2, pearson])
@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        (Y[:-1], Y, "equal numbers of observations, got 29 and 30"),
        ([1, 2], [3, 5], "too few observations"),
        ([], [], "too few observations"),
        (1.5, Y, "array of observations"),
        ([1, 2, 3], [0.3, 0.1 + 0.2, 0.3], "y is constant"),
        ([4, 4, 4], [1, 2, 3], "x is constant|no column that varies"),
        ([1, 2, 3], [1, -np.inf, 2], "y must be finite, got -inf"),
        (pd.Series(Y), pd.Series(Y)[1:], "labels of . and y differ"),
    ],
)
def test_bad_data_is_named(module, x, y, message):
    with pytest.raises(ValueError, match=message):
        module.analyze(x, y)


def test_bad_predictors_are_named():
    for rows in (3, 4):
        with pytest.raises(ValueError, match=f"3 predictors need at least 5, got {rows}"):
            r2.analyze(X[:rows], Y[:rows])
    with pytest.raises(TypeError, match="column 'site' of X must be real, got 'north'"):
        r2.analyze(pd.DataFrame(X).assign(site="north"), Y)
    with pytest.raises(ValueError, match="no column that varies"):
        r2.analyze(X[:, :0], Y)
    with pytest.raises(ValueError, match="axis 2 is out of range"):
        pearson.analyze(X, X, axis=2)
    with pytest.raises(ValueError, match="nan_policy must be one of"):
        pearson.analyze(Y, Y, nan_policy="drop")


def test_summary():
    table = pd.DataFrame(X).assign(const=1)
    title, heads, values, note = repr(r2.analyze(table, Y)).splitlines()
    assert "ρ² = 0 (greater)" in title
    assert heads.split()[:4] == ["R²", "n", "k", "p-value"]
    assert values.split()[:3] == [f"{exact_r2(X, Y):.4g}", "30", "3"]
    assert "const" in note
    assert "0.99999" in repr(pearson.analyze(Y, Y + 1e-4 * X[:, 0]))
    batch = repr(pearson.analyze(np.tile(X, 5), Y)).splitlines()
    assert (len(batch), batch[-1]) == (13, "and 5 more")


@pytest.mark.parametrize("module", [r2, pearson])
def test_xarray_cases_must_have_the_same_labels(module):
    x = xr.DataArray(X, dims=("case", "variable"), coords={"case": np.arange(30)})
    y = xr.DataArray(Y, coords=[x.case])
    assert_array_equal(module.analyze(x, y).statistic, module.analyze(X, Y).statistic)
    for other in (y[1:], y.to_pandas()[1:]):
        with pytest.raises(ValueError, match="labels of . and y differ"):
            module.analyze(x, other)


def test_the_summary_takes_any_null_that_the_test_does():
    assert "ρ = 0.25 " in repr(pearson.analyze(X[:, 0], Y, null=Fraction(1, 4)))
    hidden = repr(pearson.analyze(X[:, 0], Y, null=np.ma.masked))
    assert hidden.splitlines()[2].split()[2] == "nan"
