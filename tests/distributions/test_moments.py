import functools
import math

import mpmath as mp
import numpy as np
import pytest
from corrdist import coherence, pearson, r2
from corrdist._arrays.errors import DomainWarning
from corrdist._laws import engine
from corrdist._laws.engine import direct
from moment_reference import pearson_moments, r2_moments
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

# The method changes at 7, 14 and 60.
SAMPLE_SIZES = [3, 3.3, 4, 6.9, 9.1, 13.9, 14, 59.9, 60, 1000.5, 1e6, 1e9, 1e12]
EFFECTS = [0, 1e-200, 1e-9, 1e-3, 0.2, 0.5, 0.9, 1 - 1e-5, 1 - 1e-10, 1 - 2**-53]


@pytest.fixture(params=engine.levels)
def _every_level(request, monkeypatch):
    monkeypatch.setattr(direct, "_LEVEL", engine.levels.index(request.param))


@functools.cache
def remembered(reference, *parameters):
    return reference(*parameters)


def check_against(reference, module, *parameters):
    raw, (mean, var, skewness, kurtosis) = remembered(reference, *parameters)
    n, found, case = parameters[0], module.stats(*parameters), str(parameters)
    assert_allclose([found.mean, found.var], [mean, var], rtol=1e-14, err_msg=case)
    # Both change sign inside the domain, so errors count against their usual size as well.
    # The skewness of r vanishes only at ρ = 0, and must be relatively accurate there too.
    floor = 1e-14 / math.sqrt(n) if module is r2 else 0
    assert_allclose(found.skewness, skewness, rtol=1e-13, atol=floor, err_msg=case)
    assert_allclose(found.kurtosis, kurtosis, rtol=1e-13, atol=1e-12 / n, err_msg=case)
    moments = [module.moment(order, *parameters) for order in range(1, 5)]
    assert_allclose(moments, raw, rtol=1e-14, err_msg=case)


@pytest.mark.usefixtures("_every_level")
@pytest.mark.parametrize("n", SAMPLE_SIZES)
def test_moments_of_r_match_multiple_precision(n):
    for rho in [*EFFECTS, -1e-9, -0.7, -1 + 1e-12]:
        check_against(pearson_moments, pearson, n, rho)


@pytest.mark.usefixtures("_every_level")
@pytest.mark.parametrize("n", SAMPLE_SIZES)
@pytest.mark.slow
def test_moments_of_r2_match_multiple_precision(n):
    for rho2 in EFFECTS:
        for k in {min(k, n - 2, 1e9) for k in (1, 2.5, max(n / 2, 1), n)}:
            check_against(r2_moments, r2, n, k, rho2)


@pytest.mark.usefixtures("_every_level")
def test_moments_match_multiple_precision_at_random_parameters():
    rng = np.random.default_rng(1)
    for _ in range(60):
        n = 3 + 10 ** rng.uniform(-2, rng.choice([2.5, 11]))
        k = min(n - 2, 1e9) ** rng.random()
        effect = rng.choice(
            [rng.random(), 10 ** rng.uniform(-12, 0), 1 - 10 ** rng.uniform(-15, 0)]
        )
        check_against(pearson_moments, pearson, n, effect * rng.choice([-1, 1]))
        check_against(r2_moments, r2, n, k, effect)


@pytest.mark.usefixtures("_every_level")
@pytest.mark.parametrize("n", [7.001, 7.5, 13.9])
def test_moments_on_both_sides_of_the_largest_effect_that_gauss_takes(n):
    for rho2 in 0.968, 31 / 32, 0.969, 0.999:
        check_against(pearson_moments, pearson, n, math.sqrt(rho2))
        check_against(r2_moments, r2, n, 1, rho2)


def test_moments_of_coherence():
    # Without coherence, the estimate from m segments and p inputs is Beta(p, m - p).
    expected = stats.beta.stats(3, 9, moments="mvsk")
    assert_allclose(coherence.stats(12, 0, n_inputs=3), expected, rtol=1e-13)
    # The mean for one input, from the density's hypergeometric form.
    m, gamma2 = 8, 0.6
    mean = 1 / m + (m - 1) / (m + 1) * gamma2 * mp.hyp2f1(1, 1, m + 2, gamma2)
    assert_allclose(coherence.mean(m, gamma2), float(mean), rtol=1e-14)


@pytest.mark.parametrize(("n", "k"), [(3, 1), (12, 4), (250, 30)])
def test_null_moments_are_those_of_the_beta_law(n, k):
    expected = stats.beta.stats(k / 2, (n - k - 1) / 2, moments="mvsk")
    assert_allclose(r2.stats(n, k, 0), expected, rtol=1e-13, atol=1e-14)


