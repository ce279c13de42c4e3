"""libcorrdist as a Windows DLL, under Wine. Run by `make test-windows`."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from commands import ROOT, run
from libraries import Library, Platform, check_contract, check_examples

TOOLS = "x86_64-w64-mingw32-"
# What each level needs beyond the one before, as Linux names it.
LEVELS = {"baseline": "sse2", "x86-64-v3": "avx2", "x86-64-v4": "avx512vl"}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("windows")
    fc, cc = [TOOLS + "gfortran"], [TOOLS + "gcc"]
    runtime = Path(run(*fc, "-print-file-name=libgfortran-5.dll").strip()).resolve().parent
    variables = {
        "WINEPREFIX": str(folder / "wine"),
        "WINEPATH": f"{folder / 'prefix' / 'bin'};{runtime}",
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",  # nothing to download or add
        "DISPLAY": "",
    }

    def wine(*command):
        # Wine's services outlive the command that starts them, and would hold a pipe open.
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        subprocess.run(command, env=os.environ | variables, check=True, **quiet)

    (folder / "wine").mkdir()
    wine("wineserver", "--persistent")
    try:
        wine("wine", "wineboot", "--init")
        yield Library(
            folder,
            f"--cross-file={ROOT / 'tools/cross/windows.ini'}",
            platform=Platform(fc, cc, ["wine"], variables),
        )
    finally:
        wine("wineserver", "--kill")  # only the server of this WINEPREFIX


@pytest.fixture(params=LEVELS)
def level(request):
    if LEVELS[request.param] not in Path("/proc/cpuinfo").read_text().split():
        pytest.skip(f"this processor cannot run {request.param}")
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
