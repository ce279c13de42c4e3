"""corrdist.ncf, beyond the accuracy of its kernels, which tests/engine checks."""

import mpmath
import numpy as np
import pytest
from commands import ROOT
from corrdist import DomainWarning, ncf
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

PUBLISHED = np.genfromtxt(ROOT / "tests/data/fixed_predictors.csv", delimiter=",", names=True)


@pytest.mark.parametrize("verb", ["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"])
def test_it_takes_the_place_of_scipy(verb):
    first, shapes = [0.05, 0.4, 0.9], {"dfn": [1, 3.5, 20], "dfd": [7, 2.5, 90], "nc": [2, 9, 0.5]}
    expected = getattr(stats.ncf, verb)(first, **shapes)
    assert_allclose(getattr(ncf, verb)(first, *shapes.values()), expected, rtol=1e-11)
    assert_allclose(getattr(ncf.distribution(**shapes), verb)(first), expected, rtol=1e-11)
    out = np.empty(3)
    assert getattr(ncf, verb)(first, **shapes, out=out, workers=2) is out
    assert_allclose(out, expected, rtol=1e-11)


def test_without_noncentrality_it_is_the_central_f():
    assert_allclose(ncf.sf(5.59, 1, 7, 0), stats.f.sf(5.59, 1, 7), rtol=1e-13)
    assert_array_equal(ncf.cdf([-1, 0, np.inf], 3, 20, 5), [0, 0, 1])
    assert_array_equal(ncf.ppf([0, 1], 3, 20, 5), [0, np.inf])


@pytest.mark.parametrize(
    ("name", "edge", "past"),
    [
        ("dfn", 1, 0.99),
        ("dfn", 1e9, 1.01e9),
        ("dfd", 1, 0.99),
        ("dfd", 1e12, 1.01e12),
        ("nc", 0, -1e-9),
        ("nc", 1e100, 1.01e100),
    ],
)
def test_the_stated_domain_is_the_engines(name, edge, past):
    shapes = {"dfn": 3, "dfd": 20, "nc": 5, name: [edge, past]}
    with pytest.warns(DomainWarning, match=f"{name} must satisfy"):
        assert_array_equal(np.isnan(ncf.ppf(0.5, **shapes)), [False, True])
    with pytest.raises(ValueError, match=f"{name} must satisfy"):
        ncf.power(**shapes)


def test_power_and_limits_match_multiple_precision():
    rows = PUBLISHED
    dfn, dfd = rows["k"], rows["n"] - rows["n_covariates"] - rows["k"] - 1
    assert_allclose(
        ncf.power(dfn, dfd, rows["n"] * rows["f2"], rows["alpha"]), rows["power"], 1e-12
    )
    f = rows["x"] / dfn / ((1 - rows["x"]) / dfd)
    found = ncf.confidence_interval(f, dfn, dfd, confidence_level=rows["confidence_level"])
    assert_allclose(found, [rows["nc_low"], rows["nc_high"]], rtol=1e-12)


def test_one_sided_limits_run_to_the_ends_of_the_range():
    low, high = ncf.confidence_interval(6.5, 3, 20, confidence_level=0.9)
    assert_allclose(ncf.confidence_interval(6.5, 3, 20, alternative="greater"), [low, np.inf])
    assert_allclose(ncf.confidence_interval(6.5, 3, 20, alternative="less"), [0, high])
    with pytest.raises(ValueError, match="x must satisfy 0 <= x <= inf, got x = -1"):
        ncf.confidence_interval(-1, 3, 20)


@pytest.mark.parametrize("alpha", [0.05, 1e-12, 1e-200])
def test_power_without_an_effect_is_alpha_even_if_the_critical_value_overflows(alpha):
    assert_allclose(ncf.power([1, 4, 1e6], [1, 30, 1], 0, alpha), alpha, rtol=1e-11)


def raw_moment(order, dfn, dfd, nc):
    a, b, half = (mpmath.mpf(v) / 2 for v in (dfn, dfd, nc))
    top = sum(
        mpmath.binomial(order, j) * half**j * mpmath.rf(a + j, order - j) for j in range(order + 1)
    )
    return top * (b / a) ** order / mpmath.ff(b - 1, order)


@pytest.mark.parametrize("shapes", [(1, 8.5, 0), (3, 20, 5), (2.5, 1e4, 300), (1e6, 1e9, 1e12)])
def test_moments(shapes):
    with mpmath.workdps(80):
        m1, m2, m3, m4 = raws = [raw_moment(order, *shapes) for order in (1, 2, 3, 4)]
        var = m2 - m1**2
        skewness = (m3 - 3 * m1 * m2 + 2 * m1**3) / var**1.5
        kurtosis = (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / var**2 - 3
    law = ncf.distribution(*shapes)
    assert_allclose([ncf.mean(*shapes), ncf.var(*shapes)], np.array([m1, var], float), rtol=1e-14)
    assert_allclose(law.stats("sk"), np.array([skewness, kurtosis], float), 1e-13, atol=1e-14)
    assert_allclose([law.moment(r) for r in range(5)], np.array([1, *raws], float), rtol=1e-14)


def test_moments_that_do_not_exist():
    assert_array_equal(np.isinf(ncf.mean(3, [1, 2, 2.01], 5)), [True, True, False])
    assert_array_equal(np.isposinf(ncf.var(3, [1, 3, 4, 4.01], 5)), [True, True, True, False])
    with pytest.warns(DomainWarning, match="skewness needs dfd > 6, got dfd = 6"):
        found = ncf.distribution(3, [6, 8, 8.1], 5).stats("sk")
    assert_array_equal(np.isnan(found), [[True, False, False], [True, True, False]])
    with pytest.warns(integrate.IntegrationWarning, match="may not exist"):
        assert np.isnan(ncf.distribution(3, 1, 5).expect())


@pytest.mark.parametrize("shapes", [(1, 1, 0), (1.5, 9, 4), (40, 1e7, 1e9)])
def test_draws(shapes):
    assert stats.kstest(ncf.rvs(*shapes, size=20_000, rng=3), ncf.cdf, shapes).pvalue > 0.01


def test_the_frozen_law_integrates_and_fits_on_an_unbounded_support():
    law = ncf.distribution(3, 20, 5)
    assert law.support() == (0, np.inf)
    assert_allclose(law.moment(5), float(raw_moment(5, 3, 20, 5)), rtol=1e-8)
    # This far out the tail is a power of x, and too small for a double.
    assert_allclose(law.expect(lb=1e40, conditional=True), 1e40 * 10 / 9, rtol=1e-8)
    data = law.ppf((np.arange(500) + 0.5) / 500)
    assert_allclose(law.dist.fit(data, fdfn=3)[:3], [3, 20, 5], rtol=0.05)
