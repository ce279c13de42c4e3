"""What holds for every method: signatures, inverses, large n, containers and bad input."""

import inspect
import pickle
from functools import partial

import numpy as np
import pytest
from corrdist import approx, pearson, r2
from corrdist._arrays.errors import DomainWarning
from scipy import stats

EXACT = {"r2": r2, "pearson": pearson}
CORRELATION = [method for method in approx.methods().values() if method.law in EXACT]
WITH_INTERVAL = [method for method in CORRELATION if "confidence_interval" in method.verbs]
VARIANTS = [
    pytest.param(method, options, id=f"{method.name}{options}")
    for method in CORRELATION
    for options in [{}]
    + [{name: value} for name, values in method.options.items() for value in values[1:]]
]
each_method = pytest.mark.parametrize("method", CORRELATION, ids=lambda method: method.name)
each_interval = pytest.mark.parametrize("method", WITH_INTERVAL, ids=lambda method: method.name)


def design(method, n):
    return (n, 3) if method.law == "r2" else (n,)


def test_the_listing():
    assert len(approx.methods()) == 14
    for name, method in approx.methods().items():
        assert getattr(approx, name) is method
        assert name in approx.__all__
    assert list(approx.methods("f")) == ["paulson", "ashby"]
    assert approx.ashby.verbs == ("ppf", "isf")
    assert approx.dasgupta.verbs == ("cdf", "sf", "pdf", "ppf", "isf")
    assert approx.lee.verbs == ("cdf", "sf", "ppf", "isf", "confidence_interval")
    with pytest.raises(ValueError, match="law must be one of 'r2', 'pearson', 'f'"):
        approx.methods("r")


@each_method
def test_signatures_are_those_of_the_exact_functions(method):
    def described(function):
        parameters = inspect.signature(function).parameters.values()
        return [
            (p.name, p.kind, p.default)
            for p in parameters
            if p.name not in ("options", "predictors")
        ]

    for verb in method.verbs:
        assert described(getattr(method, verb)) == described(getattr(EXACT[method.law], verb))


@pytest.mark.parametrize(("method", "options"), VARIANTS)
def test_tails_and_quantiles_agree(method, options):
    rng = np.random.default_rng(1)
    n, q = np.round(10 ** rng.uniform(1.8, 9, 40)), rng.uniform(0.002, 0.998, 40)
    effect = rng.uniform(0.2, 0.95, 40) * (1 if method.law == "r2" else rng.choice([-1, 1], 40))
    case = (*design(method, n), effect)
    x = method.ppf(q, *case, **options)
    np.testing.assert_allclose(method.cdf(x, *case, **options), q, rtol=1e-6)
    np.testing.assert_allclose(method.sf(x, *case, **options), 1 - q, rtol=1e-6)
    np.testing.assert_allclose(method.isf(1 - q, *case, **options), x, rtol=1e-10)


@each_method
def test_far_tails_keep_their_digits(method):
    case = (*design(method, 1e6), 0.6)
    assert method.cdf(method.ppf(1e-25, *case), *case) == pytest.approx(1e-25, rel=1e-6, abs=0)
    assert method.sf(method.isf(1e-25, *case), *case) == pytest.approx(1e-25, rel=1e-6, abs=0)


# The error of ruben_beta does not shrink with n.
@pytest.mark.parametrize(("method", "options"), [v for v in VARIANTS if "beta" not in v.id])
@pytest.mark.parametrize("rho", [0.1, 0.6, 0.99])
def test_at_n_1e9_it_meets_the_limit_law(method, options, rho):
    # artanh r is normal about this mean, and its skewness is of order n^-1.5.
    n, z = 1e9, np.linspace(-4, 4, 17)
    r = np.tanh(np.arctanh(rho) + rho / (2 * n) + z / np.sqrt(n))
    case = (r**2, n, 1, rho**2) if method.law == "r2" else (r, n, rho)
    first_order = method.name in ("fisher", "normal", "harley") or options == {"terms": 2}
    tolerance = 2e-5 if first_order else 1e-7
    np.testing.assert_allclose(method.cdf(*case, **options), stats.norm.cdf(z), atol=tolerance)


@pytest.mark.parametrize(
    ("method", "options", "tolerance"),
    [
        (approx.moschopoulos_mudholkar, {}, 0.005),
        (approx.moschopoulos_mudholkar, {"cumulants": "exact"}, 0.005),
        (approx.saddlepoint, {}, 0.002),
        (approx.lee, {}, 1e-6),
    ],
)
def test_a_weak_effect_at_n_1e9_is_noncentral_chi_square(method, options, tolerance):
    q = np.linspace(0.02, 0.98, 9)
    found = method.cdf(stats.ncx2.ppf(q, 6, 10) / 1e9, 1e9, 6, 1e-8, **options)
    np.testing.assert_allclose(found, q, atol=tolerance, rtol=0)


