"""Building libcorrdist, for this machine or another, and checking what was built."""

import contextlib
import functools
import math
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from commands import ROOT, run
from contract import PARAMETERS, read_rows, shares_used
from scipy import optimize, special, stats

EXAMPLES = ROOT / "examples"
PROGRAMS = ROOT / "tests" / "native"
DATA = ROOT / "tests" / "data"
PATH = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
VERBS = ["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"]
VERBS += ["effect_from_cdf", "effect_from_sf"]
# What a port of the Python package must pass: the contract and the published values.
CORE_TESTS = [
    "tests/engine/test_contract.py",
    "tests/engine/test_edges.py",
    "tests/native/test_strides.py",
    "tests/legacy/test_reference.py",
    "tests/inference/test_published.py",
]


def processor_levels():
    """The CPU levels that this processor runs, by Linux's account and not by the library's."""
    features = set(Path("/proc/cpuinfo").read_text().split())
    needs = {"x86-64-v3": "avx2", "x86-64-v4": "avx512vl"}
    return ["baseline", *(level for level, feature in needs.items() if feature in features)]


def shared_library(version=""):
    """The file name of libcorrdist on this system, with a version such as ".0"."""
    on_macos = sys.platform == "darwin"
    return f"libcorrdist{version}.dylib" if on_macos else f"libcorrdist.so{version}"


def exported_symbols(library, nm="nm"):
    """The names that an ELF or Mach-O library defines, as C spells them."""
    is_macho = library.suffix == ".dylib"
    listing = run(nm, *(["-gU"] if is_macho else ["-D", "--defined-only"]), library)
    return {line.split()[-1].removeprefix("_" * is_macho) for line in listing.splitlines()}


@dataclass
class Platform:
    """How to compile a program, and how to run it."""

    fc: list = field(default_factory=lambda: shlex.split(os.environ.get("FC", "gfortran")))
    cc: list = field(default_factory=lambda: shlex.split(os.environ.get("CC", "cc")))
    emulator: list = field(default_factory=list)
    variables: dict = field(default_factory=dict)


