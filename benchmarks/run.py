"""Print the figures of docs/performance.md, on an otherwise idle machine.

usage: python benchmarks/run.py [PART ...]

With no PART, everything runs but "memory", which needs minutes and 4 GB of disk, and "plot", which
rewrites a picture in docs/.
"""

import platform
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tools"))

import numpy as np
import scipy
from bayes import bayes_factors
from coherence import image
from corrdist._laws.engine import level
from cost_plot import cost_plot
from data import data, data_memory
from native import native
from scaling import interruption, long_batches, scalars_and_threads
from slowest import slowest
from tables import tables
from throughput import exact, moments, noncentral_f, null_pvalues, peers

PARTS = {
    "exact": exact,
    "peers": peers,
    "ncf": noncentral_f,
    "null": null_pvalues,
    "moments": moments,
    "slowest": slowest,
    "calls": scalars_and_threads,
    "batches": long_batches,
    "interrupt": interruption,
    "tables": tables,
    "data": data,
    "bayes": bayes_factors,
    "coherence": image,
    "native": native,
    "memory": data_memory,
    "plot": cost_plot,
}

if __name__ == "__main__":
    chosen = sys.argv[1:] or [name for name in PARTS if name not in ("memory", "plot")]
    if not set(chosen) <= set(PARTS):
        sys.exit(f"{__doc__}\nparts: {' '.join(PARTS)}")
    print(f"{platform.machine()}, level {level}, NumPy {np.__version__}, SciPy {scipy.__version__}")
    for name in chosen:
        print()
        PARTS[name]()
