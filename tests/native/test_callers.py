"""C and Fortran programs build against libcorrdist, and get the numbers that Python gets."""

import tomllib

import pytest
from commands import ROOT
from corrdist._laws import engine
from libraries import (
    EXAMPLES,
    FORTRAN_LINES,
    PROGRAMS,
    assert_same_bits,
    check_contract,
    check_examples,
    every_result,
    exact,
    exported_symbols,
    lines,
    mixture_cdf,
    percentile,
    shared_library,
)
from scipy import stats


def test_installs_only_the_public_interface(library):
    names = {path.name for path in library.prefix.rglob("*") if path.is_file()}
    variants = ["corrdist-single", "corrdist-dropin", "corrdist-dropin-single"]
    assert {name for name in names if not name.startswith("libcorrdist.")} == {
        "corrdist.h",
        "corrdist.pc",
        "corrdist_exact.mod",
        "corrdist_legacy.mod",
        "corrdist_moments.h",
        "corrdist_moments.mod",
        "corrdist_tables.h",
        "corrdist_tables.mod",
        *(f"{variant}.pc" for variant in variants),
        *(f"lib{variant}.a" for variant in variants),
    }


def test_keeps_the_symbols_that_programs_of_the_first_release_link_to(release):
    symbols = exported_symbols(release.prefix / "lib" / shared_library(".0"))
    routines = ["alogam", "betain", "sqmcor", "sqmcq"]
    wanted = {"corrdist_r2", "corrdist_pearson", *(f"{name}_" for name in routines)}
    wanted |= {f"__corrdist_{name}_MOD_{name}" for name in routines}
    for law in "r2", "pearson":
        wanted |= {f"__corrdist_exact_MOD_{law}_of_{what}" for what in ("scalars", "arrays")}
    assert wanted - symbols == set()


def test_the_examples(library):
    check_examples(library)


def test_fortran_with_meson(release, tmp_path):
    release.run("meson", "setup", tmp_path, EXAMPLES / "fortran")
    release.run("meson", "compile", "-C", tmp_path)
    assert lines(release.run(tmp_path / "quantiles")) == FORTRAN_LINES


def test_every_function_in_every_regime(checked):
    """With run-time checks on, this takes each method through its array bounds."""
    with checked.kernels() as kernels:
        check_contract(kernels)


@pytest.mark.parametrize("level", engine.levels)
def test_c_gets_the_bits_that_python_gets(release, level):
    with release.kernels(level) as kernels:
        assert kernels.level == level
        assert_same_bits(every_result(kernels), every_result(engine.load(level)))


@pytest.mark.parametrize("setting", ["", "x86-64-v9"])
def test_c_gets_the_fastest_level_unless_another_can_run(release, setting):
    with release.kernels(setting) as kernels:
        assert kernels.level == engine.levels[-1]


@pytest.mark.parametrize("level", engine.levels)
def test_fortran_gets_the_bits_that_python_gets(release, level):
    output = release.run(release.build(PROGRAMS / "one_law.f90"), CORRDIST_CPU_LEVEL=level)
    kernels, q = engine.load(level), [0.05, 0.5, 0.95]
    expected = [*kernels.r2_ppf(q, 20, 3, 0.3), *kernels.pearson_sf(q, 12, 0)]
    assert [value for _, value, status in lines(output) if status == 0] == expected


def test_an_array_with_scalar_parameters(library):
    q, nan = [0.05, 0.5, 0.95], exact(float("nan"))
    assert lines(library.output(PROGRAMS / "one_law.f90")) == [
        *(("r2", exact(percentile(20, p)), 0) for p in q),
        ("r2", nan, 2),
        *(("pearson", exact(stats.t.sf(r * (10 / (1 - r * r)) ** 0.5, 10)), 0) for r in q),
        *[("unequal", nan, 4)] * 3,
        *[("bad_n", nan, 2)] * 3,
    ]


def write_program(folder, calls, *own):
    """A Fortran 77 program that prints the value and IFAULT of each call."""
    statements = ["IMPLICIT DOUBLE PRECISION (A-H, O-Z)"]
    for call in calls:
        statements += [f"V = {call[:-1]}, IFAULT)", "PRINT *, 'V ', V, IFAULT"]
    source = folder / "program.f"
    source.write_text("".join(f"      {line}\n" for line in [*statements, "END", *own]))
    return source


def test_the_dropin_is_exact_and_keeps_the_published_faults(library, tmp_path):
    calls = {
        "SQMCQ(.95D0, 4, 300, .5D0)": (exact(percentile(300, rho2=0.5)), 0),
        "SQMCOR(.5D0, 5, 300, .5D0)": (exact(mixture_cdf(0.5, 300, 4, 0.5)), 0),
        "SQMCOR(.5D0, 2, 3, 0D0)": (exact(0.5), 0),
        "SQMCOR(.5D0, 4, 20, 1D0)": (0, 0),
        "SQMCOR(.5D0, 2000000000, 2100000000, 0D0)": (0.5, 4),
    }
    for name in "SQMCOR", "SQMCQ":
        calls |= {
            f"{name}(0D0, 4, 20, 1D0)": (0, 0),
            f"{name}(1D0, 4, 20, .3D0)": (1, 0),
            f"{name}(.25D0, 1, 20, .3D0)": (0.25, 2),
            f"{name}(.25D0, 4, 4, .3D0)": (0.25, 2),
            f"{name}(.25D0, 4, 20, -.1D0)": (0.25, 2),
            f"{name}(1.5D0, 4, 20, 1.1D0)": (1.5, 2),
            f"{name}(1.5D0, 4, 20, .3D0)": (1.5, 3),
            f"{name}(-.5D0, 4, 20, .3D0)": (-0.5, 3),
        }
    output = library.output(write_program(tmp_path, calls), package="corrdist-dropin")
    assert dict(zip(calls, (line[1:] for line in lines(output)), strict=True)) == calls


@pytest.mark.parametrize("package", ["corrdist", "corrdist-dropin"])
@pytest.mark.parametrize("own", ["ALOGAM(X)", "BETAIN(X, P, Q, B)"])
def test_a_program_may_bring_its_own_helper(library, package, own, tmp_path):
    definition = [f"DOUBLE PRECISION FUNCTION {own[:-1]}, I)", "DOUBLE PRECISION X, P, Q, B"]
    definition += [f"{own[:6]} = 42", "I = 7", "END"]
    source = write_program(tmp_path, [own, "SQMCOR(.5D0, 4, 20, .3D0)"], *definition)
    assert lines(library.output(source, package=package)) == [
        ("V", 42, 7),
        ("V", pytest.approx(mixture_cdf(0.5, 20, 3, 0.3), abs=1e-6), 0),
    ]


def test_the_three_builds_have_one_version(release):
    python = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    fpm = tomllib.loads((ROOT / "fpm.toml").read_text("utf-8"))["version"]
    assert release.run("pkg-config", "--modversion", "corrdist").strip() == python == fpm