@each_interval
@pytest.mark.parametrize("n", [40, 1e9])
def test_intervals_invert_the_tails(method, n):
    x, given = np.array([0.55, 0.9, 0.9 if method.law == "r2" else -0.6]), design(method, n)
    low, high = method.confidence_interval(x, *given, confidence_level=0.9)
    np.testing.assert_allclose(method.sf(x, *given, low), 0.05, rtol=1e-6)
    np.testing.assert_allclose(method.cdf(x, *given, high), 0.05, rtol=1e-6)
    bottom = 0 if method.law == "r2" else -1
    for alternative, level, expected in (
        ("greater", 0.95, (low, np.ones(3))),
        ("less", 0.95, (np.full(3, bottom), high)),
        ("less", 0.05, (np.full(3, bottom), low)),
    ):
        found = method.confidence_interval(
            x, *given, confidence_level=level, alternative=alternative
        )
        np.testing.assert_allclose(found, expected, rtol=1e-9)


@each_interval
@pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning")
@pytest.mark.filterwarnings("ignore::corrdist.approx.NoAnswerWarning")
def test_a_search_that_finds_no_limit_does_not_return_the_end(method):
    n, level = np.meshgrid([5, 6, 9], [0.9, 0.99, 0.9999])
    limits = np.array(method.confidence_interval(0.6, *design(method, n), confidence_level=level))
    assert (np.abs(limits[~np.isnan(limits)]) < 1).all()
    assert not np.isnan(limits[:, 0]).any()


@each_interval
def test_an_observed_end_is_its_own_interval(method):
    x = [0 if method.law == "r2" else -1, 1, 1 + 2e-16, np.nan]
    for limit in method.confidence_interval(x, *design(method, 30)):
        np.testing.assert_array_equal(limit, [x[0], 1, 1, np.nan])


@pytest.mark.parametrize("method", approx.methods("r2").values())
def test_a_limit_is_0_where_no_positive_value_solves_it(method):
    assert method.confidence_interval(0.01, 50, 5) == (0, 0)
    low, high = method.confidence_interval(0.15, 50, 5)
    assert low == 0 < high


@each_method
def test_the_ends_of_the_support(method):
    case, bottom = (*design(method, 30), 0.5), 0 if method.law == "r2" else -1
    x = [-np.inf, bottom, 1, 2, np.nan]
    np.testing.assert_array_equal(method.cdf(x, *case), [0, 0, 1, 1, np.nan])
    np.testing.assert_array_equal(method.sf(x, *case), [1, 1, 0, 0, np.nan])
    np.testing.assert_array_equal(method.ppf([0, 1], *case), [bottom, 1])
    np.testing.assert_array_equal(method.isf([0, 1], *case), [1, bottom])


@each_method
@pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning")
def test_extreme_input_gives_a_probability_or_a_reason(method):
    x, n, effect = np.meshgrid(
        [5e-324, 1e-160, 1e-9, 0.5, 1 - 1e-16], [5, 1e3, 1e12], [0, 5e-324, 0.5, 1 - 1e-16, 1]
    )
    with pytest.warns(approx.NoAnswerWarning):
        cdf, sf = (verb(x, *design(method, n), effect) for verb in (method.cdf, method.sf))
    known = ~np.isnan(cdf)
    assert known[effect == 0.5].sum() >= 10
    np.testing.assert_allclose((cdf + sf)[known], 1, atol=1e-9)
    assert (cdf[known] >= 0).all()


@pytest.mark.parametrize(
    ("verb", "good", "bad", "reason"),
    [
        (approx.ruben.ppf, (0.9, 5, 0.5), (0.99, 5, 0.5), r"z\^2 < 2n - 5.*n = 5"),
        (approx.ruben.confidence_interval, (0.5, 9), (0.5, 3), r"z\^2 < 2n - 3.*n = 3"),
        (approx.harley.confidence_interval, (0.5, 4), (0.5, 3), r"z\^2 < 2n - 3.*n = 3"),
        (approx.ruben.cdf, (0.5, 9, 0.5), (0.5, 9, -1), "not perfect"),
        (approx.ruben_edgeworth.ppf, (0.1, 5, 0), (1e-30, 5, 0), "turns negative"),
        (approx.dasgupta.ppf, (0.1, 10, 0.5), (1e-12, 10, 0.5), "turns negative"),
        (partial(approx.ruben_edgeworth.ppf, order=0), (0.1, 5, 0), (1e-4, 5, 0), "never becomes"),
        (approx.ruben_beta.cdf, (0.5, 9, 0.9), (0.5, 9, 0), "rho other than 0"),
        (approx.ruben_beta.confidence_interval, (0.9, 9), (0, 9), "x other than 0"),
        (approx.ruben_beta.ppf, (0.5, 9, 0.9), (0.5, 1e11, 0.9), "n <= 1e10"),
        (approx.fisher.cdf, (0.5, 4, 0), (0.5, 3, 0), "n >= 4"),
        (approx.fisher_corrected.confidence_interval, (0.5, 4), (0.5, 3), "n >= 4"),
        (approx.normal.ppf, (0.5, 9, 0.9), (0.99, 9, 0.9), r"outside \[-1, 1\]"),
        (approx.dasgupta.cdf, (0.5, 9, 0.5), (0.5, 1e12, 0.5), "too narrow"),
        (approx.moschopoulos_mudholkar.h, (50, 2, 0.5), (50, 2, 1), "infinite"),
        (approx.paulson.cdf, (2, 1, 5), (2, 0.2, 5), "above 2/9"),
        (approx.paulson.cdf, (2, 9, np.inf), (2, np.inf, np.inf), "finite"),
        (approx.ashby.ppf, (0.95, 2, 5), (0.9, 2, 5), "only the 0.95"),
        (approx.ashby.ppf, (0.95, 2, 10.5), (0.95, 2, 4.5), "whole dfd"),
        (approx.ashby.ppf, (0.95, 1, 5), (0.95, 0.5, 5), "dfn >= 1"),
        (approx.ashby.ppf, (0.999, 2, 1), (0.999, 1, 1), "real root"),
        (approx.ashby.ppf, (0.999, 1.94, 1), (0.999, 1.93, 1), "real root"),
    ],
)
def test_no_answer_is_nan_with_one_warning_that_says_why(verb, good, bad, reason):
    with pytest.warns(approx.NoAnswerWarning, match=reason) as caught:
        result = np.array(verb(*np.transpose([good, bad, bad])))
    assert [warning.filename for warning in caught] == [__file__]
    assert np.isnan(result[..., 1:]).all()
    np.testing.assert_allclose(result[..., 0], verb(*good), rtol=1e-13, equal_nan=False)


