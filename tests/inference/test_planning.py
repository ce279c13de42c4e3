"""Power, detectable effects and sample sizes."""

import numpy as np
import pytest
from corrdist import pearson, r2
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, stats

ALTERNATIVES = ["two-sided", "greater", "less"]


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("alpha", [0.3, 0.05, 5e-8, 1e-20])
def test_power_at_the_null_is_alpha(alternative, alpha):
    """With n = k + 2 the smaller levels put the critical value within rounding of 1."""
    test = {"alpha": alpha, "alternative": alternative}
    for null in (0, 0.6):
        assert_allclose(pearson.power([3, 4, 30, 1e5], null, null=null, **test), alpha, rtol=1e-9)
        assert_allclose(r2.power([7, 8, 30, 1e5], 5, null, null=null, **test), alpha, rtol=1e-9)


@pytest.mark.parametrize("alpha", [0.05, 1e-5, 1e-12])
def test_power_of_three_pairs_has_a_closed_form(alpha):
    """At n = 3, P(r > cos t) = (t + ρ sin t · arccos(-ρ cos t)/√(1 - ρ² cos² t))/π."""
    rho, t = 0.7, np.pi * alpha
    c = rho * np.cos(t)
    exact = (t + rho * np.sin(t) * np.arccos(-c) / np.sqrt(1 - c**2)) / np.pi
    assert_allclose(pearson.power(3, rho, alpha=alpha, alternative="greater"), exact, rtol=1e-9)


@pytest.mark.parametrize("alpha", [1e-5, 1e-7, 1e-12])
def test_detectable_effect_where_the_critical_value_rounds(alpha):
    """The same closed form, inverted. At the last level the critical value rounds to 1."""
    rho, t = 0.7, np.pi * alpha
    c = np.array([rho, -rho]) * np.cos(t)
    near, far = (t + np.tan(t) * c * np.arccos(-c) / np.sqrt(1 - c**2)) / np.pi
    both = {"power": near + far, "alpha": 2 * alpha}
    found = [
        pearson.detectable_effect(3, power=near, alpha=alpha, alternative="greater"),
        -pearson.detectable_effect(3, power=near, alpha=alpha, alternative="less"),
        pearson.detectable_effect([30, 3], **both)[1],
        np.sqrt(r2.detectable_effect(3, 1, **both)),
    ]
    assert_allclose(found, rho, rtol=1e-9)


def test_two_sided_power_counts_both_tails():
    """Against 0, the two-sided test of r is the upper test of R² with one predictor."""
    n, rho = np.array([[3], [5], [20], [400]]), np.array([-0.6, -0.01, 0.05, 0.3])
    assert_allclose(pearson.power(n, rho), r2.power(n, 1, rho**2), rtol=1e-11)


@pytest.mark.parametrize(
    ("effect", "null", "greater", "less"),
    [(1, 0, 1, 0), (1, 1, 0, 0), (0.5, 1, 0, 1), (0, 1, 0, 1), (-1, 0, 0, 1), (0, -1, 1, 0)],
)
def test_power_at_the_ends(effect, null, greater, less):
    for alternative, power in zip(ALTERNATIVES, (greater + less, greater, less), strict=True):
        test = {"null": null, "alternative": alternative, "alpha": [0.05, 1e-30]}
        assert_array_equal(pearson.power(3, effect, **test), power)
        if min(effect, null) >= 0:
            assert_array_equal(r2.power(4, 2, effect, **test), power)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("module", [r2, pearson])
def test_sample_size_is_the_first_n_of_a_full_scan(module, alternative):
    rng = np.random.default_rng(4)
    for _ in range(12):
        k = (int(rng.integers(1, 30)),) if module is r2 else ()
        null, effect = rng.uniform(0 if k else -0.9, 0.9, 2)
        if alternative != "two-sided":
            null, effect = sorted([null, effect], reverse=alternative == "less")
        test = {"null": null, "alpha": rng.choice([0.01, 0.05, 0.4]), "alternative": alternative}
        sizes = np.arange(150) + (k[0] + 2 if k else 3)
        powers = module.power(sizes, *k, effect, **test)
        targets = np.linspace(powers.min(), min(powers.max(), 0.999), 9)[1:-1]
        first = sizes[(powers >= targets[:, None]).argmax(axis=1)]
        assert_array_equal(module.sample_size(*k, effect, power=targets, **test), first)


