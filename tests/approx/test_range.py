"""Where a formula stops being a distribution function, it says so."""

import itertools
import warnings

import mpmath as mp
import numpy as np
import pytest
from corrdist import approx, pearson
from corrdist.approx import AccuracyWarning, dasgupta, ruben, ruben_beta, ruben_edgeworth
from nonnormal_parents import POPULATIONS

pytestmark = pytest.mark.filterwarnings("ignore::corrdist.approx.NoAnswerWarning")

HEAVY = POPULATIONS["Mixture(3)"].parent
POINTS = np.repeat([(3, 1), (0, 0), (0.1, 1), (0.2, -1), (-0.1, 0.3)], [4, 99, 99, 99, 99], axis=0)
OUTLYING = approx.Parent.from_sample(*POINTS.T)
CAN_FAIL = [
    pytest.param(
        method, dict(zip(method.options, choice, strict=True)), id=f"{method.name}{choice}"
    )
    for method in (ruben, ruben_beta, ruben_edgeworth, dasgupta)
    for choice in itertools.product(*method.options.values())
    if "auto" not in choice
]


def is_loud(call, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*arguments, **options)
    return any(warning.category is AccuracyWarning for warning in caught)


def quietly(call, *arguments, **options):
    with warnings.catch_warnings(action="ignore"):
        return call(*arguments, **options)


def worst_faults(x, cdf, levels):
    """The ends of the largest fall in the body, and the most central point with a tail of 0."""
    body = np.minimum(cdf, 1 - cdf) >= 1e-3
    falls = np.where(np.triu(np.outer(body, body)), np.subtract.outer(cdf, cdf), 0)
    faults = list(np.unravel_index(falls.argmax(), falls.shape)) if falls.max() > 1e-4 else []
    spent = ((cdf == 0) | (cdf == 1)) * np.minimum(levels, 1 - levels)
    return x[faults + ([spent.argmax()] if spent.max() > 0.011 else [])]


@pytest.mark.parametrize(("method", "options"), CAN_FAIL)
def test_each_point_of_a_fall_or_of_a_spent_tail_warns(method, options):
    levels = np.r_[np.geomspace(1e-6, 0.02, 20), np.linspace(0.03, 0.97, 40), 0.985, 0.998]
    for n, rho in itertools.product([3, 4, 6, 10], [0.3, -0.6, 0.95]):
        x = pearson.ppf(levels, n, rho)
        for point in worst_faults(x, quietly(method.cdf, x, n, rho, **options), levels):
            assert is_loud(method.cdf, point, n, rho, **options)
    x = pearson.ppf(np.linspace(0.002, 0.998, 30), 200, 0.5)
    assert not is_loud(method.sf, x, [[200], [201]], 0.5, **options)


def test_every_verb_warns():
    assert np.diff(quietly(dasgupta.cdf, [-0.2, 0.26], 3, 0.3)) < 0
    with pytest.warns(AccuracyWarning, match="runs backwards .* x = -0.2, n = 3") as caught:
        dasgupta.cdf([0.1, -0.2, 0.26], [30, 3, 3], 0.3)
    assert [warning.filename for warning in caught] == [__file__]
    q = quietly(dasgupta.cdf, 0.1, 3, 0.3)
    for verb, at in ("sf", 0.1), ("pdf", 0.1), ("ppf", q), ("isf", 1 - q):
        assert is_loud(getattr(dasgupta, verb), at, 3, 0.3)
    assert is_loud(ruben.confidence_interval, 0.5, 4)
    assert is_loud(ruben_beta.sf, -0.1, 10, 0.3)


def test_a_parent_and_given_moments_warn_too():
    x = np.linspace(-0.99, 0.99, 100)
    given = dasgupta.from_moments(0, 0.1, 0, 0.07)
    for cdf, arguments in (
        (dasgupta.cdf, (14, HEAVY)),
        (ruben_edgeworth.cdf, (10, HEAVY)),
        (given.cdf, ()),
    ):
        points = worst_faults(x, quietly(cdf, x, *arguments), np.zeros(x.size))
        assert points.size
        assert all(is_loud(cdf, point, *arguments) for point in points)
    skewed = dasgupta.from_moments(0, 0.1, 0.03, 0.03, terms=3)
    assert quietly(skewed.cdf, -0.6) == 0
    assert is_loud(skewed.cdf, -0.6)


def test_a_far_tail_that_is_clipped_is_no_fault_in_the_body():
    assert dasgupta.sf(pearson.isf(1e-6, 25, 0.5), 25, 0.5) == 0


@pytest.mark.parametrize(("q", "n"), [(6.8e-277, 10), (5.3e-162, 9.8), (1e-30, 3), (0.01, 500)])
def test_ruben_beta_inverts_where_scipys_inverse_fails(q, n):
    x, rho = mp.mpf(float(ruben_beta.ppf(q, n, 0.9))), mp.mpf(0.9)
    odds = x**2 / (1 - x**2) / (rho**2 / (1 - rho**2))
    tail = mp.betainc((n - 1) / 2, (n - 2) / 2, 0, odds / (1 + odds), regularized=True)
    np.testing.assert_allclose(float(tail), q, rtol=1e-9)


def test_a_beta_tail_keeps_the_digits_of_a_small_complement():
    # At ρ = 0 and k = 1, Lee's method is exact, and at n = 3 its law is the arcsine.
    np.testing.assert_allclose(approx.lee.sf(1e-18, 3, 1, 0), 1 - 2e-9 / np.pi, rtol=1e-14)


def test_the_saddlepoint_is_smooth_through_the_centre():
    x = 0.5 + 0.5 * 3 / 49 + np.linspace(-2e-4, 2e-4, 401)
    assert np.abs(np.diff(approx.saddlepoint.cdf(x, 50, 3, 0.5), 4)).max() < 1e-13


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: dasgupta.cdf(1 - 1e-9, 1e6, 1 - 1e-9), "too narrow for double"),
        (
            lambda: dasgupta.from_moments(0.5, 0.25 + 1e-6, 0.125, 0.0625).cdf(0.5),
            "for raw moments",
        ),
        (lambda: approx.ashby.ppf(0.95001, 2, 5), "only the 0.95"),
        (
            lambda: ruben_edgeworth.cdf(
                np.linspace(-0.99, 0.99, 50), 100, OUTLYING, order=1, expansion="cornish-fisher"
            ),
            "changed sign",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning")
def test_just_outside_its_range_a_method_has_no_answer(call, reason):
    with pytest.warns(approx.NoAnswerWarning, match=reason):
        assert np.isnan(call()).any()


def test_rounding_does_not_make_a_law_on_two_points_impossible():
    low, high = np.linspace(-0.9, -0.1, 30), 1
    moments = [0.7 * low**order + 0.3 * high for order in (1, 2, 3, 4)]
    assert not np.isnan(dasgupta.from_moments(*moments, terms=2).cdf(0)).any()
