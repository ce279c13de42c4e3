"""What all results of raw data share."""

from typing import Any

from .summary import Summary


class Result:
    """It prints as its summary, in a terminal and in a notebook."""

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
