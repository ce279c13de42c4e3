import os
import subprocess
from pathlib import Path

import pytest
from commands import ROOT, run


@pytest.fixture(scope="session")
def conda(tmp_path_factory):
    """Makes a new environment with those packages of conda-forge, and returns its folder."""

    def create(*packages, **variables):
        folder = tmp_path_factory.mktemp("conda") / "environment"
        run("sh", ROOT / "tools" / "conda.sh", folder, *packages, **variables)
        return folder

    return create


@pytest.fixture(scope="session")
def newest_flang():
    """The command of the newest flang that is installed."""
    found = (
        path.name for folder in os.get_exec_path() for path in Path(folder).glob("flang-new-*")
    )
    return max(found, key=lambda name: int(name.rpartition("-")[2]))


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    """The environment variables of a new Wine installation, whose server is running."""
    variables = {
        "WINEPREFIX": str(tmp_path_factory.mktemp("wine")),
        "WINEDEBUG": "-all",
        # Nothing to download or add. NumPy needs Microsoft's C library, which conda brings.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=;ucrtbase=n,b",
        "DISPLAY": "",
    }

    def call(*command):
        # Wine's services outlive the command that starts them, and would hold a pipe open.
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        subprocess.run(command, env=os.environ | variables, check=True, **quiet)

    call("wineserver", "--persistent")
    try:
        call("wine", "wineboot", "--init")
        call("wine", "winecfg", "-v", "win10")
        yield variables
    finally:
        call("wineserver", "--kill")  # only the server of this WINEPREFIX
