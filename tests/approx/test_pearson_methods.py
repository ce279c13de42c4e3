"""Ruben's methods for a normal parent, and those with which he compares them."""

import functools

import mpmath as mp
import numpy as np
import pytest
from approx_helpers import assert_digits
from corrdist import approx, pearson
from corrdist.approx import ruben, ruben_beta, ruben_edgeworth
from corrdist.approx._pearson.ruben_edgeworth import _edgeworth, chi_cumulants, pivot_cumulants
from scipy import integrate, stats

TAIL = np.r_[1e-9, np.geomspace(1e-6, 0.02, 50)]
LEVELS = np.r_[TAIL, np.linspace(0.02, 0.98, 161), 1 - TAIL]
EXPANSIONS = [
    functools.partial(ruben_edgeworth.cdf, order=order, expansion=expansion)
    for expansion, orders in (("edgeworth", (0, 1, 2)), ("cornish-fisher", (1, 2)))
    for order in orders
]
COMPARED = [ruben, approx.fisher, approx.fisher_corrected, approx.hotelling, approx.normal]


def test_exact_check_values():
    found = [pearson.pdf(0.8, 11, 0.5), pearson.cdf(0.8, 11, 0.5), pearson.prob_positive(11, 0.5)]
    assert_digits(found, ".99595836 .93269770 .95107269")
    moments = [pearson.tilde_moment(order, 11, 0.5) for order in (1, 2, 3, 4)]
    assert_digits(moments, ".64951905 .61904762 .72168784 1.03809524")


def test_cdf_check_values():
    found = [method.cdf(0.8, 11, 0.5) for method in (*COMPARED, approx.harley)]
    assert_digits(found, ".92923976 .93986871 .93095771 .93474268 .89741842 .93273936")


def test_ruben_check_values():
    assert_digits(ruben.g(0.8, 11, 0.5), "1.47015242")
    assert_digits([ruben.ppf(0.95, 11, 0.5), pearson.ppf(0.95, 11, 0.5)], ".82335976 .81873485")
    assert_digits(ruben.confidence_interval(0.6, 20), ".20482548 .81734753")
    assert_digits(ruben.rough_interval(0.6, 20), ".19816408 .79213059")
    assert_digits(pearson.confidence_interval(0.6, 20), ".20758537 .81501869")
    assert_digits(ruben.common_rho_test([0.3, 0.6, 0.7], [11, 20, 30], 0.5), "3.478914 .323507")


def test_g_is_bounded():
    np.testing.assert_allclose(ruben.g([-1, 1 - 1e-16, 1], 11, 0.5), [-(17**0.5)] + 2 * [17**0.5])


@pytest.mark.parametrize(
    ("interval", "n", "quoted"),
    [
        (ruben.confidence_interval, 11, ".952 .955 .960"),
        (ruben.rough_interval, 11, ".944 .939 .931"),
        (ruben.confidence_interval, 25, ".950 .951 .954"),
        (ruben.rough_interval, 25, ".947 .945 .942"),
    ],
)
def test_true_coverage(interval, n, quoted):
    x, rho = np.linspace(-0.999, 0.999, 4001), [0, 0.5, 0.9]
    largest, least = (np.interp(rho, limit, x) for limit in interval(x, n))
    assert_digits(pearson.cdf(largest, n, rho) - pearson.cdf(least, n, rho), quoted)


@pytest.mark.parametrize(("rho", "size"), [(0, 0.048), (0.5, 0.045), (0.9, 0.039)])
def test_size_of_the_common_rho_test(rho, size):
    n = np.array([11, 20, 30])
    x = pearson.rvs(n, rho, size=(100_000, 3), rng=5)
    assert np.mean(ruben.common_rho_test(x, n, rho).pvalue < 0.05) == pytest.approx(
        size, abs=0.0025
    )


