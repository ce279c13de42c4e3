"""A search of the whole domain for the slowest element."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from corrdist._laws.engine import kernels
from domain import sampler_for
from workloads import Floats, best_times, yardstick

CANDIDATES = 2**17
FINALISTS = 2**8
# A scalar call costs a whole block, so finalists are timed as a batch of this many copies.
COPIES = 256
UNIT_SIZE = 10_000


def _slowest(kernel: Callable[..., Any], cases: Floats) -> Floats:
    """The columns of `cases` that take longest, narrowed down by timing ever smaller groups."""
    for width, kept in ((16, 1024), (1, FINALISTS)):
        groups = [cases[:, i : i + width].copy() for i in range(0, cases.shape[1], width)]
        times = best_times((partial(kernel, *group) for group in groups), rounds=2)
        cases = np.hstack([groups[i] for i in np.argsort(times)[-kept:]])
    return cases


def slowest() -> None:
    print("| Statistic | Function | Ratio | Called alone | Arguments |\n|---|---|---|---|---|")
    for law in ("r2", "pearson", "ncf"):
        unit = (
            best_times([yardstick("r2" if law == "ncf" else law, UNIT_SIZE)], rounds=100)[0]
            / UNIT_SIZE
        )
        for verb in ("cdf", "ppf", "isf", "effect_from_cdf", "effect_from_sf"):
            kernel = getattr(kernels, f"{law}_{verb}")
            cases = _slowest(
                kernel, np.array(sampler_for(law, CANDIDATES, seed=0).arguments(verb))
            ).T
            times = best_times(
                (partial(kernel, *np.repeat(case[:, None], COPIES, 1)) for case in cases), rounds=5
            )
            worst = cases[np.argmax(times)]
            batch = partial(kernel, *np.repeat(worst[:, None], COPIES, 1))
            together, alone = best_times([batch, partial(kernel, *worst)], rounds=500)
            print(
                f"| {law} | {verb} | {together / COPIES / unit:.1f} | {alone / unit:.0f} "
                f"| {', '.join(f'{value:.3g}' for value in worst)} |"
            )
