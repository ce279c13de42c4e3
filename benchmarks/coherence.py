"""Confidence limits for every pixel of a coherence image."""

from functools import partial

import numpy as np
from corrdist import coherence
from workloads import best_times

LOOKS = 25
# The plain function is timed on this share of the rows, since it would take many seconds on all.
SAMPLED = 0.01


def image(side: int = 4000) -> None:
    pixels = coherence.rvs(LOOKS, np.linspace(0, 0.95, side), size=(side, side), rng=0)
    sample = pixels[: max(1, round(side * SAMPLED))]
    limits = coherence.tabulate_interval(LOOKS)
    build, one, two, plain = best_times(
        [
            partial(coherence.tabulate_interval, LOOKS),
            partial(limits, pixels),
            partial(limits, pixels, workers=2),
            partial(coherence.confidence_interval, sample, LOOKS),
        ],
        3,
    )
    pairs = zip(limits(sample), coherence.confidence_interval(sample, LOOKS), strict=True)
    gap = max(np.abs(tabulated - exact).max() for tabulated, exact in pairs)
    print(f"| Both limits of {side} x {side} pixels, {LOOKS} looks | Seconds |\n|---|---|")
    print(f"| building the table | {build:.3f} |")
    print(f"| the table, one thread | {one:.3f} |")
    print(f"| the table, two threads | {two:.3f} |")
    scaled = plain * pixels.size / sample.size
    print(f"| `confidence_interval`, scaled from {len(sample)} rows | {scaled:.1f} |")
    print(f"\nOn those rows the limits differ by at most {gap:.1e}.")