class Library:
    """A libcorrdist that was built with those options of Meson, and installed in a folder."""

    def __init__(self, folder, *options, platform=None, **variables):
        self.folder, self.prefix = folder, folder / "prefix"
        self.platform = platform or Platform()
        self.is_static = "--default-library=static" in options
        self.variables = {
            "PATH": PATH,
            "PKG_CONFIG_PATH": self.prefix / "lib" / "pkgconfig",
            "LD_LIBRARY_PATH": self.prefix / "lib",
            **self.platform.variables,
        }
        build, places = folder / "build", [f"--prefix={self.prefix}", "--libdir=lib"]
        self.run("meson", "setup", build, ROOT, "-Dpython=false", *places, *options, **variables)
        self.run("meson", "install", "-C", build)
        shutil.rmtree(build)

    def run(self, *command, **options):
        return run(*command, **self.variables | options)

    def flags(self, package="corrdist"):
        static = ["--static"] if self.is_static else []
        return shlex.split(self.run("pkg-config", *static, "--cflags", "--libs", package))

    def build(self, source, *arguments, package="corrdist"):
        compiler = self.platform.cc if source.suffix == ".c" else self.platform.fc
        program = self.folder / f"{source.name}-{package}.exe"
        self.run(
            *compiler, source, *arguments, "-o", program, *self.flags(package), cwd=self.folder
        )
        return program

    def output(self, source, *arguments, **options):
        return self.run(*self.platform.emulator, self.build(source, *arguments, **options))

    @functools.cached_property
    def _piped(self):
        return self.build(PROGRAMS / "piped.c")

    @contextlib.contextmanager
    def kernels(self, level=""):
        """The C functions, called as the ufuncs of corrdist._laws.engine are, and their `level`."""
        variables = os.environ | self.variables | {"CORRDIST_CPU_LEVEL": level}
        with subprocess.Popen(
            [*self.platform.emulator, self._piped],
            env={name: str(value) for name, value in variables.items()},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as process:
            yield SimpleNamespace(
                level=process.stdout.readline().decode().strip(),
                **{
                    f"{law}_{verb}": functools.partial(_ask, process, law, verb)
                    for law in PARAMETERS
                    for verb in VERBS
                },
            )
        assert process.returncode == 0

    def check_surroundings(self, package="corrdist", most_stack=80 * 1024):
        """No result depends on the floating-point environment, and no call changes it."""
        main = self.folder / "surroundings.o"
        includes = [flag for flag in self.flags() if flag.startswith("-I")]
        self.run(*self.platform.cc, "-c", PROGRAMS / "surroundings.c", *includes, "-o", main)
        threads = ["-pthread"] if most_stack else []
        output = self.output(PROGRAMS / "surroundings.f90", main, *threads, package=package)
        found = {name: (changed, more) for name, changed, more in lines(output)}
        if most_stack:
            changed, used = found.pop("stack")
            assert changed == 0
            assert 16 * 1024 < used <= most_stack
        assert len(found) == 7
        assert found == dict.fromkeys(found, (0, 0))


def cross_build_package(python, machine, site, *options, **variables):
    """Install the package in `site`, for the Python that this script runs under an emulator."""
    build, own_file = python.with_name("build"), python.with_name("python.ini")
    own_file.write_text(f"[binaries]\npython = '{python}'\n")
    cross = [f"--cross-file={file}" for file in (ROOT / f"tools/cross/{machine}.ini", own_file)]
    places = [f"-Dpython.{kind}dir={site}" for kind in ("platlib", "purelib")]
    setup = ["setup", build, ROOT, *cross, *places, "-Dpython.bytecompile=-1", *options]
    for command in setup, ["install", "-C", build]:
        run("meson", *command, PATH=PATH, **variables)


def _ask(process, law, verb, first, *rest):
    design, last = (rest[1:], rest[0]) if verb.startswith("effect") else (rest[:-1], rest[-1])
    arrays = np.array(np.broadcast_arrays(first, design[0], design[-1], last), dtype=float)
    head = np.array([list(PARAMETERS).index(law), VERBS.index(verb), arrays.shape[1]], dtype=float)
    process.stdin.write(head.tobytes() + arrays.tobytes())
    process.stdin.flush()
    return np.frombuffer(process.stdout.read(arrays[0].nbytes), count=arrays.shape[1])


def every_result(kernels, order=slice(None)):
    """Each function's values on the reference rows, which are passed in that order."""
    results = {}
    for law, (*design, effect) in PARAMETERS.items():
        rows = read_rows(DATA / f"{law}.csv")[order]
        for verb in VERBS:
            first = {"ppf": "cdf", "isf": "sf"}.get(verb, "x")
            names = [first, *design, effect]
            if verb.startswith("effect"):
                names = [verb.removeprefix("effect_from_"), "x", *design]
            results[law, verb] = getattr(kernels, f"{law}_{verb}")(*(rows[name] for name in names))
    return results


def assert_same_bits(found, expected):
    assert [name for name in expected if found[name].tobytes() != expected[name].tobytes()] == []


def check_contract(kernels):
    """The accuracy contract, the confidence limits, and equal bits wherever an element stands."""
    for law in PARAMETERS:
        for folder in DATA, DATA / "corners":
            rows = read_rows(folder / f"{law}.csv")
            for clause, share in shares_used(kernels, law, rows).items():
                assert share.max() <= 1, (clause, rows[share.argmax()])

    results = every_result(kernels)
    for law, effect in ("r2", "rho2"), ("pearson", "rho"):
        rows = read_rows(DATA / f"{law}.csv")
        central = np.minimum(rows["cdf"], rows["sf"]) > 1e-3
        for verb in "effect_from_cdf", "effect_from_sf":
            found = results[law, verb][central]
            np.testing.assert_allclose(found, rows[effect][central], rtol=0, atol=1e-9)
    order = slice(None, None, -3)
    assert_same_bits(every_result(kernels, order), {n: v[order] for n, v in results.items()})


def mixture_cdf(x, n, k, rho2):
    j = np.arange(2000)
    weights = stats.nbinom.pmf(j, (n - 1) / 2, 1 - rho2)
    return weights @ special.betainc(k / 2 + j, (n - k - 1) / 2, x)


def percentile(n, q=0.95, rho2=0.3):
    return optimize.brentq(lambda x: mixture_cdf(x, n, 3, rho2) - q, 0, 1, xtol=1e-15)


def published(value):
    return pytest.approx(value, abs=1e-6)


def exact(value):
    return pytest.approx(value, abs=1e-12, nan_ok=True)


def lines(output):
    rows = map(str.split, output.splitlines())
    return [(name, float(value), int(status)) for name, value, status in rows]


# What the examples print.
# AS 261's tolerances apply to the probability: 1e-6 for the series and 1e-6 for the root.
AS261_PERCENTILE = pytest.approx(percentile(20), abs=percentile(20, 0.95 + 2e-6) - percentile(20))
FORTRAN77_LINES = [
    ("ALOGAM", published(math.log(math.pi) / 2), 0),
    ("BETAIN", published(67 / 256), 0),
    ("SQMCOR", published(mixture_cdf(0.5, 20, 3, 0.3)), 0),
    ("SQMCQ", AS261_PERCENTILE, 0),
    ("SQMCQ", published(0.95), 1),
]
DROPIN_LINES = [*FORTRAN77_LINES[:-1], ("SQMCQ", published(percentile(500)), 0)]
C_LINES = [
    ("r2", exact(percentile(20)), 0),
    ("r2", exact(percentile(500)), 0),
    ("r2", exact(math.nan), 2),
    # P(r > 0) is a probability of Student's t on n - 1 degrees of freedom.
    ("pearson", exact(stats.t.cdf(-0.5 * math.sqrt(10 / 0.75), 10)), 0),
]
FORTRAN_LINES = [("sqmcq", AS261_PERCENTILE, 0), *C_LINES]


def check_examples(library):
    double, single = EXAMPLES / "fortran77" / "published.f", EXAMPLES / "fortran77" / "single.f"
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    assert lines(library.output(EXAMPLES / "c" / "quantiles.c", *strict)) == C_LINES
    assert lines(library.output(EXAMPLES / "fortran" / "quantiles.f90")) == FORTRAN_LINES
    assert lines(library.output(double)) == FORTRAN77_LINES
    assert lines(library.output(single, package="corrdist-single")) == FORTRAN77_LINES
    assert lines(library.output(double, package="corrdist-dropin")) == DROPIN_LINES
    assert lines(library.output(single, package="corrdist-dropin-single")) == DROPIN_LINES
