"""The Python package on aarch64, under qemu. Run by `make test-arm-python`."""

import pytest
from commands import ROOT, run
from libraries import PATH

WHEELS = ["numpy", "scipy", "pytest", "mpmath", "gmpy2", "python-flint"]
TESTS = [
    "tests/engine/test_contract.py",
    "tests/engine/test_edges.py",
    "tests/native/test_strides.py",
    "tests/legacy/test_reference.py",
    "tests/inference/test_published.py",
]


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("arm")
    run("sh", ROOT / "tools" / "arm_python.sh", folder, *WHEELS, PATH=PATH)
    system, build = folder / "root", folder / "build"
    (folder / "python.ini").write_text(
        f"[binaries]\npython = '{folder / 'python'}'\n"
        # Debian's pyconfig.h includes the one of the architecture from here.
        f"[built-in options]\nc_args = ['-idirafter', '{system}/usr/include']\n"
    )
    cross = [
        f"--cross-file={ROOT / 'tools/cross/aarch64.ini'}",
        f"--cross-file={folder}/python.ini",
    ]
    places = [f"-Dpython.{kind}dir={folder / 'site'}" for kind in ("platlib", "purelib")]
    run("meson", "setup", build, ROOT, *cross, *places, "-Dpython.bytecompile=-1", PATH=PATH)
    run("meson", "install", "-C", build, PATH=PATH)
    return folder / "python"


def test_it_is_arm(python):
    probe = "import platform, corrdist._laws.engine as e; print(platform.machine(), *e.levels)"
    assert run(python, "-c", probe).split() == ["aarch64", "baseline"]


def test_the_contract_and_the_published_values(python):
    run(python, "-m", "pytest", "-q", "--tb=short", "-k", "not fresh", *TESTS, cwd=ROOT)


def test_a_small_stack(python):
    assert run(python, ROOT / "tests" / "native" / "small_thread.py").split() == ["same"]
