#!/bin/sh
# Usage: conda.sh FOLDER [OPTION...] PACKAGE...
# Makes a new environment there, with the newest versions on conda-forge that the packages allow.
set -eu

folder=$1
shift
sh "$(dirname "$0")/require.sh" micromamba
echo "Installing $* from conda-forge into $folder"
rm -rf "$folder"
mkdir -p "$(dirname "$folder")"
folder=$(cd "$(dirname "$folder")" && pwd)/$(basename "$folder")
micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@"
