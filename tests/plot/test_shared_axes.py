"""Every plot draws on axes that already hold the user's own work."""

import numpy as np
import pytest
from corrdist import coherence, pearson, plot, r2
from matplotlib.figure import Figure

NOISE = np.random.default_rng(0).normal(size=(3, 200))
PLOTS = {
    "density": lambda ax: plot.density(r2, n=20, k=3, rho2=[0.1, 0.5], ax=ax),
    "error": lambda ax: plot.approximation_error(
        pearson, ["fisher", "ruben"], n=11, rho=0.5, ax=ax
    ),
    "belt": lambda ax: plot.confidence_belt(pearson, n=[20, 50], ax=ax),
    "power": lambda ax: plot.power_curves(r2, n=[20, 50], k=3, ax=ax),
    "weights": lambda ax: plot.series_weights(4, 20, [0.3, 0.5], ax=ax),
    "spectrum": lambda ax: plot.coherence_spectrum(
        coherence.analyze(*NOISE[:2], nperseg=20), ax=ax
    ),
    "table": lambda ax: plot.correlation_table(pearson.pairwise(NOISE.T), ax=ax),
    "steps": lambda ax: plot.illinois_steps(0.95, 4, 20, 0.3, ax=ax),
}


@pytest.mark.parametrize("name", PLOTS)
def test_beside_colours_and_artists_of_every_kind(name):
    # A subfigure has only part of a figure's methods.
    ax = Figure().subfigures(1, 2)[0].subplots()
    x, y = [0.1, 0.2], [0.1, 0.3]
    colours = [np.array([0.1, 0.2, 0.3]), np.full(4, 0.5), (0, 0, 1), [0, 1, 0], ("red", 0.5), "C1"]
    own = [ax.plot(x, y, color=colour)[0] for colour in colours]
    ax.errorbar(x, y, 0.1, label="errors")
    ax.bar(x, y, 0.01, label="bars")
    assert PLOTS[name](ax) is ax
    assert list(ax.lines)[: len(own)] == own
    assert ax.get_title()
