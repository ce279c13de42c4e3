import pickle
from functools import partial

import mpmath as mp
import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._arrays.errors import DomainWarning
from corrdist._laws.family import _Family
from corrdist._laws.law import COHERENCE
from moment_reference import pearson_moments, r2_moments
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, special, stats

CASES = [
    (r2, (20, 3, 0.3)),
    (r2, (3, 1, 0.5)),
    (r2, (1e6, 5, 0.9)),
    (r2, (1e6, 2, 0)),
    (pearson, (3, 0.99)),
    (pearson, (11, -0.5)),
    (pearson, (1e6, 0.3)),
    (pearson, (1e9, -0.9)),
]
every_case = pytest.mark.parametrize(("module", "parameters"), CASES)


def exact_moments(module, parameters):
    return (r2_moments if module is r2 else pearson_moments)(*parameters)


@every_case
def test_a_pickled_copy_gives_the_numbers_of_the_plain_functions(module, parameters):
    frozen = pickle.loads(pickle.dumps(module.distribution(*parameters)))
    assert isinstance(frozen.dist, stats.rv_continuous)
    q = np.array([1e-5, 0.3, 0.9])
    x = module.ppf(q, *parameters)
    for verb in "cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf":
        at = q if verb in ("ppf", "isf") else x
        assert_array_equal(getattr(frozen, verb)(at), getattr(module, verb)(at, *parameters))
    assert_allclose(module.cdf(frozen.interval(0.9), *parameters), [0.05, 0.95], rtol=1e-9)


@every_case
def test_stats_and_moments(module, parameters):
    frozen = module.distribution(*parameters)
    raw, summary = exact_moments(module, parameters)
    assert_allclose(frozen.stats("mvsk"), summary, rtol=1e-12)
    assert_allclose([frozen.mean(), frozen.std() ** 2], summary[:2], rtol=1e-13)
    assert_allclose([frozen.moment(order) for order in range(1, 5)], raw, rtol=1e-12)


@every_case
def test_expect_finds_the_mass_however_narrow(module, parameters):
    frozen = module.distribution(*parameters)
    mean, var, _, kurtosis = exact_moments(module, parameters)[1]
    assert_allclose(frozen.expect(), mean, rtol=1e-10)
    assert_allclose(frozen.expect(lambda x: (x - mean) ** 2), var, rtol=1e-8)
    assert_allclose(frozen.expect(lambda x: (x - mean) ** 4), (kurtosis + 3) * var**2, rtol=1e-8)


def test_expect_between_limits_matches_the_beta_law():
    frozen, beta = r2.distribution(12, 4, 0), stats.beta(2, 3.5)
    for options in (
        {"lb": 0.1, "ub": 0.2},
        {"lb": 0.2, "conditional": True},
        {"lb": 0.7, "ub": 0.2},
        {"lb": 0.99, "conditional": True},
    ):
        assert_allclose(frozen.expect(np.log, **options), beta.expect(np.log, **options), rtol=1e-7)
    assert_allclose(frozen.expect(lambda x: x > 0.6, points=[0.6]), beta.sf(0.6), rtol=1e-10)
    assert_allclose(frozen.moment(6), beta.moment(6), rtol=1e-9)
    assert_allclose(frozen.dist.expect(args=(12, 4, 0), loc=1, scale=2), 1 + 2 * beta.mean())


def test_expect_copes_with_a_function_that_is_infinite_at_the_ends():
    # At ρ = 0 and n = 4, r is uniform and artanh r is logistic.
    assert_allclose(pearson.distribution(4, 0).expect(lambda r: np.arctanh(r) ** 2), np.pi**2 / 12)


def test_expect_explains_what_it_cannot_do():
    with pytest.warns(DomainWarning, match="enclose no probability"):
        assert np.isnan(r2.distribution(12, 4, 0).expect(lb=2, conditional=True))
    with pytest.raises(ValueError, match="parameters are scalars"):
        r2.distribution([12, 13], 4, 0).expect()


@pytest.mark.parametrize(("n", "k"), [(12, 4), (1e6, 5)])
def test_entropy_matches_the_beta_law(n, k):
    expected = stats.beta(k / 2, (n - k - 1) / 2).entropy()
    assert_allclose(r2.distribution(n, k, 0).entropy(), expected, rtol=1e-8)


