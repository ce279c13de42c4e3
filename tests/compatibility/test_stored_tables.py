"""A C table points to nothing, so a program may have kept one that an earlier release filled."""

import numpy as np
import pytest
from commands import ROOT
from corrdist._laws.engine import direct
from numpy.testing import assert_allclose

# The first and the last lie beyond the pieces, and so need the parameters in the header.
Q = np.array([1e-9, 0.2, 0.45, 0.7, 1 - 1e-9])


@pytest.mark.parametrize(("law", "low"), [("r2", 0), ("pearson", -1)])
def test_a_table_of_the_first_layout(law, low):
    """At rho = 0, R² is uniform for n = 5 and k = 2, and r is uniform for n = 4."""
    with np.load(ROOT / "tests/data/releases/c7bce56/c_tables.npz") as stored:
        table, found = stored[law], np.empty_like(Q)
    assert direct.look_up(table, "ppf", Q, found)
    assert_allclose(found, low + (1 - low) * Q, rtol=1e-13)
