"""Moschopoulos & Mudholkar, Lee and the saddlepoint."""

import csv
import warnings
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from approx_helpers import assert_digits
from corrdist import approx, r2
from corrdist.approx import moschopoulos_mudholkar as mm
from corrdist.approx._r2 import lee as _lee
from corrdist.approx._r2.moschopoulos_mudholkar import normalising_power
from scipy import stats

ignore_accuracy = pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning")
LEVELS = np.r_[1e-12, 1e-6, 1e-4, 1e-3, np.linspace(0.004, 0.996, 125)]


def log_mgf(t, n, k, rho2):
    t, n, k, q = map(mp.mpf, (t, n, k, rho2))
    b, c = (n - k - 1) / 2, (n - 1) / 2
    gammas = mp.loggamma(b - t) + mp.loggamma(c) - mp.loggamma(b) - mp.loggamma(c - t)
    if c < 50:
        return gammas - t * mp.log1p(-q) + mp.log(mp.hyp2f1(-t, -t, c - t, q))
    total = term = mp.mpf(1)
    j = 0
    while term > total * mp.eps and j < 3000:
        term *= q * (j - t) ** 2 / ((c - t + j) * (j + 1))
        total, j = total + term, j + 1
    return gammas - t * mp.log1p(-q) + mp.log(total)


def test_worked_example():
    case = (50, 7, 0.25)
    assert_digits(mm.cumulants(*case), ".445258847 .027586194 .002519601 .000253782")
    _, h, m, s = normalising_power(np.array(mm.cumulants(*case)))
    assert_digits([mm.h(*case), 1 + h * m, (h * s) ** 2], ".50859501 .98213775 .03663939")
    cdf = mm.cdf(0.49, *case)
    assert_digits([stats.norm.ppf(cdf), cdf, r2.cdf(0.49, *case)], "1.3164076 .9059814 .90552")
    assert_digits(mm.ppf([0.05, 0.5, 0.95], *case) ** 0.5, ".4267097 .5910433 .7239148")
    third = [mm.h(*case, order=3), stats.norm.ppf(mm.cdf(0.49, *case, order=3))]
    assert_digits(third, ".5283922 1.3218055")


def test_worked_interval():
    for method, quoted in ((mm, ".403945 .729404"), (r2, ".403726 .729610")):
        interval = method.confidence_interval(0.63**2, 50, 4, confidence_level=0.9)
        assert_digits(np.sqrt(interval), quoted)


def test_mgf_check_values():
    assert_digits(mm.mgf([-1, 1, 2], 50, 7, 0.25), "0.6492819414 1.5833333333 2.5842105263")
    assert_digits(mm.mgf(0.5, 16, 3, 0.81), "2.6770151755")
    assert list(mm.mgf([-np.inf, 0, 21, 22, np.inf], 50, 7, 0.25)) == [0, 1] + 3 * [np.inf]


@pytest.mark.parametrize("n", [4, 11, 30.5, 80, 83, 400, 1e5, 1e9])
@pytest.mark.parametrize("rho2", [0, 1e-9, 0.3, 0.95, 1 - 1e-9])
def test_mgf_against_multiple_precision(n, rho2):
    t = [t for t in (-6.5, -2, -0.5, 1e-3, 0.4, 3, 17.25) if t < (n - 3) / 2]
    with mp.workdps(30):
        expected = [float(mp.exp(log_mgf(value, n, 2, rho2))) for value in t]
    np.testing.assert_allclose(mm.mgf(t, n, 2, rho2), expected, rtol=1e-9)


def test_mgf_says_when_its_series_is_too_long():
    with pytest.warns(approx.NoAnswerWarning, match="65536 terms"):
        assert np.isnan(mm.mgf(-1e7, 1e9, 2, 0.9))


def test_exact_cumulants_check_value():
    found = mm.cumulants(50, 7, 0.25, cumulants="exact")
    assert_digits(found, "0.4452842266 0.0276196689 0.0025543410 0.0002929195")


@pytest.mark.parametrize(("n", "k"), [(4, 2), (10.5, 3), (40, 5), (42, 40), (300, 9), (1e9, 3)])
@pytest.mark.parametrize("rho2", [0, 1e-8, 0.4, 0.999])
def test_exact_cumulants_are_derivatives_of_the_log_mgf(n, k, rho2):
    with mp.workdps(110):
        step = mp.mpf("1e-8")
        far_left, left, right, far_right = (log_mgf(i * step, n, k, rho2) for i in (-2, -1, 1, 2))
        expected = [
            (right - left) / (2 * step),
            (right + left) / step**2,
            (far_right - far_left - 2 * (right - left)) / (2 * step**3),
            (far_right + far_left - 4 * (right + left)) / step**4,
        ]
    found = mm.cumulants(n, k, rho2, cumulants="exact")
    np.testing.assert_allclose(found, np.array(expected, float), rtol=1e-10)