@every_case
def test_kstest_and_probplot_accept_a_sample(module, parameters):
    frozen = module.distribution(*parameters)
    sample = frozen.rvs(size=1000, random_state=1)
    assert stats.kstest(sample, frozen.cdf).pvalue > 0.001
    assert stats.kstest(sample + frozen.std() / 2, frozen.cdf).pvalue < 0.001
    slope, _, correlation = stats.probplot(sample, dist=frozen)[1]
    assert correlation > 0.95
    assert 0.7 < slope < 1.3


def test_array_parameters_broadcast_and_bad_ones_warn_once():
    with pytest.warns(DomainWarning, match="got n = 4, k = 3") as caught:
        frozen = r2.distribution([4, 20], 3, [[0.1], [0.5]])
    assert [warning.filename for warning in caught] == [__file__]
    n = [np.nan, 20]
    assert_array_equal(frozen.cdf(0.4), r2.cdf(0.4, n, 3, [[0.1], [0.5]]))
    assert_array_equal(frozen.stats("mvsk"), r2.stats(n, 3, [[0.1], [0.5]]))
    assert pearson.distribution([5, 6], 0.1).rvs(size=(3, 2)).shape == (3, 2)
    assert isinstance(pearson.distribution(5, 0.1).rvs(), float)


@pytest.mark.parametrize("rho", [-1, 1])
def test_a_point_mass(rho):
    frozen = pearson.distribution(10, rho)
    assert (frozen.cdf(rho), frozen.sf(rho), frozen.median()) == (1, 0, rho)
    assert (frozen.mean(), frozen.var(), frozen.entropy()) == (rho, 0, -np.inf)
    assert [frozen.moment(3), frozen.moment(4)] == [rho, 1]
    assert_allclose(frozen.expect(), rho)
    assert_allclose(frozen.expect(lb=-1, ub=1), rho)


def power_of_the_residual(t, n, k, rho2):
    """E (1 - R²)^-t, by equation (2.4) of Moschopoulos & Mudholkar (1983)."""
    b, c = mp.mpf(n - k - 1) / 2, mp.mpf(n - 1) / 2
    gammas = mp.gammaprod([b - t, c], [b, c - t])
    return float(gammas * (1 - mp.mpf(rho2)) ** -t * mp.hyp2f1(-t, -t, c - t, rho2))


WIDE_RANGE = pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="no long double")


@pytest.mark.parametrize(
    ("t", "n"), [(300, 1000), (-3000, 3000), pytest.param(400, 1000, marks=WIDE_RANGE)]
)
def test_expect_follows_a_function_far_into_a_tail(t, n):
    found = r2.distribution(n, 3, 0.3).expect(lambda x: (1 - x) ** -t)
    assert_allclose(found, power_of_the_residual(t, n, 3, 0.3), rtol=1e-8)


def test_expect_where_the_probability_is_tiny():
    # At ρ = 0 and k = 2, P(R² > x) = (1 - x)^b.
    frozen, b = r2.distribution(1003, 2, 0), 500
    assert_allclose(frozen.expect(lambda x: x > 0.6, points=[0.6]), 0.4**b, rtol=1e-9)
    assert_allclose(frozen.expect(lambda x: 1 - x, lb=0.99, conditional=True), 0.01 * b / (b + 1))
    low, high = 0.01, 0.01 + 2.0**-45
    mass = (high - low) * b * (1 - low) ** (b - 1)
    assert_allclose(frozen.expect(lambda x: 1, lb=low, ub=high), mass, rtol=1e-9)


@pytest.mark.parametrize(
    ("parameters", "func", "is_nan"),
    [
        ((1000, 3, 0.3), lambda x: float(1 - x) ** -400, True),
        ((20, 3, 0.3), lambda x: np.nan, True),
        ((20, 3, 0.3), lambda x: np.sqrt(0.9 - x), True),
        ((3, 1, 0.3), lambda x: (1 - x) ** -0.6, True),
        ((3, 1, 0.3), lambda x: (1 - x) ** -0.4, False),
        ((3, 1, 0.3), lambda x: (1 - x) ** -0.25, False),
        ((30, 1, 0), lambda x: x**-0.6, True),
    ],
)
def test_expect_says_when_doubles_cannot_hold_the_integrand(parameters, func, is_nan):
    with pytest.warns(integrate.IntegrationWarning) as caught:
        found = r2.distribution(*parameters).expect(func, limit=20, full_output=1)
    assert any("may not exist" in str(warning.message) for warning in caught)
    assert np.isnan(found) == is_nan


