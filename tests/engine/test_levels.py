"""The choice of CPU level."""

import os
import pickle
import subprocess
import sys

import pytest
from corrdist._laws import engine as _engine


def chosen(setting):
    return subprocess.run(
        [
            sys.executable,
            "-c",
            "from corrdist import cpu_level; from corrdist._laws.engine import kernels;"
            "print(cpu_level(), kernels.__name__)",
        ],
        env={**os.environ, "CORRDIST_CPU_LEVEL": setting},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("level", _engine.levels)
def test_the_environment_can_force_a_level(level):
    reported, module = chosen(level).stdout.split()
    assert reported == level
    assert module.endswith(level.replace("-", "_"))


def test_the_fastest_level_is_the_default():
    assert chosen("").stdout.strip().endswith(_engine.levels[-1].replace("-", "_"))


def test_a_level_that_cannot_run_is_refused():
    assert "CORRDIST_CPU_LEVEL must be one of baseline" in chosen("x86-64-v9").stderr


# pickle looks for the name in every loaded module, and one of mpmath warns when it is asked.
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_ufunc_can_be_pickled(kernels):
    assert pickle.loads(pickle.dumps(kernels.r2_ppf)) is kernels.r2_ppf
