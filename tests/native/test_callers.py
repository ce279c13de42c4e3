"""The programs in examples/ build against libcorrdist, and print the right numbers."""

import math
import os
import shlex
import shutil
import sysconfig
import tomllib
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT, run
from scipy import optimize, special, stats

EXAMPLES = ROOT / "examples"
FC = shlex.split(os.environ.get("FC", "gfortran"))
CC = shlex.split(os.environ.get("CC", "cc"))
BUILDS = {
    "release": [],
    "checked": ["--buildtype=debug", "-Dfortran_args=-fcheck=all,no-array-temps -finit-real=snan"],
}


def mixture_cdf(x, n, k, rho2):
    j = np.arange(2000)
    weights = stats.nbinom.pmf(j, (n - 1) / 2, 1 - rho2)
    return weights @ special.betainc(k / 2 + j, (n - k - 1) / 2, x)


def percentile(n, q=0.95):
    return optimize.brentq(lambda x: mixture_cdf(x, n, 3, 0.3) - q, 0, 1, xtol=1e-15)


def published(value):
    return pytest.approx(value, abs=1e-6)


def exact(value):
    return pytest.approx(value, abs=1e-12, nan_ok=True)


# AS 261's tolerances apply to the probability: 1e-6 for the series and 1e-6 for the root.
AS261_PERCENTILE = pytest.approx(percentile(20), abs=percentile(20, 0.95 + 2e-6) - percentile(20))
FORTRAN77_LINES = [
    ("ALOGAM", published(math.log(math.pi) / 2), 0),
    ("BETAIN", published(67 / 256), 0),
    ("SQMCOR", published(mixture_cdf(0.5, 20, 3, 0.3)), 0),
    ("SQMCQ", AS261_PERCENTILE, 0),
    ("SQMCQ", 0.95, 1),
]
C_LINES = [
    ("r2", exact(percentile(20)), 0),
    ("r2", exact(percentile(500)), 0),
    ("r2", exact(math.nan), 2),
    # P(r > 0) is a probability of Student's t on n - 1 degrees of freedom.
    ("pearson", exact(stats.t.cdf(-0.5 * math.sqrt(10 / 0.75), 10)), 0),
]
FORTRAN_LINES = [("sqmcq", AS261_PERCENTILE, 0), *C_LINES]


def lines(output):
    rows = map(str.split, output.splitlines())
    return [(name, float(value), int(status)) for name, value, status in rows]


@pytest.fixture(scope="module", autouse=True)
def _tools_of_this_python():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
        yield


class Library:
    """An installed libcorrdist."""

    def __init__(self, prefix):
        self.prefix = prefix
        self.variables = {
            "PKG_CONFIG_PATH": prefix / "lib" / "pkgconfig",
            "LD_LIBRARY_PATH": prefix / "lib",
        }

    def run(self, *command, **options):
        return run(*command, **options, **self.variables)

    def build(self, compiler, source, folder):
        flags = shlex.split(self.run("pkg-config", "--cflags", "--libs", "corrdist"))
        self.run(*compiler, source, "-o", folder / "program", *flags)
        return folder / "program"


@pytest.fixture(scope="module", params=BUILDS)
def library(request, tmp_path_factory):
    build, prefix = tmp_path_factory.mktemp("build"), tmp_path_factory.mktemp("prefix")
    options = ["-Dpython=false", f"--prefix={prefix}", "--libdir=lib", *BUILDS[request.param]]
    run("meson", "setup", build, ROOT, *options)
    run("meson", "install", "-C", build)
    shutil.rmtree(build)
    return Library(prefix)


def test_installs_only_the_public_interface(library):
    names = {path.name for path in library.prefix.rglob("*") if path.is_file()}
    assert {name for name in names if not name.startswith("libcorrdist.")} == {
        "corrdist.h",
        "corrdist.pc",
        "corrdist_exact.mod",
        "corrdist_legacy.mod",
    }


def test_fortran77(library, tmp_path):
    program = library.build(FC, EXAMPLES / "fortran77" / "published.f", tmp_path)
    assert lines(library.run(program)) == FORTRAN77_LINES


def test_c(library, tmp_path):
    strict = [*CC, "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    program = library.build(strict, EXAMPLES / "c" / "quantiles.c", tmp_path)
    assert lines(library.run(program)) == C_LINES


def test_fortran_with_meson(library, tmp_path):
    library.run("meson", "setup", tmp_path, EXAMPLES / "fortran")
    library.run("meson", "compile", "-C", tmp_path)
    assert lines(library.run(tmp_path / "quantiles")) == FORTRAN_LINES


def test_fortran_with_fpm(tmp_path):
    # On a copy, because fpm builds inside the source tree.
    shutil.copy(ROOT / "fpm.toml", tmp_path)
    shutil.copytree(ROOT / "fortran", tmp_path / "fortran")
    example = tmp_path / "examples" / "fortran"
    shutil.copytree(EXAMPLES / "fortran", example, ignore=shutil.ignore_patterns("build"))
    run("fpm", "install", "--prefix", tmp_path, cwd=example, FPM_FC=FC[0])
    assert lines(run(tmp_path / "bin" / "quantiles")) == FORTRAN_LINES


@pytest.mark.parametrize("law", ["r2", "pearson"])
def test_every_function_in_every_regime(library, law, tmp_path):
    """With run-time checks on, this takes each method through its array bounds."""
    table = np.genfromtxt(ROOT / "tests" / "data" / f"{law}.csv", delimiter=",", names=True)
    k, last = (table["k"], table["rho2"]) if law == "r2" else (0 * table["n"], table["rho"])
    rows = np.column_stack([table["x"], table["n"], k, last, table["cdf"], table["sf"]])
    rows.tofile(tmp_path / "rows")
    program = library.build(CC, Path(__file__).with_name("every_function.c"), tmp_path)
    output = library.run(program, law, tmp_path / "rows")
    values = np.loadtxt(output.splitlines()).reshape(10, len(rows))

    assert not np.isnan(values).any()
    # The accuracy contract is tested elsewhere. This catches a wrong code or a broken build.
    for name, found in zip(["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf"], values, strict=False):
        np.testing.assert_allclose(found, table[name], rtol=1e-6, atol=1e-12, err_msg=name)
    central = np.minimum(table["cdf"], table["sf"]) > 1e-3
    for found, expected in zip(values[6:], [table["x"], table["x"], last, last], strict=True):
        np.testing.assert_allclose(found[central], expected[central], rtol=0, atol=1e-9)


def test_the_three_builds_have_one_version(library):
    python = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    fpm = tomllib.loads((ROOT / "fpm.toml").read_text("utf-8"))["version"]
    assert library.run("pkg-config", "--modversion", "corrdist").strip() == python == fpm
