"""The scripts that measure the approximations, and the tables that they have put in the docs."""

import approximation_errors
import doc_tables
import estimated_parent_cost
import pytest

pytestmark = [
    pytest.mark.filterwarnings("ignore::corrdist.approx.NoAnswerWarning"),
    pytest.mark.filterwarnings("ignore::corrdist.approx.AccuracyWarning"),
]


# The simulated tables take too long to make again here.
@pytest.mark.parametrize("name", [n for n in approximation_errors.TABLES if "nonnormal" not in n])
def test_the_docs_hold_the_current_errors(name):
    in_docs = doc_tables.locate(name, doc_tables.PAGE.read_text("utf-8")).group(1)
    assert in_docs[1:] == approximation_errors.TABLES[name]()


@pytest.mark.slow
def test_the_cost_of_an_estimated_parent_falls_as_the_root_of_its_size():
    lines = estimated_parent_cost.cost_table(samples=10_000, pilots=5).splitlines()
    medians = [
        [float(cell.split()[0]) for cell in line.split("|")[2:6]]
        for line in lines
        if "dasgupta" in line
    ]
    means = [sum(column) / 3 for column in zip(*medians, strict=True)]
    for mean, size in zip(means, estimated_parent_cost.PILOT_SIZES, strict=True):
        assert 1 / 3 < mean / (0.27 * (estimated_parent_cost.N / size) ** 0.5) < 3