def test_sample_size_where_two_sided_power_first_falls():
    sizes = np.arange(3, 400)
    powers = pearson.power(sizes, 0.595, null=0.6)
    targets = np.unique(powers)[:-1:9] + 1e-10
    first = sizes[(powers >= targets[:, None]).argmax(axis=1)]
    assert_array_equal(pearson.sample_size(0.595, null=0.6, power=targets), first)


def test_huge_sample_size_is_exact_to_the_unit():
    n = pearson.sample_size(1e-4)
    assert pearson.power(n - 1, 1e-4) < 0.8 <= pearson.power(n, 1e-4)
    assert_allclose(n, (1.959964 + 0.841621) ** 2 / 1e-8, rtol=1e-5)


def test_the_least_sample_serves_a_certain_outcome():
    assert r2.sample_size(4, 1) == 6
    assert r2.sample_size(2.5, 0.3, null=1, alternative="less") == 5
    assert_array_equal(pearson.sample_size([-1, 1]), 3)
    assert_array_equal(pearson.sample_size_for_width([-1, 1], 0.01), 3)
    assert r2.sample_size_for_width(4, 1, 0.01, assurance=0.99) == 6


@pytest.mark.parametrize(
    ("alternative", "side"),
    [("greater", None), ("less", None), ("two-sided", None), ("two-sided", "below")],
)
@pytest.mark.parametrize(("module", "design"), [(r2, (60, 4)), (pearson, (3,)), (pearson, (90,))])
def test_detectable_effect_has_the_power(module, design, alternative, side):
    power = np.array([0.050001, 0.06, 0.5, 0.8, 0.99])
    test = {"null": 0.6, "alternative": alternative}
    effect = module.detectable_effect(*design, power=power, side=side, **test)
    assert_allclose(module.power(*design, effect, **test), power, rtol=1e-9)
    assert np.all((effect < 0.6) == (alternative == "less" or side == "below"))


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: r2.sample_size(3, 0), "equal to the null, got rho2 = 0, null = 0"),
        (lambda: pearson.sample_size([0.1, 0.4], null=0.4), "equal to the null, got rho = 0.4"),
        (lambda: r2.sample_size(3, 0.1, null=0.2), "'greater' needs rho2 above the null"),
        (lambda: pearson.sample_size(0.3, alternative="less"), "'less' needs rho below"),
        (lambda: pearson.sample_size(1e-9), "exceed n = 1e12, got rho = 1e-09"),
        (lambda: pearson.sample_size(np.nan), "NaN, got rho = nan"),
        (lambda: pearson.sample_size(0.3, power=80), "0 < power < 1, got power = 80"),
        (lambda: pearson.sample_size(0.3, power=1), "0 < power < 1"),
        (lambda: pearson.detectable_effect(20, power=0.05), "power must exceed alpha"),
        (lambda: pearson.detectable_effect(20, null=1), "no rho lies above the null"),
        (lambda: r2.detectable_effect(20, 2, alternative="less"), "no rho2 lies below the null"),
        (lambda: r2.detectable_effect(20, 2, null=0.1, alternative="less"), "so small a sample"),
        (lambda: r2.detectable_effect(20, 2, side="below"), "cannot detect an effect below"),
        (lambda: r2.sample_size_for_width(2, 0.3, 0), "0 < width <= 1, got width = 0"),
        (lambda: pearson.sample_size_for_width(0.3, 1e-7), "exceed n = 1e12"),
        (lambda: pearson.sample_size_for_width(0.3, 0.1, assurance=1), "0 < assurance < 1"),
        (lambda: pearson.sample_size_for_width(0.3, 0.1, assurance=np.nan), "NaN"),
    ],
)
def test_impossible_request_says_why(request_, message):
    with pytest.raises(ValueError, match=message):
        request_()


@pytest.mark.parametrize("workers", [1, 2])
def test_a_nan_spares_the_other_sample_sizes(workers):
    # G*Power's 84 and 29; the NaN is in the second chunk.
    rho = np.r_[0.3, np.full(600, 0.5), np.nan]
    found = pearson.sample_size(rho, workers=workers)
    np.testing.assert_array_equal(found, [84, *[29] * 600, np.nan])
    assert pearson.sample_size(rho[:2]).dtype == np.int64
    assert np.isnan(r2.sample_size_for_width([3, -1], 0.3, [0.2, np.nan])).tolist() == [False, True]


def widths_by_probability(module, n, k, effect, level=0.95):
    """Widths of the intervals at 20,000 equally likely values of the statistic."""
    x = module.ppf((np.arange(20_000) + 0.5) / 20_000, n, *k, effect)
    low, high = module.confidence_interval(x, n, *k, confidence_level=level)
    return high - low


