"""What all results of raw data share."""

from typing import Any, ClassVar

from ..._arrays.results import snapshot
from .summary import Summary


class Result:
    """It prints as its summary, in a terminal and in a notebook.

    Programs edit the arrays that a result shows, so its other answers come from `_original`.
    """

    _EDITABLE: ClassVar[tuple[str, ...]] = ()
    _original: dict[str, Any]

    def __post_init__(self) -> None:
        vars(self)["_original"] = {name: snapshot(getattr(self, name)) for name in self._EDITABLE}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_original" not in state:
            self.__post_init__()

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()


def stored_spread(state: dict[str, Any]) -> dict[str, object]:
    """Take the jackknife's fields out of a pickle of version 2, which holds them in a tuple."""
    spread = state.pop("_spread", ())
    return {"inflation": spread[0], "unseen": spread[1], "df": spread[2]} if spread else {}
