import pickle

import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._arrays.errors import DomainWarning
from moment_reference import pearson_moments, r2_moments
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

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