WIDTH_CASES = [
    (pearson, (), 0.5, 0.4),
    (pearson, (), 0.0, 1.2),
    (pearson, (), -0.95, 0.3),
    (r2, (5,), 0.5, 0.3),
    (r2, (3,), 0.0, 0.15),
    (r2, (20,), 0.1, 0.25),
    (r2, (2,), 0.9, 0.5),
]


@pytest.mark.parametrize(("module", "k", "effect", "width"), WIDTH_CASES)
def test_expected_width_is_first_met_at_the_sample_size(module, k, effect, width):
    n = module.sample_size_for_width(*k, effect, width)
    before, at = (widths_by_probability(module, size, k, effect).mean() for size in (n - 1, n))
    assert at <= width < before


@pytest.mark.parametrize(("module", "k", "effect", "width"), WIDTH_CASES)
def test_assurance_is_first_met_at_the_sample_size(module, k, effect, width):
    n = module.sample_size_for_width(*k, effect, width, assurance=0.8)
    before, at = (widths_by_probability(module, size, k, effect) <= width for size in (n - 1, n))
    assert before.mean() < 0.8 <= at.mean()


def test_large_sample_width_matches_the_normal_limit():
    z = 1.959963984540054
    for assurance in (None, 0.5):
        n = pearson.sample_size_for_width(0.5, 1e-4, assurance=assurance)
        assert_allclose(n, (2 * z * 0.75 / 1e-4) ** 2, rtol=1e-7)
        n = r2.sample_size_for_width(3, 0.25, 1e-4, assurance=assurance)
        assert_allclose(n, (2 * z * 0.75 / 1e-4) ** 2, rtol=1e-7)


@pytest.mark.parametrize(
    "call",
    [
        lambda: r2.power(1e9 + 2, 1e9, 1 - 1e-8, alpha=1e-4),
        lambda: r2.detectable_effect(1e9 + 2, 1e9, alpha=1e-4),
        lambda: r2.sample_size(1e9, 1 - 1e-10, alpha=1e-4),
        lambda: pearson.power(1000, -1 + 2**-52, null=-1 + 2**-52),
    ],
)
def test_a_power_that_doubles_cannot_resolve_is_refused(call):
    with pytest.raises(ValueError, match="cannot resolve the power"):
        call()


@pytest.mark.parametrize("level", [0.5, 0.999])
@pytest.mark.parametrize(("module", "k"), [(pearson, ()), (r2, (3,))])
def test_widths_are_those_of_the_level_asked_for(module, k, level):
    n = module.sample_size_for_width(*k, 0.5, 0.2, confidence_level=level)
    before, at = (widths_by_probability(module, size, k, 0.5, level) for size in (n - 1, n))
    assert at.mean() <= 0.2 < before.mean()
    n = module.sample_size_for_width(*k, 0.5, 0.2, confidence_level=level, assurance=0.7)
    before, at = (widths_by_probability(module, size, k, 0.5, level) for size in (n - 1, n))
    assert (before <= 0.2).mean() < 0.7 <= (at <= 0.2).mean()


@pytest.mark.parametrize("width", [0.05, 0.11])
def test_assurance_where_only_the_widest_intervals_are_too_wide(width):
    """The widest interval for ρ² is that of an R² near 1/3, which no coarse grid has."""
    n = r2.sample_size_for_width(2, 0.33, width, assurance=0.99)
    before, at = (widths_by_probability(r2, size, (2,), 0.33) <= width for size in (n - 1, n))
    assert before.mean() < 0.99 <= at.mean()


def limiting_width(n, k, assurance):
    """Width over 1 - ρ² as ρ² nears 1, where (1 - R²)/(1 - ρ²) is a ratio of χ² variables."""
    ratio = stats.betaprime((n - k - 1) / 2, (n - 1) / 2)
    observed = (n - k - 1) / (n - 3) if assurance is None else ratio.ppf(assurance)
    return observed * (1 / ratio.ppf(0.025) - 1 / ratio.isf(0.025))


@pytest.mark.parametrize("assurance", [None, 0.9])
@pytest.mark.parametrize("share", [1e-3, 0.3, 30])
def test_widths_next_to_1_meet_the_limit_law(share, assurance):
    effect = 1 - np.array([1e-12, 1e-14, 2**-53])
    width, plan = (1 - effect) * share, {"assurance": assurance}
    for k, found in (
        (3, r2.sample_size_for_width(3, effect, width, **plan)),
        (500, r2.sample_size_for_width(500, effect, width, **plan)),
        (1, pearson.sample_size_for_width(effect, width, **plan)),
        (1, pearson.sample_size_for_width(-effect, width, **plan)),
    ):
        root = optimize.brentq(lambda n, k: limiting_width(n, k, assurance) - share, k + 3, 1e8, k)
        assert_allclose(found, np.ceil(root), rtol=5e-8)