def test_the_series_omits_only_the_known_fourth_order_terms():
    n, q = 2001, 0.3
    omitted = np.subtract(mm.cumulants(n, 1, q, cumulants="exact"), mm.cumulants(n, 1, q))
    terms = [[0, 0, 0], [16, -64, 48], [-240, 768, -528], [1920, -4608, 2784]]
    expected = np.dot(terms, [q**2, q**3, q**4])
    np.testing.assert_allclose(omitted * (n - 1.0) ** 4, expected, rtol=0.03, atol=0.06)


def test_edge_cases():
    assert_digits(mm.cdf(1e-300, 50, [1, 2, 3], 0), ".052 .0046 .0005")
    assert mm.ppf(0.01, 50, 1, 0) == 0
    assert mm.h(1e9, 5, 0) == pytest.approx(1 / 3, abs=1e-8)
    case = (20, 18, 0.81)
    found = [mm.h(*case, cumulants="exact"), mm.cdf(0.999**2, *case, cumulants="exact")]
    assert_digits([*found, r2.cdf(0.999**2, *case)], "-.305491 .662365 .661226")
    assert mm.isf(1e-300, *case, cumulants="exact") == 1


@pytest.mark.parametrize(
    ("n", "p", "series", "exact"),
    [
        (10, 4, ".029 .020 .0093 .0035 .0028", ".0050 .0057 .0046 .0042 .0059"),
        (26, 4, ".012 .0071 .0030 .0011 .0013", ".0055 .0059 .0030 .0012 .0014"),
        (50, 2, ".055 .011 .0017 .0006 .0006", ".052 .011 .0017 .0006 .0006"),
        (50, 8, ".0037 .0025 .0011 .0003 .0006", ".0018 .0020 .0010 .0004 .0007"),
        (200, 8, ".0019 .0007 .0002 .0001 .0001", ".0018 .0007 .0002 .0001 .0001"),
        (50, 25, ".025 .023 .020 .017 .014", ".0003 .0003 .0002 .0006 .0012"),
        (50, 40, ".27 .27 .25 .24 .22", ".0006 .0007 .0010 .0015 .0021"),
    ],
)
@ignore_accuracy
def test_largest_errors(n, p, series, exact):
    case = (n, p - 1, np.array([[0], [0.3], [0.5], [0.7], [0.9]]) ** 2)
    x = r2.ppf(LEVELS, *case)
    for cumulants, quoted in (("series", series), ("exact", exact)):
        assert_digits(np.abs(mm.cdf(x, *case, cumulants=cumulants) - LEVELS).max(axis=1), quoted)


@pytest.mark.parametrize("verb", ["cdf", "sf", "ppf", "isf"])
@pytest.mark.parametrize(("n", "k"), [(50, 24), (50, 39), (1e9, 1e8)])
def test_a_large_ratio_of_k_to_n_warns(verb, n, k):
    with pytest.warns(approx.AccuracyWarning, match="k/n is too large.*exact"):
        assert np.isfinite(getattr(mm, verb)(0.5, n, k, 0.01))
    assert np.isfinite(getattr(mm, verb)(0.5, n, k, 0.01, cumulants="exact"))


def test_an_interval_warns_of_a_large_ratio_too():
    with pytest.warns(approx.AccuracyWarning, match="n = 50, k = 39"):
        mm.confidence_interval(0.9, 50, 39)


@pytest.mark.parametrize("order", [3, 4])
@pytest.mark.slow
def test_without_a_warning_the_series_is_near_the_exact_cumulants(order):
    rng = np.random.default_rng(4)
    quiet = 0
    for _ in range(150):
        n = np.round(10 ** rng.uniform(1, rng.choice([2, 9])))
        case = (n, np.ceil((n - 2) * rng.random() ** 3), rng.random() ** 2)
        x = mm.ppf(LEVELS[8:], *case, cumulants="exact")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            error = np.abs(mm.cdf(x, *case, order=order) - LEVELS[8:])[x > 0].max()
        assert error > 0.005 if caught else error < 0.015
        quiet += not caught
    assert 30 < quiet < 120


def test_lee_check_values():
    assert_digits(_lee.fit(50, 7, 0.25), "1.18500186 7.25591952 12.4346263")
    assert_digits([m.cdf(0.49, 50, 7, 0.25) for m in (approx.lee, r2)], ".90550589 .90552244")
    assert_digits(approx.lee.ppf(0.95, 20, 3, 0.3), ".6607579")


def test_lee_is_exact_at_rho_zero():
    x, n, k = np.array([[1e-30], [0.01], [0.5], [0.999]]), np.array([4, 30, 90]), 2
    for verb in ("cdf", "sf"):
        expected = getattr(stats.beta, verb)(x, k / 2, (n - k - 1) / 2)
        np.testing.assert_allclose(getattr(approx.lee, verb)(x, n, k, 0), expected, rtol=1e-12)


