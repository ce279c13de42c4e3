"""libcorrdist on aarch64, under qemu. Run by `make test-arm`."""

from pathlib import Path

import pytest
from commands import ROOT, run
from libraries import Library, Platform, check_contract, check_examples


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    fc, cc = ["aarch64-linux-gnu-gfortran"], ["aarch64-linux-gnu-gcc"]
    system = Path(run(*cc, "-print-file-name=libc.so.6").strip()).resolve().parents[1]
    return Library(
        tmp_path_factory.mktemp("arm"),
        f"--cross-file={ROOT / 'tools/cross/aarch64.ini'}",
        platform=Platform(fc, cc, ["qemu-aarch64", "-cpu", "cortex-a72", "-L", system]),
    )


def test_the_contract(library):
    assert "AArch64" in run("readelf", "-h", library.prefix / "lib" / "libcorrdist.so")
    with library.kernels() as kernels:
        assert kernels.level == "baseline"
        check_contract(kernels)


def test_the_examples(library):
    check_examples(library)


def test_every_environment_and_a_small_stack(library):
    library.check_surroundings()
