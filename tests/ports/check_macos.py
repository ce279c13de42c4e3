"""libcorrdist compiles and links for macOS. Nothing runs. Run by `make test-macos`."""

import os
import re

import pytest
from commands import ROOT, run
from libraries import EXAMPLES, PATH, PROGRAMS, Library, Platform, exported_symbols

CROSS_FILE = """\
[binaries]
c = ['zig', 'cc', '-target', '{cpu}-macos']
fortran = ['{root}/tools/cross/flang_for_macos.sh', '{flang}', '{cpu}']
ar = ['zig', 'ar']
ranlib = ['zig', 'ranlib']

[host_machine]
system = 'darwin'
cpu_family = '{cpu}'
cpu = '{cpu}'
endian = 'little'
"""
# There is no run-time library of flang for macOS here, so its symbols stay undefined.
UNRESOLVED = ["-Db_lundef=false", "-Dfortran_link_args=-Wl,-undefined,dynamic_lookup"]
MACH_O_HEADS = {"aarch64": "cffaedfe0c000001", "x86_64": "cffaedfe07000001"}


@pytest.fixture(scope="module")
def tools(conda):
    return conda("zig", "llvm-tools") / "bin"


@pytest.fixture(scope="module", params=MACH_O_HEADS)
def cpu(request):
    return request.param


@pytest.fixture(scope="module")
def library(cpu, tools, newest_flang, tmp_path_factory):
    folder = tmp_path_factory.mktemp(cpu)
    (folder / "macos.ini").write_text(CROSS_FILE.format(cpu=cpu, root=ROOT, flang=newest_flang))
    variables = {"PATH": PATH + os.pathsep + str(tools)}
    platform = Platform(cc=["zig", "cc", "-target", f"{cpu}-macos"], variables=variables)
    return Library(folder, f"--cross-file={folder / 'macos.ini'}", *UNRESOLVED, platform=platform)


@pytest.fixture
def dylib(library):
    return library.prefix / "lib" / "libcorrdist.0.dylib"


def test_it_defines_all_that_the_headers_declare(library, dylib, cpu, tools):
    assert dylib.read_bytes()[:8].hex() == MACH_O_HEADS[cpu]
    headers = "".join(path.read_text("utf-8") for path in library.prefix.glob("include/*.h"))
    declared = set(re.findall(r"^\w[\w *]+\b(corrdist_\w+)\(", headers, re.MULTILINE))
    symbols = exported_symbols(dylib, tools / "llvm-nm")
    assert "corrdist_r2" in declared
    assert {*declared, "sqmcq_"} <= symbols
    assert ("corrdist_v3_kernel_evaluate" in symbols) == (cpu == "x86_64")


def test_it_needs_only_the_system_and_the_compilers_run_time(dylib, tools):
    needed = run(tools / "llvm-nm", "-m", "--undefined-only", dylib).splitlines()
    assert needed
    assert [line for line in needed if not re.search(r"from libSystem| __FortranA", line)] == []


def test_c_programs_build_against_it(library, cpu):
    for name in "quantiles.c", "tables.c":
        assert library.build(EXAMPLES / "c" / name).read_bytes()[:8].hex() == MACH_O_HEADS[cpu]
    headers = [flag for flag in library.flags() if flag.startswith("-I")]
    source = PROGRAMS / "surroundings.c"
    library.run(*library.platform.cc, "-Werror", "-c", source, *headers, cwd=library.folder)
