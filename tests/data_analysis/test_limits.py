"""Requests that cannot fit in memory are refused before the work."""

import sys
import tracemalloc

import numpy as np
import pytest
from commands import run
from corrdist import pearson
from corrdist._arrays import memory

WIDE = np.broadcast_to(np.arange(5.0)[:, None], (5, 4000))


@pytest.mark.parametrize("caught", [ValueError, MemoryError])
def test_more_than_the_machine_has(monkeypatch, caught):
    monkeypatch.setattr(memory, "installed_memory", lambda: 3e8)
    with pytest.raises(caught, match=r"4,000 by 4,000 variables need 0\.4 GB.*fewer columns"):
        pearson.pairwise(WIDE)
    with pytest.raises(caught, match="16,000,000 analyses need .* a part at a time"):
        pearson.analyze(WIDE[:, :, None], WIDE[:, None, :])


def test_the_limit_of_a_container(monkeypatch, tmp_path):
    for name, text in ("none", "max\n"), ("some", "12345\n"):
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [tmp_path / n for n in ("none", "some", "no")])
    assert memory.installed_memory() == 12345


@pytest.mark.skipif(sys.platform != "linux", reason="other systems ignore the cap")
def test_under_a_cap():
    script = """
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np, corrdist
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)
for columns in 10_000, 200_000:
    try:
        corrdist.pearson.pairwise(np.ones((5, columns)))
    except ValueError as error:
        print(error)
"""
    printed = run(sys.executable, "-c", script)
    assert "need 2.4 GB" in printed
    assert "need 960.0 GB" in printed


def test_the_check_itself_allocates_nothing():
    tracemalloc.start()
    try:
        memory.require_memory(10**8, "results", "")
        assert tracemalloc.get_traced_memory()[1] < 10**6
    finally:
        tracemalloc.stop()
