"""Scalar calls, threads, long batches and Ctrl-C."""

import os
import signal
import threading
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import corrdist
import numpy as np
from corrdist import r2
from scipy import stats
from workloads import best_times, workload

SIZE = 1_000_000
SCALAR_CALLS = 500


def scalars_and_threads() -> None:
    print("| Statistic | Scalar ppf | Over scipy.stats.beta.ppf | Two threads over one |")
    print("|---|---|---|---|")
    for name in ("r2", "pearson"):
        ppf = getattr(corrdist, name).ppf
        cases = np.transpose(workload(name, "mixed", SCALAR_CALLS)).tolist()
        shapes = [
            (q, k / 2, (n - k - 1) / 2)
            for q, n, k, _ in np.transpose(workload("r2", "mixed", SCALAR_CALLS)).tolist()
        ]
        ours, theirs = best_times(
            [partial(_one_by_one, ppf, cases), partial(_one_by_one, stats.beta.ppf, shapes)], 50
        )
        arguments = workload(name, "mixed", SIZE)
        one, two = best_times((partial(ppf, *arguments, workers=count) for count in (1, 2)), 20)
        micros = ours / SCALAR_CALLS * 1e6
        print(f"| {name} | {micros:.1f} µs | {ours / theirs:.2f} | {one / two:.2f} |")


def _one_by_one(function: Callable[..., object], cases: Iterable[Sequence[float]]) -> None:
    for case in cases:
        function(*case)


def long_batches() -> None:
    print("| Elements | ns per element | Memory beyond inputs and output |\n|---|---|---|")
    q, *parameters = workload("r2", "mixed", 10_000)
    for rows in (10, 100, 1000, 10_000):
        out = np.ones((rows, q.size))
        call = partial(r2.ppf, np.linspace(0.001, 0.999, rows)[:, None], *parameters, out=out)
        seconds = timeit.timeit(call, number=1)
        tracemalloc.start()  # sees all of NumPy's memory; the engine allocates none
        call(workers=2)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"| {out.size:.0e} | {seconds / out.size * 1e9:.0f} | {peak / 1e6:.1f} MB |")


def interruption() -> None:
    delay = 0.2
    q = np.broadcast_to(0.3, 10**8)
    rng = np.random.default_rng(0)
    tall, wide = rng.standard_normal((4_000_000, 21)), rng.standard_normal((200, 10_000))
    calls = {
        "quantiles, one thread": lambda: r2.ppf(q, 3, 1, 0.5),
        "quantiles, two threads": lambda: r2.ppf(q, 3, 1, 0.5, workers=2),
        "one long regression": lambda: r2.analyze(tall[:, 1:], tall[:, 0]),
        "pairwise": lambda: corrdist.pearson.pairwise(wide),
        "robust pairwise": lambda: corrdist.pearson.pairwise(wide, robust=True),
    }
    for name, call in calls.items():
        threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
        start = time.perf_counter()
        try:
            call()
        except KeyboardInterrupt:
            print(f"Ctrl-C, {name}: {(time.perf_counter() - start - delay) * 1e3:.0f} ms")
