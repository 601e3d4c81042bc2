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
from pyhclust.r_objects._trees import to_r_object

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
    names = "cluster centers totss withinss tot.withinss betweenss size iter".split()  # noqa: SIM905
    fields = {name: np.asarray(getattr(found, name.replace(".", "_"))) for name in names}
    # Only Hartigan and Wong's algorithm reports that all went well.
    is_reported = found.ifault or (arguments["algorithm"].startswith("H") and len(found.size) > 1)
    return fields | {"ifault": found.ifault if is_reported else None}


def _pam(**arguments: Any) -> _Fields:
    found = ph.pam(**arguments)
    fields: _Fields = {
        "id.med": found.id_med,
        "clustering": found.clustering,
        "isolation": found.isolation,
        "objective": found.objective,
        "clusinfo": found.clusinfo.to_numpy(float),
    }
    if found.silinfo is not None:
        widths, by_cluster, overall, fields["listed"] = found.silinfo
        fields["silinfo"] = {
            "widths": widths.to_numpy(float),
            "clus.avg.widths": by_cluster,
            "avg.width": overall,
        }
    return fields


def _pvclust(**arguments: Any) -> _Fields:
    found = ph.pvclust(**arguments)
    fields = {"hclust": to_r_object(found.hclust), "edges": found.edges, "count": found.count}
    return fields | {"r": found.r}


def _cutree_dynamic(d: Any, **arguments: Any) -> Any:
    is_square = isinstance(d, pd.DataFrame)
    return ph.cutree_dynamic(d=ph.as_dist(d.to_numpy()) if is_square else d, **arguments)


def _ties(**arguments: Any) -> _Fields:
    found = ph.ties(**arguments)
    names = "order_dependent", "proven", "orders_tried", "partitions", "counts"
    order = None if found.row_order is None else found.row_order + 1
    return {name: getattr(found, name) for name in names} | {
        "row_order": order,
        "report": str(found),
    }


def _standardisation(x: Any) -> _Fields:
    centres, spreads = standardisation(as_table(x))
    return {"center": centres, "scale": spreads}


# By the name of the R function, without its py_.
FOR_R: dict[str, Callable[..., Any]] = {
    "banner_dist": lambda x, metric, stand: (
        dist_for_agnes_or_diana(x, metric, stand, False)[0].values
    ),
    "clusGap": _at_random(lambda **given: {"table": ph.clus_gap(**given).table.to_numpy()}),
    "cor": lambda **given: np.atleast_2d(ph.cor(**given)),
    "cutreeDynamic": _cutree_dynamic,
    "kmeans": _at_random(_kmeans),
    "pam": _at_random(_pam),
    "pvclust": _at_random(_pvclust),
    "standardisation": _standardisation,
    "ties": _ties,
}
