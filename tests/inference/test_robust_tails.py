"""From a statistic and its spread to the robust p-value and limits."""

import mpmath
import numpy as np
import pytest
from corrdist._data.fit.record import Fit
from corrdist._data.results.inference import Hypothesis, Inference
from corrdist._laws.law import PEARSON, R2
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

LAWS = pytest.mark.parametrize("law", [PEARSON, R2], ids=lambda law: law.name)
ALTERNATIVES = pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])


def inference(law, x, n, k, inflation, unseen, df):
    spread = {"inflation": inflation, "unseen": unseen, "df": df}
    return Inference(law, Fit(statistic=x, n=n, k=k, n_covariates=0, unexplained=1, **spread))


def pvalue(law, alternative, x, n, k, null, *spread, log=False):
    return inference(law, x, n, k, *spread).pvalue(Hypothesis(null, alternative), log=log)


def limits(law, alternative, x, n, k, level, *spread):
    return inference(law, x, n, k, *spread).interval(level, alternative)


def studies(law, size=300):
    rng = np.random.default_rng(1)
    k = rng.integers(1, 9, size) * 1.0 if law is R2 else np.ones(size)
    n = k + np.round(2 * 10 ** rng.uniform(0, 5, size))
    inflation, unseen, df = 10 ** rng.uniform(0, 2, (3, size))
    return rng.uniform(*law.support, size), n, k, (inflation, unseen - 1, df + 1)


@LAWS
@ALTERNATIVES
@pytest.mark.parametrize("level", [1e-5, 0.3, 0.95, 0.9999, 1 - 1e-7])
def test_the_test_rejects_just_what_the_interval_leaves_out(law, alternative, level):
    x, n, k, spread = studies(law)
    low, high = limits(law, alternative, x, n, k, level, *spread)
    assert np.all(low <= high)
    decided = 0
    for null in (low - 1e-8, low + 1e-8, high - 1e-8, high + 1e-8):
        valid = (null > law.support[0]) & (null < law.support[1])
        p = pvalue(law, alternative, x, n, k, np.clip(null, *law.support), *spread)
        assert_array_equal((p > 1 - level)[valid], ((low < null) & (null < high))[valid])
        decided += valid.sum()
    assert decided > 500


@LAWS
@pytest.mark.parametrize("level", [1e-5, 0.01, 0.1, 0.3])
def test_an_interval_is_never_empty(law, level):
    x, n, k, spread = studies(law, 1000)
    low, high = limits(law, "two-sided", x, n, k, level, *spread)
    inside = (high > 0) | (law is PEARSON)
    assert np.all((low < high)[inside])
    middle = pvalue(law, "two-sided", x, n, k, (low + high) / 2, *spread)
    assert np.all(middle[inside] > 1 - level)


def test_the_short_way_at_a_null_of_0():
    x, n, k, spread = studies(PEARSON)
    at_0, near_0 = (pvalue(PEARSON, "two-sided", x, n, k, null, *spread) for null in (0, 1e-300))
    assert_allclose(at_0, near_0, 1e-10)


@pytest.mark.parametrize(("r", "alternative"), [(0.4, "greater"), (-0.4, "less")])
def test_pearson_pvalue_against_students_t(r, alternative):
    def expected(t, n):
        exact = stats.t.sf(t * np.sqrt(n - 2), n - 2)
        return stats.t.cdf(stats.norm.ppf(exact), 7)

    t = 0.4 / np.sqrt(0.84)
    assert_allclose(pvalue(PEARSON, alternative, r, 103, 1, 0, 2, 3, 7), expected(t, 23), 1e-11)
    # Unseen rows count toward 0 alone.
    assert_allclose(pvalue(PEARSON, alternative, -r, 103, 1, 0, 2, 3, 7), expected(-t, 53), 1e-11)
    assert inference(PEARSON, r, 103, 1, 2, 3, 7).effective_n() == 53


@pytest.mark.parametrize(("alternative", "k", "residual_df"), [("greater", 4, 41), ("less", 3, 61)])
def test_r2_pvalue_against_the_beta_law(alternative, k, residual_df):
    null_law = stats.beta(k / 2, residual_df / 2)
    exact = null_law.sf(0.2) if alternative == "greater" else null_law.cdf(0.2)
    expected = stats.t.cdf(stats.norm.ppf(exact), 7)
    assert_allclose(pvalue(R2, alternative, 0.2, 128, 6, 0, 2, 1, 7), expected, 1e-11)


def test_log_pvalue_where_the_pvalue_underflows():
    def log_student_tail(df, share):
        return mpmath.log(mpmath.betainc(df / 2, 0.5, 0, share, regularized=True) / 2)

    with mpmath.workdps(30):
        exact = log_student_tail(3000, 1 - mpmath.mpf(0.9) ** 2)
        score = mpmath.findroot(lambda z: mpmath.log(mpmath.ncdf(-z)) - exact, 70)
        expected = float(log_student_tail(2000, 2000 / (2000 + score**2)))
    assert expected < -1000
    assert_allclose(pvalue(PEARSON, "greater", 0.9, 3002, 1, 0, 1, 0, 2000, log=True), expected)


@LAWS
@ALTERNATIVES
def test_nan_in_any_argument_stays_in_its_own_element(law, alternative):
    good = np.array([0.3, 50, 1, 0.9, 2, 1, 7])
    arguments = np.where(np.eye(7, 8, dtype=bool), np.nan, good[:, None])
    for function in (pvalue, limits):
        found = np.array(function(law, alternative, *arguments))
        used = [0, 1, 3, 4, 5, 6, *[2] * (law is R2)]
        assert np.isnan(found[..., used]).all()
        assert_allclose(found[..., 7], function(law, alternative, *good), 1e-13, equal_nan=False)
