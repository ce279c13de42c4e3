"""libcorrdist as a Windows DLL, under Wine. Run by `make test-windows`."""

import re
from pathlib import Path

import pytest
from commands import ROOT, run
from libraries import Library, Platform, check_contract, check_examples, processor_levels

TOOLS = "x86_64-w64-mingw32-"


@pytest.fixture(scope="module")
def library(tmp_path_factory, wine):
    folder = tmp_path_factory.mktemp("windows")
    fc, cc = [TOOLS + "gfortran"], [TOOLS + "gcc"]
    runtime = Path(run(*fc, "-print-file-name=libgfortran-5.dll").strip()).resolve().parent
    variables = wine | {"WINEPATH": f"{folder / 'prefix' / 'bin'};{runtime}"}
    return Library(
        folder,
        f"--cross-file={ROOT / 'tools/cross/windows.ini'}",
        platform=Platform(fc, cc, ["wine"], variables),
    )


@pytest.fixture(params=processor_levels())
def level(request):
    return request.param


def test_the_contract(library, level):
    with library.kernels(level) as kernels:
        assert kernels.level == level
        check_contract(kernels)


def test_every_environment(library, level, monkeypatch):
    monkeypatch.setenv("CORRDIST_CPU_LEVEL", level)
    library.check_surroundings(most_stack=None)


def test_the_examples(library):
    check_examples(library)


def test_no_wide_vector_is_moved_as_if_aligned(library):
    """Whether one of those crashes depends on where the stack happens to lie."""
    code = run(TOOLS + "objdump", "-d", library.prefix / "bin" / "libcorrdist-0.dll")
    assert re.search(r"vmovupd .*%zmm", code)
    assert re.findall(r"vmov(?:ap[sd]|dqa\d*) (?=.*\().*%[yz]mm.*", code)[:5] == []


def test_the_dll_needs_only_what_windows_has(library):
    headers = run(TOOLS + "objdump", "-p", library.prefix / "bin" / "libcorrdist-0.dll")
    assert set(re.findall(r"DLL Name: (\S+)", headers)) == {"KERNEL32.dll", "msvcrt.dll"}
