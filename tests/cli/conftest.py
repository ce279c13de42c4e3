import shlex

import pytest
from corrdist.cli import main


@pytest.fixture
def run(capsys):
    """Run a command line in this process, and return its status, output and errors."""

    def run(line):
        status = main(shlex.split(line))
        return (status, *capsys.readouterr())

    return run
