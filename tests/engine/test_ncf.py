"""The noncentral F and R² with fixed predictors: edges, identities and the far ends."""

import itertools

import mpmath as mp
import numpy as np
import pytest
from contract import EPS, tolerance
from corrdist._laws.engine import direct
from corrdist._laws.engine import kernels as chosen
from domain import Sampler, sampler_for
from gmpy2 import mpfr
from reference.ncf import ncf_exact
from scipy import special

INF = np.inf
FORWARD = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf")


def test_every_mixture_of_special_values_gives_nan_exactly_when_it_is_invalid(kernels):
    values = [np.nan, -INF, -5e-324, -0.0, 5e-324, 0.5, 1, 2, 1e9, 1e12, 1e100, 1.7e308, INF]
    first, dfn, dfd, last = np.array(list(itertools.product(values, repeat=4))).T
    design = (dfn >= 1) & (dfn <= 1e9) & (dfd >= 1) & (dfd <= 1e12)
    valid, probability = design & (last >= 0) & (last <= 1e100), (first >= 0) & (first <= 1)
    for verb in (*FORWARD, "ppf", "isf"):
        usable = ~np.isnan(first) if verb in FORWARD else probability
        found = getattr(kernels, f"ncf_{verb}")(first, dfn, dfd, last)
        assert np.array_equal(np.isnan(found), ~(valid & usable)), verb
    for limit in kernels.ncf_effect_from_cdf, kernels.ncf_effect_from_sf:
        found = limit(first, last, dfn, dfd)
        assert np.array_equal(found >= 0, design & probability & (last >= 0))


def test_the_ends_of_the_support(kernels):
    x = [-INF, -1, 0, INF]
    assert kernels.ncf_cdf(x, 3, 7, 2).tolist() == [0, 0, 0, 1]
    assert kernels.ncf_logsf(x, 3, 7, 2).tolist() == [0, 0, 0, -INF]
    assert kernels.ncf_pdf(x, 1, 7, 2).tolist() == [0, 0, INF, 0]
    assert kernels.ncf_logpdf(0, [2, 3], 7, 5).tolist() == [-2.5, -INF]
    assert kernels.ncf_ppf([0, 1], 3, 7, 2).tolist() == [0, INF]
    assert kernels.ncf_isf([0, 1], 3, 7, 2).tolist() == [INF, 0]
    assert kernels.ncf_effect_from_cdf([0, 1], 4, 3, 7).tolist() == [INF, 0]
    assert kernels.ncf_effect_from_sf([0, 1], 4, 3, 7).tolist() == [0, INF]
    assert kernels.ncf_effect_from_sf(0.025, [0, 0.5, INF], 3, 7).tolist() == [0, 0, INF]


@pytest.mark.parametrize("x", [5e-324, 1e-250, 1e-199, 0.3, 40, 1e199, 1e250, 1.7e308])
@pytest.mark.parametrize(("dfn", "nc"), [(1, 0), (1, 3), (7.5, 1e6), (1e9, 1e100)])
def test_with_two_residual_degrees_of_freedom_the_cdf_is_elementary(kernels, x, dfn, nc):
    with mp.workdps(40):
        rest = 2 / (dfn * mp.mpf(x))
        log_cdf = -dfn / 2 * mp.log1p(rest) - nc / 2 * rest / (1 + rest)
        log_sf = mp.log(-mp.expm1(log_cdf))
    smaller = "cdf" if log_cdf < log_sf else "sf"
    found = getattr(kernels, f"ncf_log{smaller}")(x, dfn, 2, nc)
    assert found == pytest.approx(float(min(log_cdf, log_sf)), rel=1e-14)


@pytest.mark.parametrize("x", [1e40, 1e101, 1e150, 1e230, 1e305])
@pytest.mark.parametrize(("dfn", "dfd"), [(1, 1), (3, 20), (100, 1e4)])
def test_the_limits_for_a_huge_statistic_are_those_of_a_chi_square(kernels, x, dfn, dfd):
    for tail, quantile in ("cdf", special.gammainccinv), ("sf", special.gammaincinv):
        found = getattr(kernels, f"ncf_effect_from_{tail}")(0.025, x, dfn, dfd)
        assert found == pytest.approx(x * (dfn * quantile(dfd / 2, 0.025) * 2 / dfd), rel=1e-13)


