"""C and Fortran programs get the tables and the moments.

At rho = 0, r is uniform for n = 4 and arcsine for n = 3, and R² is uniform for n = 5 and k = 2.
"""

from math import nan

import pytest
from libraries import EXAMPLES, PROGRAMS, exact, lines, percentile
from moment_reference import r2_moments

OK, NAN_INPUT, DOMAIN_ERROR, BAD_CALL = 0, 1, 2, 4
STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
MEAN, VARIANCE = r2_moments(20, 3, 0.3)[1][:2]


def test_the_example(release):
    assert lines(release.output(EXAMPLES / "c" / "tables.c", *STRICT)) == [
        ("quantile", exact(percentile(20, 0.05)), OK),
        ("quantile", exact(percentile(20, 0.95)), OK),
        ("quantile", exact(nan), DOMAIN_ERROR),
        ("mean", exact(MEAN), OK),
        ("variance", exact(VARIANCE), OK),
    ]


def test_c(library):
    assert lines(library.output(PROGRAMS / "tables_and_moments.c", *STRICT)) == [
        ("unbuilt", exact(nan), BAD_CALL),
        ("built", 0, OK),
        ("refused", 0, DOMAIN_ERROR),
        ("of_refused", exact(nan), DOMAIN_ERROR),
        ("uniform_isf", exact(0.75), OK),
        ("nan", exact(nan), NAN_INPUT),
        ("cdf", exact(nan), BAD_CALL),
        ("empty", 0, OK),
        ("far_tail", pytest.approx(1e-100, rel=3e-12, abs=0), OK),
        ("worst", 0, DOMAIN_ERROR),
        ("variance", exact(1 / 3), OK),
        ("kurtosis", exact(-1.2), OK),
        ("next_to_one", exact(1), OK),
        ("small_n", exact(nan), DOMAIN_ERROR),
        ("point_mean", 1, DOMAIN_ERROR),
        ("point_kurtosis", exact(nan), DOMAIN_ERROR),
        ("r2_fourth", exact(1 / 9), OK),
        ("r2_next_to_one", exact(1), OK),
        ("r2_point", 1, OK),
        ("fifth", exact(nan), BAD_CALL),
    ]


def test_fortran(library):
    assert lines(library.output(PROGRAMS / "tables_and_moments.f90")) == [
        ("built", 0, OK),
        ("scalar", exact(percentile(20)), OK),
        ("array", exact(percentile(20)), OK),
        ("negative", exact(nan), DOMAIN_ERROR),
        ("unequal", exact(nan), BAD_CALL),
        ("uniform", exact(0), OK),
        ("r2_mean", exact(MEAN), OK),
        ("r2_variance", exact(VARIANCE), OK),
        ("kurtosis", exact(-1.2), OK),
        ("variances", exact(1 / 12), OK),
        ("skewness", exact(0), OK),
        ("small_n", exact(nan), DOMAIN_ERROR),
        ("unequal", exact(nan), BAD_CALL),
        ("r2_third", exact(1 / 4), OK),
        ("r2_seconds", exact(1 / 3 + 1), OK),
        ("second", exact(1 / 100), OK),
        ("fourths", exact(1 / 5 + 3 / 8), OK),
    ]