@pytest.mark.parametrize("limits", [(1, 3), (1.2, 2.5)])
@pytest.mark.parametrize(
    ("weight", "wvar"),
    [
        ("cos", 7),
        ("sin", -40),
        ("alg", (-0.3, 2)),
        ("alg-loga", (0.5, 0)),
        ("alg-logb", (0, 0.5)),
        ("alg-log", (1, 1)),
        ("cauchy", 1.7),
        ("cauchy", 4),
    ],
)
def test_the_weights_of_expect_apply_to_the_variable(weight, wvar, limits):
    beta, options = stats.beta(2, 4, loc=1, scale=2), {"weight": weight, "wvar": wvar}
    expected = integrate.quad(lambda y: y * beta.pdf(y), *limits, epsabs=1e-11, **options)[0]
    found = r2.distribution(13, 4, 0).dist.expect(None, (13, 4, 0), 1, 2, *limits, **options)
    assert_allclose(found, expected, rtol=1e-7)


def test_the_other_options_of_expect():
    frozen = r2.distribution(13, 4, 0)
    found = frozen.expect(lambda x: np.exp(3j * x), complex_func=True, epsabs=1e-10)
    assert_allclose(found, special.hyp1f1(2, 6, 3j))
    # An absolute tolerance is on the result, so a tail far below it needs no care.
    assert frozen.expect(lambda x: np.cos(1e9 * x), lb=0.999, epsabs=1e-9, limit=60) < 1e-9
    assert np.isnan(frozen.dist.expect(args=(13, 4, 0), scale=-1))
    for options, message in (
        ({"weight": "tan", "wvar": 1}, "weight must be one of"),
        ({"weight": "cos"}, "wvar to be one number"),
        ({"weight": "alg", "wvar": (-1, 0)}, "wvar above -1"),
    ):
        with pytest.raises(ValueError, match=message):
            frozen.expect(**options)


def test_moments_of_a_shifted_law():
    family, beta = r2.distribution(13, 4, 0).dist, stats.beta(2, 4, loc=[0, -1], scale=2)
    for order in 0, 3, 5:
        assert_allclose(family.moment(order, 13, 4, 0, loc=[0, -1], scale=2), beta.moment(order))
    assert family.moment(3, n=13, k=4, rho2=1, loc=1) == 8
    assert np.isnan(family.moment(0, 13, 4, 0, scale=0))
    with pytest.raises(ValueError, match="order must be a whole number"):
        family.moment(1.5, 13, 4, 0)


@pytest.mark.skipif(not hasattr(stats, "make_distribution"), reason="needs SciPy 1.15")
@every_case
def test_make_distribution(module, parameters):
    frozen = module.distribution(*parameters)
    shapes = dict(zip(frozen.dist.shapes.split(", "), parameters, strict=True))
    variable = stats.make_distribution(frozen.dist)(**shapes)
    raw, (mean, var, skewness, kurtosis) = exact_moments(module, parameters)
    found = variable.mean(), variable.variance(), variable.skewness(), variable.kurtosis()
    assert_allclose(found, [mean, var, skewness, kurtosis + 3], rtol=1e-11)
    assert_allclose(variable.moment(3), raw[2], rtol=1e-11)
    x = variable.icdf([0.1, 0.7])
    assert_allclose(module.cdf(x, *parameters), [0.1, 0.7], rtol=1e-9)
    assert_array_equal(variable.logccdf(x), module.logsf(x, *parameters))
    assert stats.kstest(variable.sample(300, rng=1), frozen.cdf).pvalue > 0.001


@pytest.mark.skipif(not hasattr(stats, "make_distribution"), reason="needs SciPy 1.15")
def test_make_distribution_with_arrays_of_shapes():
    variable = stats.make_distribution(r2.distribution(9, 2, 0).dist)(n=[13, 2, 3], k=1, rho2=0)
    beta = stats.beta(0.5, [5.5, np.nan, 0.5])
    assert_allclose(variable.cdf(0.3), beta.cdf(0.3))
    assert_allclose(variable.entropy(), beta.entropy(), rtol=1e-6)


