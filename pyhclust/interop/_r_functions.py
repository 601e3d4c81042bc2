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
from pyhclust.r_objects._results import Fields, r_fields


def _as_list(function: Callable[..., Any]) -> Callable[..., Fields]:
    return lambda **arguments: r_fields(function(**arguments))


def _at_random(function: Callable[..., Fields]) -> Callable[..., Fields]:
    """It gets R's random state as its seed, shares it with R's functions, and gives it back."""

    def with_state(random_seed: Any, **arguments: Any) -> Fields:
        if random_seed is None:
            return function(**arguments)
        random = RRandom._from_r(random_seed)
        given = {k: _sharing(v, random) if callable(v) else v for k, v in arguments.items()}
        return function(**given, seed=random) | {"state": random._for_r()}

    return with_state


def _sharing(in_r: Callable[[Fields], Fields], random: RRandom) -> Callable[..., Any]:
    def called(table: Any, *others: Any) -> Any:
        answer = in_r({"arguments": (np.asarray(table), *others), "state": random._for_r()})
        random._move_to(RRandom._from_r(answer["state"]))
        if "error" in answer:
            raise InputError(f"The R function failed: {answer['error']}")
        value = answer["value"]
        return value.values if isinstance(value, ph.Dist) else value  # R goes by position

    return called


def _kmeans(**arguments: Any) -> Fields:
    found = ph.kmeans(**arguments)
    # Only Hartigan and Wong's algorithm reports that all went well.
    is_reported = found.ifault or (arguments["algorithm"].startswith("H") and len(found.size) > 1)
    return r_fields(found) | {"ifault": found.ifault if is_reported else None}


def _cutree_dynamic(d: Any, **arguments: Any) -> Fields:
    is_square = isinstance(d, pd.DataFrame)
    groups = ph.cutree_dynamic(d=ph.as_dist(d.to_numpy()) if is_square else d, **arguments)
    return {"groups": groups, "found_as": np.array(groups.attrs["_found_as"], int) + 1}


def _identify(**arguments: Any) -> Fields:
    found = ph.identify(**arguments)
    said = {name: found.attrs[name] for name in ("summary", "weak")}
    return said | {"table": found.astype({"tree": float})}


def _standardisation(x: Any) -> Fields:
    centres, spreads = standardisation(as_table(x))
    return {"center": centres, "scale": spreads}


# By the name of the R function, without its py_.
FOR_R: dict[str, Callable[..., Any]] = {
    "banner_dist": lambda x, metric, stand: (
        dist_for_agnes_or_diana(x, metric, stand, False)[0].values
    ),
    "clusGap": _at_random(_as_list(ph.clus_gap)),
    "compare": _as_list(ph.compare),
    "consensus_cluster": _at_random(_as_list(ph.consensus_cluster)),
    "cor": lambda **given: np.atleast_2d(ph.cor(**given)),
    "cutreeDynamic": _cutree_dynamic,
    "dendrite": _as_list(ph.dendrite),
    "identify": _identify,
    "kmeans": _at_random(_kmeans),
    "krcluster": _as_list(ph.krcluster),
    "pam": _at_random(_as_list(ph.pam)),
    "pvclust": _at_random(_as_list(ph.pvclust)),
    "simprof": _as_list(ph.simprof),
    "standardisation": _standardisation,
    "ties": _as_list(ph.ties),
}
