"""The tool behind docs/robust.md, on simulated populations, which need no data sets."""

import measure_coverage
import numpy as np
import pytest
from populations import Population


@pytest.mark.parametrize(("law", "k", "value"), [("pearson", 1, -0.6), ("r2", 2, 0.36)])
def test_the_exact_interval_covers_a_normal_population(law, k, value):
    rows = np.random.default_rng(0).normal(size=(50_000, k + 2))
    rows[:, 0] = 0.8 * rows[:, 0] - 0.6 * rows[:, 1] + 3 * rows[:, -1]
    population = Population(law, "normal", rows, n_covariates=1)
    assert population.value == pytest.approx(value, abs=0.01)
    assert population.uncorrelated().value == pytest.approx(0, abs=1e-12)

    outcome = measure_coverage.measure(population, 30, 2000)
    assert outcome.coverage[0] == pytest.approx(0.95, abs=0.015)
    assert outcome.width[1] > outcome.width[0]
    size = measure_coverage.measure(population.uncorrelated(), 30, 2000).rejection[0]
    assert size == pytest.approx(0.05, abs=0.015)
