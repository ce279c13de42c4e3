"""Running the project's builds and programs from tests."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parent.parent


def attempt(*command, cwd=None, **variables):
    """Run a command with those environment variables changed; None removes one."""
    changed = os.environ | variables
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env={name: str(value) for name, value in changed.items() if value is not None},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def run(*command, **options):
    """Return all that a command prints. It must succeed."""
    result = attempt(*command, **options)
    assert result.returncode == 0, f"{result.args} failed:\n{result.stdout}"
    return result.stdout
