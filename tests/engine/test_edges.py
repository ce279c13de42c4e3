"""The ends of the support and of the parameters' ranges."""

import itertools

import mpmath as mp
import numpy as np
import pytest
from corrdist import pearson, r2
from scipy import stats

INF = np.inf


@pytest.mark.parametrize(("n", "k"), list(itertools.product([5, 6, 7, 8], [1, 2, 3])))
def test_the_null_density_at_the_ends_is_the_beta_density(n, k):
    expected = stats.beta.pdf([0, 1], k / 2, (n - k - 1) / 2)
    np.testing.assert_allclose(r2.pdf([0, 1], n, k, 0), expected, rtol=1e-14)


@pytest.mark.parametrize(("x", "n", "k"), [(0, 30, 2), (1, 9, 6), (0, 5, 2), (1, 5, 2)])
def test_a_finite_density_of_r2_at_an_end(x, n, k):
    a, b, rho2 = mp.mpf(k) / 2, mp.mpf(n - k - 1) / 2, 0.625
    expected = (1 - rho2) ** (a + b) * mp.hyp2f1(a + b, a + b, a, rho2 * x) / mp.beta(a, b)
    assert r2.pdf(x, n, k, rho2) == pytest.approx(float(expected), rel=1e-14, abs=0)


@pytest.mark.parametrize("x", [-1, 1])
@pytest.mark.parametrize("rho", [0, 0.625, -0.9375])
def test_the_density_of_r_at_an_end(x, rho):
    shape = (
        (1 - rho**2) ** 1.5 * (1 - rho * x) ** -2.5 * mp.hyp2f1(0.5, 0.5, 3.5, (1 + rho * x) / 2)
    )
    expected = float(4 / (mp.sqrt(2 * mp.pi) * mp.gamma(3.5)) * shape)
    np.testing.assert_allclose(pearson.pdf(x, [3.9, 4, 4.1], rho), [INF, expected, 0], rtol=5e-14)


@pytest.mark.parametrize(
    ("law", "design", "effect"), [(r2, (9, 2), 1), (pearson, (9,), 1), (pearson, (9,), -1)]
)
def test_a_perfect_correlation_puts_all_the_mass_at_one_point(law, design, effect):
    x = [np.nextafter(effect, -2), effect, np.nextafter(effect, 2)]
    assert law.cdf(x, *design, effect).tolist() == [0, 1, 1]
    assert law.logsf(x, *design, effect).tolist() == [0, -INF, -INF]
    assert law.pdf(x, *design, effect).tolist() == [0, INF, 0]
    assert law.ppf([0, 0.3, 1], *design, effect).tolist() == [effect] * 3


def test_the_median_of_a_symmetric_law_is_zero():
    n = [3, 10.5, 1e9]
    assert pearson.ppf(0.5, n, 0).tolist() == pearson.isf(0.5, n, 0).tolist() == [0, 0, 0]
    assert pearson.estimate(0, n, method="median-unbiased").tolist() == [0, 0, 0]


def test_every_mixture_of_special_values_gives_nan_exactly_when_it_is_invalid(kernels):
    special = [
        np.nan,
        -INF,
        -1,
        -5e-324,
        -0.0,
        5e-324,
        0.5,
        1 - 2**-53,
        1,
        3,
        1e9,
        1e12,
        1e308,
        INF,
    ]
    x, n, k, effect = np.array(list(itertools.product(special, repeat=4))).T
    with np.errstate(all="ignore"):
        valid = (k >= 1) & (k <= 1e9) & (n >= k + 2) & (n <= 1e12) & (effect >= 0) & (effect <= 1)
    valid_for_r = (n >= 3) & (n <= 1e12) & (abs(effect) <= 1)
    for verb in ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"):
        usable = (x >= 0) & (x <= 1) if verb in ("ppf", "isf") else ~np.isnan(x)
        values = getattr(kernels, f"r2_{verb}")(x, n, k, effect)
        assert np.array_equal(np.isnan(values), ~(valid & usable))
        values = getattr(kernels, f"pearson_{verb}")(x, n, effect)
        assert np.array_equal(np.isnan(values), ~(valid_for_r & usable))
