"""Partial r and partial R² from raw data."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from corrdist import DomainWarning, pearson, r2
from exact_fits import exact_r, exact_r2
from numpy.testing import assert_allclose
from scipy import stats

RNG = np.random.default_rng(11)
Z = RNG.exponential(size=(40, 3))
X = RNG.normal(size=(40, 2)) + Z[:, :2]
Y = X @ [0.4, -0.2] + Z @ [1, 0, -1] + RNG.normal(size=40)


def ols(*columns):
    return sm.OLS(Y, sm.add_constant(np.column_stack(columns))).fit()


def test_the_partial_r_has_the_t_test_of_its_coefficient():
    result, fit = pearson.analyze(X[:, 0], Y, covariates=Z), ols(X[:, 0], Z)
    t = fit.tvalues[1]
    assert_allclose(
        [result.statistic, result.pvalue], [t / np.hypot(t, 35**0.5), fit.pvalues[1]], rtol=1e-11
    )
    assert (result.n, result.k, result.n_covariates) == (40, 1, 3)
    assert result.confidence_interval() == pearson.confidence_interval(result.statistic, 37)
    assert result.estimate() == pearson.estimate(result.statistic, 37)
    residual = sm.OLS(X[:, 0], sm.add_constant(Z)).fit().resid
    assert_allclose(result.semipartial, np.corrcoef(residual, Y)[0, 1], rtol=1e-12)


def test_the_partial_r2_has_the_f_test_of_the_change():
    result, full, reduced = r2.analyze(X, Y, covariates=Z), ols(X, Z), ols(Z)
    assert_allclose(result.pvalue, full.compare_f_test(reduced)[1], rtol=1e-11)
    assert_allclose(result.statistic, 1 - full.ssr / reduced.ssr, rtol=1e-12)
    shares = [full.rsquared, reduced.rsquared, full.rsquared - reduced.rsquared]
    assert_allclose([result.r2_full, result.r2_reduced, result.r2_change], shares, rtol=1e-12)
    heads, values = repr(result).splitlines()[1:3]
    assert heads.split()[:2] + heads.split()[-4:] == [
        "partial",
        "R²",
        "full",
        "R²",
        "reduced",
        "R²",
    ]
    assert values.split()[-2:] == [f"{share:.4g}" for share in shares[:2]]


def test_offsets_and_scales_cost_nothing():
    x, z = X * [1e-200, 1] + [0, 1e12], Z * [1, 1e250, 1] + [1e9, 0, 0]
    assert_allclose(r2.analyze(x, Y, covariates=z).statistic, exact_r2(x, Y, [z]), rtol=1e-13)
    found = pearson.analyze(x[:, 1], Y, covariates=z).statistic
    assert_allclose(found, exact_r(x[:, 1], Y, [z]), rtol=1e-13)


@pytest.mark.parametrize("module", [pearson, r2])
def test_redundant_covariates_are_not_counted(module):
    table = pd.DataFrame(Z, columns=list("abc")).assign(one=1, total=Z.sum(axis=1))
    result = module.analyze(X[:, 0], Y, covariates=table)
    assert (result.n_covariates, result.dropped_covariates) == (3, ("one", "total"))
    assert_allclose(result.pvalue, ols(X[:, 0], Z).pvalues[1], rtol=1e-11)
    assert "not counted as covariates: ['one', 'total']" in repr(result)
    assert (
        module.analyze(X[:, 0], Y, covariates=Z[:, :0]).pvalue == module.analyze(X[:, 0], Y).pvalue
    )


def test_a_predictor_that_repeats_the_covariates_is_not_counted():
    result = r2.analyze(np.c_[Z[:, 0] - Z[:, 2], X], Y, covariates=Z)
    assert (result.k, result.dropped, result.dropped_covariates) == (2, (0,), ())
    assert_allclose(result.statistic, exact_r2(X, Y, [Z]), rtol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pearson.analyze(Z.sum(1), Y, covariates=Z), "x is a combination of the cov"),
        (lambda: pearson.analyze(Y, Z.sum(1), covariates=Z), "y is a combination of the cov"),
        (lambda: r2.analyze(X, Z.sum(1), covariates=Z), "y is a combination of the cov"),
        (lambda: r2.analyze(Z, Y, covariates=Z), "no column that adds to the covariates"),
        (lambda: pearson.analyze(X[:5, 0], Y[:5], covariates=Z[:5]), "at least 6 pairs, got 5"),
        (lambda: r2.analyze(X[:3], Y[:3], covariates=Z[:3]), "3 covariates need at least 7"),
        (lambda: r2.analyze(X, Y, covariates=Z.T), "X and covariates must have equal numbers"),
    ],
)
def test_what_covariates_leave_undefined_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_each_element_counts_the_covariates_of_its_own_rows():
    group = np.arange(40) < 5
    responses = np.c_[Y, np.where(group, np.nan, Y), group]
    with pytest.warns(DomainWarning, match=r"at \[2\]: y is a combination"):
        result = r2.analyze(X, responses, covariates=np.c_[group, Z], nan_policy="omit")
    assert (result.n[:2].tolist(), result.n_covariates[:2].tolist()) == ([40, 35], [4, 3])
    wanted = [exact_r2(X, Y, [group, Z]), exact_r2(X[5:], Y[5:], [Z[5:]]), np.nan]
    assert_allclose(result.statistic, wanted, rtol=1e-13)


@pytest.mark.parametrize("module", [pearson, r2])
def test_coverage_with_skewed_covariates_and_few_rows(module):
    rng, trials, rho = np.random.default_rng(12), 4000, 0.7
    z = rng.lognormal(size=(trials, 12, 5))
    own, other, noise = rng.normal(size=(3, trials, 12))
    x, y = own + z.sum(axis=2), rho * own + np.sqrt(1 - rho**2) * noise - z[..., 0]
    x, truth = (x, rho) if module is pearson else (np.stack([x, other], -1), rho**2)
    low, high = module.analyze(x, y, covariates=z, axis=1).confidence_interval(0.9)
    for misses in (low > truth).sum(), (high < truth).sum():
        assert stats.binomtest(int(misses), trials, 0.05).pvalue > 0.001
