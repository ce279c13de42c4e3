"""What `make dist` built installs and runs in fresh environments outside the checkout."""

import os
import re
import shutil
import sys
import sysconfig
import tomllib
import zipfile
from itertools import chain
from pathlib import Path

import pytest
from commands import ROOT, attempt, run
from libraries import PATH, processor_levels

pytestmark = pytest.mark.dist

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
FORTRAN_RUNTIME = re.compile(r"libgfortran|libquadmath")
# Without the build tools that `make` put beside this Python.
USERS_PATH = os.pathsep.join(p for p in os.get_exec_path() if p != sysconfig.get_path("scripts"))
FORTRAN_COMPILER = re.compile(r"fortran|flang|f77|f95|g95|ifort|ifx|nagfor")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


class Environment:
    def __init__(self, folder):
        self.folder = folder
        self.bin = folder / "venv" / "bin"
        self.python = self.bin / "python"
        run(sys.executable, "-m", "venv", "--without-pip", folder / "venv")
        self.pip_install = [sys.executable, "-m", "pip", "--python", self.python, "install"]

    def install(self, *arguments, **variables):
        run(*self.pip_install, "--no-compile", *arguments, cwd=self.folder, **variables)

    def uv(self, *arguments, cwd):
        # It keeps a cache of its own, which must not answer for a build.
        variables = {"UV_CACHE_DIR": self.folder / "cache", "UV_PYTHON": sys.executable}
        uv = shutil.which("uv", path=PATH)
        variables |= {"PATH": USERS_PATH, "PYTHONPATH": None}
        return run(uv, "--quiet", *arguments, cwd=cwd, **variables)

    def check_without_fortran(self):
        extensions = list(self.folder.glob("venv/lib/*/site-packages/corrdist/**/*.so"))
        lister = ["otool", "-L"] if sys.platform == "darwin" else ["ldd"]
        assert extensions
        assert FORTRAN_RUNTIME.findall(run(*lister, *extensions)) == []

        bare = {"PATH": self.bin, "PYTHONPATH": None, "CORRDIST_CPU_LEVEL": None}
        demo = shutil.copy(ROOT / "examples" / "demo.py", self.folder)
        output = run(self.python, "-W", "error", demo, cwd=self.folder, **bare)
        assert re.findall(r"(\d+) of 80 agree", output) == ["79", "80"]  # one is misprinted
        assert float(re.search(r"Largest .*: (.*)", output)[1]) < 1e-12
        if sys.platform == "linux":
            assert f"CPU level: {processor_levels()[-1]}\n" in output

        # With two predictors and rho2 = 0, the survival function is (1 - x) ** ((n - 3) / 2).
        command = "r2 sf 0.5 --n 9 --k 2 --rho2 0"
        assert "0.125" in run(self.bin / "corrdist", *command.split(), cwd=self.folder, **bare)


@pytest.fixture
def environment(tmp_path):
    yield Environment(tmp_path)
    shutil.rmtree(tmp_path)


def built(pattern):
    found = list((ROOT / "dist").glob(pattern))
    assert len(found) == 1, f"expected one dist/{pattern}: run `make dist`"
    return found[0]


def sdist():
    # pip would otherwise reuse a wheel that it built from an earlier file of that name.
    return "--no-cache-dir", built("*.tar.gz")


def test_the_wheel_holds_the_package_and_nothing_else():
    with zipfile.ZipFile(built("*.whl")) as wheel:
        names = {name for name in wheel.namelist() if not name.endswith("/")}
    tracked = run("git", "ls-tree", "-r", "--name-only", "HEAD", cwd=ROOT / "python").split()
    extensions = {name for name in names if name.endswith(".so")}
    metadata = {name for name in names if ".dist-info/" in name}
    assert names - extensions - metadata == {n for n in tracked if n.startswith("corrdist/")}
    assert {"corrdist/py.typed", "corrdist/legacy/_fortran.pyi"} <= names
    assert any(name.endswith("/LICENSE") for name in metadata)


