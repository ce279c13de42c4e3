"""The library and the Python package from other compilers. Run by `make test-compilers`."""

import functools
import json
import os
import sys

import pytest
from commands import ROOT, attempt, run
from corrdist._laws import engine
from libraries import PATH, Library, Platform, check_contract, check_examples

OLDEST_GFORTRAN = 11
LEVELS = "from corrdist._laws.engine import levels; print(*levels)"


def newest_gfortran():
    search = ["search", "--json", "--log-level=off", "--override-channels", "--channel=conda-forge"]
    packages = json.loads(run("micromamba", *search, "gfortran"))["result"]["pkgs"]
    return max(int(package["version"].partition(".")[0]) for package in packages)


GFORTRANS = [f"gfortran-{major}" for major in range(OLDEST_GFORTRAN, newest_gfortran() + 1)]
FLANGS = ["flang-19", "flang-newest"]
every_compiler = pytest.mark.parametrize("compilers", GFORTRANS + FLANGS, indirect=True)
oldest_and_newest = pytest.mark.parametrize(
    "compilers", [GFORTRANS[0], GFORTRANS[-1], *FLANGS], indirect=True
)


@pytest.fixture(scope="module")
def install(conda):
    return functools.cache(conda)


@pytest.fixture
def compilers(request, install, newest_flang):
    family, version = request.param.split("-")
    if family == "flang":
        return {"FC": newest_flang if version == "newest" else f"flang-new-{version}", "CC": "cc"}
    tools = install(f"gfortran={version}") / "bin"
    assert run(tools / "gfortran", "-dumpversion").partition(".")[0] == version
    return {"FC": tools / "gfortran", "CC": tools / "gcc"}


@every_compiler
def test_the_library(compilers, tmp_path):
    library = Library(
        tmp_path, platform=Platform([compilers["FC"]], [compilers["CC"]]), **compilers
    )
    with library.kernels() as kernels:
        assert kernels.level == engine.levels[-1]
        check_contract(kernels)
    check_examples(library)
    library.check_surroundings(most_stack=96 * 1024)


@oldest_and_newest
def test_the_python_package(compilers, tmp_path):
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, ROOT, **compilers)
    # Without the site module, an editable install cannot take the place of this one.
    python = [sys.executable, "-S"]
    path = {"PYTHONPATH": os.pathsep.join([str(site), *sys.path])}
    assert run(*python, "-c", "import corrdist; print(corrdist.__file__)", **path).startswith(
        str(site)
    )
    assert run(*python, "-c", LEVELS, **path).split()[-1] == engine.levels[-1]
    tests = ["tests/engine/test_contract.py", "tests/engine/test_edges.py", "tests/legacy"]
    run(*python, "-m", "pytest", "-q", "--tb=short", *tests, cwd=ROOT, **path)
    assert run(*python, ROOT / "tests/native/small_thread.py", **path).split() == ["same"]


@oldest_and_newest
def test_fast_math_is_undone_or_refused(compilers, tmp_path):
    flags = compilers | {"FFLAGS": "-Ofast"}
    setup = attempt(
        "meson", "setup", tmp_path / "trial", ROOT, "-Dpython=false", PATH=PATH, **flags
    )
    if setup.returncode != 0:
        assert "corrdist needs IEEE arithmetic" in setup.stdout
        return
    with Library(tmp_path, "-Dcpu_levels=false", **flags).kernels() as kernels:
        check_contract(kernels)
