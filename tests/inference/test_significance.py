"""P-values and intervals against the null laws, against each other and against simulation."""

import mpmath
import numpy as np
import pytest
from corrdist import pearson, r2
from numpy.testing import assert_allclose


@pytest.mark.parametrize(
    ("x", "n", "k"), [(0.3, 50, 5), (0.99, 200, 3), (1e-4, 1e6, 10), (1 - 1e-12, 12, 10)]
)
def test_null_pvalue_is_the_beta_tail(x, n, k):
    with mpmath.workdps(40):
        exact = mpmath.betainc((n - k - 1) / 2, k / 2, 0, 1 - mpmath.mpf(x), regularized=True)
    assert_allclose(r2.pvalue(x, n, k), float(exact), rtol=1e-11)


@pytest.mark.parametrize(("x", "n", "null"), [(0.99, 60, 0.3), (-0.9, 80, 0.7), (0.1, 5, -0.4)])
def test_pvalue_far_from_a_nonzero_null(x, n, null):
    with mpmath.workdps(25):
        rho, size = mpmath.mpf(null), mpmath.mpf(n)
        scale = (size - 2) / mpmath.sqrt(2 * mpmath.pi) / mpmath.rf(size - 1, 0.5)

        def density(r):
            bell = (1 - rho**2) ** ((size - 1) / 2) * (1 - r**2) ** (size / 2 - 2)
            slow = mpmath.hyp2f1(0.5, 0.5, size - 0.5, (1 + rho * r) / 2)
            return scale * bell * (1 - rho * r) ** (1.5 - size) * slow

        top = density(x)
        path = mpmath.linspace(x, 1 if x > null else -1, 3)
        tail = float(top * abs(mpmath.quad(lambda r: density(r) / top, path)))
    side = "greater" if x > null else "less"
    assert_allclose(pearson.pvalue(x, n, null=null, alternative=side), tail, rtol=1e-11)
    assert_allclose(pearson.pvalue(x, n, null=null), 2 * tail, rtol=1e-11)


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize("module", [r2, pearson])
def test_intervals_agree_with_pvalues(module, alternative):
    rng = np.random.default_rng(1)
    k = rng.integers(1, 12, 40)
    n = k + 2 + np.floor(10 ** rng.uniform(-0.5, 3, 40))
    bottom, design = (0, (n, k)) if module is r2 else (-1, (n,))
    x = rng.uniform(0.97 * bottom, 0.97, 40)
    level = rng.choice([0.2, 0.8, 0.95, 0.999], 40)
    low, high = module.confidence_interval(
        x, *design, confidence_level=level, alternative=alternative
    )
    assert np.all(low <= high)
    assert np.all(low == bottom) == (alternative == "less")
    assert np.all(high == 1) == (alternative == "greater")
    for limit in (low, high):
        inner = (bottom < limit) & (limit < 1)
        p = module.pvalue(x, *design, null=limit, alternative=alternative)
        assert_allclose(p[inner], 1 - level[inner], rtol=1e-9)


def test_one_sided_level_too_small_to_subtract_from_one():
    low = pearson.confidence_interval(0.2, 300, confidence_level=1e-30, alternative="greater").low
    assert_allclose(pearson.pvalue(0.2, 300, null=low, alternative="less"), 1e-30, rtol=1e-9)


@pytest.mark.parametrize(
    ("x", "null", "greater", "less"),
    [(1, 0, 0, 1), (-1, 0, 1, 0), (1, 1, 1, 1), (-1, -1, 1, 1), (0.5, 1, 1, 0), (0.5, -1, 0, 1)],
)
def test_pvalues_at_the_ends(x, null, greater, less):
    expected = {"greater": greater, "less": less, "two-sided": min(greater, less)}
    for alternative, p in expected.items():
        assert pearson.pvalue(x, 10, null=null, alternative=alternative) == p
        if null >= 0:
            assert r2.pvalue(max(x, 0), 10, 2, null=null, alternative=alternative) == p


def assert_rate(hits, probability):
    """Allow four standard errors."""
    assert abs(hits.mean() - probability) < 4 * np.sqrt(probability * (1 - probability) / hits.size)


def test_simulated_correlations_have_nominal_coverage_and_power():
    x, noise = np.random.default_rng(2).standard_normal((2, 8, 20_000))
    result = pearson.analyze(x, 0.6 * x + 0.8 * noise, null=0.2)
    low, high = result.confidence_interval(0.9)
    assert_rate(low > 0.6, 0.05)
    assert_rate(high < 0.6, 0.05)
    assert_rate(result.pvalue <= 0.05, pearson.power(8, 0.6, null=0.2))
    assert_rate(result.estimate("median-unbiased") < 0.6, 0.5)


def test_simulated_regressions_have_nominal_coverage_and_power():
    data = np.random.default_rng(3).standard_normal((3000, 15, 4))
    y = 0.6 * data[..., 0] + 0.8 * data[..., 3]
    result = r2.analyze(data[..., :3], y, axis=1, null=0.1)
    low, high = result.confidence_interval(0.9)
    assert_rate(low > 0.36, 0.05)
    assert_rate(high < 0.36, 0.05)
    assert_rate(result.pvalue <= 0.05, r2.power(15, 3, 0.36, null=0.1))
    unbiased = result.estimate()
    assert abs(unbiased.mean() - 0.36) < 4 * unbiased.std() / np.sqrt(unbiased.size)


@pytest.mark.parametrize(("module", "design"), [(pearson, (20,)), (r2, (20, 2))])
def test_limits_that_meet_never_cross(module, design):
    x = np.linspace(0.2, 0.99, 300)
    low, high = module.confidence_interval(x, *design, confidence_level=1e-17)
    assert (low <= high).all()
    assert_allclose(module.cdf(x, *design, low), 0.5, rtol=1e-12)
