"""predictors="fixed" on r2, against the Poisson mixture of beta laws and simulated experiments."""

import inspect

import mpmath
import numpy as np
import pytest
from commands import ROOT
from corrdist import DomainWarning, QuantileTable, plot, r2
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, stats

FIXED = {"predictors": "fixed"}
PUBLISHED = np.genfromtxt(ROOT / "tests/data/fixed_predictors.csv", delimiter=",", names=True)


def mixture(verb, x, n, k, rho2, n_covariates=0):
    j = np.arange(600)
    weights = stats.poisson.pmf(j, n / 2 * rho2 / (1 - rho2))
    return weights @ getattr(stats.beta, verb)(x, k / 2 + j, (n - n_covariates - k - 1) / 2)


@pytest.mark.parametrize("law", [(20, 3, 0.3), (4, 1, 0.9), (150, 7.5, 0.05)])
def test_distribution_functions(law):
    frozen, table = r2.distribution(*law, **FIXED), r2.tabulate(*law, **FIXED)
    for x in 0.02, 0.3, 0.8:
        for verb in "cdf", "sf", "pdf":
            expected = mixture(verb, x, *law)
            assert_allclose(getattr(r2, verb)(x, *law, **FIXED), expected, rtol=1e-11)
            assert_allclose(np.exp(getattr(r2, f"log{verb}")(x, *law, **FIXED)), expected, 1e-11)
            assert_allclose(getattr(frozen, verb)(x), expected, rtol=1e-11)
    for tail, inverse in ("cdf", "ppf"), ("sf", "isf"):
        for x in getattr(r2, inverse)(0.01, *law, **FIXED), getattr(table, inverse)(0.01):
            assert_allclose(mixture(tail, x, *law), 0.01, rtol=1e-9)
    assert repr(table).endswith(", predictors='fixed')")


def test_power_and_limits_match_multiple_precision():
    n, f2 = PUBLISHED["n"], PUBLISHED["f2"]
    options = {"n_covariates": PUBLISHED["n_covariates"], **FIXED}
    power = r2.power(n, PUBLISHED["k"], f2 / (1 + f2), alpha=PUBLISHED["alpha"], **options)
    assert_allclose(power, PUBLISHED["power"], rtol=1e-12)
    level = PUBLISHED["confidence_level"]
    found = r2.confidence_interval(
        PUBLISHED["x"], n, PUBLISHED["k"], confidence_level=level, **options
    )
    nc = np.array([PUBLISHED["nc_low"], PUBLISHED["nc_high"]])
    assert_allclose(found, nc / (nc + n), rtol=1e-12)


def test_the_example_in_the_manual_of_g_power():
    power = r2.power(90, 4, 0.05 / 0.75, alpha=0.01, n_covariates=5, **FIXED)
    assert power == pytest.approx(0.241297, abs=1e-6)


