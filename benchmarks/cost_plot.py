"""Draw docs/images/cost_against_n.png."""

from functools import partial
from pathlib import Path

import numpy as np
from corrdist import r2
from matplotlib.figure import Figure
from peers import as261, scipy_recipe
from workloads import best_times

TARGET = Path(__file__).parents[1] / "docs" / "images" / "cost_against_n.png"
K, RHO2 = 5, 0.5


def cost_plot() -> None:
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    ax = figure.subplots()
    for label, function, size, largest, style in (
        ("SciPy mixture and brentq", scipy_recipe, 4, 6, "s:"),
        ("AS 261", as261, 2000, 9, "^--"),
        ("corrdist", r2.ppf, 50_000, 9, "o-"),
    ):
        sizes = np.round(np.logspace(1, largest, 3 * largest - 2))
        micros, answered = np.empty((2, sizes.size))
        for i, n in enumerate(sizes):
            call = partial(
                function, *np.broadcast_arrays(np.linspace(0.01, 0.99, size), n, K, RHO2)
            )
            micros[i] = best_times([call], rounds=3)[0] / size * 1e6
            answered[i] = np.isfinite(call()).mean()
        works = answered == 1
        (line,) = ax.loglog(sizes[works], micros[works], style, label=label, markersize=4)
        if not works.all():
            gives_up = f"{label}, time to give up"
            ax.loglog(sizes[~works], micros[~works], "x", color=line.get_color(), label=gives_up)
    ax.set(xlabel="sample size n", ylabel="microseconds per quantile")
    ax.set_title(f"Quantiles of R² at k = {K}, ρ² = {RHO2}")
    ax.grid(alpha=0.3)
    ax.legend()
    figure.savefig(TARGET, dpi=110)
    print("wrote", TARGET.name)