def test_the_tails_are_monotone(kernels):
    """Over steps that are longer than the error which the contract allows."""
    x, dfn, dfd, nc = sampler_for("ncf", 10_000, seed=8).arguments("cdf")
    x, nc = np.clip(x, 1e-300, 1e300), np.minimum(nc, 1e99)
    for verb, rises in (kernels.ncf_logcdf, 1), (kernels.ncf_logsf, -1):
        here = verb(x, dfn, dfd, nc)
        slack = 4 * EPS * abs(here) + 1e-300
        assert np.all(rises * (verb(x * (1 + 1e-8), dfn, dfd, nc) - here) >= -slack)
        assert np.all(rises * (verb(x, dfn, dfd, 1.01 * nc + 0.01) - here) <= 100 * slack)


def test_the_continued_fraction_agrees_with_the_quadrature(kernels):
    """The first serves nc = 0, and the second an nc that is too small to matter."""
    sampler = sampler_for("ncf", 10_000, seed=9)
    design = sampler.design()
    p = np.maximum(sampler.tail(), 1e-30)
    for verb, inverse in ("logcdf", kernels.ncf_ppf), ("logsf", kernels.ncf_isf):
        x = inverse(p, *design, 0)
        tol = tolerance(x, np.log(p), kernels.ncf_logpdf(x, *design, 0))
        for name in verb, "logpdf":
            kernel = getattr(kernels, f"ncf_{name}")
            difference = kernel(x, *design, 0) - kernel(x, *design, 1e-100)
            assert np.all(abs(difference) <= tol)
            assert np.count_nonzero(difference) > 1000


def test_r2_with_fixed_predictors_meets_the_contract(kernels):
    rng = np.random.default_rng(10)
    for _ in range(12):
        k, rho2, p = int(rng.integers(1, 20)), rng.uniform(0, 0.95), 10 ** -rng.uniform(0.4, 6)
        n = k + 2 + int(10 ** rng.uniform(0, 3))
        x = kernels.r2_fixed_ppf(p, n, k, rho2)
        f = mpfr(x) / (1 - mpfr(x)) * (n - k - 1) / k
        cdf, _, pdf = map(float, ncf_exact(f, k, n - k - 1, n * mpfr(rho2) / (1 - mpfr(rho2))))
        pdf *= float(f) / (x * (1 - x))
        tol = tolerance(min(x, 1 - x), np.log(cdf), np.log(pdf))
        assert kernels.r2_fixed_cdf(x, n, k, rho2) == pytest.approx(cdf, rel=tol, abs=0)
        assert kernels.r2_fixed_pdf(x, n, k, rho2) == pytest.approx(pdf, rel=2 * tol, abs=0)
        assert abs(cdf - p) <= tol * p + 2 * np.spacing(x) * pdf
        assert kernels.r2_fixed_effect_from_cdf(cdf, x, n, k) == pytest.approx(rho2, abs=1e-12)


@pytest.mark.parametrize(("x", "n", "k"), [(0, 30, 2), (1, 9, 6)])
def test_a_finite_density_with_fixed_predictors_is_its_limit_at_an_end(kernels, x, n, k):
    at_end, nearby = kernels.r2_fixed_pdf([x, abs(x - 2.0**-50)], n, k, 0.3)
    assert at_end == pytest.approx(nearby, rel=1e-12)


@pytest.mark.parametrize("verb", [*FORWARD, "ppf", "isf", "effect_from_cdf", "effect_from_sf"])
def test_r2_with_fixed_predictors_has_an_answer_everywhere(kernels, verb):
    found = getattr(kernels, f"r2_fixed_{verb}")(*Sampler("r2", 2000, seed=11).arguments(verb))
    assert not np.isnan(found).any()


@pytest.mark.parametrize(
    ("law", "design", "effect"), [("r2_fixed", (50, 4), 0.3), ("ncf", (4, 45), 20)]
)
def test_a_table_takes_any_law(law, design, effect):
    q = np.append(np.random.default_rng(12).uniform(size=1000), [0, 1e-30, 1])
    table, x = direct.tabulate(law, "ppf", design, effect, 40), np.empty_like(q)
    assert direct.look_up(table, "ppf", q, x)
    plain = getattr(chosen, f"{law}_ppf")(q, *design, effect)
    np.testing.assert_allclose(x, plain, rtol=1e-13)
    assert np.count_nonzero(x != plain) > 100  # so the table did not leave all to the engine

    for verb in "effect_from_cdf", "effect_from_sf":
        table, limits = direct.tabulate(law, verb, design, 0.025, 20), np.empty_like(q)
        assert direct.look_up(table, verb, x, limits)
        plain = getattr(chosen, f"{law}_{verb}")(0.025, x, *design)
        np.testing.assert_allclose(limits, plain, rtol=1e-12, atol=1e-12)
