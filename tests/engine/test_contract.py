"""The accuracy contract, against 200-bit arithmetic, at every CPU level."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from contract import (
    CLAUSES,
    EFFECTS,
    LEAST_TAIL,
    PARAMETERS,
    distance_to_edge,
    read_rows,
    shares_used,
    tolerance,
)
from corrdist._laws import engine as _engine
from make_reference import write_tables

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture(scope="module", params=["stored", "corners", "fresh"])
def folder(request, tmp_path_factory):
    if request.param != "fresh":
        return DATA / "corners" if request.param == "corners" else DATA
    fresh = tmp_path_factory.mktemp("reference")
    write_tables(seed=4, rows=4, folder=fresh)
    return fresh


def test_every_clause_holds_on_every_row(kernels, law, folder):
    rows = read_rows(folder / f"{law}.csv")
    assert len(rows) >= 40
    for clause, share in shares_used(kernels, law, rows).items():
        assert share.max() <= 1, (clause, rows[share.argmax()])


def test_the_effect_that_is_found_gives_the_reference_tail(kernels, law, folder):
    rows = read_rows(folder / f"{law}.csv")
    design = PARAMETERS[law][:-1]
    for tail, rises in (("cdf", -1), ("sf", 1)):
        some = rows[(rows[tail] > LEAST_TAIL) & (rows[tail] < 0.5)]
        x, wanted = some["x"], some[f"log{tail}"]
        given = (x, *(some[name].astype(float) for name in design))
        effect = getattr(kernels, f"{law}_effect_from_{tail}")(some[tail], *given)
        log_tail = getattr(kernels, f"{law}_log{tail}")
        tol = tolerance(distance_to_edge(law, x), wanted, some["logpdf"])
        for direction in (-1, 1):
            nearby = effect + 2 * direction * np.spacing(abs(effect))
            nearby = np.clip(nearby, *EFFECTS[law])
            assert np.all(rises * direction * (log_tail(*given, nearby) - wanted) >= -tol)


def test_the_check_notices_an_error_in_the_twelfth_digit(law):
    spoiled = {
        name: lambda *arguments, kernel=kernel: kernel(*arguments) * (1 + 1e-12)
        for name, kernel in vars(_engine.kernels).items()
        if name.startswith(law)
    }
    shares = shares_used(SimpleNamespace(**spoiled), law, read_rows(DATA / f"{law}.csv"))
    assert [clause for clause in CLAUSES if shares[clause].max() > 1] == list(CLAUSES)
