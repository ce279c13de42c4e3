"""A piece that does not follow the engine between its nodes is left to the engine.

The true laws are too smooth to show this, so the table's code is built on a bent stand-in.
"""

import ctypes
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT, run
from libraries import Platform

PPF, EFFECT_FROM_CDF = 6, 8
ROW = 16


@pytest.fixture(scope="module")
def kernels(tmp_path_factory):
    folder, fortran = tmp_path_factory.mktemp("bent"), ROOT / "fortran"
    sources = [
        *(fortran / "special" / f"{name}.f90" for name in ("lanes", "coefficients", "elementary")),
        *(fortran / "exact" / f"{name}.f90" for name in ("codes", "cases", "law")),
        *(Path(__file__).with_name(f"bent_{part}.f90") for part in ("laws", "engine")),
        *(fortran / "tables" / f"table_{part}.f90" for part in ("layout", "build", "look_up")),
    ]
    run(*Platform().fc, "-shared", "-fPIC", *sources, "-o", "bent.so", cwd=folder)
    return ctypes.CDLL(folder / "bent.so")


@pytest.mark.parametrize("verb", [PPF, EFFECT_FROM_CDF])
@pytest.mark.parametrize("bend", [0.3, 0.0823, 0.61, 0.9])
def test_only_the_bent_piece_goes_to_the_engine(kernels, verb, bend):
    table, status = np.empty(ROW * (16 * 12 + 3)), ctypes.c_int()
    header_and_rows = table.ctypes, table[ROW:].ctypes
    design, room = np.array([1 / bend, 1]), ctypes.c_size_t(table.size)
    kernels.corrdist_kernel_tabulate(
        -1, verb, design.ctypes, ctypes.c_double(0.5), room, *header_and_rows, ctypes.byref(status)
    )
    assert np.isnan(table[ROW : -2 * ROW : ROW // 2]).sum() == 1

    x = bend * np.linspace(0.9, 1.1, 2001)
    found, count = np.empty_like(x), ctypes.c_size_t(x.size)
    kernels.corrdist_kernel_look_up(
        *header_and_rows, verb, count, x.ctypes, found.ctypes, None, ctypes.byref(status)
    )
    np.testing.assert_allclose(found, x - 1e-7 * np.maximum(x - bend, 0), rtol=0, atol=1e-15)
