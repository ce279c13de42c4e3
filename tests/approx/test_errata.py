"""The figures by which the errata tell a corrected formula from the one in our copy."""

import numpy as np
import pytest
from approx_helpers import assert_digits
from corrdist import approx, pearson
from corrdist.approx._f.paulson_ashby import CORRECTIONS, paulson_point
from scipy import stats


def test_rubens_interval_with_the_factor_in_the_wrong_bracket():
    n, t, d = 20, 0.75, stats.norm.ppf([0.025, 0.975])
    radicand = 4 * n - 6 - d**2 + (4 * n - 8 - 2 * d**2) * t**2
    tilde = (np.sqrt((2 * n - 3) * (2 * n - 5)) * t + d * np.sqrt(radicand)) / (2 * n - 3 - d**2)
    limits = tilde / np.hypot(1, tilde)
    assert_digits(limits, ".20028 .81827")
    assert np.abs(approx.ruben.g(0.6, n, limits) + d).min() > 0.005


def test_rubens_probability_of_a_positive_r_needs_its_tilde():
    without = stats.t.cdf(np.sqrt(10) * 0.5, 10)
    assert_digits([without, pearson.sf(0, 11, 0.5)], ".92754 .95107")


def test_column_h_needs_the_divisor_4n():
    n, z = 11, np.arctanh([0.6, 0.9])
    star = z - (3 * z + np.tanh(z)) / (4 * (n - 1))
    bias = 0.9 / (2 * (n - 1)) + 2.7 / (8 * (n - 1) ** 2)
    other = stats.norm.cdf((star[0] - star[1] - bias) * np.sqrt(n - 1))
    errors = np.array([approx.hotelling.cdf(0.6, n, 0.9), other]) - pearson.cdf(0.6, n, 0.9)
    assert_digits(1e5 * errors, "-120 -79")


def test_column_n_needs_the_exact_moments():
    errors = np.array([approx.normal.cdf(0.9, 400, 0.9), 0.5]) - pearson.cdf(0.9, 400, 0.9)
    assert_digits(1e5 * errors, "1797 900")


def test_ashbys_constants_need_his_deviates():
    for level, dfd, column, quoted in (
        (0.95, 1, 0, "195.85 207.80"),
        (0.999, 3, 2, "148.57 148.86"),
    ):
        u = stats.norm.ppf(level)
        m, c = CORRECTIONS[dfd - 1, column]
        assert_digits(m * paulson_point(np.array([u, round(u, 3)]), 2, dfd) + c, quoted)


def test_ashbys_first_row_at_95_per_cent_follows_from_a_slightly_smaller_deviate():
    assert paulson_point(np.array(1.644887), 2, 1) == pytest.approx(5.281e7, rel=1e-3)