@each_method
def test_bad_input_is_treated_as_by_the_exact_functions(method):
    with pytest.warns(DomainWarning, match="n must satisfy"):
        result = method.cdf(0.5, *design(method, [30, 2]), 0.5)
    assert list(np.isnan(result)) == [False, True]
    with pytest.warns(DomainWarning, match="q must satisfy"):
        assert np.isnan(method.ppf(95, *design(method, 30), 0.5))
    with pytest.raises(TypeError, match="x must be real"):
        method.sf("0.5", *design(method, 30), 0.5)
    with pytest.raises(TypeError, match="has no option 'ordre'"):
        method.cdf(0.5, *design(method, 30), 0.5, ordre=3)


@each_interval
def test_bad_input_to_an_interval_is_an_error(method):
    for x, keywords, message in (
        (1.5, {}, "x must satisfy"),
        (0.5, {"confidence_level": 95}, "confidence_level must satisfy"),
        (0.5, {"alternative": "both"}, "alternative must be one of"),
    ):
        with pytest.raises(ValueError, match=message):
            method.confidence_interval(x, *design(method, 30), **keywords)


def test_an_option_is_checked_and_lasts_one_call():
    with pytest.raises(ValueError, match="order must be one of 2, 1, 0, got 3"):
        approx.ruben_edgeworth.cdf(0.8, 11, 0.5, order=3)
    approx.ruben_edgeworth.cdf(0.8, 11, 0.5, order=0)
    assert approx.ruben_edgeworth.cdf(0.8, 11, 0.5) == pytest.approx(0.93266289, abs=1e-8)


@each_method
def test_shapes_threads_and_pickling(method):
    case = (*design(method, 30), 0.5)
    x, out = np.linspace(0.1, 0.9, 600), np.empty(600)
    assert pickle.loads(pickle.dumps(method.cdf))(x, *case, out=out, workers=2) is out
    np.testing.assert_allclose(out[::150], [method.cdf(v, *case) for v in x[::150]], rtol=1e-13)
    assert isinstance(method.ppf(0.5, *case), float)
    assert method.ppf([], *case).shape == (0,)


def test_containers_come_back():
    pandas, dask_array = pytest.importorskip("pandas"), pytest.importorskip("dask.array")
    x = pandas.Series([0.3, 0.6], index=["a", "b"])
    assert approx.ruben.confidence_interval(x, 20).low["b"] == pytest.approx(0.20482548)
    parent = approx.Parent.from_cumulants({(1, 1): 0.5})
    lazy = approx.dasgupta.cdf(dask_array.from_array(x.to_numpy(), chunks=1), 50, parent)
    assert isinstance(lazy, dask_array.Array)
    np.testing.assert_allclose(lazy.compute(), approx.dasgupta.cdf(x, 50, 0.5, moments="cumulant"))


@each_interval
def test_covariates_come_off_the_sample_size(method):
    found = method.confidence_interval(0.6, *design(method, 40), n_covariates=[0, 7])
    np.testing.assert_array_equal(found, method.confidence_interval(0.6, *design(method, [40, 33])))
    with pytest.raises(ValueError, match="n_covariates"):
        method.confidence_interval(0.6, *design(method, 40), n_covariates=38)


@each_interval
def test_an_element_that_is_already_nan_does_not_fail_its_batch(method):
    low, _ = method.confidence_interval([0.6, np.nan, 7], *design(method, [40, 1, np.nan]))
    expected = method.confidence_interval(0.6, *design(method, 40)).low
    np.testing.assert_array_equal(low, [expected, np.nan, np.nan])
