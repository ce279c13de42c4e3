"""Identities that the laws must satisfy, through the public functions."""

import numpy as np
import pytest
from corrdist import pearson, r2
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

CASES = 400
EPS = np.finfo(float).eps


def random_parameters(module, seed):
    """Sample sizes from the smallest to 1e9, and effects that crowd both ends."""
    rng = np.random.default_rng(seed)
    k = 10 ** (rng.random(CASES) * rng.choice([0, 1.5, 6], CASES)) if module is r2 else 1
    n = k + 1 + 10 ** (rng.random(CASES) * rng.choice([0.01, 1, 3, 9], CASES))
    effect = special.expit(rng.uniform(-1, 1, CASES) * rng.choice([3, 14], CASES))
    return (n, k, effect) if module is r2 else (n, effect * rng.choice([-1, 1], CASES))


def random_points(module, parameters, seed):
    """Draws from each law, which put x where its probability is."""
    return module.rvs(*parameters, rng=seed)


@pytest.fixture(params=[r2, pearson], ids=["r2", "pearson"])
def module(request):
    return request.param


def test_the_tails_sum_to_one(module):
    parameters = random_parameters(module, 1)
    x = random_points(module, parameters, 2)
    assert_allclose(module.cdf(x, *parameters) + module.sf(x, *parameters), 1, rtol=4 * EPS)


@pytest.mark.parametrize("verb", ["cdf", "sf", "pdf"])
def test_log_forms_are_the_logs(module, verb):
    parameters = random_parameters(module, 3)
    x = random_points(module, parameters, 4)
    logs = getattr(module, "log" + verb)(x, *parameters)
    assert_allclose(np.exp(logs), getattr(module, verb)(x, *parameters), rtol=1e-13)


def test_cdf_rises_with_x(module):
    parameters = random_parameters(module, 5)
    x = np.sort(module.rvs(*parameters, size=(12, CASES), rng=6), axis=0)
    rise = np.diff(module.cdf(x, *parameters), axis=0)
    assert_array_equal(np.sign(rise), np.sign(np.diff(x, axis=0)))


def test_cdf_falls_as_the_effect_grows(module):
    *design, effect = parameters = random_parameters(module, 7)
    x = random_points(module, parameters, 8)
    steps = np.linspace(0, 0.9, 8)[:, None] * (1 - np.abs(effect)) / np.sqrt(design[0])
    assert (np.diff(module.logcdf(x, *design, effect + steps), axis=0) < 0).all()


@pytest.mark.parametrize(("quantile", "tail", "sign"), [("ppf", "cdf", 1), ("isf", "sf", -1)])
def test_quantiles_invert_the_tails(module, quantile, tail, sign):
    parameters = random_parameters(module, 9)
    rng = np.random.default_rng(10)
    q = 0.5 * 10 ** -(rng.random(CASES) * rng.choice([2, 100], CASES))
    x = getattr(module, quantile)(q, *parameters)
    # The accuracy contract allows the quantile 18 units in the last place, and the tail 16.
    margin = sign * 34 * np.spacing(np.abs(x))
    slack = 2e-14 * (5 - np.log(q))
    assert (getattr(module, tail)(x - margin, *parameters) <= q * (1 + slack)).all()
    assert (getattr(module, tail)(x + margin, *parameters) >= q * (1 - slack)).all()


def test_no_effect_gives_the_beta_law():
    rng = np.random.default_rng(11)
    k = rng.uniform(1, 30, CASES)
    n = k + 1 + 10 ** rng.uniform(0, 3, CASES)
    beta, q = stats.beta(k / 2, (n - k - 1) / 2), rng.uniform(0.001, 0.999, CASES)
    x = beta.ppf(q)
    for verb in "cdf", "sf", "pdf":
        assert_allclose(getattr(r2, verb)(x, n, k, 0), getattr(beta, verb)(x), rtol=1e-12)
    assert_allclose(r2.ppf(q, n, k, 0), x, rtol=1e-11)