def test_common_rho_test_along_an_axis_and_with_gaps():
    x, n = np.array([[0.3, 0.3], [0.6, np.nan], [0.7, 0.7]]), np.array([[11], [20], [30]])
    result = ruben.common_rho_test(x, n, 0.5, axis=0)
    np.testing.assert_allclose(result.pvalue, [0.323507, np.nan], atol=1e-6)
    masked = ruben.common_rho_test(np.ma.masked_invalid(x), n, 0.5, axis=0)
    assert masked.pvalue[1] == ruben.common_rho_test([0.3, 0.7], [11, 30], 0.5).pvalue
    one = ruben.common_rho_test(0.8, 11, 0.5)
    assert one.pvalue == pytest.approx(2 * (1 - 0.92923976), abs=1e-7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(([], [], 0), "at least one"), ((1.5, 9, 0), "x must"), ((0.5, 2, 0), "n must")],
)
def test_common_rho_test_refuses_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        ruben.common_rho_test(*arguments)


def test_expansion_check_values():
    assert_digits(chi_cumulants(np.array(9.0)), "2.91797782 .48540543 .08517327 .00250655")
    cumulants = pivot_cumulants(*np.array([[0.8], [11], [0.5]]))
    assert_digits(cumulants, "-2.10989963 2.02525041 -.18636687 .00814639")
    found = [cdf(0.8, 11, 0.5) for cdf in EXPANSIONS]
    assert_digits(found, ".93090893 .93262522 .93266289 .93260885 .93266190")


def test_the_second_order_overshoots_at_n_5_and_is_clipped():
    x, n, rho = np.broadcast_arrays(np.linspace(-0.999, 0.999, 2001), 5.0, 0.5)
    k1, k2, k3, k4 = pivot_cumulants(x, n, rho)
    assert_digits([-_edgeworth(-k1 / k2**0.5, k3 / k2**1.5, k4 / k2**2, 2).min()], ".0015")
    assert ruben_edgeworth.cdf(x, n, rho).min() == 0


@pytest.mark.parametrize("nu", [1, 2.5, 30, 100, 101, 1e3, 1e9, 1e12])
def test_chi_cumulants_against_multiple_precision(nu):
    with mp.workdps(90):
        mean = mp.sqrt(2) * mp.rf(mp.mpf(nu) / 2, 0.5)
        v = nu - mean**2
        expected = [mean, v, mean * (1 - 2 * v), 4 * v - 6 * v**2 - 2 * nu * (1 - 2 * v)]
    found = chi_cumulants(np.array(float(nu)))
    np.testing.assert_allclose(found, np.array(expected, float), rtol=1e-14, atol=2e-10)


def test_beta_check_values():
    found = [ruben_beta.cdf(0.95, 11, 0.9), pearson.cdf(0.95, 11, 0.9)]
    assert_digits([*found, ruben_beta.cdf(-0.95, 11, -0.9)], ".83601886 .81851178 .16398114")
    assert list(ruben_beta.cdf([-0.3, 0, 0, 0.3], 11, [0.9, 0.9, -0.9, -0.9])) == [0, 0, 1, 1]


def test_the_beta_approximation_does_not_improve_with_n():
    rho = np.array([[0.5], [0.9], [0.99]])
    x = rho + (1 - rho**2) * stats.norm.ppf(LEVELS) / np.sqrt(1e9)
    assert_digits(np.abs(ruben_beta.cdf(x, 1e9, rho) - LEVELS).max(axis=1), ".161 .025 .0024")


def test_harley_is_students_t_at_rho_zero():
    x, n = np.array([[-0.999999], [-0.5], [0], [0.1], [1 - 1e-15]]), np.array([3, 4.5, 12, 40])
    t = np.sqrt(n - 2) * x / np.sqrt((1 - x) * (1 + x))
    np.testing.assert_allclose(approx.harley.cdf(x, n, 0), stats.t.cdf(t, n - 2), rtol=1e-11)
    np.testing.assert_allclose(approx.harley.sf(x, n, 0), stats.t.sf(t, n - 2), rtol=1e-11)


