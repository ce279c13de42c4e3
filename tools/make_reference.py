"""Write r2.csv, pearson.csv and ncf.csv: each law in 200-bit arithmetic, regime by regime.

usage: python tools/make_reference.py SEED ROWS_PER_REGIME FOLDER [REGIME ...]

One row in four is also checked by a second route: a series against a contour integral,
and r against R² with one predictor.
"""

import csv
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import gmpy2 as g
import numpy as np
from reference.ncf import ncf_exact, ncf_score
from reference.pearson import r_exact
from reference.precision import Values
from reference.r2 import r2_exact, r2_score
from reference.regimes import NCF_REGIMES, REGIMES, draw, draw_ncf

VALUES = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf")
ALL_REGIMES = tuple(dict.fromkeys(REGIMES + NCF_REGIMES))


def bisect(score: Callable[[float], float], z: float, lo: float, hi: float) -> float:
    for _ in range(60):
        mid = (lo + hi) / 2
        lo, hi = (mid, hi) if score(mid) < z else (lo, mid)
    return lo


def r2_point(n: float, k: float, rho2: float, z: float) -> float:
    log_odds = bisect(lambda t: r2_score(1 / (1 + math.exp(-t)), n, k, rho2), z, -600, 34)
    return 1 / (1 + math.exp(-log_odds))


def ncf_point(dfn: float, dfd: float, nc: float, z: float) -> float:
    return math.exp(bisect(lambda t: ncf_score(math.exp(t), dfn, dfd, nc), z, -700, 700))


def cells(values: Values) -> list[str]:
    cdf, sf, pdf = values
    logs = (
        g.log1p(-sf) if sf < 0.5 else g.log(cdf),
        g.log1p(-cdf) if cdf < 0.5 else g.log(sf),
        g.log(pdf),
    )
    return [repr(float(v)) for v in (*values, *logs)]


def r2_rows(rng: np.random.Generator, rows: int, regimes: Sequence[str]) -> Iterator[list[object]]:
    yield ["regime", "x", "n", "k", "rho2", *VALUES]
    for regime in regimes:
        for i in range(rows * (3 if regime == "usual" else 1)):
            n, k, rho2, z = draw(regime, rng)
            x = r2_point(n, k, rho2, z)
            values = r2_exact(x, n, k, rho2, check=i % 4 == 0)
            if values is None:
                print("no convergence, left out:", x, n, k, rho2, file=sys.stderr)
                continue
            yield [regime, x, n, k, rho2, *cells(values)]


def pearson_rows(
    rng: np.random.Generator, rows: int, regimes: Sequence[str]
) -> Iterator[list[object]]:
    yield ["regime", "x", "n", "rho", *VALUES]
    for regime in regimes:
        if regime == "many_predictors":
            continue
        for i in range(rows * (2 if regime == "usual" else 1)):
            n, k, rho2, z = draw(regime, rng)
            n, rho = max(n - k + 1, 3), float(rng.choice([-1, 1])) * math.sqrt(rho2)
            shift = math.copysign(math.acosh(math.exp(min(z * z / (2 * (n - 2)), 12))), z)
            x = math.tanh(max(-17, min(17, math.atanh(rho) + shift)))
            values = r_exact(x, n, rho)
            if i % 4 == 0 and n < 1e7:  # past that the far tail leaves MPFR's exponent range
                other = r_exact(-x, n, rho)
                both = values[1] + other[0] if x > 0 else values[0] + other[1]
                square = r2_exact(g.mpfr(x) ** 2, n, 1, g.mpfr(rho) ** 2)
                assert square is None or abs(both / square[1] - 1) < 1e-19, (x, n, rho)
            yield [regime, x, n, rho, *cells(values)]


def ncf_rows(rng: np.random.Generator, rows: int, regimes: Sequence[str]) -> Iterator[list[object]]:
    yield ["regime", "x", "dfn", "dfd", "nc", *VALUES]
    for regime in regimes:
        for i in range(rows):
            dfn, dfd, nc, z = draw_ncf(regime, rng)
            x = ncf_point(dfn, dfd, nc, z)
            values = ncf_exact(x, dfn, dfd, nc, check=i % 4 == 0)
            if values is None:
                print("no convergence, left out:", x, dfn, dfd, nc, file=sys.stderr)
                continue
            yield [regime, x, dfn, dfd, nc, *cells(values)]


def write_tables(seed: int, rows: int, folder: Path, regimes: Sequence[str] = ALL_REGIMES) -> None:
    rng = np.random.default_rng(seed)
    folder.mkdir(parents=True, exist_ok=True)
    for law, make_rows, its_regimes in (
        ("r2", r2_rows, REGIMES),
        ("pearson", pearson_rows, REGIMES),
        ("ncf", ncf_rows, NCF_REGIMES),
    ):
        wanted = [regime for regime in regimes if regime in its_regimes]
        with open(folder / f"{law}.csv", "w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(make_rows(rng, rows, wanted))


if __name__ == "__main__":
    if len(sys.argv) < 4 or not set(sys.argv[4:]) <= set(ALL_REGIMES):
        sys.exit(f"{__doc__}\nregimes: {' '.join(ALL_REGIMES)}")
    write_tables(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]), sys.argv[4:] or ALL_REGIMES)
