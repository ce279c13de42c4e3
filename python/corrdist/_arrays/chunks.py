"""Cutting an array into small chunks, and sharing them among threads."""

import math
import threading
from collections.abc import Callable
from types import EllipsisType

import numpy as np

from .errors import held_warnings, warn

Index = tuple[int | slice | EllipsisType, ...]


class Chunks:
    """Indices that cover an array in C order, each selecting at most `limit` elements."""

    def __init__(self, shape: tuple[int, ...], limit: int) -> None:
        self._whole = math.prod(shape) <= limit
        self.count = min(math.prod(shape), 1)
        if self._whole:
            return
        # Cut the first axis whose slices fit; the axes before it go one position at a time.
        axis = next(i for i in range(len(shape)) if math.prod(shape[i + 1 :]) <= limit)
        self._step = limit // math.prod(shape[axis + 1 :])
        self._grid = (*shape[:axis], -(-shape[axis] // self._step))
        self.count = math.prod(self._grid)

    def __getitem__(self, number: int) -> Index:
        if self._whole:
            return (...,)
        *outer, piece = map(int, np.unravel_index(number, self._grid))
        return (*outer, slice(piece * self._step, (piece + 1) * self._step))


def run_tasks(task: Callable[[int], None], count: int, threads: int) -> None:
    """Call `task(0)` to `task(count - 1)`, each on whichever thread is free.

    The caller sees the exception and the warnings that a single thread would have given. The
    calling thread takes tasks too, so it notices Ctrl-C between them. The other threads live for
    this call alone, because a pool that has been used hangs in a forked child.
    """
    if min(threads, count) <= 1:
        for number in range(count):
            task(number)
        return

    numbers = iter(range(count))
    lock = threading.Lock()
    stop = threading.Event()
    failures: dict[int, Exception] = {}
    notices: dict[type[Warning], tuple[int, str]] = {}

    def work() -> None:
        while not stop.is_set():
            with lock:
                number = next(numbers, None)
            if number is None:
                return
            with held_warnings() as held:
                try:
                    task(number)
                except Exception as error:
                    failures[number] = error
                    stop.set()
            for category, message in held.items():
                with lock:
                    notice = (number, message)
                    notices[category] = min(notice, notices.get(category, notice))

    _run_on_threads(work, min(threads, count), stop)
    if failures:
        raise failures[min(failures)]
    for category, (_, message) in notices.items():
        warn(message, category)


def _run_on_threads(work: Callable[[], None], threads: int, stop: threading.Event) -> None:
    """Run `work` here and on new threads. Wherever Ctrl-C comes, none works on after this call."""
    finished = threading.Semaphore(0)

    def work_and_report() -> None:
        try:
            work()
        finally:
            finished.release()

    others = [threading.Thread(target=work_and_report, name="corrdist") for _ in range(threads - 1)]
    try:
        for thread in others:
            thread.start()
        work()
        # Before Python 3.13, a join that Ctrl-C interrupts takes its thread for ended.
        for _ in others:
            finished.acquire()
    finally:
        stop.set()
        for thread in others:
            if thread.is_alive():  # one that has yet to begin will find `stop` set
                thread.join()
