"""Help, bad input, and the command as a process."""

import os
import re
import subprocess
import sys

import pytest

PPF = "r2 ppf 0.95 --n 20 --k 3"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("r2 ppf 0,95 --n 20 --k 3 --rho2 0.3", "decimal comma, 0.95"),
        ("pearson sf 0 --n 11 --rho -0,5", "decimal comma, -0.5"),
        ("r2 ppf 95 --n 20 --k 3 --rho2 0.3", "percentage, write 0.95"),
        ("r2 cdf 30 --n 20 --k 3 --rho2 0.3", "percentage, write 0.3"),
        ("pearson interval 0.5 --n 20 --confidence-level 97.5", "write 0.975"),
        ("pearson power --n 20 --rho 0.3 --alpha 5%", "proportion, 0.05"),
        ("pearson pvalue 0.5 --n 1,000", "thousands separator"),
        ("table --n 10,20,30", "separate values with spaces"),
        ("pearson pvalue nan --n 10", "not a finite number"),
        ("pearson pvalue -inf --n 10", "not a finite number"),
        ("pearson ppf 1e-400 --n 10 --rho 0", "too small"),
        ("pearson pvalue data.csv --n 10", "'data.csv' is not a number"),
        ("r2 cdf -0.2 --n 20 --k 3 --rho2 0.3", "0 <= x <= 1"),
        ("r2 ppf 0.95 --n 4 --k 3 --rho2 0.3", "got n = 4, k = 3"),
        ("pearson mean --n 1e300 --rho 0", "n <= 1e12"),
        (f"{PPF} --rho 0.3", "required: --rho2"),
        (f"{PPF} --rho2 -0.3 --method legacy", "0 <= rho2 <= 1"),
        (f"{PPF} --rho2 0.3 --method fisher", "'exact', 'legacy', 'moschopoulos_mudholkar'"),
        (f"{PPF} --rho2 0.3 --option order=3", "exact has no option 'order'"),
        (f"{PPF} --rho2 0.3 --option order", "NAME=VALUE"),
        (f"{PPF} --rho2 0.3 --method legacy --option eps=tiny", "eps must be a number"),
        (f"{PPF} --rho2 0.3 --method moschopoulos_mudholkar --option order=9", "one of 4, 3"),
        ("r2 sf 0.5 --n 20 --k 3 --rho2 0.3 --method legacy", "--method for r2 sf"),
        ("r2 cdf 0.5 --n 20.5 --k 3 --rho2 0.3 --method legacy", "n must be a whole number"),
        ("pearson sample-size --rho 0", "equal to the null"),
        ("table pearson --k 3", "--k does not apply"),
        ("table --n 5 --k 4", "got n = 5, k = 4"),
        ("trace sqmcq 0.95 --ip 1 --n 20 --rho2 0.3", "IFAULT = 2"),
        ("trace betain 0.5 --p -1 --q 2", "IFAULT = 1"),
        ("reproduce david_1938", "TABLE must be one of"),
        ("spearman", "invalid choice"),
        ("r2", "required: VERB"),
    ],
)
def test_bad_input_gets_one_line(run, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.slow
def test_every_help_page_has_examples_that_run(run):
    pages, examples = [""], set()
    for page in pages:
        status, out, _ = run(f"{page} --help")
        found = re.findall(r"^  corrdist (.+)$", out, re.MULTILINE)
        assert (status, bool(found), out.isascii()) == (0, True, True), page
        examples.update(found)
        pages += [f"{page} {name}" for name in re.findall(r"^    ([\w-]+)", out, re.MULTILINE)]
    assert {" r2 sample-size-for-width", " trace betain", " table"} < set(pages)
    for example in sorted(examples - {"reproduce"}):
        status, out, err = run(example)
        assert (status, bool(out), err) == (0, True, ""), example


def test_no_arguments_prints_the_help(run):
    assert run("") == run("--help")


def process(line, **options):
    command = [sys.executable, "-m", "corrdist", *line.split()]
    return subprocess.run(command, stderr=subprocess.PIPE, text=True, check=False, **options)


def test_exit_status_reaches_the_shell():
    done = process("pearson pvalue 2 --n 10")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)


def test_terminal_without_unicode():
    done = process(
        "methods", stdout=subprocess.PIPE, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert "fisher" in done.stdout


@pytest.mark.parametrize("line", ["table", "--help"])
def test_closed_pipe_is_silent(line):
    reading, writing = os.pipe()
    os.close(reading)
    done = process(line, stdout=writing, env=os.environ | {"PYTHONUNBUFFERED": ""})
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")
