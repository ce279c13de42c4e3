"""Every fault code, its explanation, and the promise that every call ends."""

import itertools
import pickle
import subprocess
import sys

import numpy as np
import pytest
from corrdist import legacy

NAN, INF = np.nan, np.inf
GOOD = {
    "alogam": {"x": 0.25},
    "betain": {"x": 0.25, "p": 2, "q": 3, "beta": -np.log(12)},
    "sqmcor": {"x": 0.25, "ip": 4, "n": 20, "rho2": 0.3, "errmax": 1e-6, "itrmax": 100},
    "sqmcq": {
        "cdf": 0.25, "ip": 4, "n": 20, "rho2": 0.3, "eps": 1e-6, "errmax": 1e-6, "itrmax": 100
    },
}  # fmt: skip
NOT_POSITIVE = [0, -1, NAN, INF, -INF]
NOT_A_PROPORTION = [-5e-324, 1 + 1e-15, NAN, INF, -INF]
NOT_A_TOLERANCE = [-1e-9, NAN, INF]
BAD_PARAMETERS = {
    "ip": [1, 0, -(2**31), 20, NAN],
    "n": [4, -(2**31), NAN],
    "rho2": NOT_A_PROPORTION,
    "errmax": NOT_A_TOLERANCE,
    "itrmax": [0, -1, NAN],
}
DOMAIN_FAULTS = [
    ("alogam", "x", NOT_POSITIVE, 1),
    ("betain", "p", NOT_POSITIVE, 1),
    ("betain", "q", NOT_POSITIVE, 1),
    ("betain", "beta", [NAN, INF, -INF], 1),
    ("betain", "x", NOT_A_PROPORTION, 2),
    *((routine, *bad, 2) for routine in ("sqmcor", "sqmcq") for bad in BAD_PARAMETERS.items()),
    ("sqmcq", "eps", NOT_A_TOLERANCE, 2),
    ("sqmcor", "x", NOT_A_PROPORTION, 3),
    ("sqmcq", "cdf", NOT_A_PROPORTION, 3),
]


@pytest.mark.parametrize(("routine", "name", "bad", "code"), DOMAIN_FAULTS)
def test_domain_fault_returns_the_first_argument_and_spares_the_rest(routine, name, bad, code):
    function, good = getattr(legacy, routine), GOOD[routine]
    arguments = {**good, name: [*bad, good[name]]}
    value, ifault = function(**arguments)
    assert ifault.tolist() == [code] * len(bad) + [0]
    first = np.broadcast_to(next(iter(arguments.values())), value.shape)
    np.testing.assert_array_equal(value[:-1], 0 if routine == "alogam" else first[:-1])
    assert value[-1] == function(**good).value
    assert name in legacy.explain(routine, code)


def test_a_bad_parameter_is_reported_before_a_bad_first_argument():
    assert legacy.betain(2, 0, 1, 0).ifault == 1
    assert legacy.sqmcor(2, 1, 10, 0.3).ifault == 2
    assert legacy.sqmcq(2, 1, 10, 0.3).ifault == 2


@pytest.mark.parametrize(
    ("routine", "changes", "code"),
    [
        ("betain", {"beta": -1e300}, 3),
        ("betain", {"p": 1e308, "q": 1e308}, 3),
        ("betain", {"x": 1e-12, "p": 0.5, "q": 1e12}, 3),
        ("sqmcor", {"x": 1e-9, "ip": 2, "n": 2**31 - 1}, 4),
        ("sqmcq", {"itrmax": 3}, 1),
        ("sqmcq", {"cdf": 1e-6, "eps": 0}, 4),
        ("sqmcq", {"cdf": 1e-9, "ip": 2, "n": 2**31 - 1}, 4),
    ],
)
def test_giving_up_returns_the_first_argument(routine, changes, code):
    arguments = {**GOOD[routine], **changes}
    assert getattr(legacy, routine)(**arguments) == (next(iter(arguments.values())), code)
    assert legacy.explain(routine, code) != legacy.explain(routine, 0)


@pytest.mark.slow
def test_extreme_input_gives_a_number_or_a_fault():
    proportions = [0, 5e-324, 1e-300, 0.3, 1 - 2**-53, 1]
    designs = [(2, 3), (3, 50), (1001, 1002), (2**30, 2**31 - 1), (2**31 - 2, 2**31 - 1)]
    grid = itertools.product(proportions, designs, proportions)
    x, ip, n, rho2 = np.array([(x, *design, rho2) for x, design, rho2 in grid]).T
    shapes = [5e-324, 1e-300, 1, 1e300, 1.7e308]
    betain_grid = np.array(list(itertools.product([0.3, 0.9], shapes, shapes, [-700, 0, 1e300])))
    for value, ifault in (
        legacy.sqmcor(x, ip, n, rho2),
        legacy.sqmcq(x, ip, n, rho2),
        legacy.betain(*betain_grid.T),
    ):
        assert np.isfinite(value).all()
        assert 0 < np.count_nonzero(ifault) < ifault.size


def test_raising_names_the_first_failure():
    with pytest.raises(legacy.FaultError, match="SQMCOR set IFAULT = 1 at .*n = 300,.*itrmax") as c:
        legacy.sqmcor(0.5, 5, [30, 300, 4], 0.5, raise_on_fault=True)
    copy = pickle.loads(pickle.dumps(c.value))
    assert (copy.routine, copy.ifault, str(copy)) == ("sqmcor", 1, str(c.value))


@pytest.mark.parametrize("routine", GOOD)
def test_every_routine_raises_only_on_a_fault(routine):
    function, good = getattr(legacy, routine), GOOD[routine]
    assert function(**good, raise_on_fault=True) == function(**good)
    with pytest.raises(legacy.FaultError, match=routine.upper()):
        function(**{**good, next(iter(good)): -1}, raise_on_fault=True)


def test_explain_takes_a_name_or_the_function_and_refuses_the_unknown():
    assert legacy.explain("SQMCQ", np.intc(3)) == legacy.explain(legacy.sqmcq, 3)
    with pytest.raises(ValueError, match="routine must be one of"):
        legacy.explain("gamma", 1)
    for code in (-1, 2):
        with pytest.raises(ValueError, match=f"from 0 to 1, got {code}"):
            legacy.explain("alogam", code)


def test_ctrl_c_stops_a_batch_that_would_take_many_minutes():
    script = """
import _thread, signal, threading
from corrdist import legacy
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    threading.Timer(0.3, _thread.interrupt_main).start()
    legacy.betain([1e-12] * 4000, 0.5, 1e12, 0)
except KeyboardInterrupt:
    print("stopped")
"""
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert run.stdout == "stopped\n"
