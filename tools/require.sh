#!/bin/sh
# Usage: require.sh python|compilers|pkg-config|arm|windows|flang|micromamba
# Makes sure that this machine has what pip cannot bring, and installs it if it is missing.
set -eu

PYTHON=${PYTHON:-python3}

has() { command -v "$1" >/dev/null 2>&1; }

fail() {
    echo "corrdist: $*" >&2
    exit 1
}

package_manager() {
    for candidate in apt-get dnf zypper pacman apk brew; do
        if has $candidate; then
            echo $candidate
            return
        fi
    done
}

# packages MANAGER NEED
packages() {
    lean=--no-install-recommends
    case $1:$2 in
        apt-get:gfortran) echo gfortran ;;
        dnf:gfortran) echo gcc-gfortran ;;
        zypper:gfortran | pacman:gfortran) echo gcc-fortran ;;
        apk:gfortran) echo gfortran musl-dev ;;
        brew:gfortran) echo gcc ;;
        apk:gcc) echo gcc musl-dev ;;
        apt-get:gcc) echo gcc libc6-dev ;;
        *:gcc) echo gcc ;;
        apt-get:pkg-config | zypper:pkg-config) echo pkg-config ;;
        dnf:pkg-config) echo pkgconf-pkg-config ;;
        *:pkg-config) echo pkgconf ;;
        apt-get:ensurepip) echo "python$(python_version)-venv" ;;
        apt-get:Python.h) echo "python$(python_version)-dev" ;;
        dnf:Python.h) echo "python$(python_version)-devel" ;;
        zypper:Python.h) echo python3-devel ;;
        apk:Python.h) echo python3-dev ;;
        apt-get:arm-toolchain) echo $lean gfortran-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user ;;
        apt-get:windows-toolchain) echo $lean gfortran-mingw-w64-x86-64-win32 wine wine64 ;;
        apt-get:flang-*) echo $lean "$2" "lib$2-dev" ;;
    esac
}

# provide NEED CHECK...: installs NEED unless the command CHECK succeeds.
provide() {
    need=$1
    shift
    "$@" && return

    manager=$(package_manager)
    names=$(packages "$manager" "$need")
    if [ -z "$manager" ] || [ -z "$names" ]; then
        fail "$need is missing, and no package manager that I know (apt-get, dnf, zypper," \
            "pacman, apk, brew) offers it here. Install it, then run make again."
    fi
    case $manager in
        pacman) install="pacman -S --needed --noconfirm $names" ;;
        apk) install="apk add $names" ;;
        brew) install="brew install $names" ;;
        *) install="$manager install -y $names" ;;
    esac

    sudo=
    if [ "$manager" != brew ] && [ "$(id -u)" != 0 ]; then
        has sudo || fail "$need is missing. Have an administrator run: $install"
        sudo="sudo "
    fi

    echo "corrdist: $need is missing. Installing a system package: $sudo$install"
    if [ "$manager" = apt-get ]; then
        # One unreachable source fails the update, though the others may have the package.
        ${sudo}apt-get update || true
    fi
    $sudo$install || fail "could not install $need. Install it, then run make again."
    "$@" || fail "$need is still not found after: $install"
}

python_version() { "$PYTHON" -c 'import sys; print("%d.%d" % sys.version_info[:2])'; }

python_can() { "$PYTHON" -c "$1" >/dev/null 2>&1; }

has_python_header() {
    python_can 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
}

has_arm_toolchain() {
    has aarch64-linux-gnu-gfortran && has qemu-aarch64 &&
        echo '#include <stdio.h>' | aarch64-linux-gnu-gcc -E - >/dev/null 2>&1
}

has_windows_toolchain() { has x86_64-w64-mingw32-gfortran && has wine; }

# The highest major version that apt offers, and at least 19.
newest_flang() {
    { echo flang-19 && apt-cache pkgnames flang- 2>/dev/null; } |
        sed -n 's/^flang-\([0-9]*\)$/\1/p' | sort -n | tail -n 1
}

# compiler VARIABLE CHOICE NEED COMMAND: a compiler that the user chose is never replaced.
compiler() {
    if [ -n "$2" ]; then
        has "$2" || has "${2%% *}" || fail "$1 is set to '$2', which is not a command."
    else
        provide "$3" has "$4"
    fi
}

case ${1:-} in
    python)
        python_can 'import sys; sys.exit(sys.version_info < (3, 11))' ||
            fail "'$PYTHON' is not Python 3.11 or later. Name one: make PYTHON=python3.12 ..."
        provide ensurepip python_can 'import ensurepip'
        provide Python.h has_python_header
        ;;
    compilers)
        compiler FC "${FC:-}" gfortran gfortran
        compiler CC "${CC:-}" gcc cc
        ;;
    pkg-config) provide pkg-config has pkg-config ;;
    arm) provide arm-toolchain has_arm_toolchain ;;
    windows) provide windows-toolchain has_windows_toolchain ;;
    flang)
        provide flang-19 has flang-new-19
        newest=$(newest_flang)
        provide "flang-$newest" has "flang-new-$newest"
        ;;
    micromamba)
        has micromamba || fail "this target takes its tools from conda-forge and needs micromamba," \
            "which is not on PATH. See https://mamba.readthedocs.io for how to install it."
        ;;
    *) fail "usage: require.sh python|compilers|pkg-config|arm|windows|flang|micromamba" ;;
esac
