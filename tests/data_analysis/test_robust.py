"""`robust=True`, from the data to the answer."""

import corrdist
import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._data.fit import qr
from exact_fits import exact_r, exact_r2
from numpy.testing import assert_allclose, assert_array_equal

LAWS = pytest.mark.parametrize("k", [1, 3], ids=["pearson", "r2"])
COVARIATES = pytest.mark.parametrize("g", [0, 2])


def analyze(rows, k, **options):
    """The columns are the response, k predictors, then covariates. With one predictor it is r."""
    y, X, covariates = rows[..., 0], rows[..., 1 : k + 1], rows[..., k + 1 :]
    options = {"axis": -1, "covariates": covariates if covariates.size else None, **options}
    return pearson.analyze(X[..., 0], y, **options) if k == 1 else r2.analyze(X, y, **options)


def draw(shape, k, g, rho, df=None):
    """Normal or multivariate t rows whose partial correlation, simple or multiple, is rho."""
    rng = np.random.default_rng(k + g)
    rows = rng.normal(size=(*shape, 1 + k + g))
    rows[..., 0] = rho * rows[..., 1] + np.sqrt(1 - rho**2) * rows[..., 0]
    rows[..., : k + 1] += rows[..., k + 1 :].sum(axis=-1, keepdims=True)
    return rows if df is None else rows / np.sqrt(rng.chisquare(df, (*shape, 1)))


def coverage(result, value):
    low, high = result.confidence_interval()
    return np.mean((low <= value) & (value <= high))


def refitted_z(rows, k):
    def residual(values, design):
        design = np.column_stack([np.ones(len(rows)), design])
        return values - design @ np.linalg.lstsq(design, values, rcond=None)[0]

    y = residual(rows[:, 0], rows[:, k + 1 :])
    if k == 1:
        return np.arctanh(np.corrcoef(y, residual(rows[:, 1], rows[:, 2:]))[0, 1])
    return np.arctanh(np.sqrt(1 - residual(y, rows[:, 1:]).var() / y.var()))


@LAWS
@COVARIATES
def test_effective_n_against_refitting_without_each_row(k, g):
    n, m = 80, 80 - g - k - 1
    rows = draw((n,), k, g, 0.5, df=2)
    z = [refitted_z(np.delete(rows, i, axis=0), k) for i in range(n)]
    inflation = (m - 1) * m * np.var(z) - (n - g) ** -0.5
    assert inflation > 1.2
    expected = g + k + 2 + (m - 1) / inflation
    assert_allclose(analyze(rows, k, robust=True).effective_n, expected, 1e-9)


def exact_z(rows, k):
    y, X, covariates = rows[:, 0], rows[:, 1 : k + 1], [rows[:, k + 1 :]]
    return np.arctanh(exact_r(X, y, covariates) if k == 1 else exact_r2(X, y, covariates) ** 0.5)


def effective_n_by_deletion(z, g, k):
    m = len(z) - g - k - 1
    return g + k + 2 + (m - 1) / max((m - 1) * m * np.var(z) - (len(z) - g) ** -0.5, 1)


@LAWS
@pytest.mark.parametrize(("g", "column"), [(0, 0), (0, 1), (1, 0), (1, 1), (1, -1)])
@pytest.mark.parametrize("outlier", [3e3, -1e9, 9.97e36])
def test_a_huge_outlier_counts_as_it_does_when_deleted(k, g, column, outlier):
    rows = draw((16,), k, g, 0.8)
    rows[5, column] = outlier
    z = [exact_z(np.delete(rows, i, axis=0), k) for i in range(16)]
    assert_allclose(
        analyze(rows, k, robust=True).effective_n, effective_n_by_deletion(z, g, k), 1e-7
    )


@pytest.mark.parametrize("outlier", [1e5, 1e12, -1e300])
def test_a_huge_outlier_in_a_batch_a_table_or_long_data(outlier, monkeypatch):
    table = np.random.default_rng(0).normal(size=(100, 100))
    y = table[:, :2].sum(axis=1)
    table[70, 0] = outlier
    x = [table[:, 0] / (1 if i == 70 else abs(outlier)) for i in range(100)]
    z = [np.arctanh(np.corrcoef(np.delete([x[i], y], i, axis=1))[0, 1]) for i in range(100)]
    found = [
        pearson.analyze(table[:, 0], y, robust=True).effective_n,
        pearson.analyze(table, y, robust=True).effective_n[0],
        pearson.pairwise(np.c_[y, table[:, :9]], robust=True).effective_n[1, 0],
    ]
    assert "robust=True" in str(pearson.analyze(table[:, 0], y))
    monkeypatch.setattr(qr, "_BLOCK", 64)
    found.append(pearson.analyze(table[:, 0], y, robust=True).effective_n)
    assert_allclose(found, effective_n_by_deletion(z, 0, 1), 1e-8)


