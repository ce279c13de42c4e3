"""The Python package on Windows, under Wine. Run by `make test-windows-python`."""

import re
import sys

import pytest
from commands import ROOT, run
from libraries import CORE_TESTS, cross_build_package, processor_levels

WHEELS = ["narwhals", "numpy", "scipy", "pandas", "xarray", "mpmath", "gmpy2", "python-flint"]
WHEELS += ["pytest", "colorama", "tzdata"]  # pip judges the need of the last two by this system
# Meson runs on Linux, and must be told of paths as they are written there.
AS_IF_NATIVE = r"""#!/bin/bash
set -o pipefail
wine '{python}' "$@" | sed -E 's/Z:\\+/\//g; s/\\+/\//g; s/\r//'
"""


@pytest.fixture(scope="module")
def prefix(conda, wine):
    folder = conda("--platform=win-64", "python", CONDA_OVERRIDE_WIN=10)
    site, script = folder / "Lib" / "site-packages", folder.with_name("python")
    script.write_text(AS_IF_NATIVE.format(python=folder / "python.exe"))
    script.chmod(0o755)
    version = run(script, "--version", **wine).split()[-1]
    target = [f"--target={site}", f"--python-version={version}", "--platform=win_amd64"]
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-compile",
        "--only-binary=:all:",
        *target,
        *WHEELS,
    )

    # Wine 8 can crash in the query that `platform` makes with this. Python does without it.
    (folder / "DLLs" / "_wmi.pyd").unlink()
    # On Linux, Meson seeks the headers and the import library under other names.
    (folder / "Include").symlink_to("include")
    major, minor, _ = version.split(".")
    (folder / "libs" / f"libpython{major}.{minor}.a").symlink_to(f"python{major}{minor}.lib")
    cross_build_package(script, "windows", site, f"-Dc_link_args=-L{folder / 'libs'}", **wine)
    # pip would have recorded the version, which the command reads.
    (site / "corrdist.egg-info").write_text("Name: corrdist\nVersion: 0\n")
    return folder


@pytest.fixture
def python(prefix, wine):
    return lambda *arguments: run("wine", prefix / "python.exe", *arguments, cwd=ROOT, **wine)


def test_it_is_windows_at_the_best_cpu_level(python):
    probe = "import sys, corrdist; print(sys.platform, corrdist.cpu_level())"
    assert python("-c", probe).split() == ["win32", processor_levels()[-1]]


def test_the_extensions_need_no_dll_of_mingw(prefix):
    extensions = list(prefix.glob("Lib/site-packages/corrdist/**/*.pyd"))
    headers = run("x86_64-w64-mingw32-objdump", "-p", *extensions)
    assert extensions
    assert re.findall(r"DLL Name: (lib\S+)", headers) == []


def test_the_contract_the_published_values_and_threads(python):
    tests = [*CORE_TESTS, "tests/threads", "tests/data_analysis/test_limits.py"]
    python("-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", "-k", "not fresh", *tests)


def test_the_command(python):
    command = "r2 sf 0.5 --n 9 --k 2 --rho2 0"
    assert "0.125" in python("-m", "corrdist", *command.split())