@pytest.mark.parametrize(
    ("x", "n", "rho"),
    [(-0.4, 52, 0.8), (-0.2, 300, 0.7), (0.1, 1000, 0.7), (0.9, 3, 0.999), (-0.99, 4, 0.9)],
)
def test_harley_keeps_its_digits_on_the_far_side(x, n, rho):
    sigma = np.sqrt(1 + rho**2 / (1 - rho**2) / 2)
    slope, delta = x / np.sqrt(1 - x**2) / sigma, rho * np.sqrt((n - 1.5) / (1 - rho**2)) / sigma
    chi = np.linspace(0, 60, 60001)
    integrand = np.exp(stats.chi.logpdf(chi, n - 2) + stats.norm.logcdf(slope * chi - delta))
    expected = integrate.simpson(integrand, x=chi)
    assert approx.harley.cdf(x, n, rho) == pytest.approx(expected, rel=1e-9, abs=0)


def test_fishers_interval_is_scipys():
    x, y = np.random.default_rng(2).standard_normal((2, 30))
    for alternative in ("two-sided", "less", "greater"):
        result = stats.pearsonr(x, x + y, alternative=alternative)
        found = approx.fisher.confidence_interval(result.statistic, 30, alternative=alternative)
        np.testing.assert_allclose(found, result.confidence_interval(), rtol=1e-13)


# Columns: C, F1, F2, H, N, Harley; E0, E1, E2, CF1, CF2; the beta approximation.
LARGEST_ERRORS = {
    (5, 0.5): "2.3e-2 7.0e-2 4.0e-2 1.7e-2 .10 2.4e-3 1.5e-2 3.8e-3 1.8e-3 6.0e-3 3.4e-3 .22",
    (11, 0): "1.2e-3 5.8e-3 5.8e-3 2.7e-3 .015 0e-9 8.6e-4 6.0e-5 1.7e-5 6.1e-5 5.4e-6",
    (11, 0.5): "4.0e-3 3.6e-2 1.0e-2 3.1e-3 .064 8.6e-4 2.8e-3 1.5e-4 6.2e-5 3.5e-4 7.2e-5 .20",
    (11, 0.9): "6.8e-3 6.2e-2 1.7e-2 3.2e-3 .12 4.6e-3 4.8e-3 4.4e-4 1.4e-4 8.1e-4 2.3e-4 .034",
    (25, 0.5): "1.1e-3 2.1e-2 3.5e-3 1.6e-3 .041 3.9e-4 8.0e-4 1.3e-5 2.9e-6 3.2e-5 3.0e-6 .18",
    (25, 0.9): "2.4e-3 3.8e-2 5.6e-3 1.8e-3 .075 2.3e-3 1.7e-3 5.6e-5 1.5e-5 1.2e-4 1.6e-5 .031",
    (100, 0.9): "5.1e-4 1.8e-2 1.1e-3 4.7e-4 .036 1.2e-3 3.6e-4 2.6e-6 6.5e-7 5.8e-6 6.5e-7 .028",
    (400, 0.9): "1.2e-4 9.0e-3 2.6e-4 1.2e-4 .018 6.0e-4 8.6e-5 1.5e-7 3.6e-8 3.3e-7 3.6e-8 .027",
    (400, 0.99): "1.4e-4 9.9e-3 2.8e-4 1.2e-4 .020 8.0e-4 1.0e-4 2.1e-7 5.2e-8 4.7e-7 5.2e-8 .0026",
}


@pytest.mark.parametrize(("n", "rho"), LARGEST_ERRORS)
@pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning")
def test_largest_errors(n, rho):
    cdfs = [method.cdf for method in (*COMPARED, approx.harley)] + EXPANSIONS
    cdfs += [ruben_beta.cdf] if rho else []
    x = pearson.ppf(LEVELS, n, rho)
    assert_digits([np.abs(cdf(x, n, rho) - LEVELS).max() for cdf in cdfs], LARGEST_ERRORS[n, rho])