def test_a_width_plan_with_almost_as_many_predictors_as_rows():
    n = r2.sample_size_for_width(1e9, 0.9, 0.5)
    short, enough = (widths_by_probability(r2, size, (1e9,), 0.9).mean() for size in (n - 1, n))
    assert enough <= 0.5 < short


def test_the_mean_width_of_three_pairs_grows_as_the_log_of_the_gap():
    """There the limit law has no mean, so the plan at one gap is not that at another."""
    rho, depth = 1 - 2.0**-40, np.linspace(0.7, 70, 3000)
    low, high = pearson.confidence_interval(pearson.ppf(np.exp(-depth), 3, rho), 3)
    lower_half = integrate.simpson((high - low) * np.exp(-depth), x=depth)
    # The narrow intervals of the upper half add under 2 % to this.
    assert_array_equal(pearson.sample_size_for_width(rho, lower_half * np.array([1, 1.04])), [4, 3])


@pytest.mark.parametrize(
    ("k", "effect", "null", "alpha"), [(2, 0.111, 0.11, 0.5), (1, 0.323, 0.32, 1e-3)]
)
def test_sample_size_finds_an_early_peak_of_two_sided_power(k, effect, null, alpha):
    sizes, test = np.arange(k + 2, 400), {"null": null, "alpha": alpha, "alternative": "two-sided"}
    powers = r2.power(sizes, k, effect, **test)
    peak = np.flatnonzero(np.diff(powers) < 0)[0]
    target = (powers[peak] + max(powers[peak - 1], powers[peak + 1])) / 2
    assert powers[0] < target < powers[-1]
    assert r2.sample_size(k, effect, power=target, **test) == sizes[peak]


def test_a_power_near_1_is_good_to_four_digits_or_refused():
    refused = []
    for gap in np.geomspace(1e-14, 1e-9, 21):
        try:
            assert_allclose(pearson.power(1000, 1 - gap, null=1 - gap), 0.05, rtol=1e-4)
        except ValueError:
            refused.append(gap)
    assert 1e-12 < max(refused) < 2e-10


def test_a_power_near_1_is_checked_at_a_small_n_too():
    # The statistic's spread is 6e-12 here, but the critical value lies far nearer the end.
    with pytest.raises(ValueError, match="cannot resolve the power"):
        pearson.power(12, 1 - 3e-11, null=1 - 3e-11, alpha=1e-12, alternative="greater")


def test_power_never_exceeds_1():
    null = np.linspace(0.01, 0.9, 200)
    assert pearson.power(20, null + 0.05, null=null, alpha=1 - 2**-53).max() <= 1


def test_detectable_effect_is_solved_to_rounding():
    power = np.linspace(0.06, 0.3, 30)
    assert_allclose(
        pearson.power(30, pearson.detectable_effect(30, power=power)), power, rtol=1e-13
    )


def test_the_mean_width_at_the_least_n_is_right_to_five_digits():
    def width(z):
        low, high = pearson.confidence_interval(np.tanh(z), 3)
        return (high - low) * pearson.pdf(np.tanh(z), 3, 0.9) / np.cosh(z) ** 2

    z = np.linspace(-15, 15, 601)
    mean = integrate.trapezoid(width(z), z)
    assert_array_equal(
        pearson.sample_size_for_width(0.9, mean * np.array([1 - 1e-5, 1 + 1e-5])), [4, 3]
    )


def test_assurance_near_1_finds_the_very_widest_interval():
    low, high = r2.confidence_interval(np.linspace(0.3, 0.4, 2001), 1000, 2)
    widths = (high - low).max() * np.array([1 - 1e-6, 1 + 1e-6])
    assert_array_equal(r2.sample_size_for_width(2, 0.33, widths, assurance=1 - 1e-9), [1001, 1000])


def test_a_tiny_width_at_0_meets_the_limit_law():
    """There nR² is χ², and each limit is a noncentrality over n."""
    observed = stats.chi2.ppf(0.99, 3)
    low, high = (
        optimize.brentq(lambda nc, p: stats.ncx2.cdf(observed, 3, nc) - p, 0.01, 99, p)
        for p in (0.975, 0.025)
    )
    found = r2.sample_size_for_width(3, 0, 1e-10, assurance=0.99)
    assert_allclose(found, (high - low) * 1e10, rtol=1e-9)
