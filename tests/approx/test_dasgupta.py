"""The Jacobi expansion, for a normal parent and for given moments."""

import numpy as np
import pytest
from approx_helpers import assert_digits
from corrdist import approx, pearson
from corrdist.approx import dasgupta
from scipy import integrate, special

EXACT_MOMENTS = ".3812584292 .2304686998 .1363448613 .0932548052"
LEVELS = np.r_[1e-4, np.linspace(0.002, 0.998, 250), 1 - 1e-4]


def papers_moments(n, rho):
    """The series for a normal parent, as polynomials in ρ²."""
    e = 1 / n
    coefficients = [
        [1 - e / 2 - 3 * e**2 / 8, e / 2 - 3 * e**2 / 4, 9 * e**2 / 8],
        [e + e**2, 1 - 3 * e + 3 * e**2, 2 * e - 12 * e**2, 8 * e**2],
        [3 * e - 4.5 * e**2, 1 - 7.5 * e + 32.625 * e**2, 4.5 * e - 56.25 * e**2, 28.125 * e**2],
        [3 * e**2, 6 * e - 36 * e**2, 1 - 14 * e + 129 * e**2, 8 * e - 168 * e**2, 72 * e**2],
    ]
    return [np.polyval(c[::-1], rho**2) * rho ** (m % 2) for m, c in enumerate(coefficients, 1)]


def test_check_values():
    assert_digits([pearson.moment(order, 10, 0.4) for order in (1, 2, 3, 4)], EXACT_MOMENTS)
    a, b, a3, a4 = dasgupta.coefficients(10, 0.4, moments="exact")
    assert_digits([a, b, a3, a4], "6.24434690 2.79718619 .06785277 -.00830294")
    starred = np.array([a3 / 3, a4 / 4]) * a * b / ((a + b) * (a + b + 1))
    assert_digits(starred, ".004351236 -.000399336")
    found = [verb(0.2, 10, 0.4, moments="exact") for verb in (dasgupta.cdf, dasgupta.pdf)]
    assert_digits(found, ".24634797 .89060964")
    given = dasgupta.from_moments(*map(float, EXACT_MOMENTS.split()))
    assert_digits([given.cdf(0.2), 1 - given.sf(0.2), given.pdf(0.2)], ".246348 .246348 .890610")
    assert_digits([given.ppf(0.24634797), given.isf(0.75365203)], ".200000 .200000")


def test_the_default_is_the_papers_series():
    assert_digits(papers_moments(10, 0.4), ".3813352 .22917568 .1381888 .0880513792")
    x, n, rho = (
        np.array([[-0.2], [0.3], [0.6]]),
        np.array([25, 40, 100]),
        np.array([0.2, -0.1, 0.5]),
    )
    given = dasgupta.from_moments(*papers_moments(n, rho))
    np.testing.assert_allclose(dasgupta.cdf(x, n, rho), given.cdf(x), atol=1e-10)


def test_the_density_uses_the_standard_jacobi_polynomials():
    a, b, a3, a4 = dasgupta.coefficients(10, 0.4, moments="exact")
    r = np.linspace(-0.5, 0.9, 8)
    j3, j4 = (special.eval_jacobi(k, a - 1, b - 1, -r) for k in (3, 4))
    beta = ((1 + r) / 2) ** (a - 1) * ((1 - r) / 2) ** (b - 1) / special.beta(a, b)
    expected = beta / 2 * (1 + a3 * j3 + a4 * j4)
    np.testing.assert_allclose(dasgupta.pdf(r, 10, 0.4, moments="exact"), expected, rtol=1e-12)


@pytest.mark.parametrize(("n", "rho"), [(10, 0.4), (200, -0.7), (1e5, 0.6), (1e9, 0.3)])
def test_the_cdf_integrates_the_density(n, rho):
    x = np.linspace(*dasgupta.ppf([0.05, 0.8], n, rho), 401)
    assert integrate.simpson(dasgupta.pdf(x, n, rho), x=x) == pytest.approx(0.75, abs=1e-7)


@pytest.mark.parametrize("n", [3, 4, 10, 1000])
def test_it_is_exact_at_rho_zero_with_exact_moments(n):
    x = np.linspace(-0.9, 0.9, 7) * min(1, 4 / np.sqrt(n))
    expected = special.betainc(n / 2 - 1, n / 2 - 1, (1 + x) / 2)
    np.testing.assert_allclose(dasgupta.cdf(x, n, 0, moments="exact"), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("n", "rho", "quoted"),
    [
        (10, 0.2, ".014 .0091 .0013"),
        (10, 0.5, ".047 .037 .0056"),
        (10, 0.8, ".022 .073 .021"),
        (25, 0.2, ".0048 .0013 .0004"),
        (25, 0.5, ".023 .0078 .0019"),
        (25, 0.8, ".025 .023 .0067"),
        (100, 0.2, ".0011 .0001 .0001"),
        (100, 0.5, ".0064 .0009 .0004"),
        (100, 0.8, ".014 .0032 .0011"),
    ],
)
@pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning")
def test_largest_errors(n, rho, quoted):
    x = pearson.ppf(LEVELS, n, rho)
    cdfs = [dasgupta.cdf(x, n, rho, moments=name) for name in ("series", "cumulant", "exact")]
    assert_digits(np.abs(cdfs - LEVELS).max(axis=1), quoted)


def test_the_series_is_not_exact_at_rho_zero():
    assert_digits(np.abs(dasgupta.cdf(pearson.ppf(LEVELS, 10, 0), 10, 0) - LEVELS).max(), ".0025")


def test_the_density_is_never_negative():
    with pytest.warns(approx.AccuracyWarning):
        density = dasgupta.pdf(np.linspace(-1.5, 1.5, 301), 10, 0.5)
    assert (density >= 0).all()
    assert (density[51:250] == 0).any()
    assert not density[:51].any()


@pytest.mark.parametrize(
    ("moments", "reason"),
    [
        ((0.5, 0.2, 0.1, 0.05), "that a beta distribution can have"),
        ((0, 1, 0, 1), "that a beta distribution can have"),
        ((0, 0.1, 0, 0.005), "no distribution on"),
        ((0, 0.1, 0, 0.2), "no distribution on"),
        (papers_moments(1e9, 0.5), "too narrow for raw moments"),
    ],
)
def test_moments_that_give_no_answer(moments, reason):
    with pytest.warns(approx.NoAnswerWarning, match=reason):
        assert np.isnan(dasgupta.from_moments(*moments).cdf(0.1))


def test_the_uniform_law_at_n_4_keeps_its_density_at_the_ends():
    np.testing.assert_allclose(dasgupta.pdf([-1, 0.3, 1], 4, 0, moments="exact"), 0.5, rtol=1e-12)
