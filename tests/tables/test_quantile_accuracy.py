"""Tabulated quantiles keep to the allowance of docs/tables.md over the whole domain."""

import corrdist
import mpmath as mp
import numpy as np
import pytest
from commands import ROOT
from contract import EPS, read_rows, tolerance
from corrdist import QuantileTable
from corrdist._laws.law import named
from domain import Sampler

LEAST_TABULATED = 5e-13


def table_of(law, *parameters):
    return QuantileTable(law, dict(zip(named(law).parameters, parameters, strict=True)))


def allowance(x, tail, logpdf):
    distance = np.minimum(abs(x), 1 - abs(x))
    with np.errstate(all="ignore"):
        contract = tolerance(distance, np.log(tail), logpdf) * np.exp(np.log(tail) - logpdf)
    return np.where(distance > 0, contract, 0) + 2 * np.spacing(abs(x)) + 8 * EPS * distance


def tails(rng, size):
    """Central and far ones, on either side of the table's last piece."""
    return np.r_[rng.uniform(0, 0.5, size), 2 ** rng.uniform(-44, -1, size), 0.5, 1e-300]


@pytest.mark.usefixtures("_every_level")
@pytest.mark.parametrize("folder", ["data", "data/corners"])
@pytest.mark.slow
def test_matches_multiple_precision(law, folder):
    rows = read_rows(ROOT / "tests" / folder / f"{law}.csv")
    rows = rows[np.minimum(rows["cdf"], rows["sf"]) > LEAST_TABULATED]
    for row in rows[:: len(rows) // 14]:
        table = table_of(law, *(row[name] for name in named(law).parameters))
        tail = min(row["cdf"], row["sf"])
        found = table.ppf(tail) if row["cdf"] < row["sf"] else table.isf(tail)
        assert abs(found - row["x"]) <= allowance(row["x"], tail, row["logpdf"]), row


@pytest.mark.parametrize("n", [4, 4.3, 5, 50, 1e9])
@mp.workdps(40)
def test_matches_the_closed_form_of_the_null_law_to_a_fraction_of_the_last_place(n):
    """With k = 2 the upper tail is (1 - x)^b. Near 1 the allowance is little more than 2 ulp."""
    table, b = table_of("r2", n, 2, 0), (mp.mpf(n) - 3) / 2
    p = tails(np.random.default_rng(1), 300)[:-1]
    for found, log_sf in (table.isf(p), map(mp.log, p)), (table.ppf(p), map(mp.log1p, -p)):
        for x, tail, log_upper in zip(found, p, log_sf, strict=True):
            exact = -mp.expm1(log_upper / b)
            logpdf = float(mp.log(b) + log_upper * (1 - 1 / b))
            assert abs(x - exact) <= allowance(float(exact), tail, logpdf), (tail, x)


CORNERS = {
    "r2": [
        *[(3, 1, rho2) for rho2 in (0, 1e-300, 0.5, 1 - 1e-9, 1 - 2**-53)],
        *[(1e9, k, rho2) for k in (1, 1e6) for rho2 in (0, 3e-8, 0.5, 1 - 1e-12)],
        (1e6 + 2, 1e6, 0.3),
    ],
    "pearson": [(n, rho) for n in (3, 1e9) for rho in (0, 1e-300, -0.5, 1 - 1e-9, -1 + 2**-53)],
    "coherence": [(2, 1, 0.4), (64, 3, 0)],
}


def cases(law):
    sampler = Sampler(law, 25, seed=3)
    design = sampler.design()
    return [*CORNERS[law], *zip(*design, sampler.effect(design[0]), strict=True)]


@pytest.mark.parametrize("law", CORNERS)
def test_agrees_with_the_engine_and_is_monotone_everywhere(law):
    kernel, rng = named(law).kernel, np.random.default_rng(2)
    # The first and the last probability of every piece, where neighbours must meet.
    joints = np.outer(2.0 ** np.arange(-41, -1), 1 + np.arange(16) / 16).ravel()[::7]
    for parameters in CORNERS[law] if law == "coherence" else cases(law):
        table = table_of(law, *parameters)
        p = np.sort(np.r_[tails(rng, 200), joints, np.nextafter(joints, 0)])
        for verb, direction in ("ppf", 1), ("isf", -1):
            x, found = kernel(verb)(p, *parameters), getattr(table, verb)(p)
            allowed = allowance(x, p, kernel("logpdf")(x, *parameters))
            assert (abs(found - x) <= allowed).all(), (verb, parameters)
            assert (direction * np.diff(found) >= -allowed[1:]).all(), (verb, parameters)
            assert named(law).support[0] <= found.min() <= found.max() <= 1
        # Accuracy would also hold if everything went to the engine.
        assert np.isnan(table._table[16:-32:8]).mean() < 0.03, parameters


def test_the_larger_tail_is_the_mirror_of_the_smaller():
    table = table_of("r2", 50, 4, 0.3)
    q = np.random.default_rng(4).uniform(0.5, 1, 1000)
    np.testing.assert_array_equal(table.ppf(q), table.isf(1 - q))
    np.testing.assert_array_equal(table.isf(q), table.ppf(1 - q))


def test_ends_and_point_masses():
    q = [0, 1e-320, 1e-5, 0.5, 0.9, 1]
    for law, parameters in ("r2", (10, 3, 1)), ("pearson", (3, 1)), ("pearson", (1e9, -1)):
        assert (table_of(law, *parameters).ppf(q) == parameters[-1]).all()
    assert table_of("r2", 10, 3, 0.5).ppf([0, 1]).tolist() == [0, 1]
    assert table_of("pearson", 10, 0.5).isf([0, 1]).tolist() == [1, -1]
    assert table_of("pearson", 10, 0).ppf(0.5) == 0


def test_beyond_the_last_piece_the_engine_answers_in_any_mixture():
    rng = np.random.default_rng(5)
    table = table_of("r2", 50, 4, 0.3)
    for share in 0.001, 0.5, 1:
        far = rng.random(5000) < share
        q = np.where(far, 10 ** rng.uniform(-300, -13, far.size), rng.random(far.size))
        found = table.ppf(q)
        np.testing.assert_array_equal(found[far], corrdist.r2.ppf(q[far], 50, 4, 0.3))
        np.testing.assert_array_equal(found[~far], table.ppf(q[~far]))


def test_a_piece_that_rounds_past_an_end_is_held_to_the_support():
    table = table_of("pearson", 3, 0.5)
    starts = table._table[16:-32].reshape(-1, 2, 8)[:, :, 0]
    starts[:] = np.nextafter([-1, 1], [-2, 2])
    assert table.ppf([2**-30, 1 - 2**-30]).tolist() == [-1, 1]
