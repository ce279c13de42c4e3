"""Time two builds of corrdist side by side, such as those of two compilers.

usage: python benchmarks/builds.py PYTHON PYTHON
"""

import json
import subprocess
import sys
from functools import partial

import corrdist
import numpy as np
from workloads import WORKLOADS, best_times, workload

SIZE = 2**15
TARGET = 1.1


def measure() -> dict[str, float]:
    """Seconds for each batch, with the corrdist of this Python."""
    calls = {}
    for law in ("r2", "pearson"):
        face = getattr(corrdist, law)
        for name in WORKLOADS:
            calls[f"{law}.ppf on {name}"] = partial(face.ppf, *workload(law, name, SIZE))
        q, *parameters = workload(law, "mixed", SIZE)
        calls[f"{law}.cdf on mixed"] = partial(face.cdf, face.ppf(q, *parameters), *parameters)
        calls[f"{law}.stats on mixed"] = partial(face.stats, *parameters)
    return dict(zip(calls, best_times(calls.values(), rounds=3), strict=True))


def compare(pythons: list[str], rounds: int = 5) -> None:
    # They take turns, so that a busy moment affects both alike.
    runs = [
        [json.loads(subprocess.check_output([python, __file__])) for python in pythons]
        for _ in range(rounds)
    ]
    print("| Batch | First, ns | Second, ns | Ratio | Target |\n|---|---|---|---|---|")
    for name in runs[0][0]:
        first, second = np.min([[times[name] for times in run] for run in runs], axis=0) / SIZE
        verdict = "" if second <= TARGET * first else " (missed)"
        print(
            f"| {name} | {first * 1e9:.0f} | {second * 1e9:.0f} "
            f"| {second / first:.2f} | {TARGET}{verdict} |"
        )


if __name__ == "__main__":
    if sys.argv[1:]:
        compare(sys.argv[1:])
    else:
        print(json.dumps(measure()))
