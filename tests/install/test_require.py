"""tools/require.sh on make-believe machines, whose PATH holds nothing but stand-in commands."""

import shutil
import subprocess
import sys

import pytest
from commands import ROOT, attempt

SCRIPT = ROOT / "tools" / "require.sh"


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.add("cc")
        self.add("id", "echo 0")

    def add(self, name, script=""):
        path = self.folder / name
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)

    def add_manager(self, name, commands=("gfortran",)):
        copy = f"{shutil.which('cp')} '{self.folder}/cc'"
        install = "; ".join(f"{copy} '{self.folder}/{command}'" for command in commands)
        self.add(name, f'echo "ran {name} $*"; [ "$1" = update ] || {{ {install}; }}')

    def require(self, what, **variables):
        return subprocess.run(
            ["/bin/sh", SCRIPT, what],
            env={"PATH": str(self.folder), **variables},
            capture_output=True,
            text=True,
        )


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_installs_nothing_when_the_compilers_are_there(machine):
    machine.add("gfortran")
    machine.add_manager("apt-get")
    result = machine.require("compilers")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


@pytest.mark.parametrize(
    "command",
    [
        "apt-get install -y gfortran",
        "dnf install -y gcc-gfortran",
        "zypper install -y gcc-fortran",
        "pacman -S --needed --noconfirm gcc-fortran",
        "apk add gfortran musl-dev",
        "brew install gcc",
    ],
)
@pytest.mark.parametrize("user", [0, 1000])
def test_announces_then_installs_with_sudo_only_if_needed(machine, command, user):
    manager = command.split()[0]
    machine.add_manager(manager)
    machine.add("id", f"echo {user}")
    machine.add("sudo", 'echo "ran sudo"; "$@"')
    result = machine.require("compilers")
    first, *rest = result.stdout.splitlines()
    assert result.returncode == 0
    assert "Installing a system package" in first
    assert first.endswith(command)
    assert rest[-1] == f"ran {command}"
    assert ("ran sudo" in rest) == (user != 0 and manager != "brew")


def test_without_sudo_names_the_command(machine):
    machine.add_manager("apt-get")
    machine.add("id", "echo 1000")
    result = machine.require("compilers")
    assert (result.returncode, result.stdout) == (1, "")
    assert "administrator run: apt-get install -y gfortran" in result.stderr


def test_without_a_package_manager_says_what_is_missing(machine):
    result = machine.require("compilers")
    assert result.returncode == 1
    assert "gfortran is missing, and no package manager" in result.stderr


@pytest.mark.parametrize(("status", "message"), [(1, "could not install"), (0, "still not found")])
def test_a_failed_installation_stops_the_build(machine, status, message):
    machine.add("dnf", f"exit {status}")
    result = machine.require("compilers")
    assert result.returncode == 1
    assert message in result.stderr


def test_respects_a_chosen_compiler(machine):
    machine.add("gfortran-14")
    machine.add_manager("apt-get")
    found = machine.require("compilers", FC="gfortran-14 -g")
    missing = machine.require("compilers", FC="gfortran-99")
    assert (found.returncode, found.stdout) == (0, "")
    assert (missing.returncode, missing.stdout) == (1, "")
    assert "FC is set to 'gfortran-99'" in missing.stderr


@pytest.mark.parametrize(
    ("what", "package", "commands"),
    [
        (
            "arm",
            "gfortran-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user",
            ["aarch64-linux-gnu-gfortran", "aarch64-linux-gnu-gcc", "qemu-aarch64"],
        ),
        (
            "windows",
            "gfortran-mingw-w64-x86-64-win32 wine",
            ["x86_64-w64-mingw32-gfortran", "wine"],
        ),
    ],
)
def test_announces_then_installs_a_cross_toolchain(machine, what, package, commands):
    machine.add_manager("apt-get", commands)
    result = machine.require(what)
    first, *_, last = result.stdout.splitlines()
    assert result.returncode == 0
    assert "Installing a system package" in first
    assert package in first
    assert last.startswith("ran apt-get install")
    assert machine.require(what).stdout == ""


def test_installs_the_newest_flang_that_apt_offers(machine):
    machine.add("flang-new-19")
    machine.add("apt-cache", "printf 'flang-19\\nflang-100\\nflang-22\\nflang-doc\\n'")
    machine.add_manager("apt-get", ["flang-new-100"])
    for tool in "sed", "sort", "tail":
        (machine.folder / tool).symlink_to(shutil.which(tool))
    result = machine.require("flang")
    assert result.returncode == 0
    assert result.stdout.endswith(" flang-100 libflang-100-dev\n")


@pytest.mark.parametrize("target", ["test-newest", "test-compilers", "test-free-threaded"])
def test_without_micromamba_a_target_that_needs_it_stops_and_names_it(machine, target):
    machine.add_manager("apt-get")
    (machine.folder / "sh").symlink_to("/bin/sh")
    result = attempt(shutil.which("make"), target, cwd=ROOT, PATH=machine.folder, MAKEFLAGS=None)
    assert result.returncode != 0
    assert "needs micromamba" in result.stdout
    assert "ran apt-get" not in result.stdout


def test_needs_a_recent_python(machine):
    assert machine.require("python", PYTHON=sys.executable).returncode == 0
    result = machine.require("python")
    assert result.returncode == 1
    assert "is not Python 3.11 or later" in result.stderr
