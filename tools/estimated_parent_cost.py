"""What estimating the parent costs: python tools/estimated_parent_cost.py [--write].

For each population we simulate the true law of r at n = 100. Then we draw many pilot samples,
make a Parent from each, and find the largest error of the cdf that it gives. The table in
docs/approximations.md has the median of that error over the pilots, and its 90th percentile.
"""

import warnings

import numpy as np
from corrdist import approx, pearson
from doc_tables import markdown, publish
from nonnormal_parents import POPULATIONS, percentiles

N = 100
PILOT_SIZES = (100, 1000, 10_000, 100_000)
PILOTS = 200
SIMULATED_SAMPLES = 1_000_000
LABELS = ("`dasgupta`", "`ruben_edgeworth`", "shape only", "normal theory")


def largest_errors(
    parent: approx.Parent, true_rho: float, levels: np.ndarray, x: np.ndarray
) -> np.ndarray:
    """One for each of `LABELS`. No answer counts as an error of 1."""
    # Shifting artanh r takes away the error in the estimate of rho, and leaves that in the shape.
    shifted = np.tanh(np.arctanh(x) + np.arctanh(parent.rho) - np.arctanh(true_rho))
    cdfs = [
        approx.dasgupta.cdf(x, N, parent),
        approx.ruben_edgeworth.cdf(x, N, parent),
        approx.ruben_edgeworth.cdf(shifted, N, parent),
        pearson.cdf(x, N, parent.rho),
    ]
    return np.nan_to_num(np.abs(cdfs - levels).max(axis=1), nan=1.0)


def cost_table(samples: int = SIMULATED_SAMPLES, pilots: int = PILOTS) -> str:
    rng = np.random.default_rng(1951)
    rows = []
    for name, population in POPULATIONS.items():
        truth = population.parent.rho, *percentiles(population.correlations(N, samples, rng))
        block = [[f"{name}, {label}"] for label in LABELS]
        for size in PILOT_SIZES:
            draws = (population.draw(rng, (size,)) for _ in range(pilots))
            errors = [largest_errors(approx.Parent.from_sample(*xy), *truth) for xy in draws]
            summary = np.quantile(errors, [0.5, 0.9], axis=0).T
            for row, (median, high) in zip(block, summary, strict=True):
                row.append(f"{median:.3f} ({high:.3f})")
        for row, error in zip(block, largest_errors(population.parent, *truth), strict=True):
            row.append(f"{error:.3f}")
        rows += block
    return markdown(["pairs in the pilot", *(f"{size:,}" for size in PILOT_SIZES), "known"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", approx.NoAnswerWarning)
    warnings.simplefilter("ignore", approx.AccuracyWarning)
    publish(__doc__, {"estimated parent": cost_table})
