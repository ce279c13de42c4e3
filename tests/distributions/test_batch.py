"""Chunks, threads, memory and interruption, on functions cheap enough for huge batches."""

import itertools
import signal
import threading
import tracemalloc

import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._arrays.elementwise import CHUNK_SIZE, apply
from numpy.testing import assert_array_equal

# Only a deadlock ever waits this long.
PATIENCE = 60


@pytest.mark.parametrize("shape", [(), (7,), (8,), (23,), (5, 3), (3, 17), (2, 3, 5, 2), (9, 1, 1)])
@pytest.mark.parametrize("workers", [1, 3, -1])
def test_every_element_is_computed_once_in_a_small_chunk(shape, workers):
    seen = []

    def negate(x):
        seen.append(x)
        return -x

    x = np.arange(np.prod(shape)).reshape(shape)
    assert_array_equal(apply(negate, {"x": x}, workers=workers, chunk_size=7), -x)
    assert max(map(len, seen)) <= 7
    assert_array_equal(np.sort(np.concatenate(seen)), x.ravel())


@pytest.mark.parametrize(
    "views",
    [
        lambda a: (a, a),
        lambda a: (a[:-1], a[1:]),
        lambda a: (a[::-1], a),
        lambda a: (a.T, a),
        lambda a: (a[0], a),
        lambda a: (a[0, 0, ...], a),
        lambda a: (a[:, 0], a[:, 1]),
    ],
)
def test_out_may_overlap_an_input_in_any_way(views):
    x, out = views(np.arange(1.0, 101).reshape(10, 10))
    expected = np.broadcast_to(-x, out.shape)
    assert_array_equal(apply(lambda x: -x, {"x": x}, out=out, chunk_size=7), expected)


def peak_memory(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("workers", [1, 2])
def test_arguments_are_never_expanded_or_converted_whole(workers):
    # x outside the support costs the kernel next to nothing. One float64 copy would be 32 MB.
    shape = (2000, 2000)
    x, n = np.full(shape, 2, np.float32), np.arange(10, 2010, dtype=np.int16)[:, None]
    out = np.zeros(shape)
    assert peak_memory(lambda: r2.cdf(x, n, 3, 0.5, out=out, workers=workers)) < 2e6
    assert (out == 1).all()
    assert peak_memory(lambda: r2.sf(out, n, 3, 0.5, out=out, workers=workers)) < 2e6
    assert (out == 0).all()


def test_draws_need_little_memory_beyond_the_sample():
    assert peak_memory(lambda: pearson.rvs(10, 0.5, size=1_000_000)) < 8e6 + 2e6


def test_a_slow_chunk_does_not_hold_up_the_others():
    others_done, finished = threading.Event(), itertools.count(1)

    def wait_in_first(x):
        if x[0] == 0:
            assert others_done.wait(PATIENCE)
        elif next(finished) == 19:
            others_done.set()
        return x

    x = np.arange(20)
    assert_array_equal(apply(wait_in_first, {"x": x}, workers=2, chunk_size=1), x)


def test_the_first_failure_is_raised_whichever_thread_fails_sooner():
    later_failed = threading.Event()

    def fail(x):
        if x[0] == 0:
            assert later_failed.wait(PATIENCE)
        later_failed.set()
        raise ValueError(f"at {x[0]}")

    with pytest.raises(ValueError, match="at 0"):
        apply(fail, {"x": np.arange(20)}, workers=2, chunk_size=1)


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_the_batch_and_its_threads(workers):
    started = itertools.count()

    def interrupt_early(x):
        if next(started) == 3:
            signal.raise_signal(signal.SIGINT)
        return pearson.cdf(x, 10, 0.5)

    threads = threading.active_count()
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            apply(interrupt_early, {"x": np.zeros(500 * CHUNK_SIZE)}, workers=workers)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert next(started) < 100
    assert threading.active_count() == threads