@LAWS
@pytest.mark.parametrize("count", [1, 2, 6])
@pytest.mark.parametrize("fill", [1e9, 1e20])
def test_fill_values_in_both_variables_are_no_perfect_fit(k, count, fill):
    rows = draw((60,), k, 0, 0.0)
    rows[:count, :2] = fill
    result = analyze(rows, k, robust=True)
    assert (result.pvalue, result.effective_n) == (1, k + 2)


@LAWS
@pytest.mark.parametrize("column", [1, -1])
def test_an_indicator_of_one_row_is_dropped_with_that_row(k, column):
    rows = draw((30,), k, 2, 0.7, df=3)
    rows[:, column] = np.arange(30) == 4
    z = [
        refitted_z(np.delete(rows, i, axis=0), k) if (i, k, column) != (4, 1, 1) else 0
        for i in range(30)
    ]
    assert_allclose(
        analyze(rows, k, robust=True).effective_n, effective_n_by_deletion(z, 2, k), 1e-9
    )


@LAWS
def test_effective_n_tends_to_that_of_an_elliptical_law(k):
    # A t law on 14 df multiplies the variance of a correlation by (14 - 2)/(14 - 4).
    result = analyze(draw((100_000,), k, 0, 0.5, df=14), k, robust=True)
    assert_allclose(result.effective_n, 100_000 / 1.2, 0.03)


@LAWS
@COVARIATES
def test_coverage_with_heavy_tails(k, g):
    rows, value = draw((1000, 100), k, g, 0.6, df=4.5), 0.6 if k == 1 else 0.36
    assert coverage(analyze(rows, k), value) < 0.87
    assert 0.935 < coverage(analyze(rows, k, robust=True), value) < 0.99


@LAWS
@COVARIATES
@pytest.mark.parametrize("rho", [0.2, 0.95])
def test_normal_data_pay_little(k, g, rho):
    rows = draw((1000, 100), k, g, rho)
    results = analyze(rows, k), analyze(rows, k, robust=True)
    exact, robust = (np.diff(r.confidence_interval(), axis=0).mean() for r in results)
    assert 1 < robust / exact < 1.10
    assert 0.935 < coverage(results[1], rho if k == 1 else rho**2) < 0.98


@LAWS
def test_coverage_where_most_samples_miss_the_largest_values(k):
    # A normal variable against its exponential, as with a wage and its logarithm.
    rows = draw((1000, 100), k, 0, 0.9)
    rows[..., 0] = np.exp(1.2 * rows[..., 0])
    rho = 0.9 * 1.2 / np.sqrt(np.expm1(1.2**2))
    assert coverage(analyze(rows, k, robust=True), rho if k == 1 else rho**2) > 0.9


@LAWS
def test_size_on_uncorrelated_but_dependent_data(k):
    rows = draw((2000, 100), k, 0, 0.0)
    rows[..., 0] *= rows[..., 1]
    assert np.mean(analyze(rows, k).pvalue < 0.05) > 0.15
    assert 0.02 < np.mean(analyze(rows, k, robust=True).pvalue < 0.05) < 0.07


@LAWS
@COVARIATES
@pytest.mark.parametrize(("alternative", "end"), [("two-sided", 0), ("greater", 0), ("less", 1)])
def test_a_limit_is_the_null_whose_pvalue_is_the_level(k, g, alternative, end):
    rows = draw((20, 500), k, g, 0.9, df=8)
    limit = analyze(rows, k, robust=True).confidence_interval(0.9, alternative=alternative)[end]
    result = analyze(rows, k, robust=True, null=limit, alternative=alternative)
    assert_allclose(result.pvalue, 0.1, 1e-9)


@LAWS
@COVARIATES
def test_every_field_of_the_method_against_its_definition(k, g):
    """docs/robust.md, steps 2 and 4."""
    n, free = 60, 59 - g
    rows = draw((n,), k, g, 0.7, df=2)
    d = np.array([refitted_z(np.delete(rows, i, axis=0), k) for i in range(n)])
    d -= d.mean()
    given = np.linalg.qr(np.c_[np.ones(n), rows[:, k + 1 :]])[0]
    left = rows[:, : k + 1] - given @ (given.T @ rows[:, : k + 1])
    fitted = left[:, 1:] @ np.linalg.lstsq(left[:, 1:], left[:, 0], rcond=None)[0]

    def kappa(columns):
        distance = (np.linalg.qr(columns)[0] ** 2).sum(axis=1) / (1 - (given**2).sum(axis=1))
        moment = columns.shape[1] * (columns.shape[1] + 2)
        return (
            np.mean(distance**2) * free * (free + 2) / moment - 1 - 1.5 * (8 / moment / free) ** 0.5
        )

    fit = analyze(rows, k, robust=True)._fit
    excess = max(kappa(left), kappa(np.c_[fitted, left[:, 0]]))
    share = fitted @ fitted / (left[:, 0] @ left[:, 0])
    assert excess > 0.1
    assert_allclose(fit.unseen, 8 * share * (excess / (1 + n / 300)) ** 0.5, 1e-9)
    kurtosis = n * np.sum(d**4) / np.sum(d**2) ** 2
    assert_allclose(fit.df, max(2, 2 * (free - k) / max(1, kurtosis - 6)), 1e-8)


