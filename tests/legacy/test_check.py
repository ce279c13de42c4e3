"""A published result beside the exact one."""

import math

import corrdist
import mpmath as mp
import numpy as np
import pytest
from corrdist import legacy
from scipy import special


def test_tells_right_from_given_up_from_silently_wrong():
    found = legacy.check("sqmcor", [0.5, 0.5, 0.3], [4, 5, 5], [20, 300, 200], [0.3, 0.5, 0.6])
    assert found.ifault.tolist() == [0, 1, 0]
    assert found.silently_wrong.tolist() == [False, False, True]
    np.testing.assert_allclose(found.exact, [0.7310078, 0.4428006, 1.3707e-9], rtol=5e-5)
    np.testing.assert_allclose(found.error, [8e-7, 0.998, 0.05], rtol=0.1)


def test_catches_a_quantile_far_in_the_upper_tail():
    # At rho2 = 0 and ip = 3, P(R² > x) = (1 - x)^b with b = (n - 3)/2.
    found = legacy.check(legacy.sqmcq, 1 - 1e-6, ip=3, n=43, rho2=0)
    assert found.exact == pytest.approx(1 - 1e-6 ** (1 / 20))
    assert (found.ifault, found.silently_wrong) == (0, True)


def test_catches_the_beta_function_passed_for_its_logarithm():
    found = legacy.check("betain", 0.3, 2, 3, [math.log(1 / 12), 1 / 12])
    np.testing.assert_allclose(found.exact, 0.3483)
    assert found.silently_wrong.tolist() == [False, True]


def test_alogam_is_judged_absolutely_near_its_zeros():
    found = legacy.check("alogam", [1, 2, 5e-324, 1e308], rtol=1e-10)
    np.testing.assert_allclose(found.exact, [0, 0, 1074 * math.log(2), np.inf])
    np.testing.assert_allclose(found.error, [2e-11, 2e-11, 0, 0], atol=1e-13)
    assert not found.silently_wrong.any()


def test_options_reach_the_routine_and_rtol_sets_the_verdict():
    arguments = "sqmcor", 0.3, 5, 200, 0.6
    assert not legacy.check(*arguments, rtol=0.1).silently_wrong
    assert legacy.check(*arguments, errmax=1e-12, itrmax=1000).error < 1e-3
    with pytest.raises(legacy.FaultError):
        legacy.check(*arguments, itrmax=1, raise_on_fault=True)


def test_a_domain_fault_has_no_exact_value():
    found = legacy.check("sqmcor", [1.5, 0.5, 0], [4, 1, 4], 20, 0.3)
    np.testing.assert_array_equal(found.exact, [np.nan, np.nan, 0])
    np.testing.assert_array_equal(found.error, [np.nan, np.nan, 0])
    assert not found.silently_wrong.any()


@pytest.mark.parametrize("rtol", [-1, np.nan])
def test_refuses_a_meaningless_tolerance(rtol):
    with pytest.raises(ValueError, match="rtol must"):
        legacy.check("alogam", 1, rtol=rtol)


@pytest.mark.parametrize(
    ("x", "p", "q"),
    [
        (0.556, 1325, 39.7),
        (0.3, 640, 25),
        (5e-324, 0.5, 3),
        (0.3, 1e-300, 5e-324),
        (0.999, 40, 0.1),
    ],
)
def test_the_reference_for_betain_holds_where_scipys_fails(x, p, q):
    with mp.workdps(60):
        beta, exact = mp.log(mp.beta(p, q)), mp.betainc(p, q, 0, x, regularized=True)
    found = legacy.check("betain", x, p, q, float(beta))
    np.testing.assert_allclose(found.exact, float(exact), rtol=1e-11)
    assert found.silently_wrong == (abs(found.value / exact - 1) > 1e-3)


def test_a_right_value_is_not_called_wrong():
    assert not legacy.check("betain", 0.556, 1325, 39.7, special.betaln(1325, 39.7)).silently_wrong
    assert not legacy.check("sqmcq", [0, 1], 5, 20, 1).silently_wrong.any()
    # A subnormal number has too few digits for a relative error to mean anything.
    found = legacy.check("sqmcor", np.geomspace(2e-162, 2e-161, 20), 5, 20, 0.3)
    assert (found.value != found.exact).any()
    assert not found.silently_wrong.any()


def test_a_value_that_cannot_be_checked_does_not_pass():
    with pytest.warns(corrdist.DomainWarning, match="no exact value .* ip = 2147483646"):
        found = legacy.check("sqmcor", 0.5, [2**31 - 2, 4], [2**31 - 1, 20], 0.3)
    assert found.ifault.tolist() == [0, 0]
    assert found.silently_wrong.tolist() == [True, False]


def test_only_a_domain_fault_hides_the_exact_value():
    assert np.isnan(legacy.check("alogam", 0).exact)
    assert np.isnan(legacy.check("sqmcq", [0, 0.5], 4, 20, 0.3, eps=-1).exact).all()
    overflowed = legacy.check("betain", 0.3, 2, 3, -1000)
    assert (overflowed.ifault, overflowed.exact) == (3, pytest.approx(0.3483))


def test_the_default_tolerance_is_a_thousandth():
    found = legacy.check("betain", 0.3, 2, 3, math.log(1 / 12) + np.array([9e-4, 11e-4]))
    assert found.silently_wrong.tolist() == [False, True]
