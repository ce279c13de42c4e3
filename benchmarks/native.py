"""A C caller of the default Meson build, against Python."""

import os
import shlex
import subprocess
import sysconfig
import tempfile
from functools import partial
from pathlib import Path

import corrdist
import numpy as np
from workloads import best_times, workload

HERE = Path(__file__).parent
TARGET = 1.25


def _build(folder: Path) -> Path:
    """Build the library with no options, and link native.c to it."""
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    run = partial(
        subprocess.run, check=True, stdout=subprocess.PIPE, env=os.environ | {"PATH": path}
    )
    run(["meson", "setup", folder, HERE.parent, "-Dpython=false"])
    run(["meson", "compile", "-C", folder])
    compiler, program = shlex.split(os.environ.get("CC", "cc")), folder / "native"
    library = [f"-L{folder / 'fortran'}", f"-Wl,-rpath,{folder / 'fortran'}", "-lcorrdist"]
    headers = f"-I{HERE.parent / 'fortran' / 'include'}"
    run([*compiler, "-O2", HERE / "native.c", headers, "-o", program, *library])
    return program


def native(size: int = 2**16, rounds: int = 40) -> None:
    print(
        "| Statistic | ppf on mixed: C, ns | Python, ns | Ratio | Target |\n|---|---|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = _build(folder)
        for law in ("r2", "pearson"):
            arguments = workload(law, "mixed", size)
            np.array(arguments).tofile(folder / "arguments")
            in_python = partial(getattr(corrdist, law).ppf, *arguments)
            command = [str(program), law, str(size), name + "/arguments", name + "/results"]
            c_seconds = python_seconds = np.inf
            # They take turns, so that a busy moment affects both alike.
            for _ in range(rounds):
                c_seconds = min(c_seconds, float(subprocess.check_output(command)))
                python_seconds = min(python_seconds, *best_times([in_python], rounds=2))
            if not np.array_equal(np.fromfile(folder / "results"), in_python()):
                raise AssertionError(f"C and Python disagree on {law}.ppf")
            ratio = c_seconds / python_seconds
            print(
                f"| {law} | {c_seconds / size * 1e9:.0f} | {python_seconds / size * 1e9:.0f} "
                f"| {ratio:.2f} | {TARGET}{'' if ratio <= TARGET else ' (missed)'} |"
            )
