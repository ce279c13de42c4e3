"""Tabulated confidence limits keep to the allowance of docs/tables.md over the whole domain."""

import numpy as np
import pytest
from commands import ROOT
from contract import EPS, read_rows
from corrdist import IntervalTable
from corrdist._inference.significance import confidence_interval
from corrdist._laws.law import named
from domain import Sampler


def plain_and_allowance(table, x):
    law, parameters = named(table.law), table.parameters

    def plain(values):
        values = np.clip(values, *law.support)
        return np.array(confidence_interval(law, table.alternative, 1, x=values, **parameters))

    limits, shift = plain(x), 4 * EPS * (1 if table.law == "pearson" else x)
    moved = np.maximum(abs(plain(x + shift) - limits), abs(plain(x - shift) - limits))
    size = np.maximum(np.maximum(abs(limits), abs(x)), 1 / parameters[law.design[0]])
    return limits, 1e-12 * size + moved


@pytest.mark.usefixtures("_every_level")
def test_recovers_the_population_value_of_a_multiple_precision_tail(law):
    rows = read_rows(ROOT / "tests" / "data" / f"{law}.csv")
    rows = rows[np.minimum(rows["cdf"], rows["sf"]) > 1e-300]
    for row in rows[:: len(rows) // 10]:
        # At a one-sided level of P, the lower limit has cdf P and the upper limit has sf P.
        end, alternative = (0, "greater") if row["cdf"] < row["sf"] else (1, "less")
        parameters = {name: row[name] for name in named(law).design}
        parameters["confidence_level"] = min(row["cdf"], row["sf"])
        table = IntervalTable(law, parameters, alternative)
        _, allowed = plain_and_allowance(table, row["x"])
        assert abs(table(row["x"])[end] - row[named(law).effect]) <= allowed[end], row


@pytest.mark.parametrize(
    ("law", "design", "level", "alternative"),
    [
        ("r2", {"n": 50, "k": 4}, 0.95, "two-sided"),
        ("r2", {"n": 3, "k": 1}, 0.95, "two-sided"),
        ("r2", {"n": 3, "k": 1}, 1e-60, "less"),
        ("r2", {"n": 4.5, "k": 2}, 1 - 1e-12, "greater"),
        ("r2", {"n": 1e6 + 2, "k": 1e6}, 0.9, "less"),
        ("r2", {"n": 1e9, "k": 1}, 0.999, "two-sided"),
        ("r2", {"n": 1e12, "k": 1e9}, 1e-17, "two-sided"),
        ("r2", {"n": 40, "k": 2, "n_covariates": 5}, 0.3, "greater"),
        ("pearson", {"n": 3}, 1 - 1e-9, "two-sided"),
        ("pearson", {"n": 30, "n_covariates": 4}, 0.95, "less"),
        ("pearson", {"n": 200}, 1e-200, "greater"),
        ("pearson", {"n": 1e9}, 0.95, "two-sided"),
        ("coherence", {"n_segments": 16, "n_inputs": 2}, 0.95, "two-sided"),
    ],
)
def test_agrees_with_confidence_interval(law, design, level, alternative):
    table = IntervalTable(law, {**design, "confidence_level": level}, alternative)
    rng, described = np.random.default_rng(1), named(law)
    sizes = [design[name] for name in described.design]
    sizes[0] -= design.get("n_covariates", 0)
    # A limit of ρ² leaves 0 at one of these quantiles of the null law.
    p = np.array([level, 1 - level, (1 - level) / 2])
    corners = np.r_[described.kernel("ppf")(p, *sizes, 0), described.kernel("isf")(p, *sizes, 0)]
    nudges = np.r_[0, -(10.0 ** -np.arange(1, 17)), 10.0 ** -np.arange(1, 17)]
    x = np.r_[
        Sampler("pearson" if law == "pearson" else "r2", 300, seed=2).value(),
        described.kernel("ppf")(rng.random(300), *sizes, 0),
        np.outer(corners, 1 + nudges).ravel().clip(*described.support),
        0,
        *described.support,
    ]
    expected, allowed = plain_and_allowance(table, x)
    low, high = found = np.array(table(x))
    assert (abs(found - expected) <= allowed).all()
    assert ((described.support[0] <= low) & (low <= high) & (high <= 1)).all()
    for limit in filter(None, table._limits):
        # Accuracy would also hold if everything went to the engine.
        assert np.isnan(limit._table[16:-32:8]).mean() < 0.03


def test_a_limit_of_rho2_is_exactly_zero_below_the_null_quantile():
    # With k = 2 and n = 5 the null law is uniform.
    low, high = IntervalTable("r2", {"n": 5, "k": 2, "confidence_level": 0.9})(
        [0, 0.049, 0.051, 0.949, 0.951]
    )
    assert (low > 0).tolist() == [False, False, False, False, True]
    assert (high > 0).tolist() == [False, False, True, True, True]