def test_mean_var_and_moment_agree_with_stats():
    for module, parameters in (r2, ([10, 500], 3, 0.4)), (pearson, ([10, 500], -0.4)):
        summary = module.stats(*parameters)
        assert_array_equal(module.mean(*parameters), summary.mean)
        assert_array_equal(module.var(*parameters), summary.var)
        assert_array_equal(module.moment(0, *parameters), [1, 1])


@pytest.mark.usefixtures("_every_level")
def test_moments_have_the_same_bits_alone_in_a_batch_and_threaded():
    rng = np.random.default_rng(2)
    n, rho = 4 + 10 ** rng.uniform(-1, 5, 9000), np.tanh(rng.normal(0, 3, 9000))
    for module, parameters in (pearson, (n, rho)), (r2, (n, np.full_like(n, 2), rho**2)):
        batch = np.array(module.stats(*parameters))
        assert_array_equal(module.stats(*parameters, workers=2), batch)
        for i in range(0, n.size, 199):
            assert_array_equal(module.stats(*(p[i] for p in parameters)), batch[:, i])


@pytest.mark.parametrize(
    ("module", "parameters"), [(r2, (10, 3, 1)), (pearson, (3, 1)), (pearson, (1e6, -1))]
)
def test_a_point_mass_has_moments_but_no_shape(module, parameters):
    assert module.mean(*parameters) == module.moment(3, *parameters) == parameters[-1]
    assert module.var(*parameters) == 0
    with pytest.warns(DomainWarning, match="skewness and kurtosis are undefined"):
        assert_array_equal(module.stats(*parameters), [parameters[-1], 0, np.nan, np.nan])


def test_order_is_checked():
    with pytest.raises(ValueError, match="0 <= order <= 4, got order = 5"):
        r2.moment(5, 10, 3, 0.5)
    with pytest.raises(ValueError, match="0 <= order <= 100, got order = -1"):
        pearson.tilde_moment(-1, 10, 0.5)
    with pytest.raises(TypeError, match="order must be an integer, got 1.5"):
        pearson.moment(1.5, 10, 0.5)


@mp.workdps(50)
def tilde_moment_by_gamma_functions(order, n, rho):
    """Expand E (Z + ρ̃χ)^m binomially, and multiply by E χ^-m of the denominator."""
    n, rho = mp.mpf(n), mp.mpf(rho)
    tilde = rho / mp.sqrt(1 - rho**2)

    def chi(df, power):
        return mp.sqrt(2) ** power * mp.rf(df / 2, mp.mpf(power) / 2)

    terms = (
        mp.binomial(order, j) * mp.fac2(j - 1) * tilde ** (order - j) * chi(n - 1, order - j)
        for j in range(0, order + 1, 2)
    )
    return float(sum(terms) * chi(n - 2, -order))


@pytest.mark.parametrize("order", [0, 1, 2, 3, 4, 7, 12])
def test_tilde_moments_follow_from_the_representation(order):
    for n in max(3, order + 2 + 1e-9), order + 3, 57.5, 1e12:
        for rho in 0, 1e-9, -0.5, 0.9, 1 - 1e-15:
            expected = tilde_moment_by_gamma_functions(order, n, rho)
            assert_allclose(pearson.tilde_moment(order, n, rho), expected, rtol=1e-14)


def test_tilde_moments_at_the_edges():
    assert_array_equal(pearson.tilde_moment(3, 10, [-1, 1]), [-np.inf, np.inf])
    assert_array_equal(pearson.tilde_moment(100, 1e12, [-1, 1]), [np.inf, np.inf])
    with pytest.warns(DomainWarning, match="6 < n <= 1e12, got n = 6"):
        assert_array_equal(np.isnan(pearson.tilde_moment(4, [6, 7], 0.5)), [True, False])


@mp.workdps(40)
def prob_positive_by_quadrature(n, rho):
    """In artanh r's scale, Student's density on n - 1 degrees of freedom is cosh^(1 - n)."""
    n, start = mp.mpf(n), mp.atanh(abs(mp.mpf(rho)))
    width = 1 / (mp.sqrt(n) + n * abs(rho))
    tail = mp.quad(
        lambda u: (mp.cosh(start + u * width) / mp.cosh(start)) ** (1 - n), [0, 3, 20, 300]
    )
    tail *= width * mp.cosh(start) ** (1 - n) / mp.beta((n - 1) / 2, 0.5)
    return float(tail if rho < 0 else 1 - tail)


@pytest.mark.parametrize(
    ("n", "rho"),
    [(3, 0.3), (3.5, -1 + 1e-12), (11, 0.5), (40, -0.99), (2000, -0.6), (1e9, -3e-4), (1e12, 1e-7)],
)
def test_prob_positive_matches_multiple_precision(n, rho):
    assert_allclose(pearson.prob_positive(n, rho), prob_positive_by_quadrature(n, rho), rtol=2e-13)


def test_prob_positive_at_the_edges():
    assert_array_equal(pearson.prob_positive(7, [-1, 0, 1]), [0, 0.5, 1])