@COVARIATES
def test_a_pair_is_the_same_in_any_order_sign_or_table(g):
    rows = draw((60,), 1, g, 0.7, df=3)
    rows[:5, 0] = rows[50:, 1] = np.nan
    complete, covariates = rows[5:50], rows[:, 2:] if g else None
    expected = analyze(complete, 1, robust=True)
    options = {"covariates": covariates, "robust": True, "nan_policy": "omit"}
    swapped = pearson.analyze(rows[:, 0], 1e6 - 3 * rows[:, 1], **options)
    assert_allclose(swapped.pvalue, expected.pvalue, 1e-7)
    assert_allclose(-np.flip(swapped.confidence_interval()), expected.confidence_interval(), 1e-7)
    table = pearson.pairwise(rows[:, :2], **options)
    assert_allclose(table.pvalue[0, 1], expected.pvalue, 1e-9)
    assert_allclose(np.array(table.confidence_interval())[:, 1, 0], expected.confidence_interval())


@LAWS
@COVARIATES
def test_missing_rows_count_for_nothing_in_a_batch(k, g):
    rows = draw((3, 60), k, g, 0.7, df=3)
    rows[0, :9, 0] = rows[1, 20:25, -1] = np.nan
    together = analyze(rows, k, robust=True, nan_policy="omit")
    alone = [analyze(r[~np.isnan(r).any(axis=1)], k, robust=True) for r in rows]
    assert_allclose(together.pvalue, [result.pvalue for result in alone], 1e-9)


@LAWS
def test_a_perfect_fit_stays_perfect(k):
    rows = draw((30,), k, 0, 1.0, df=2)
    result = analyze(rows, k, robust=True)
    assert result.pvalue < 1e-3
    assert_allclose(result.confidence_interval(), 1, 1e-9)
    assert "robust=True" not in str(analyze(rows, k))


@LAWS
@pytest.mark.parametrize("columns", [[0], [1], [0, 1]])
def test_one_row_alone_proves_nothing(k, columns):
    rows = draw((30,), k, 0, 0.0)
    rows[:, columns] = 0
    rows[7, :2] = 50
    assert analyze(rows, k).pvalue < 1e-10
    result = analyze(rows, k, robust=True)
    assert result.pvalue > 0.1
    assert result.confidence_interval().low <= 0


@LAWS
@COVARIATES
def test_the_smallest_sample_is_no_bolder_than_the_exact_test(k, g):
    rows = draw((50, g + k + 2), k, g, 0.5)
    result = analyze(rows, k, robust=True)
    exact = analyze(rows, k).pvalue
    assert np.all((result.pvalue >= exact)[exact < 0.5])
    assert_array_equal(result.effective_n, g + k + 2)


def test_a_statistic_of_exactly_0():
    x, y = [-1, 1, -1, 1] * 5, [1, 1, -1, -1] * 5
    assert pearson.analyze(x, y, robust=True).pvalue == pytest.approx(1)
    assert r2.analyze(x, y, robust=True).pvalue > 0.95


def test_a_constant_variable_spoils_only_its_own_analysis():
    rows = draw((2, 30), 1, 0, 0.5)
    rows[0, :, 1] = 3
    with pytest.warns(corrdist.DomainWarning):
        result = analyze(rows, 1, robust=True)
    assert_allclose(result.pvalue, [np.nan, analyze(rows[1], 1, robust=True).pvalue])


@pytest.mark.parametrize(("k", "g", "n"), [(1, 0, 5), (1, 0, 100), (3, 2, 100), (20, 0, 25)])
def test_normal_data_seldom_contradict_the_theory(k, g, n):
    summaries = [str(analyze(rows, k)) for rows in draw((100, n), k, g, 0.5)]
    assert sum("robust=True" in summary for summary in summaries) <= 3


@LAWS
@COVARIATES
def test_heavy_tails_contradict_the_theory(k, g):
    rows = draw((1000,), k, g, 0.5, df=3)
    assert "robust=True" in str(analyze(rows, k))
    assert "contradict" not in str(analyze(rows, k, robust=True))
