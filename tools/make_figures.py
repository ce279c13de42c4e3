"""Draw the pictures of the docs: python tools/make_figures.py [DIRECTORY]."""

import argparse
import io
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from corrdist import coherence, pearson, plot, r2
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image
from scipy import signal

IMAGES = Path(__file__).parents[1] / "docs" / "images"
# Line drawings need few colours, and a palette makes the files much smaller.
PALETTE_SIZE = 64


def coherence_spectrum(ax: Axes) -> None:
    x, noise = np.random.default_rng(1).normal(size=(2, 4000))
    y = signal.lfilter(*signal.butter(2, 20, fs=200), x) + 0.4 * noise
    plot.coherence_spectrum(coherence.analyze(x, y, fs=200, nperseg=100), ax=ax)


def correlation_table(ax: Axes) -> None:
    """Simulated answers that share one factor, as in docs/plots.md."""
    rng = np.random.default_rng(1)
    values = rng.normal(size=(80, 5)) + rng.normal(size=(80, 1)) * [1, 1.5, -1, 0.4, 0]
    data = pd.DataFrame(values, columns=["sleep", "mood", "stress", "exercise", "height"])
    plot.correlation_table(pearson.pairwise(data), ax=ax)


FIGURES: dict[str, Callable[..., object]] = {
    "correlation_table": correlation_table,
    "density": partial(plot.density, r2, n=20, k=3, rho2=[0, 0.3, 0.6, 0.8]),
    "approximation_error": partial(
        plot.approximation_error, pearson, ["fisher", "fisher_corrected", "ruben"], n=11, rho=0.5
    ),
    "confidence_belt": partial(plot.confidence_belt, r2, n=[20, 100], k=3, observed=0.6),
    "power_curves": partial(plot.power_curves, r2, n=[20, 50, 100], k=3),
    "coherence_spectrum": coherence_spectrum,
    "illinois_steps": partial(plot.illinois_steps, 0.95, ip=4, n=20, rho2=0.3),
    "as260_map": partial(plot.as260_map, ip=5, rho2=0.5),
    "series_weights": partial(plot.series_weights, ip=5, n=[30, 300], rho2=0.5),
}
# In inches, for the pictures that need another shape.
SIZES = {"illinois_steps": (7.2, 4.8), "correlation_table": (5, 4)}


def write(draw: Callable[..., object], path: Path) -> None:
    figure = Figure(figsize=SIZES.get(path.stem, (6, 4)), dpi=120, layout="constrained")
    ax = figure.subplots()
    draw(ax=ax)
    full_color = io.BytesIO()
    figure.savefig(full_color, format="png")
    with Image.open(full_color) as opened:
        image = opened.convert("RGB")
    if not ax.images:
        image = image.quantize(PALETTE_SIZE, Image.Quantize.MAXCOVERAGE)
    image.save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", nargs="?", type=Path, default=IMAGES)
    directory = parser.parse_args().directory
    directory.mkdir(parents=True, exist_ok=True)
    for name, draw in FIGURES.items():
        write(draw, directory / f"{name}.png")


if __name__ == "__main__":
    main()
