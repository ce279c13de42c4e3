"""A tour of corrdist: published percentiles, AS 261 beside the engine, and two large batches."""

import time

import numpy as np
from corrdist import approx, cpu_level, legacy, r2

TABLES = ("moschopoulos_mudholkar_1983_table3", "moschopoulos_mudholkar_1983_table2")


def published_percentiles(name: str) -> None:
    table = approx.reproduce(name)
    cells = [cell for cell in table.cells if cell.quantity == "exact_quantile"]
    probability, n, p, rho = (
        np.array([cell.inputs[key] for cell in cells]) for key in ("prob", "N", "p", "rho")
    )
    # The paper tabulates R, not R², and its p counts the response as well as the predictors.
    exact = np.sqrt(r2.ppf(probability, n, p - 1, rho**2))

    rows: dict[str, str] = {}
    remarks = []
    for index, cell in enumerate(cells):
        agrees = abs(exact[index] - cell.printed) <= cell.tolerance
        label = f"{n[index]:5.0f}{p[index] - 1:4.0f}"
        entry = f"   {cell.printed:.4f} {exact[index]:.6f}{' ' if agrees else '*'}"
        rows[label] = rows.get(label, "") + entry
        if not agrees:
            remarks.append(f"* {cell.note or 'unexplained'}")

    print(f"\n{100 * probability[0]:.0f}th percentile of R: printed, then recomputed")
    print("    n   k" + "".join(f"   rho = {value:<10}" for value in dict.fromkeys(rho)).rstrip())
    for label, entries in rows.items():
        print(label + entries.rstrip())
    print(f"{len(cells) - len(remarks)} of {len(cells)} agree to the printed precision.", *remarks)


def as261_beside_exact() -> None:
    k, rho2 = 3, 0.5
    print(f"\n95th percentile of R^2 for k = {k}, rho^2 = {rho2}")
    print(f"{'n':>13}  {'exact':<14}  AS 261")
    for n in (10, 30, 100, 300, 10_000, 1_000_000_000):
        value, ifault = legacy.sqmcq(0.95, k + 1, n, rho2)
        outcome = f"{value:.12f}" if ifault == 0 else f"gives up (IFAULT = {ifault})"
        print(f"{n:13,}  {r2.ppf(0.95, n, k, rho2):.12f}  {outcome}")
    print(f"IFAULT = 1: {legacy.explain('sqmcq', 1)}.")


def million_quantiles() -> None:
    size = 1_000_000
    rng = np.random.default_rng(1)
    k = rng.integers(1, 21, size)
    n = k + 2 + np.floor(np.exp(rng.uniform(np.log(4), np.log(1000), size)))
    rho2 = rng.uniform(0.01, 0.95, size)
    q = rng.uniform(0.001, 0.999, size)

    print(f"\n{size:,} quantiles of R^2, each with its own probability, n, k and rho^2")
    print(f"   CPU level: {cpu_level()}")
    for workers, label in ((1, "one thread"), (-1, "all cores")):
        start = time.perf_counter()
        x = r2.ppf(q, n, k, rho2, workers=workers)
        print(f"{label:>12}: {time.perf_counter() - start:.2f} s")
    error = np.abs(r2.cdf(x, n, k, rho2, workers=-1) - q).max()
    print(f"Largest |cdf(ppf(q)) - q|: {error:.1e}")


def tabulated_quantiles() -> None:
    chunks, size = 1000, 100_000
    n, k, rho2 = 50, 4, 0.3
    print(f"\n{chunks * size:,} quantiles of R^2 for n = {n}, k = {k}, rho^2 = {rho2}, in chunks")
    start = time.perf_counter()
    table = r2.tabulate(n, k, rho2)
    print(f"  building the table: {(time.perf_counter() - start) * 1e3:.0f} ms")

    rng = np.random.default_rng(2)
    q, x = np.empty(size), np.empty(size)
    seconds = total = 0.0
    for _ in range(chunks):
        rng.random(out=q)
        start = time.perf_counter()
        table.ppf(q, out=x)
        seconds += time.perf_counter() - start
        total += x.sum()
    print(
        f"look-ups, one thread: {seconds:.2f} s, or {seconds / (chunks * size) * 1e9:.1f} ns each"
    )
    print(f"Their mean is {total / (chunks * size):.5f}; exactly {r2.mean(n, k, rho2):.5f}.")
    error = np.abs(x / r2.ppf(q, n, k, rho2) - 1).max()
    print(f"In the last chunk they differ from r2.ppf by at most {error:.1e} of their size.")


def main() -> None:
    print("== 1. Moschopoulos & Mudholkar (1983), Tables III and II ==")
    for name in TABLES:
        published_percentiles(name)
    print("\n== 2. The algorithm of 1991 beside the exact engine ==")
    as261_beside_exact()
    print("\n== 3. A large batch ==")
    million_quantiles()
    print("\n== 4. One distribution, tabulated ==")
    tabulated_quantiles()


if __name__ == "__main__":
    main()