def exact_moments(n, k, rho2):
    """By the Laplace transform of 1 - R², whose moments are Kummer functions."""
    a, b, mean = (
        mpmath.mpf(k) / 2,
        mpmath.mpf(n - k - 1) / 2,
        mpmath.mpf(n) / 2 * rho2 / (1 - mpmath.mpf(rho2)),
    )
    m1, m2, m3, m4 = (
        mpmath.rf(b, r) / mpmath.rf(a + b, r) * mpmath.hyp1f1(r, a + b + r, -mean)
        for r in (1, 2, 3, 4)
    )
    var = m2 - m1**2
    skewness = -(m3 - 3 * m1 * m2 + 2 * m1**3) / var**1.5
    kurtosis = (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / var**2 - 3
    return np.array([1 - m1, var, skewness, kurtosis, 1 - 3 * m1 + 3 * m2 - m3], float)


@pytest.mark.parametrize(
    "law",
    [
        (3, 1, 0),
        (20, 3, 0.3),
        (90, 2, 0.499),
        (90, 2, 0.501),
        (3, 1, 0.97),
        (5, 2, 1 - 1e-12),
        (2000, 900, 0.6),
        (1e12, 4, 1e-9),
        (1e9, 3, 0.01),
    ],
)
def test_moments(law):
    with mpmath.workdps(90):
        mean, var, *shape, third = exact_moments(*law)
    found = r2.stats(*law, **FIXED)
    plain = r2.mean(*law, **FIXED), r2.var(*law, **FIXED), r2.moment(3, *law, **FIXED)
    assert_allclose([*found[:2], *plain], [mean, var, mean, var, third], rtol=1e-14)
    assert_allclose(found[2:], shape, rtol=1e-13, atol=2e-14)


def test_a_perfect_fit_is_certain():
    with pytest.warns(DomainWarning, match="all the mass is at one point"):
        assert_array_equal(r2.stats(9, 2, 1, **FIXED), [1, 0, np.nan, np.nan])
    assert r2.rvs(9, 2, 1, **FIXED) == r2.power(9, 2, 1, n_covariates=3, **FIXED) == 1
    assert r2.confidence_interval(1, 9, 2, n_covariates=3, **FIXED) == (1, 1)
    # Covariates must not round a null that is short of 1 up to it.
    close = np.nextafter(1, 0)
    assert r2.pvalue(close, 99, 2, null=close, alternative="less", n_covariates=90, **FIXED) > 0


@pytest.mark.parametrize("law", [(3, 1, 0.5), (12, 4.5, 0.8), (1e9, 3, 0.2)])
def test_draws(law):
    draws = r2.rvs(*law, size=20_000, rng=2, **FIXED)
    assert stats.kstest(r2.cdf(draws, *law, **FIXED), "uniform").pvalue > 0.01


@pytest.mark.parametrize("covariates", [0, 12])
def test_tests_limits_and_estimates(covariates):
    x, n, k, options = 0.55, 30, 3, {"n_covariates": covariates, **FIXED}

    def at(verb, rho2):
        return mixture(verb, x, n, k, rho2, covariates)

    for null in 0.1, 0.6:
        sf = at("sf", null)
        for alternative, p in ("greater", sf), ("less", 1 - sf), ("two-sided", 2 * min(sf, 1 - sf)):
            assert_allclose(
                r2.pvalue(x, n, k, null=null, alternative=alternative, **options), p, 1e-10
            )
    for low, high in (
        r2.confidence_interval(x, n, k, **options),
        r2.tabulate_interval(n, k, **options)(x),
    ):
        assert_allclose([at("sf", low), at("cdf", high)], 0.025, rtol=1e-10)
    assert_allclose(at("cdf", r2.estimate(x, n, k, method="median-unbiased", **options)), 0.5)
    best = optimize.minimize_scalar(lambda rho2: -at("pdf", rho2), (0.01, 0.3, 0.8)).x
    assert_allclose(r2.estimate(x, n, k, method="maximum-likelihood", **options), best, rtol=1e-6)
    adjusted = 1 - (1 - x) * (n - covariates - 1) / (n - covariates - k - 1)
    assert_allclose(r2.estimate(x, n, k, method="adjusted", **options), adjusted)


@pytest.mark.parametrize(
    ("x", "n", "k"),
    [(0.51, 3, 1), (0.9, 3, 1), (0.9, 40, 30), (0.01, 500, 1), (1 - 1e-6, 9, 2), (1 - 1e-7, 9, 2)],
)
def test_the_likelihood_equation(x, n, k):
    rho2 = r2.estimate(x, n, k, method="maximum-likelihood", **FIXED)
    with mpmath.workdps(40):
        a, c, x = mpmath.mpf(k) / 2, mpmath.mpf(n - 1) / 2, mpmath.mpf(x)

        def slope(mean):
            return (
                x * c / a * mpmath.hyp1f1(c + 1, a + 1, mean * x) / mpmath.hyp1f1(c, a, mean * x)
                - 1
            )

        mean = mpmath.findroot(slope, n / 2 * rho2 / (1 - rho2))
        assert_allclose([rho2, 1 - rho2], [float(v / (mean + n / 2)) for v in (mean, n / 2)], 1e-8)
    assert_array_equal(
        r2.estimate([0, k / (n - 1), 1], n, k, method="maximum-likelihood", **FIXED), [0, 0, 1]
    )


@pytest.mark.parametrize("alternative", ["greater", "two-sided"])
def test_plans_invert_the_power(alternative):
    options = {"null": 0.05, "alternative": alternative, "n_covariates": 6, **FIXED}
    n = r2.sample_size(3, 0.25, **options)
    assert r2.power(n - 1, 3, 0.25, **options) < 0.8 <= r2.power(n, 3, 0.25, **options)
    assert_allclose(r2.power(40, 3, r2.detectable_effect(40, 3, **options), **options), 0.8)


def test_sample_size_for_width():
    options = {"n_covariates": 8, **FIXED}
    x = np.linspace(0, 1, 20_001)[1:-1]

    def widths_and_density(n):
        low, high = r2.tabulate_interval(n, 3, **options)(x)
        dfd = n - 12
        density = stats.ncf.pdf(x / (1 - x) * dfd / 3, 3, dfd, n) * dfd / 3 / (1 - x) ** 2
        return high - low, density

    n = r2.sample_size_for_width(3, 0.5, 0.35, **options)
    means = [integrate.trapezoid(np.prod(widths_and_density(m), axis=0), x) for m in (n - 1, n)]
    assert means[1] <= 0.35 < means[0]
    n = r2.sample_size_for_width(3, 0.5, 0.35, assurance=0.8, **options)
    chances = [
        integrate.trapezoid((w <= 0.35) * d, x) for w, d in map(widths_and_density, (n - 1, n))
    ]
    assert chances[0] < 0.8 <= chances[1]


def test_the_interval_is_exact_in_an_experiment():
    """Three groups and a covariate, with only the errors drawn afresh."""
    rng, groups = np.random.default_rng(6), np.arange(15) % 3
    X, covariate = np.eye(3)[groups, 1:], np.arange(15.0)
    signal, controls = X @ [2.0, 4.0], np.c_[np.ones(15), covariate]
    nc = np.sum((signal - controls @ np.linalg.lstsq(controls, signal, rcond=None)[0]) ** 2)
    rho2, y = nc / (nc + 15), (signal + covariate)[:, None] + rng.normal(size=(15, 6000))
    result = r2.analyze(X, y, covariates=covariate, null=rho2, **FIXED)
    assert stats.kstest(result.pvalue, "uniform").pvalue > 0.01
    low, high = result.confidence_interval(0.8)
    assert np.mean((low <= rho2) & (rho2 <= high)) == pytest.approx(0.8, abs=0.015)
    as_random = r2.analyze(X, y, covariates=covariate, null=rho2)
    assert stats.kstest(as_random.pvalue, "uniform").pvalue < 1e-6


def test_a_result_says_which_model_it_assumes():
    # One far row contradicts random normal predictors, but fixed ones may lie anywhere.
    x = np.r_[np.arange(59) % 2, 200.0]
    y = x + np.random.default_rng(0).normal(size=60)
    fixed, random = r2.analyze(x, y, **FIXED), r2.analyze(x, y)
    assert (fixed.predictors, random.predictors) == ("fixed", "random")
    assert repr(random).startswith("Random predictors. Exact test")
    assert "robust=True" in repr(random)
    assert repr(fixed).startswith("Fixed predictors. Exact test")
    assert "robust=True" not in repr(fixed)
    assert "Fixed predictors." in fixed._repr_html_()
    frame = fixed.to_frame()
    assert frame["predictors"].tolist() == ["fixed"]
    assert set(frame) ^ set(random.to_frame()) == {"predictors", "estimate"}


def test_what_has_no_meaning_is_refused():
    x, y = np.random.default_rng(0).normal(size=(2, 9))
    with pytest.raises(ValueError, match="robust=True .* needs predictors='random'"):
        r2.analyze(x, y, robust=True, **FIXED)
    for estimate in lambda: r2.estimate(0.3, 9, 2, **FIXED), r2.analyze(x, y, **FIXED).estimate:
        with pytest.raises(ValueError, match="no unbiased estimate .* 'adjusted'"):
            estimate()
    with pytest.raises(ValueError, match="pearson has no choice of predictors"):
        QuantileTable("pearson", {"n": 9, "rho": 0}, "fixed")
    with pytest.raises(ValueError, match="must approximate r2_fixed"):
        plot.approximation_error(r2, "lee", n=9, k=2, rho2=0.3, **FIXED)
    with pytest.raises(ValueError, match="law must be one of 'r2', 'pearson', 'coherence', got"):
        plot.confidence_belt("ncf", dfn=3, dfd=9)


# A Bayes factor conditions on the predictors, so it is the same in both models.
@pytest.mark.parametrize("name", [name for name in r2.__all__ if name != "bayes_factor"])
@pytest.mark.parametrize("wrong", ["Fixed", None, ["fixed"]])
def test_every_function_checks_the_keyword(name, wrong):
    function = getattr(r2, name)
    required = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    with pytest.raises(ValueError, match="predictors must be one of 'random', 'fixed', got"):
        function(*[1] * len(required), predictors=wrong)


def test_plots():
    def axes():
        return Figure().subplots()

    ax = plot.density(r2, n=20, k=3, rho2=0.3, ax=axes(), **FIXED)
    assert ax.get_title().startswith("Density of R², fixed predictors:")
    x, density = ax.lines[0].get_data()
    assert_allclose(density[200], mixture("pdf", x[200], 20, 3, 0.3))
    plot.density(r2, n=20, k=3, rho2=0.3, ax=ax)
    assert ax.get_legend_handles_labels()[1] == ["fixed predictors", "random predictors"]
    rho2, power = plot.power_curves(r2, n=20, k=3, ax=axes(), **FIXED).lines[0].get_data()
    critical = stats.beta.isf(0.05, 1.5, 8)
    assert_allclose(power[150], mixture("sf", critical, 20, 3, rho2[150]))
    left, rho2 = plot.confidence_belt(r2, n=20, k=3, ax=axes(), **FIXED).lines[0].get_data()
    assert_allclose(mixture("cdf", left[200], 20, 3, rho2[200]), 0.025)
    ax = plot.density("ncf", dfn=3, dfd=20, nc=5, ax=axes())
    assert ax.get_title() == "Density of F: dfn = 3, dfd = 20, λ = 5"
    x, density = ax.lines[0].get_data()
    assert_allclose(density, stats.ncf.pdf(x, 3, 20, 5))
