"""The estimators against multiple precision, over the whole domain."""

import mpmath
import numpy as np
import pytest
from corrdist import pearson, r2
from numpy.testing import assert_allclose, assert_array_equal

R2_METHODS = ["olkin-pratt", "median-unbiased", "maximum-likelihood", "adjusted"]
FRACTIONS = [1e-12, 1e-3, 0.3, 0.5, 0.8, 1 - 1e-9]


def gauss(a, gamma, z):
    """₂F₁(a, a; γ; z). For large γ mpmath's transformations stall where the plain sum is short."""
    if gamma < 200:
        return mpmath.hyp2f1(a, a, gamma, z)
    return mpmath.fsum(
        mpmath.rf(a, j) ** 2 / mpmath.rf(gamma, j) / mpmath.factorial(j) * z**j for j in range(40)
    )


@pytest.mark.parametrize("k", [1, 2, 7, 1e6])
@pytest.mark.parametrize("spare", [1.25, 2, 2 + 2**-20, 3, 4, 11, 22, 37.5, 38, 500, 1e9])
def test_olkin_pratt_for_r2(k, spare):
    n = k + 1 + spare
    for x in FRACTIONS:
        with mpmath.workdps(40):
            z = 1 - mpmath.mpf(x)
            exact = float(1 - mpmath.mpf(n - 3) / spare * z * gauss(1, spare / 2 + 1, z))
        scale = max(x, k / spare * (1 - x))
        assert_allclose(r2.estimate(x, n, k), exact, rtol=1e-14, atol=2e-15 * scale)


@pytest.mark.parametrize("n", [3.001, 3.5, 4, 4 + 2**-20, 5, 6, 13, 26, 41.5, 42, 1000, 1e12])
def test_olkin_pratt_for_r(n):
    for x in FRACTIONS:
        with mpmath.workdps(50):
            exact = float(x * gauss(0.5, mpmath.mpf(n) / 2 - 1, 1 - mpmath.mpf(x) ** 2))
        assert_allclose(pearson.estimate([x, -x], n), [exact, -exact], rtol=2e-14)


def test_olkin_pratt_next_to_zero():
    for x in (1e-200, 5e-324):
        assert_allclose(r2.estimate(x, 5, 3), 1 - np.pi / np.sqrt(x), rtol=1e-12)
        assert_allclose(r2.estimate(x, 50, 3), r2.estimate(0, 50, 3), rtol=1e-14)
        # As r vanishes only the singular part of the function is left.
        gamma = mpmath.mpf(3.01) / 2 - 1
        part = mpmath.gamma(gamma) * mpmath.gamma(1 - gamma) / mpmath.pi
        exact = float(part * mpmath.mpf(x) ** (2 * gamma - 1))
        assert_allclose(pearson.estimate(x, 3.01), exact, rtol=1e-12)
    assert_allclose(r2.estimate(0, [5, 6, 7, 50], 3), [-np.inf, -np.inf, -3, 1 - 47 / 44])


def test_three_observations():
    assert_array_equal(pearson.estimate([-0.2, 0, 1e-9], 3), [-1, 0, 1])
    with pytest.raises(ValueError, match="only for n > 3"):
        r2.estimate(0.5, 3, 1)


def r2_score(rho2, x, n, k):
    """The slope of log[(1 - ρ²)^c ₂F₁(c, c; a; ρ²x)], after Euler's transformation."""
    rho2, a, b = mpmath.mpf(rho2), mpmath.mpf(k) / 2, (mpmath.mpf(n) - k - 1) / 2
    z = rho2 * x
    if b < 50:
        ratio = b**2 / a * mpmath.hyp2f1(1 - b, 1 - b, a + 1, z) / mpmath.hyp2f1(-b, -b, a, z)
    else:
        # The mean index of the series, summed across its peak.
        linear = a + 2 * b * z
        peak = 2 * b**2 * z / (linear + mpmath.sqrt(linear**2 + 4 * (1 - z) * b**2 * z))
        reach = int(11 * mpmath.sqrt(peak)) + 40
        term, total, moment = mpmath.mpf(1), 0, 0
        for j in range(max(0, int(peak) - reach), int(peak) + reach):
            total, moment = total + term, moment + j * term
            term *= (b - j) ** 2 * z / ((a + j) * (j + 1))
        ratio = moment / total / z
    return x * (ratio + (a + 2 * b) / (1 - z)) - (a + b) / (1 - rho2)