def test_no_correlation_gives_students_t():
    rng = np.random.default_rng(12)
    n, t = 2 + 10 ** rng.uniform(0, 4, CASES), rng.normal(0, 4, CASES)
    x = t / np.sqrt(n - 2 + t**2)
    assert_allclose(pearson.cdf(x, n, 0), stats.t.cdf(t, n - 2), rtol=1e-11)
    assert_allclose(pearson.sf(x, n, 0), stats.t.sf(t, n - 2), rtol=1e-11)


def test_r_is_symmetric_in_the_signs_of_x_and_rho():
    n, rho = random_parameters(pearson, 13)
    x = random_points(pearson, (n, rho), 14)
    assert_allclose(pearson.cdf(x, n, rho), pearson.sf(-x, n, -rho), rtol=1e-13)
    assert_allclose(pearson.pdf(x, n, rho), pearson.pdf(-x, n, -rho), rtol=1e-13)
    assert_allclose(pearson.ppf(0.1, n, rho), -pearson.isf(0.1, n, -rho), rtol=1e-13)


def test_r_squared_is_r2_with_one_predictor():
    n, rho = random_parameters(pearson, 15)
    # Single precision values have exact squares, so both sides get the same problem.
    rho = rho.astype(np.float32).astype(float)
    x = np.abs(random_points(pearson, (n, rho), 16)).astype(np.float32).astype(float)
    x = np.minimum(x, 1 - 2.0**-24)
    both_tails = np.logaddexp(pearson.logsf(x, n, rho), pearson.logcdf(-x, n, rho))
    # At n = 1e9 the accuracy contract allows each side about 2e-10.
    assert_allclose(both_tails, r2.logsf(x**2, n, 1, rho**2), rtol=1e-10, atol=4e-10)


def test_prob_positive_is_the_upper_tail_at_zero():
    n, rho = random_parameters(pearson, 17)
    assert_allclose(pearson.prob_positive(n, rho), pearson.sf(0, n, rho), rtol=1e-11, atol=1e-290)


def assert_follows(sample, cdf, parameters, wrong_parameters):
    assert stats.kstest(sample, cdf, parameters).pvalue > 0.001
    assert stats.kstest(sample, cdf, wrong_parameters).pvalue < 0.001


@pytest.mark.parametrize(("n", "k", "rho2"), [(5, 3, 0.6), (12, 4, 0.3), (30, 1, 0.05)])
def test_regressions_on_normal_data_follow_r2(n, k, rho2):
    rng = np.random.default_rng(18)
    x = rng.standard_normal((6000, n, k))
    y = np.sqrt(rho2 / k) * x.sum(axis=2) + np.sqrt(1 - rho2) * rng.standard_normal((6000, n))
    y -= y.mean(axis=1, keepdims=True)
    basis = np.linalg.qr(x - x.mean(axis=1, keepdims=True))[0]
    observed = (np.einsum("snk,sn->sk", basis, y) ** 2).sum(axis=1) / (y**2).sum(axis=1)
    assert_follows(observed, r2.cdf, (n, k, rho2), (n, k, rho2 + 0.05))


@pytest.mark.parametrize(("n", "rho"), [(3, 0.5), (8, -0.8), (40, 0.2)])
def test_correlations_of_normal_pairs_follow_pearson(n, rho):
    x, noise = np.random.default_rng(19).standard_normal((2, 6000, n))
    y = rho * x + np.sqrt(1 - rho**2) * noise
    observed = (stats.zscore(x, axis=1) * stats.zscore(y, axis=1)).mean(axis=1)
    assert_follows(observed, pearson.cdf, (n, rho), (n, rho + 0.1))


def test_draws_follow_their_own_law_across_the_domain(module):
    parameters = random_parameters(module, 20)
    draws = module.rvs(*parameters, size=(25, CASES), rng=21)
    assert stats.kstest(module.cdf(draws, *parameters).ravel(), "uniform").pvalue > 0.001
