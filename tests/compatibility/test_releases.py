"""Programs written for a release still run, and its pickles still open."""

import json
import pickle
import pickletools

import numpy as np
import pytest
from commands import ROOT
from result_types import CONTAINERS, results, type_name
from stored_objects import CASES, public_interface

RELEASES = sorted((ROOT / "tests" / "data" / "releases").iterdir())
# NumPy opens the pickles of its earlier versions, but not always those of later ones.
STORED = [
    pytest.param(name, *record, id=f"{release.name}-{path.stem}-{name}")
    for release in RELEASES
    for path in sorted(release.glob("numpy*.pickle"))
    if int(path.stem.removeprefix("numpy")) <= np.lib.NumpyVersion(np.__version__).major
    for name, record in pickle.loads(path.read_bytes()).items()
]


def accepts_old_calls(old, new):
    """Old parameters keep their places and defaults, and every new one is optional."""
    by_position = [parameter for parameter in old if "POSITIONAL" in parameter]
    added = set(new) - set(old)
    return (
        new[: len(by_position)] == by_position
        and set(old) <= set(new)
        and all("=" in parameter or parameter.startswith("VAR_") for parameter in added)
    )


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_public_name_and_signature_still_holds(release):
    then, now = json.loads((release / "interface.json").read_text()), public_interface()
    assert len(then) > 200
    assert sorted(set(then) - set(now)) == []
    assert [n for n, old in then.items() if old and not accepts_old_calls(old, now[n])] == []


@pytest.mark.parametrize(
    "new",
    [
        ["POSITIONAL_OR_KEYWORD n", "POSITIONAL_OR_KEYWORD x", "KEYWORD_ONLY null=0.0"],
        ["POSITIONAL_OR_KEYWORD x", "POSITIONAL_OR_KEYWORD n", "KEYWORD_ONLY null=0.5"],
        ["POSITIONAL_OR_KEYWORD x", "POSITIONAL_OR_KEYWORD n", "KEYWORD_ONLY null=0.0", "KEY g"],
    ],
)
def test_a_break_is_noticed(new):
    old = ["POSITIONAL_OR_KEYWORD x", "POSITIONAL_OR_KEYWORD n", "KEYWORD_ONLY null=0.0"]
    assert not accepts_old_calls(old, new)


def has_kept_its_type(release, old, result):
    new = type_name(result)
    if release != "78e047e" or not old.startswith("numpy.") or new == old:
        return new == old
    # The first release dropped some labels and masks. The manual has the upgrade step.
    if new == "xarray.DataArray":
        return all(hasattr(result, name) for name in ("tolist", "ravel", "flatten", "reshape"))
    return new == "numpy.MaskedArray" or new.startswith(("pandas.", "polars.", "pyarrow.", "dask."))


@pytest.mark.parametrize("container", CONTAINERS)
def test_results_keep_their_types(container):
    now = results(container)
    for path in (ROOT / "tests" / "data" / "releases").glob("*/types.json"):
        then, release = json.loads(path.read_text())[container], path.parent.name
        assert len(then) > 10
        assert sorted(set(then) - set(now)) == []
        changed = [n for n, old in then.items() if not has_kept_its_type(release, old, now[n])]
        assert {name: (release, then[name], type_name(now[name])) for name in changed} == {}


def assert_same_answers(found, expected):
    for value, wanted in zip(found, expected, strict=True):
        if np.asarray(wanted).dtype.kind == "f":
            np.testing.assert_allclose(value, wanted, rtol=1e-11)
        else:
            np.testing.assert_array_equal(value, wanted)


@pytest.mark.parametrize(("name", "stored", "answers"), STORED)
def test_a_stored_pickle_opens_whole(name, stored, answers):
    assert_same_answers(CASES[name][1](pickle.loads(stored)), answers)


@pytest.mark.parametrize("name", CASES)
def test_a_new_pickle_opens_whole(name):
    make, ask = CASES[name]
    assert_same_answers(ask(pickle.loads(pickle.dumps(make()))), ask(make()))


@pytest.mark.parametrize("name", CASES)
def test_a_new_pickle_names_nothing_private(name):
    words = [word for _, word, _ in pickletools.genops(pickle.dumps(CASES[name][0]()))]
    modules = [word for word in words if isinstance(word, str) and word.startswith("corrdist")]
    assert modules
    assert [module for module in modules if "._" in module] == []
