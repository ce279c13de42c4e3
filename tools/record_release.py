"""Record the installed corrdist's signatures, result types and pickles for later releases.

usage: python tools/record_release.py tests/data/releases/COMMIT

Run it with that commit installed, once on the oldest supported NumPy and SciPy and once on the
newest. The objects and their answers are in tests/stored_objects.py, and the calls whose result
types count are in tests/result_types.py.
"""

import json
import pickle
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

import numpy as np
from result_types import CONTAINERS, results, type_name
from stored_objects import CASES, public_interface

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "interface.json").write_text(json.dumps(public_interface(), indent=0) + "\n")
    types = {own: {name: type_name(r) for name, r in results(own).items()} for own in CONTAINERS}
    (folder / "types.json").write_text(json.dumps(types, indent=0) + "\n")
    stored = {}
    for name, (make, ask) in CASES.items():
        thing = make()
        # Each is pickled by itself, so that one failure does not hide the others.
        stored[name] = pickle.dumps(thing), [np.asarray(a).tolist() for a in ask(thing)]
    major = np.lib.NumpyVersion(np.__version__).major
    (folder / f"numpy{major}.pickle").write_bytes(pickle.dumps(stored))
