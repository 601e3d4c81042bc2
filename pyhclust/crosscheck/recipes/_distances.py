"""The ways that people get from a table to distances."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.crosscheck.recipes._names import METRIC_WORDS, TRANSFORM_WORDS
from pyhclust.crosscheck.recipes._step import Step
from pyhclust.distances._as_dist import as_dist
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._by_name import measure
from pyhclust.distances.metrics._cor import cor
from pyhclust.distances.metrics._daisy import daisy
from pyhclust.distances.metrics._dist import dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, is_default, positions_in
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._arguments import as_several, match_choice
from pyhclust.messages._terms import named
from pyhclust.transforms._by_name import TRANSFORMS

_STANDARDISATIONS = ("scale", "population", "stand")
_FOR_ANY_VALUES = ("none", *_STANDARDISATIONS, "range", "scale-rows")
_OF_ABUNDANCES = ("binary", "bray", "jaccard")
_OF_CORRELATIONS = ("pearson", "spearman", "abs-pearson", "kendall", "dist-of-cor")
# R has no cosine distance. This adds the products in the same order as ours, so ties fall alike.
_COSINE_IN_R = (
    "(function(s) as.dist(pmax(1 - s / sqrt(outer(diag(s), diag(s))), 0)))"
    '(Reduce("+", lapply(as.data.frame({0}), tcrossprod)))'
)


def _transform(name: str) -> Step:
    choices = {"transform": name, "standardisation": name if name in _STANDARDISATIONS else "none"}
    if name in ("none", "stand"):  # daisy does the latter itself
        return Step(choices, "{0}", "{0}")
    run, r, python = TRANSFORMS["log" if name == "log1p" else name]
    return Step(choices, str(python), r, run)


def _metric(name: str, stand: bool = False) -> Step:
    step = partial(Step, {"metric": name})
    by_name = partial(measure, metric=name)
    correlations = "ph.cor(np.transpose({0}))"
    match name:
        case _ if stand:
            r = f'cluster::daisy({{0}}, "{name}", stand = TRUE)'
            return step(
                f'ph.daisy({{0}}, "{name}", stand=True)', r, partial(daisy, metric=name, stand=True)
            )
        case "gower":
            return step('ph.daisy({0}, "gower")', 'cluster::daisy({0}, "gower")', by_name)
        case "bray" | "jaccard" | "chord":
            return step(f'ph.vegdist({{0}}, "{name}")', f'vegan::vegdist({{0}}, "{name}")', by_name)
        case "abs-pearson":
            r = "as.dist(1 - abs(cor(t({0}))))"
            return step(
                f"ph.as_dist(1 - abs({correlations}))", r, lambda x: as_dist(1 - np.abs(cor(x.T)))
            )
        case "dist-of-cor":
            return step(f"ph.dist({correlations})", "dist(cor(t({0})))", lambda x: dist(cor(x.T)))
        case "pearson" | "spearman" | "kendall":
            r = f'as.dist(1 - cor(t({{0}}), method = "{name}"))'
        case _:
            r = _COSINE_IN_R if name == "cosine" else f'dist({{0}}, "{name}")'
    return step(f'ph.dist({{0}}, "{name}")', r, by_name)


def _chosen(given: Any, usual: Mapping[str, str], argument: str) -> dict[str, Any]:
    """Each name, with the user's function, or with None if it is one of ours."""
    if given is None:
        return dict.fromkeys(usual)
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        pairs = [(getattr(each, "__name__", "own"), each) for each in as_several(given, argument)]
    found: dict[str, Any] = {}
    for name, each in pairs:
        if not callable(each):
            found[match_choice(each, usual, argument)] = None
        elif not str(name).isidentifier() or name in found or name in usual:
            raise InputError(
                f"A function in {named(argument)} needs a name of its own for the calls. Define "
                "it with def, or pass a dict such as {'cube_root': np.cbrt}."
            )
        else:
            found[name] = each
    return found


def _own(
    choices: dict[str, Any], name: str, function: Callable[[Any], Any], check: Callable[..., Any]
) -> Step:
    def run(x: pd.DataFrame) -> Any:
        try:
            return check(function(x.copy()), x)
        except InputError as error:
            raise OwnFunctionError(f"The function {name} gave nothing usable. {error}") from None
        except Exception as error:
            raise OwnFunctionError(f"The function {name} failed: {error!r}") from error

    return Step(choices, f"{name}({{0}})", None, run)


class OwnFunctionError(InputError):
    """Unlike a usual recipe that does not suit the table, this is not passed over."""


class Distances:
    """Each transformed table, with the metrics that suit it."""

    def __init__(self, transforms: Any, metrics: Any) -> None:
        self._transforms = _chosen(transforms, TRANSFORM_WORDS, "transforms")
        self._metrics = _chosen(metrics, METRIC_WORDS, "metrics")

    def tables(self, x: pd.DataFrame) -> Iterator[Step]:
        is_abundance = not (x < 0).any(axis=None)
        for name, function in self._transforms.items():
            if function:
                yield _own(
                    {"transform": name, "standardisation": "none"}, name, function, _as_table
                )
            elif is_abundance or name in _FOR_ANY_VALUES:
                yield _transform(name)

    def metrics(self, transform: str, table: pd.DataFrame) -> Iterator[Step]:
        is_abundance = bool((table >= 0).all(axis=None))
        for name, function in self._metrics.items():
            if transform == "stand":
                yield from [_metric(name, stand=True)] * (name in ("euclidean", "manhattan"))
            elif function:
                own = _own({"metric": name}, name, function, _as_dist)
                yield own._replace(python=f"ph.as_dist({own.python})")
            elif not (
                (name in _OF_ABUNDANCES and not is_abundance)
                or (name in _OF_CORRELATIONS and table.shape[1] < 3)
                # Gower's coefficient rescales each column, and so undoes these.
                or (name == "gower" and transform in (*_STANDARDISATIONS, "range"))
            ):
                yield _metric(name)


def _as_table(result: Any, x: pd.DataFrame) -> Any:
    refuse_infinite(table := as_table(result, "its result"))
    _check_objects(table.labels, len(table.values), x)
    return result


def _as_dist(result: Any, x: pd.DataFrame) -> Dist:
    d = as_dist(result)
    _check_objects(d.labels, d.size, x)
    if not np.isfinite(d.values).any():
        raise InputError("All its distances are missing or infinite.")
    return d


def _check_objects(labels: Labels, n: int, x: pd.DataFrame) -> None:
    if n != len(x):
        raise InputError(f"It changed the number of rows from {len(x):,} to {n:,}.")
    has_labels = labels is not None and not is_default(labels)
    if has_labels and positions_in(labels, x.index, "its result", "the table") is not None:
        raise InputError("It changed the order of the rows.")


GIVEN_DIST = Step({"transform": None, "standardisation": None, "metric": None}, "d", "d")
MIXED_TABLE = Step({"metric": "gower"}, "ph.daisy({0})", "cluster::daisy({0})", daisy)
AS_IT_IS = _transform("none")
