#!/bin/sh
# Usage: flang_for_macos.sh FLANG CPU ARGUMENT...
# A Fortran compiler for macOS on another system: flang compiles, and zig links.
set -eu

flang="$1 --target=$2-apple-macos11"
zig="zig cc -target $2-macos"
shift 2

case " $* " in
    *" -c "* | *" -E "* | *" --version "* | *" --help "* | *" -### "*) exec $flang "$@" ;;
    *.f90\ * | *.f\ *) exec $flang -c "$@" ;; # a program would need flang's run-time library
    *) exec $zig "$@" ;;
esac
