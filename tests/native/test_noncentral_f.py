"""A Fortran caller of the noncentral F. test_callers.py holds C to the contract."""

import math

import pytest
from libraries import PROGRAMS, exact, lines


def test_each_form_of_call(library):
    # With dfd = 2 the cdf is z**(dfn/2) exp(-nc (1 - z)/2), where z = dfn x/(dfn x + 2).
    z = 60 / 61
    assert lines(library.output(PROGRAMS / "noncentral_f.f90")) == [
        ("limit", pytest.approx(122 * math.log(z**2 / 0.025), rel=1e-13), 0),
        ("cdf", exact(0.75**2 * math.exp(-5 / 8)), 0),
        ("cdf", exact(math.nan), 2),
        ("ppf", exact(2 / math.sqrt(0.75) - 2), 0),
        ("ppf", math.inf, 0),
        ("unequal", exact(math.nan), 4),
    ]