@linux_only
def test_the_wheel_is_manylinux_and_bundles_no_library():
    path = built("*.whl")
    assert "manylinux" in path.name
    with zipfile.ZipFile(path) as wheel:
        assert [name for name in wheel.namelist() if re.search(r"\.libs/.", name)] == []


def test_the_wheel_runs_without_fortran(environment):
    environment.install(built("*.whl"))
    environment.check_without_fortran()


def test_an_install_from_the_sdist_is_right_even_under_fast_math(environment):
    environment.install(*sdist(), FFLAGS="-Ofast", CFLAGS="-Ofast")
    environment.check_without_fortran()
    probe = "import corrdist.legacy, corrdist._laws.engine; print(float('1e-310') * 2 > 0)"
    assert run(environment.python, "-c", probe, cwd=environment.folder).strip() == "True"


def test_installs_from_a_git_url(environment):
    environment.install(f"git+{ROOT.as_uri()}")
    environment.check_without_fortran()


def test_installs_from_a_used_checkout_without_its_bytecode(environment, tmp_path):
    checkout = tmp_path / "a checkout"
    run("git", "clone", ROOT, checkout)
    run(sys.executable, "-m", "compileall", checkout / "python")
    # This puts the build's NumPy inside the checkout, as `make demo` does, on a path with a space.
    run(*environment.pip_install, "--no-compile", checkout, cwd=tmp_path, TMPDIR=checkout)
    shutil.rmtree(checkout)
    assert list(tmp_path.glob("venv/lib/*/site-packages/corrdist/**/*.pyc")) == []
    environment.check_without_fortran()


def test_uv_pip_installs_a_clone(environment, tmp_path):
    run("git", "clone", ROOT, tmp_path / "clone")
    environment.uv("pip", "install", "--python", environment.python, ".", cwd=tmp_path / "clone")
    environment.check_without_fortran()


def test_uv_runs_in_a_clone_again_and_again(environment, tmp_path):
    clone = tmp_path / "clone"
    run("git", "clone", ROOT, clone)
    command = "corrdist r2 sf 0.5 --n 9 --k 2 --rho2 0"
    assert "0.125" in environment.uv("run", *command.split(), cwd=clone)
    assert "0.125" in environment.uv("run", *command.split(), cwd=clone)
    environment.uv("sync", cwd=clone)
    (clone / "python" / "bindings" / "engine" / "ufuncs.c").touch()  # for the import to recompile
    assert "0.125" in environment.uv("run", *command.split(), cwd=clone)

    # No group holds a later Python to the NumPy of the oldest.
    locked = tomllib.loads((clone / "uv.lock").read_text("utf-8"))["package"]
    assert len({package["version"] for package in locked if package["name"] == "numpy"}) > 1


def test_without_a_compiler_pip_says_what_to_install(environment, tmp_path):
    path = tmp_path / "path"
    path.mkdir()
    for folder in filter(os.path.isdir, os.get_exec_path()):
        for program in Path(folder).iterdir():
            link = path / program.name
            if not FORTRAN_COMPILER.search(program.name) and not link.is_symlink():
                link.symlink_to(program)
    result = attempt(*environment.pip_install, *sdist(), PATH=path, FC=None)
    assert result.returncode != 0
    assert "corrdist needs a Fortran compiler" in result.stdout
    assert "apt-get install gfortran" in result.stdout


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest releases predate this Python")
def test_the_suite_passes_on_the_oldest_dependencies(environment):
    floors = chain(PROJECT["dependencies"], *PROJECT["optional-dependencies"].values())
    pins = [floor.replace(">=", "==") for floor in floors]
    pins.append("pyparsing<3.3")  # later ones warn of the names that the oldest Matplotlib uses
    environment.install(built("*.whl"), *pins, "--group", f"{ROOT / 'pyproject.toml'}:test")
    # Those two folders test the builds, which the versions of these libraries do not touch.
    skipped = ["--ignore=tests/install", "--ignore=tests/native"]
    parallel = ["-n", "auto", "--maxprocesses=4", "--dist=worksteal"]
    run(environment.python, "-m", "pytest", "-q", "--tb=short", *parallel, *skipped, cwd=ROOT)
