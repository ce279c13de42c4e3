"""What each law says of itself agrees with its kernels, and shared code relies on that alone."""

import re

import numpy as np
import pytest
from commands import ROOT
from corrdist._inference.study import Study
from corrdist._laws.law import CORRELATIONS, LAWS
from numpy.testing import assert_allclose, assert_array_equal


def study(law, size, **extra):
    given = {**law.defaults, **law.words.example, law.size_rule.name: size, **extra}
    return Study(law, {name: np.array([float(given[name])]) for name in (*law.design, *extra)})


def half_spread(study, effect):
    """The standard deviation, where the law is nearly normal."""
    low, high = (study.quantile(upper, 0.158655, np.array(effect)) for upper in (False, True))
    return (high - low) / 2


@pytest.mark.parametrize("law", LAWS.values(), ids=repr)
def test_ranges_medians_and_lines(law):
    this, effect = study(law, 20), np.array([float(law.words.example[law.effect])])
    assert_array_equal(this.quantile(False, np.array([0.0, 1.0]), effect), law.support)
    assert 0.35 < this.tail(False, law.rough_median(this.design, effect), effect) < 0.65
    x = this.quantile(False, np.array([0.1, 0.9]), effect)
    assert_allclose(law.from_line(law.to_line(x)), x)
    assert law.is_perfect(law.effect_range[1])
    assert not law.is_perfect(law.short_of_perfect(np.array(law.support))).any()
    mirrored = this.tail(True, -x, -effect)
    assert np.allclose(mirrored, [0.1, 0.9]) == law.symmetric


@pytest.mark.parametrize("law", CORRELATIONS, ids=repr)
def test_the_scale_follows_the_spread(law):
    this, effect = study(law, 1e6), np.array([0.1, 0.5, 0.99])
    ratio = half_spread(this, effect) / law.scale(this.design, effect)
    assert_allclose(ratio, ratio[0], rtol=1e-3)


@pytest.mark.parametrize("covariates", [0, 990])
@pytest.mark.parametrize("law", [law for law in CORRELATIONS if "n" in law.design], ids=repr)
def test_the_spread_near_perfection_is_not_overstated(law, covariates):
    this = study(law, 1000, n_covariates=covariates)
    assert 0.1 < law.spread_per_gap(this.design) * 1e-6 / half_spread(this, [1 - 1e-6]) < 1


def test_no_code_asks_which_law_it_has():
    laws = "|".join(["R2", "FIXED_R2", "PEARSON", "COHERENCE", "NCF"])
    asking = re.compile(
        rf"(==|!=|\bis|\bis not) ({laws})\b|\.(name|module) [!=]= \"(r2|pearson|coherence|ncf)"
    )
    sources = (ROOT / "python" / "corrdist").rglob("*.py")
    assert [path.name for path in sources if asking.search(path.read_text("utf-8"))] == []
