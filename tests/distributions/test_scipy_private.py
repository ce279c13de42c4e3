"""A SciPy that drops one of the private names that we use costs only the feature that needs it."""

import re

import pytest
from commands import ROOT
from corrdist import pearson
from scipy import stats
from scipy.stats import _distn_infrastructure

DATA = [0.41, 0.62, 0.35, 0.58]
FEATURES = {
    "moment": lambda law: law.moment(2),
    "fit": lambda law: law.dist.fit(DATA, fn=20),
    "censored fit": lambda law: law.dist.fit(stats.CensoredData(DATA, right=[0.5]), fn=20),
    "shapes": lambda law: law.dist._shape_info(),
}


@pytest.mark.parametrize(
    ("owner", "name", "lost"),
    [
        (_distn_infrastructure, "_ShapeInfo", "shapes"),
        (stats.CensoredData, "_uncensor", "censored fit"),
    ],
)
def test_a_missing_name_costs_one_feature(owner, name, lost, monkeypatch):
    FEATURES[lost](pearson.distribution(20, 0.5))
    monkeypatch.delattr(owner, name)
    law = pearson.distribution(20, 0.5)
    assert law.cdf(0.3) == pearson.cdf(0.3, 20, 0.5)
    for feature in FEATURES.keys() - {lost}:
        FEATURES[feature](law)
    with pytest.raises(NotImplementedError, match=f"SciPy .* lacks .*{name}, which corrdist needs"):
        FEATURES[lost](law)


def test_a_family_finds_its_law_if_scipy_stops_asking_for_it(monkeypatch):
    family = pearson.distribution(20, 0.5).dist
    scipys_own = stats.rv_continuous._updated_ctor_param
    monkeypatch.setattr(type(family), "_updated_ctor_param", scipys_own)
    assert family(9, 0.1).cdf(0.3) == pearson.cdf(0.3, 9, 0.1)


def test_no_other_file_names_one():
    private = re.compile(r"scipy[\w.]*\._|from scipy\S* import .*\b_|\._parse_args|\._uncensor")
    sources = (ROOT / "python" / "corrdist").rglob("*.py")
    assert [p.name for p in sources if private.search(p.read_text("utf-8"))] == ["scipy_private.py"]
