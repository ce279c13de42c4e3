"""The allowance for changes slower than the sample, and the test and the interval that make it."""

import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._data.fit.serial import cosines
from numpy.testing import assert_allclose, assert_array_equal
from series_reference import ar, attenuation

SERIES = {"autocorrelated": True, "nan_policy": "omit"}
N = 120
TIME = np.arange(N)


def slow_and_quick(seed, *shape):
    rng = np.random.default_rng(seed)
    return ar(rng, 0.97, N, *shape), ar(rng, 0.3, N, *shape)


def odds(rho):
    return rho / np.sqrt(1 - np.square(rho))


def coverage(of_x, of_e, rho, covariates):
    rng = np.random.default_rng(1)
    x, e = ar(rng, of_x, 200, 3000), ar(rng, of_e, 200, 3000)
    y = rho * x + np.sqrt(1 - rho**2) * e
    low, high = pearson.analyze(x, y, covariates=covariates, **SERIES).confidence_interval()
    return np.mean((low <= rho) & (rho <= high))


@pytest.mark.parametrize("covariates", [None, np.arange(200)], ids=["plain", "trend"])
@pytest.mark.parametrize(
    ("of_x", "of_e", "rho"), [(0.95, 0.8, 0.9), (0.8, 0.95, -0.9), (0.98, 0, 0.6), (0.98, 0, -0.3)]
)
def test_the_interval_covers_when_one_series_is_far_slower(of_x, of_e, rho, covariates):
    assert 0.925 < coverage(of_x, of_e, rho, covariates) < 0.99


@pytest.mark.parametrize("segment", [100, 67, 25])
def test_it_covers_as_well_when_cut_into_segments(segment, monkeypatch):
    whole = coverage(0.98, 0, 0.6, np.arange(200))
    monkeypatch.setattr(cosines, "LONGEST_SEGMENT", segment)
    assert coverage(0.98, 0, 0.6, np.arange(200)) == pytest.approx(whole, abs=0.005)


@pytest.mark.parametrize("kind", ["none", "trend", "gaps"])
def test_every_method_finds_the_factor_of_the_definition(kind):
    x, e = slow_and_quick(2, 150)
    given = {"none": None, "trend": TIME, "gaps": np.where(TIME % 9 == 4, np.nan, TIME)}[kind]
    y = x[:, :1] + e
    y[50, 1], y[:, 2] = np.nan, x[:, 0] + 1e-3 * e[:, 2]
    expected = [attenuation(x[:, 0], y[:, place], given) for place in range(4)]
    assert min(expected) > 1.05
    options = {"covariates": given, **SERIES}
    for result in (
        pearson.pairwise(x[:, :3], y, **options),
        pearson.analyze(y, x[:, 0], **options),
        r2.analyze(x[:, 0], y, **options),
        pearson.analyze(x[:, [0] * 4], y[:, :4], **options),
    ):
        assert_allclose(result._fit.attenuation.flat[:4], expected, 1e-7)
    found = r2.analyze(x[:, :3], y, **options)._fit.attenuation[:2]
    assert_allclose(found, [attenuation(x[:, :3], y[:, place], given) for place in (0, 1)], 1e-7)


@pytest.mark.parametrize(("slope", "inward"), [(2, [-1, 1]), (-2, [1, -1]), (0, [1, 1])])
def test_each_limit_moves_outward_by_the_factor(slope, inward):
    x, e = slow_and_quick(3)
    y = slope * x + e
    result, factor = pearson.analyze(x, y, **SERIES), attenuation(x, y)
    plain = pearson.confidence_interval(result.statistic, result.effective_n)
    assert factor > 1.2
    assert_allclose(
        odds(np.array(result.confidence_interval())) / odds(np.array(plain)),
        factor ** np.array(inward),
    )


def test_the_limits_of_r2_move_as_squares():
    x, e = slow_and_quick(3)
    result = r2.analyze(x, 9 * x + e, **SERIES)
    plain = r2.confidence_interval(result.statistic, result.effective_n, 1)
    ratios = odds(np.sqrt(result.confidence_interval())) / odds(np.sqrt(plain))
    assert_allclose(ratios, attenuation(x, 9 * x + e) ** np.array([-1, 1]))


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_a_test_of_0_makes_no_allowance_even_beside_other_nulls(alternative):
    x, e = slow_and_quick(4)
    result = pearson.analyze(x, x / 4 + e, null=[0, 0.5], alternative=alternative, **SERIES)
    plain = pearson.pvalue(
        result.statistic, result.effective_n, null=[0, 0.5], alternative=alternative
    )
    assert result.pvalue[0] == plain[0]
    assert result.pvalue[1] > plain[1]


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(
    ("face", "slope"), [(pearson, 1), (pearson, -1), (pearson, 0.05), (r2, 1), (r2, 0.05)]
)
def test_the_interval_holds_just_the_nulls_that_pass(face, slope, alternative, robust):
    x, e = slow_and_quick(5)
    nulls = np.linspace(-1 if face is pearson else 0, 1, 201)
    options = {"alternative": alternative, "robust": robust, **SERIES}
    result = face.analyze(x, slope * x + e**3, null=nulls, **options)
    assert_allclose(np.exp(result.log_pvalue), result.pvalue, 1e-12, 1e-300)
    for level in 1e-6, 0.3, 0.95:
        low, high = result.confidence_interval(level, alternative=alternative)
        passed, inside = result.pvalue > 1 - level, (low <= nulls) & (nulls <= high)
        # An interval is never empty, though every null may be rejected.
        assert_array_equal(passed[1:-1], inside[1:-1])


def test_a_table_tests_as_a_lone_pair_does():
    x, e = slow_and_quick(6, 3)
    table = pearson.pairwise(x, x + e, null=0.8, **SERIES)
    alone = pearson.analyze(x[:, 1], x[:, 1] + e[:, 1], null=0.8, **SERIES)
    assert table.pvalue[1, 1] == pytest.approx(alone.pvalue)
    assert_allclose(np.array(table.confidence_interval())[:, 1, 1], alone.confidence_interval())


@pytest.mark.parametrize("n", [3, 7, 20, 200, 2000])
def test_independent_rows_seldom_get_an_allowance(n):
    x, y = np.random.default_rng(n).standard_normal((2, n, 500))
    result = pearson.analyze(x, x + y, **SERIES)
    plain = pearson.confidence_interval(result.statistic, result.effective_n)
    limits = np.array(result.confidence_interval())
    assert np.mean(limits == plain) > 0.8
    assert np.ptp(limits, axis=0).mean() < 1.01 * np.ptp(plain, axis=0).mean()
