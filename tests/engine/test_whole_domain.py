"""Identities at random points of the whole domain, far beyond where references are affordable."""

import numpy as np
import pytest
from contract import EFFECTS, distance_to_edge, tolerance
from domain import Sampler, sampler_for
from scipy import special

SIZE = 20_000
VERBS = ["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"]
VERBS += ["effect_from_cdf", "effect_from_sf"]


def ulps_away(x, count):
    finite = np.minimum(x, 1.797e308)
    return np.where(np.isinf(x) & (count > 0), x, finite + count * np.spacing(abs(finite)))


def allowed(kernels, law, log_tail, x, *parameters):
    logpdf = getattr(kernels, f"{law}_logpdf")(x, *parameters)
    with np.errstate(all="ignore"):
        tol = tolerance(distance_to_edge(law, x), log_tail, logpdf)
    return np.where(tol < 1e-5, tol, 1e-5)  # larger or NaN where x is within an ulp of an end


@pytest.mark.parametrize("verb", VERBS)
def test_valid_input_has_an_answer_with_the_same_bits_in_any_company(kernels, law, verb):
    kernel = getattr(kernels, f"{law}_{verb}")
    arguments = np.array(sampler_for(law, 5000, seed=1).arguments(verb))
    together = kernel(*arguments)
    assert not np.isnan(together).any()

    order = np.random.default_rng(2).permutation(len(together))
    assert kernel(*arguments[:, order]).tobytes() == together[order].tobytes()
    alone = np.array([kernel(*element) for element in arguments.T[:300]])
    assert alone.tobytes() == together[:300].tobytes()
    arguments[1, ::3] = np.nan
    assert kernel(*arguments)[1::3].tobytes() == together[1::3].tobytes()


@pytest.mark.parametrize("verb", ["sf", "pdf"])
def test_a_batch_with_one_sample_size_has_the_bits_of_its_elements(kernels, verb):
    """Such a batch of r is not sorted."""
    kernel = getattr(kernels, f"pearson_{verb}")
    x = np.append(Sampler("pearson", 200, seed=7).value(), [1, np.nan, 0.3])
    alone = np.array([kernel(value, 200, 0.1) for value in x])
    for n in (200, np.full_like(x, 200)):
        assert kernel(x, n, 0.1).tobytes() == alone.tobytes()


@pytest.mark.parametrize(("inverse", "forward", "rises"), [("ppf", "cdf", 1), ("isf", "sf", -1)])
def test_a_quantile_is_within_two_ulps_of_the_root(kernels, law, inverse, forward, rises):
    p, *parameters = sampler_for(law, SIZE, seed=3).arguments(inverse)
    x = getattr(kernels, f"{law}_{inverse}")(p, *parameters)
    tol = allowed(kernels, law, np.log(p), x, *parameters)
    for direction in (-1, 1):
        log_tail = getattr(kernels, f"{law}_log{forward}")(ulps_away(x, 2 * direction), *parameters)
        assert np.all(rises * direction * (log_tail - np.log(p)) >= -tol)


def assert_effect_is_near_the_root(kernels, law, tail, rises, p, x, *design):
    effect = getattr(kernels, f"{law}_effect_from_{tail}")(p, x, *design)
    tol = allowed(kernels, law, np.log(p), x, *design, effect)
    for direction in (-1, 1):
        nearby = ulps_away(effect, 4 * direction)
        log_tail = getattr(kernels, f"{law}_log{tail}")(x, *design, nearby)
        past_an_end = (nearby <= EFFECTS[law][0]) | (nearby >= EFFECTS[law][1])
        assert np.all(past_an_end | (rises * direction * (log_tail - np.log(p)) >= -tol))


@pytest.mark.parametrize(("tail", "rises"), [("cdf", -1), ("sf", 1)])
def test_an_effect_is_within_four_ulps_of_the_root_or_at_an_end(kernels, law, tail, rises):
    arguments = sampler_for(law, SIZE, seed=4).arguments("effect")
    assert_effect_is_near_the_root(kernels, law, tail, rises, *arguments)


@pytest.mark.parametrize(("inverse", "tail", "rises"), [("ppf", "cdf", -1), ("isf", "sf", 1)])
def test_a_weak_effect_of_few_predictors_is_near_the_root(kernels, inverse, tail, rises):
    """The series in rho2 moves a branch point, and here that one is closest to the path."""
    rng = np.random.default_rng(6)
    k = rng.choice([1.0, 1.0, 2.0, 3.5], SIZE)
    n = k + 1 + 10 ** rng.uniform(0, 3, SIZE)
    p = 0.5 * 10 ** -(12 * rng.uniform(size=SIZE) ** 2)
    x = getattr(kernels, f"r2_{inverse}")(p, n, k, 10 ** rng.uniform(-3, 0.3, SIZE) / n)
    assert_effect_is_near_the_root(kernels, "r2", tail, rises, *(v[x < 1] for v in (p, x, n, k)))


def test_the_two_integrals_agree_with_one_predictor(kernels):
    sampler = Sampler("pearson", SIZE, seed=5)
    (n,) = sampler.design()
    # With 26 bits, the squares are exact.
    rho = np.round(sampler.rng.uniform(-1, 1, SIZE) * 2**26) / 2**26
    x = np.round(abs(kernels.pearson_isf(sampler.tail(), n, abs(rho))) * 2**26) / 2**26
    n, rho, x = (v[(x > 0) & (x < 1)] for v in (n, rho, x))
    square = kernels.r2_logsf(x**2, n, 1, rho**2)
    both = np.logaddexp(kernels.pearson_logsf(x, n, rho), kernels.pearson_logcdf(-x, n, rho))
    assert np.all(abs(both - square) <= allowed(kernels, "r2", square, x**2, n, 1, rho**2))


@pytest.mark.parametrize("x", [5e-324, 1e-310, 9e-281, 1.1e-280, 6e-101])
@pytest.mark.parametrize(("n", "k", "rho2"), [(4, 1, 0.3), (3, 1, 0.5), (40, 1.5, 0.0)])
def test_the_lower_tail_is_a_power_of_a_tiny_x(kernels, x, n, k, rho2):
    a, b = k / 2, (n - k - 1) / 2
    log_tail = a * np.log(x) + (a + b) * np.log1p(-rho2) - np.log(a) - special.betaln(a, b)
    assert kernels.r2_logcdf(x, n, k, rho2) == pytest.approx(log_tail, rel=1e-15)
    quantile = kernels.r2_ppf(np.exp(log_tail), n, k, rho2)
    assert quantile == pytest.approx(x, rel=1e-12, abs=0)
