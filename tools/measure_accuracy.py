"""Print the table of docs/accuracy.md.

usage: python tools/measure_accuracy.py [FOLDER ...]

A folder holds the files that tools/make_reference.py writes. The default is the stored data.
"""

import sys
from pathlib import Path

import numpy as np
from contract import LEAST_TAIL, PARAMETERS, Rows, read_rows, shares_used
from corrdist._laws.engine import kernels

DATA = Path(__file__).parents[1] / "tests" / "data"


def line(law: str, regime: str, rows: Rows) -> str:
    shares = shares_used(kernels, law, rows)
    parameters = [rows[name] for name in PARAMETERS[law]]
    ours = np.minimum(
        *(getattr(kernels, f"{law}_{v}")(rows["x"], *parameters) for v in ("cdf", "sf"))
    )
    true = np.minimum(rows["cdf"], rows["sf"])
    errors = abs(ours[true > LEAST_TAIL] / true[true > LEAST_TAIL] - 1)
    sizes = f"{np.median(errors):.0e} | {errors.max():.0e}" if errors.size else "– | –"
    worst = [
        max(shares[clause].max() for clause in clauses)
        for clauses in (
            ("small tail", "large tail", "log small", "log large"),
            ("pdf", "logpdf"),
            ("quantile",),
        )
    ]
    return f"| {law} | {regime} | {len(rows)} | {sizes} | {' | '.join(f'{w:.0%}' for w in worst)} |"


def main(folders: list[Path]) -> None:
    print(
        "| Statistic | Regime | Rows | Median error | Largest error | Tails | Density | Quantiles |"
    )
    print("|---" * 8 + "|")
    for law in PARAMETERS:
        rows = np.concatenate([read_rows(folder / f"{law}.csv") for folder in folders])
        for regime in dict.fromkeys(rows["regime"]):
            print(line(law, regime, rows[rows["regime"] == regime]))


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or [DATA, DATA / "corners"])