@pytest.mark.parametrize(
    "case",
    [(1e-9, 60, 3, 0.5), (0.9999, 60, 3, 0.5), (0.1, 400, 9, 0.8), (0.97, 400, 9, 0.6)]
    + [(0.6, 5, 3, 0.99), (0.999, 200, 197, 0.7), (0.52, 150, 1, 0.5), (0.9, 300, 2, 0.01)],
)
def test_lee_against_the_whole_poisson_mixture(case):
    x, n, k, rho2 = case
    g, nu, noncentrality = _lee.fit(n, k, rho2)
    j, y = np.arange(3000), x / (x + g * (1 - x))
    for verb in ("cdf", "sf"):
        tails = getattr(stats.beta, verb)(y, nu / 2 + j, (n - k - 1) / 2)
        expected = stats.poisson.pmf(j, noncentrality / 2) @ tails
        assert getattr(approx.lee, verb)(*case) == pytest.approx(expected, rel=1e-9, abs=0)


def test_saddlepoint_check_value():
    assert_digits(approx.saddlepoint.cdf(0.49, 50, 7, 0.25), ".90529583")


@pytest.mark.parametrize(
    ("n", "k", "rho2"),
    [(5, 3, 0.9), (50, 7, 0.25), (50, 1, 0), (1e9, 4, 1e-9), (1e9, 1e6, 0.6), (30, 2, 1 - 1e-6)],
)
def test_saddlepoint_against_its_plain_formula(n, k, rho2):
    def r_star(x):
        a, b, c, q = mp.mpf(k) / 2, (mp.mpf(n) - k - 1) / 2, (mp.mpf(n) - 1) / 2, 1 - mp.mpf(rho2)
        t = 1 - (a + mp.sqrt(a**2 + 4 * b * c * rho2 * x)) / (2 * c * x)
        factors = [(b, 1), (-c, 1 / q), (-b, -x / (1 - x))]
        cumulant = sum(power * mp.log(1 - rate * t) for power, rate in factors)
        curvature = -sum(power * (rate / (1 - rate * t)) ** 2 for power, rate in factors)
        w = mp.sign(t) * mp.sqrt(-2 * cumulant)
        return w + mp.log(t * mp.sqrt(curvature) / w) / w

    centre = rho2 + (1 - rho2) * k / (n - 1)
    near_centre = centre * (1 + np.array([-1e-9, 3e-16, 1e-12]))
    x = np.r_[near_centre, approx.saddlepoint.ppf([1e-40, 1e-3, 0.3, 0.9, 1 - 1e-6], n, k, rho2)]
    with mp.workdps(120):
        deviates = np.array([r_star(mp.mpf(value)) for value in x], float)
    for verb in ("cdf", "sf"):
        found = getattr(approx.saddlepoint, verb)(x, n, k, rho2)
        np.testing.assert_allclose(found, getattr(stats.norm, verb)(deviates), rtol=1e-9)


def test_saddlepoint_is_smooth_exactly_at_the_centre():
    left, centre, right = approx.saddlepoint.cdf(0.25 + np.array([-1e-9, 0, 1e-9]), 17, 4, 0)
    assert left < centre < right < left + 1e-8


@pytest.mark.parametrize(
    ("name", "quoted"), [("lee", "1e-5 1.5e-3"), ("saddlepoint", "5e-5 1.3e-2")]
)
def test_errors_on_the_usual_reference_rows(name, quoted):
    with (Path(__file__).parents[1] / "data" / "r2.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["regime"] == "usual"]
    *case, cdf = ([float(row[key]) for row in rows] for key in ("x", "n", "k", "rho2", "cdf"))
    error = np.abs(approx.methods()[name].cdf(*case) - cdf)
    assert_digits([np.median(error), error.max()], quoted)


def test_the_series_power_lies_between_a_third_and_one():
    n, share, rho = np.meshgrid(np.geomspace(3, 1e4, 30), np.linspace(0, 1, 20), np.r_[0:0.99:20j])
    h = mm.h(n + 1e-9, 1 + share * (n - 3), rho**2)
    assert 1 / 3 < h.min() < h.max() < 1


def test_mgf_over_the_range_in_which_scipys_hypergeometric_function_fails():
    rng = np.random.default_rng(2)
    n = np.r_[81, np.round(rng.uniform(4, 82, 30)), rng.uniform(4, 12, 30)]
    t = np.r_[
        -40, np.round(rng.uniform(-40, -1, 30)), rng.uniform(-100, 0.5, 20), rng.random(10) / 2
    ]
    rho2 = np.r_[0.901, 1 - 10 ** rng.uniform(-2.5, 0, 30), 1 - 10 ** rng.uniform(-15, -1, 30)]
    with mp.workdps(40):
        expected = [
            float(mp.exp(log_mgf(*case, 2, q))) for *case, q in zip(t, n, rho2, strict=True)
        ]
    np.testing.assert_allclose(mm.mgf(t, n, 2, rho2), expected, rtol=1e-10)
    assert_digits(mm.mgf(-40, 81, 3, 0.901), "1.0211e-26")


def test_lee_keeps_the_tail_that_scipys_beta_ratio_loses():
    with mp.workdps(30):
        expected = mp.betainc(1325, 39.5, 0, 1 - mp.mpf(0.444), regularized=True)
    np.testing.assert_allclose(approx.lee.sf(0.444, 2730, 79, 0), float(expected), rtol=1e-10)