@pytest.mark.parametrize(
    ("x", "n", "k"),
    [
        (0.6, 3, 1),
        (1 - 1e-6, 3, 1),
        (1 - 1e-9, 4, 1),
        (0.9, 7, 5),
        (0.11, 50, 5),
        (0.3, 50, 5),
        (0.999, 30.5, 2.5),
        (0.5, 2000, 900),
        (0.02, 1e6, 5),
        (0.99, 1e5, 3),
        (0.9999, 1e4, 3),
        (0.6, 2e6, 1e6),
        (3e-8, 1e9, 10),
        (2e-11, 1e12, 4),
        (1 - 1e-8, 1e9 + 40, 1e9),
        (0.5001, 2e9, 1e9),
    ],
)
def test_maximum_likelihood_for_r2(x, n, k):
    value = r2.estimate(x, n, k, method="maximum-likelihood")
    margin = 1e-11 * min(x, 1 - value) + 4 * np.spacing(x) / (1 - k / (n - 1))
    margin = min(margin, (1 - value) / 100)
    with mpmath.workdps(45):
        assert r2_score(value - margin, x, n, k) > 0 > r2_score(value + margin, x, n, k)


def test_maximum_likelihood_is_zero_up_to_the_null_mean():
    estimates = r2.estimate([0, 0.05, 0.1, 0.1001], 51, 5, method="maximum-likelihood")
    assert (estimates > 0).tolist() == [False, False, False, True]


@pytest.mark.parametrize("n", [3, 3.5, 10, 300, 1000, 99_999, 1e5, 1e12])
def test_maximum_likelihood_for_r(n):
    def log_likelihood(rho, x):
        slow = gauss(0.5, size - 0.5, (1 + rho * x) / 2)
        return (size - 1) / 2 * mpmath.log1p(-(rho**2)) + mpmath.log(
            slow * (1 - rho * x) ** (1.5 - size)
        )

    size = mpmath.mpf(n)
    for x in FRACTIONS:
        value, mirrored = pearson.estimate([x, -x], n, method="maximum-likelihood")
        assert mirrored == -value
        margin = 1e-12 * min(value, 1 - value) + 2 * np.spacing(value)
        with mpmath.workdps(90):
            left, middle, right = (
                log_likelihood(mpmath.mpf(value) + 2 * margin * i, x) for i in (-1, 0, 1)
            )
        assert left < middle > right


def test_median_unbiased_and_adjusted():
    x = np.array([0.2, 0.5, 0.95])
    assert_allclose(r2.cdf(x, 30, 3, r2.estimate(x, 30, 3, method="median-unbiased")), 0.5)
    assert_allclose(pearson.cdf(-x, 4, pearson.estimate(-x, 4, method="median-unbiased")), 0.5)
    assert r2.estimate(0.01, 30, 3, method="median-unbiased") == 0
    assert_allclose(r2.estimate(x, 30, 3, method="adjusted"), 1 - (1 - x) * 29 / 26)


@pytest.mark.parametrize("method", R2_METHODS)
def test_estimates_at_the_ends(method):
    assert_array_equal(r2.estimate(1, [4, 30, 1e12], 2, method=method), 1)
    if method != "adjusted":
        for n in (3, 30, 1e12):
            assert_allclose(pearson.estimate([-1, 0, 1], n, method=method), [-1, 0, 1], atol=1e-15)


def test_olkin_pratt_for_r_stays_within_1():
    assert pearson.estimate(np.linspace(0.01, 0.99, 200), 3 + 2**-51).max() <= 1
