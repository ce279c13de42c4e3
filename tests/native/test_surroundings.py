"""The caller's flags, floating-point environment and stack do not change a result."""

import json
import shutil
import sys

import pytest
from commands import ROOT, attempt, run
from corrdist._laws import engine
from libraries import (
    EXAMPLES,
    FORTRAN_LINES,
    PATH,
    PROGRAMS,
    Library,
    Platform,
    assert_same_bits,
    every_result,
    lines,
    shared_library,
)


@pytest.mark.parametrize("level", engine.levels)
def test_every_environment_and_a_small_stack(release, level, monkeypatch):
    monkeypatch.setenv("CORRDIST_CPU_LEVEL", level)
    release.check_surroundings()


def test_the_dropin_too(release):
    release.check_surroundings("corrdist-dropin")


@pytest.mark.parametrize("package", ["corrdist-single", "corrdist-dropin-single"])
def test_single_precision_neither_traps_nor_follows_the_rounding_mode(release, package):
    traps = "-ffpe-trap=invalid,zero,overflow,underflow"
    assert release.output(PROGRAMS / "single_trapped.f", traps, package=package).split() == ["3"]


def test_python_in_a_thread_with_a_small_stack():
    assert run(sys.executable, PROGRAMS / "small_thread.py").split() == ["same"]


@pytest.mark.parametrize(("options", "expected"), [([], "-O3"), (["-Doptimization=1"], "-O2")])
@pytest.mark.slow
def test_the_o2_of_conda_does_not_reach_the_kernels(options, expected, tmp_path):
    run("meson", "setup", tmp_path, ROOT, "-Dpython=false", *options, FFLAGS="-O2", PATH=PATH)
    commands = json.loads((tmp_path / "compile_commands.json").read_text("utf-8"))
    kernels = [each["command"].split() for each in commands if each["file"].endswith("kernels.f90")]
    in_force = [[word for word in words if word.startswith("-O")][-1] for words in kernels]
    assert set(in_force) == {expected}


@pytest.mark.slow
def test_meson_undoes_flags_that_change_the_arithmetic(tmp_path):
    flags = "-Ofast -ffast-math -funsafe-math-optimizations -ffinite-math-only -ffp-contract=fast"
    fortran = f"{flags} -fno-automatic -fno-protect-parens -ffpe-trap=invalid"
    if len(engine.levels) > 1:
        fortran += " -mfpmath=387 -mfma"
    library = Library(tmp_path, "-Dcpu_levels=false", FFLAGS=fortran, CFLAGS=flags, LDFLAGS=flags)
    with library.kernels() as kernels:
        assert_same_bits(every_result(kernels), every_result(engine.load("baseline")))
    library.check_surroundings()
    # Loading it must not make the whole process flush denormal numbers to zero.
    load = f"import ctypes; ctypes.CDLL('{library.prefix}/lib/{shared_library()}')"
    assert run(sys.executable, "-c", f"{load}; print(float('1e-310') * 2 > 0)").strip() == "True"


@pytest.mark.parametrize(
    ("flag", "reason"),
    [
        ("-freal-8-real-4", "doubles do not have 8 bytes"),
        ("-fdefault-integer-8", "default integers do not have 4 bytes"),
    ],
)
def test_meson_refuses_what_it_cannot_undo(flag, reason, tmp_path):
    result = attempt("meson", "setup", tmp_path, ROOT, "-Dpython=false", FFLAGS=flag, PATH=PATH)
    assert result.returncode != 0
    assert reason in result.stdout


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("-ffinite-math-only", "NaN is assumed not to occur"),
        ("-funsafe-math-optimizations -fno-protect-parens", "sums are reordered"),
        ("-freciprocal-math", "divisions become multiplications"),
    ],
)
def test_the_probe_knows_a_flag_by_its_effect(flags, reason, tmp_path):
    source = ROOT / "fortran" / "toolchain" / "probe.f90"
    run(*Platform().fc, "-O3", *flags.split(), source, "-o", tmp_path / "probe")
    assert reason in run(tmp_path / "probe")


def fpm_install(folder, flags):
    # On a copy, because fpm builds inside the source tree.
    shutil.copy(ROOT / "fpm.toml", folder)
    shutil.copytree(ROOT / "fortran", folder / "fortran")
    example = folder / "examples" / "fortran"
    shutil.copytree(EXAMPLES / "fortran", example, ignore=shutil.ignore_patterns("build"))
    command = ["fpm", "install", "--prefix", folder, "--flag", flags]
    return attempt(*command, cwd=example, FPM_FC=Platform().fc[0], PATH=PATH)


@pytest.mark.slow
def test_fpm_under_traps(tmp_path):
    result = fpm_install(tmp_path, "-ffpe-trap=invalid,zero,overflow,underflow")
    assert result.returncode == 0, result.stdout
    assert lines(run(tmp_path / "bin" / "quantiles")) == FORTRAN_LINES


def test_fpm_refuses_fast_math(tmp_path):
    result = fpm_install(tmp_path, "-Ofast")
    assert result.returncode != 0
    assert "corrdist is wrong under -Ofast" in result.stdout


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("-O3 -funroll-loops", None),
        ("-Ofast -fno-fast-math", None),
        ("-fno-fast-math -ffast-math", "add -fno-fast-math"),
        ("-funsafe-math-optimizations", "add -fno-fast-math"),
        ("-ffinite-math-only", "add -fno-fast-math"),
        ("-freciprocal-math", "add -fno-fast-math"),
        ("-freal-8-real-4", "8-byte doubles"),
        *([("-mfpmath=387", "x87"), ("-mfpmath=sse", None)] if len(engine.levels) > 1 else []),
    ],
)
def test_which_flags_fpm_refuses(flags, reason):
    source = ROOT / "fortran" / "toolchain" / "flags.f90"
    result = attempt(*Platform().fc, "-fsyntax-only", *flags.split(), source)
    assert (result.returncode == 0) == (reason is None)
    assert (reason or "") in result.stdout
