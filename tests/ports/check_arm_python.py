"""The Python package on aarch64, under qemu. Run by `make test-arm-python`."""

import pytest
from commands import ROOT, run
from libraries import CORE_TESTS, PATH, cross_build_package

WHEELS = ["numpy", "scipy", "pytest", "mpmath", "gmpy2", "python-flint"]


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("arm")
    run("sh", ROOT / "tools" / "arm_python.sh", folder, *WHEELS, PATH=PATH)
    # Debian's pyconfig.h includes the one of the architecture from here.
    headers = f"-Dc_args=-idirafter {folder}/root/usr/include"
    cross_build_package(folder / "python", "aarch64", folder / "site", headers)
    return folder / "python"


def test_it_is_arm(python):
    probe = "import platform, corrdist._laws.engine as e; print(platform.machine(), *e.levels)"
    assert run(python, "-c", probe).split() == ["aarch64", "baseline"]


def test_the_contract_and_the_published_values(python):
    run(python, "-m", "pytest", "-q", "--tb=short", "-k", "not fresh", *CORE_TESTS, cwd=ROOT)


def test_a_small_stack(python):
    assert run(python, ROOT / "tests" / "native" / "small_thread.py").split() == ["same"]
