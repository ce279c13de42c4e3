"""Names are taken as people type them, and a typo gets the nearest one."""

import io
import shlex

import pytest
from corrdist.cli import main

CDF = "r2 cdf 0.5 --n 20 --k 3 --rho2 0.3"


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("R2 CDF 0.5 -n 20 -k 3 --Rho2 0.3", CDF),
        ("R² cdf 0.5 --N=20 -k3 -rho^2 0.3", CDF),
        ("R^2 cdf -n 20 -K 3 \N{EM DASH}rho2 0.3 0.5", CDF),
        (f"{CDF} --method Lee --FORMAT CSV", f"{CDF} --method lee --format csv"),
        (f"{CDF} --method Exact --format json", f"{CDF} --format json"),
        (
            f"{CDF} --method Moschopoulos-Mudholkar --option Order=3 --format csv",
            f"{CDF} --method moschopoulos_mudholkar --option order=3 --format csv",
        ),
        (
            f"{CDF} --method LEGACY --option ERRMAX=0.0001",
            f"{CDF} --method legacy --option errmax=0.0001",
        ),
        (
            "Pearson confidence-interval 0.5 -n 9 --confidence_level 0.9 --alternative Two_Sided",
            "pearson interval 0.5 --n 9 --confidence-level 0.9",
        ),
        ("pearson p-value 0.5 -n 9 --alternative two.sided", "pearson pvalue 0.5 --n 9"),
        (
            "r2 estimate 0.5 -n 20 -k 3 --method Median_Unbiased",
            "r2 estimate 0.5 --n 20 --k 3 --method median-unbiased",
        ),
        ("Trace SQMCQ 0.9 --IP 4 -N 20 --RHO2 0.3", "trace sqmcq 0.9 --ip 4 --n 20 --rho2 0.3"),
        ("trace BETAIN 0.3 -p 2 -q 3", "trace betain 0.3 --p 2 --q 3"),
        ("table R2 -n 10 20 -q 0.9 --method LEE", "table r2 --n 10 20 --q 0.9 --method lee"),
        ("reproduce Ashby-1968-Table2", "reproduce ashby_1968_table2"),
        ("r2 -help", "r2 --help"),
    ],
)
def test_another_spelling_gives_the_same_output(run, typed, plain):
    status, out, err = run(typed)
    assert (status, err) == (0, "")
    assert out == run(plain)[1]


@pytest.mark.parametrize(
    ("line", "nearest"),
    [
        ("peason mean --n 9 --rho 0", "pearson"),
        ("r2 cfd 0.5 --n 20 --k 3 --rho2 0.3", "cdf"),
        ("r2 sample-sise --k 3 --rho2 0.3", "sample-size"),
        ("r2 detectable --n 20 --k 3", "detectable-effect"),
        ("trace sqmcr 0.5", "sqmcor"),
        ("table paerson", "pearson"),
        ("reproduce ruben_1956_table3", "ruben_1965_table3"),
        (f"{CDF} --method moschopoulos", "moschopoulos_mudholkar"),
        (f"{CDF} --method legasy", "legacy"),
        (f"{CDF} --method legacy --option itermax=9", "itrmax"),
        (f"{CDF} --format cvs", "csv"),
        (f"{CDF} --fromat csv", "--format"),
        ("pearson cdf 0.5 --n 9 --rho 0 --method fischer", "fisher"),
        ("pearson power --n 9 --rho 0.3 --alpah 0.01", "--alpha"),
        ("pearson power --n 9 --rho2 0.3", "--rho"),
        ("pearson interval --n 9 --conf 0.9 0.5", "--confidence-level"),
        ("pearson pvalue 0.5 --n 9 --alternative grater", "greater"),
        ("r2 estimate 0.5 --n 20 --k 3 --method olkin", "olkin-pratt"),
    ],
)
def test_a_typo_gets_the_nearest_name_and_no_result(run, line, nearest):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert f"did you mean {nearest!r}?" in err
    assert err.count("'") == 4


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("r2 quantile 0.5", "'corrdist r2 --help' lists"),
        ("reproduce nothing", "'corrdist reproduce' lists"),
        (f"{CDF} --verbose", "'corrdist r2 cdf --help' lists"),
        ("pearson pvalue --x 0.5 --n 9", "write x by itself"),
        ("r cdf 0.5", "one of 'r2', 'pearson'"),
    ],
)
def test_a_name_like_no_other_gets_directions(run, line, advice):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert advice in err


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("methods", 0),
        ("methods --format csv", 0),
        ("reproduce ruben_1965_table3 dasgupta_1968_table1", 0),
        ("pearson mean --n 9 --\N{GREEK SMALL LETTER RHO} 0", 2),
        ("pearson cdf 0.5 --n 3 --rho 0.2 --method fisher", 1),
    ],
)
def test_a_narrow_encoding_takes_all_that_is_printed(monkeypatch, encoding, line, status):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, write_through=True)
    monkeypatch.setattr("sys.stdout", stream)
    monkeypatch.setattr("sys.stderr", stream)
    assert main(shlex.split(line)) == status
    printed = stream.buffer.getvalue()
    assert printed
    assert b"codec" not in printed
    assert b"\\u" not in printed
