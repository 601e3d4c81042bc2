"""The calls from R that need more than a Python function's own arguments and result."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.arithmetic._r_random import RRandom
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana, standardisation
from pyhclust.errors import InputError
from pyhclust.inputs._table import as_table
from pyhclust.r_objects._results import r_fields

_Fields = dict[str, Any]


def _at_random(function: Callable[..., _Fields]) -> Callable[..., _Fields]:
    """It gets R's random state as its seed, shares it with R's functions, and gives it back."""

    def with_state(random_seed: Any, **arguments: Any) -> _Fields:
        if random_seed is None:
            return function(**arguments)
        random = RRandom._from_r(random_seed)
        given = {k: _sharing(v, random) if callable(v) else v for k, v in arguments.items()}
        return function(**given, seed=random) | {"state": random._for_r()}

    return with_state


def _sharing(in_r: Callable[[_Fields], _Fields], random: RRandom) -> Callable[..., Any]:
    def called(table: Any, *others: Any) -> Any:
        answer = in_r({"arguments": (np.asarray(table), *others), "state": random._for_r()})
        random._move_to(RRandom._from_r(answer["state"]))
        if "error" in answer:
            raise InputError(f"The R function failed: {answer['error']}")
        value = answer["value"]
        return value.values if isinstance(value, ph.Dist) else value  # R goes by position

    return called


def _kmeans(**arguments: Any) -> _Fields:
    found = ph.kmeans(**arguments)
    # Only Hartigan and Wong's algorithm reports that all went well.
    is_reported = found.ifault or (arguments["algorithm"].startswith("H") and len(found.size) > 1)
    return r_fields(found) | {"ifault": found.ifault if is_reported else None}


def _cutree_dynamic(d: Any, **arguments: Any) -> Any:
    is_square = isinstance(d, pd.DataFrame)
    return ph.cutree_dynamic(d=ph.as_dist(d.to_numpy()) if is_square else d, **arguments)


def _identify(**arguments: Any) -> _Fields:
    found = ph.identify(**arguments)
    said = {name: found.attrs[name] for name in ("summary", "weak")}
    return said | {"table": found.astype({"tree": float})}


def _standardisation(x: Any) -> _Fields:
    centres, spreads = standardisation(as_table(x))
    return {"center": centres, "scale": spreads}


# By the name of the R function, without its py_.
FOR_R: dict[str, Callable[..., Any]] = {
    "banner_dist": lambda x, metric, stand: (
        dist_for_agnes_or_diana(x, metric, stand, False)[0].values
    ),
    "clusGap": _at_random(lambda **given: r_fields(ph.clus_gap(**given))),
    "cor": lambda **given: np.atleast_2d(ph.cor(**given)),
    "cutreeDynamic": _cutree_dynamic,
    "identify": _identify,
    "kmeans": _at_random(_kmeans),
    "pam": _at_random(lambda **given: r_fields(ph.pam(**given))),
    "pvclust": _at_random(lambda **given: r_fields(ph.pvclust(**given))),
    "standardisation": _standardisation,
    "ties": lambda **given: r_fields(ph.ties(**given)),
}
