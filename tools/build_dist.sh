#!/bin/sh
# Builds the sdist in dist/, and a wheel from that sdist. On Linux it is a manylinux wheel.
set -eu

rm -rf dist
python -m build
if [ "$(uname)" = Linux ]; then
    python -m auditwheel repair --strip --wheel-dir dist dist/*-linux_*.whl
    rm dist/*-linux_*.whl
fi
ls dist
