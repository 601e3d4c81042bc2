"""Matching the name of a metric, and pointing to the function that has it if this one does not."""

from collections.abc import Collection, Sequence
from typing import Any

from pyhclust.distances.metrics import _dist_formulas, _vegdist_methods
from pyhclust.distances.metrics._cor import METHODS as CORRELATIONS
from pyhclust.errors import InputError
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._terms import Remedy

_HOMES = {
    **dict.fromkeys(_vegdist_methods.METHODS, "vegdist"),
    **dict.fromkeys([*_dist_formulas.METRICS, *CORRELATIONS], "dist"),
    "gower": "daisy",
}


def match_own_metric(
    given: Any, own: Collection[str], argument: str, older: Sequence[Collection[str]] = ()
) -> str:
    if isinstance(given, str) and given in _HOMES and given not in own:
        call = Remedy.MEASURE_WITH.format(function=_HOMES[given], metric=given)
        raise InputError(f"The metric {given!r} is not offered here. For it, use {call}.")
    return match_choice(given, own, argument, older=older)
