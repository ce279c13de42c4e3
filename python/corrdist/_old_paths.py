"""Private module paths that stored pickles name, each leading to where its classes live now."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace

from . import _laws

_MOVED = {
    "_checks": "_arrays.checks",
    "_errors": "_arrays.errors",
    "_frozen": "_laws.family",
    "_moments": "_laws.moments",
    "_inference.result": "_data.results.analysis",
    "pearson._inference": "pearson",
    "r2._inference": "r2",
    "approx._classical": "approx._pearson.classical",
    "approx._dasgupta": "approx._pearson.dasgupta",
    "approx._delta_method": "approx._pearson.delta_method",
    "approx._harley": "approx._pearson.harley",
    "approx._lee": "approx._r2.lee",
    "approx._moschopoulos_mudholkar": "approx._r2.moschopoulos_mudholkar",
    "approx._parent": "approx._pearson.parent",
    "approx._paulson_ashby": "approx._f.paulson_ashby",
    "approx._ruben": "approx._pearson.ruben",
    "approx._ruben_edgeworth": "approx._pearson.ruben_edgeworth",
    "approx._saddlepoint": "approx._r2.saddlepoint",
    "approx._tables": "approx._published.comparison",
}


class _Finder:
    """Loads a moved module only when a pickle asks for it, since several import SciPy."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, rest = name.partition(".")
        known = package == __package__ and rest in _MOVED
        return ModuleSpec(name, self) if known else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        moved = importlib.import_module(
            "." + _MOVED[module.__name__.partition(".")[2]], __package__
        )
        vars(module)["__getattr__"] = moved.__getattribute__


sys.meta_path.append(_Finder())
# The first release stored the fields of a law, of which only the name is read now.
vars(_laws)["Law"] = SimpleNamespace
