#!/usr/bin/env python3
"""Join Fortran sources into one file, so that the elementary functions inline into the kernels.

usage: join.py OUTPUT PREFIX SOURCE ...

Every "corrdist_" becomes PREFIX, which lets the builds for several CPU levels share a library.
Link-time optimisation would inline too, but only where the C and Fortran compilers are one GCC.
"""

import sys
from pathlib import Path

output, prefix, *sources = sys.argv[1:]
with open(output, "w", encoding="utf-8") as joined:
    for source in map(Path, sources):
        # With this line, the compiler's messages and the debugger name the original file.
        joined.write(f'# 1 "{source.as_posix()}"\n')
        joined.write(source.read_text("utf-8").replace("corrdist_", prefix))