@every_case
def test_fit_needs_no_starting_values(module, parameters):
    frozen = module.distribution(*parameters)
    family, sample = frozen.dist, frozen.rvs(200, random_state=2)
    truth = family.nnlf((*parameters, 0, 1), sample)
    for held in {}, {"fn": parameters[0]}:
        found = family.fit(sample, **held)
        assert found[-2:] == (0, 1)
        # Twice the gain is chi-square, with a degree of freedom for each free shape.
        assert 0 <= truth - family.nnlf(found, sample) < 8
    assert found[0] == parameters[0]


def test_fit_agrees_with_estimators_that_are_known():
    family = r2.distribution(25, 3, 0).dist
    found = family.fit([0.4225007], f0=25, fix_k=3)[2]
    assert_allclose(found, r2.estimate(0.4225007, 25, 3, method="maximum-likelihood"), rtol=1e-5)
    sample = stats.beta(3, 9).rvs(300, random_state=3)
    a, b, _, _ = stats.beta.fit(sample, floc=0, fscale=1)
    assert_allclose(family.fit(sample, frho2=0)[:2], [2 * (a + b) + 1, 2 * a], rtol=1e-4)
    matched = r2.stats(*family.fit(sample, frho2=0, method="MM")[:3])
    assert_allclose(matched[:2], [sample.mean(), sample.var()], rtol=1e-4)


def test_fit_takes_masks_censoring_and_a_shift():
    family, sample = pearson.distribution(9, 0).dist, pearson.rvs(30, 0.5, size=200, rng=4)
    plain = family.fit(sample)
    masked = np.ma.masked_equal([*sample, -999], -999)
    assert family.fit(masked) == family.fit(list(masked)) == plain
    assert_allclose(family.fit(5 + 2 * sample, floc=5, fscale=2), (*plain[:2], 5, 2), rtol=1e-4)
    censored = stats.CensoredData.right_censored(np.minimum(sample, 0.55), sample > 0.55)
    assert_allclose(family.fit(censored, fn=30)[1], 0.5, atol=0.03)
    assert_allclose(family.fit(sample + 3, fn=30, frho=0.5, loc=2.9)[2], 3, atol=0.03)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([], {}, "at least one value"),
        ([0.1, np.nan], {}, "must be finite"),
        ([0.1, 1.5], {}, "must lie in the support, got 1.5"),
        ([0.1, 0.1], {}, "must vary if n"),
        ([0.1, 0.2], {"fn": 2}, "their domain, got n = 2"),
        ([0.1, 0.2], {"fscale": 0}, "scale must be positive"),
    ],
)
def test_fit_says_what_is_wrong(data, options, message):
    with pytest.raises(ValueError, match=message):
        r2.distribution(9, 2, 0).dist.fit(data, **options)


@pytest.mark.parametrize(
    ("module", "parameters", "bounds"),
    [(pearson, (20, 0.3), None), (r2, (20, 3, 0.3), {"n": (5, 100), "k": (3, 3)})],
)
def test_scipy_stats_fit_finds_the_same_maximum(module, parameters, bounds):
    frozen = module.distribution(*parameters)
    sample = frozen.rvs(100, random_state=5)
    seeded = partial(optimize.differential_evolution, seed=1)
    found = stats.fit(frozen.dist, sample, bounds, optimizer=seeded)
    assert found.success
    assert_allclose(found.params, frozen.dist.fit(sample, **{"fk": 3} if bounds else {}), rtol=0.02)


def test_the_family_of_coherence_is_that_of_its_r2():
    frozen = pickle.loads(pickle.dumps(_Family.of(COHERENCE)(12, 2, 0.4)))
    assert frozen.dist.shapes == "n_segments, n_inputs, gamma2"
    assert_allclose(frozen.expect(lambda x: (1 - x) ** -3), power_of_the_residual(3, 25, 4, 0.4))
    sample = frozen.rvs(100, random_state=6)
    segments, _, gamma2, _, _ = frozen.dist.fit(sample, fn_inputs=2)
    expected = r2.distribution(25, 4, 0.4).dist.fit(sample, fk=4)
    assert_allclose([2 * segments + 1, 4, gamma2, 0, 1], expected, rtol=1e-4)
