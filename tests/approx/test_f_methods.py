"""Paulson's approximation to F, and Ashby's correction."""

import numpy as np
import pytest
from approx_helpers import assert_digits
from corrdist import approx
from corrdist.approx import ashby, paulson
from corrdist.approx._f.paulson_ashby import paulson_point
from scipy import stats

LEVELS = np.array([0.95, 0.99, 0.999])


def test_check_values():
    assert_digits(stats.norm.ppf(paulson.cdf(3.22, 6, 10)), "1.6446930")
    assert_digits(paulson.ppf(stats.norm.cdf([1.6449, -1.5]), 6, 10), "3.2204991 0.2795989")
    found = [paulson.ppf(stats.norm.cdf(2.3263), 6, 3), ashby.ppf(0.99, 6, 3)]
    assert_digits(found, "40.860086 27.940517")


def test_largest_errors_of_the_cdf():
    q = np.r_[1e-15, np.linspace(0.001, 0.999, 999)][:, None]
    dfn, dfd = [1, 2, 5, 10, 30], [10, 10, 5, 10, 30]
    error = np.abs(paulson.cdf(stats.f.ppf(q, dfn, dfd), dfn, dfd) - q).max(axis=0)
    assert_digits(error, ".052 .012 .0016 .0004 .0002")


@pytest.mark.parametrize(("dfd", "pole"), [(1, 1.64992), (2, 2.66667), (3, 3.40207), (4, 4.00694)])
def test_there_is_no_quantile_past_the_pole(dfd, pole):
    inside, outside = stats.norm.sf([pole - 1e-5, pole + 1e-5])
    assert paulson.isf(inside, 6, dfd) > 1e12
    assert 0 < paulson.ppf(inside, dfd, 6) < 1e-12
    for call in (lambda: paulson.isf(outside, 6, dfd), lambda: paulson.ppf(outside, dfd, 6)):
        with pytest.warns(approx.NoAnswerWarning, match="never becomes as small"):
            assert np.isnan(call())


@pytest.mark.parametrize(("dfn", "dfd"), [(5, 7.5), (np.inf, 9), (9, np.inf), (1e9, 1e9)])
def test_the_quantile_inverts_the_cdf(dfn, dfd):
    q = np.array([1e-4, 0.3, 0.5, 0.99])
    np.testing.assert_allclose(paulson.cdf(paulson.ppf(q, dfn, dfd), dfn, dfd), q, rtol=1e-9)
    np.testing.assert_allclose(paulson.sf(paulson.isf(q, dfn, dfd), dfn, dfd), q, rtol=1e-9)


def test_the_ends_of_the_support():
    assert list(paulson.cdf([-1, 0, np.inf], 3, 4)) == [0, 0, 1]
    assert list(paulson.ppf([0, 1], 3, 4)) == [0, np.inf]


@pytest.mark.parametrize(
    ("dfd", "quoted"), [(11, "1.9 1.5 5.5"), (20, "2.2 1.0 1.6"), (120, "2.4 0.8 2.7")]
)
def test_above_ten_paulsons_point_stands(dfd, quoted):
    dfn = np.r_[1:60, 1e3, 1e6][:, None]
    point = ashby.ppf(LEVELS, dfn, dfd)
    np.testing.assert_allclose(point, paulson.ppf(LEVELS, dfn, dfd), rtol=1e-4)
    assert_digits(100 * np.abs(point / stats.f.ppf(LEVELS, dfn, dfd) - 1).max(axis=0), quoted)


@pytest.mark.parametrize(
    ("dfd", "level", "quoted"),
    [
        (1, 0.95, "5.322e7 5.177e7 5.653e7"),
        (2, 0.999, "-180.96 -180.91 -181.25"),
        (3, 0.999, "1381.55 1381.96 1379.03"),
    ],
)
def test_sensitivity_to_the_deviate(dfd, level, quoted):
    u = stats.norm.ppf(level)
    assert_digits(paulson_point(np.array([round(u, 4), u, round(u, 3)]), 2, dfd), quoted)


def test_ashby_uses_the_four_decimal_deviates():
    assert_digits(ashby.ppf([0.95, 0.999], 2, [1, 3]), "199.49 148.61")


def test_ashby_knows_a_level_however_it_was_rounded():
    expected = ashby.ppf(LEVELS, np.inf, 4)
    np.testing.assert_array_equal(ashby.ppf(LEVELS.astype(np.float32), np.inf, 4), expected)
    np.testing.assert_array_equal(ashby.isf([0.05, 0.01, 0.001], np.inf, 4), expected)
    np.testing.assert_allclose(expected, 4 / stats.chi2.isf(LEVELS, 4), rtol=0.01)
