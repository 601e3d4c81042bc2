"""One of R's calls as a call of ours, by the table of R's names and a few rules beside it."""

import ast
import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from operator import attrgetter
from typing import Any

import pandas as pd

import pyhclust as ph
from pyhclust.errors import InputError
from pyhclust.porting._code import literal
from pyhclust.porting._recording import Call, Value
from pyhclust.porting._sources import Expression


@dataclass
class Translation:
    function: str  # as the table of R's names has it
    arguments: dict[str, Expression] = field(default_factory=dict)
    receiver: Expression | None = None  # of a method
    ending: str = ""
    left_out: dict[str, str] = field(default_factory=dict)  # R's arguments, and why
    is_inferred: bool = False  # from what a function of the user's was seen to call

    def code(self, **changes: str | None) -> str:
        """With other code for some arguments, or with None, without them."""
        given = {name: each.code for name, each in self.arguments.items()} | changes
        written = [
            code if is_required else f"{name}={code}"
            for name, is_required in parameters_of(self.function).items()
            if (code := given.get(name)) is not None
        ]
        owner = self.receiver.code if self.receiver else "ph"
        return f"{owner}.{self.function.rpartition('.')[2]}({', '.join(written)}){self.ending}"

    @property
    def expressions(self) -> list[Expression]:
        return [*self.arguments.values(), *filter(None, [self.receiver])]


@cache
def parameters_of(function: str) -> dict[str, bool]:
    """Each, and whether it is required by position."""
    found = inspect.signature(attrgetter(function)(ph)).parameters.values()
    return {
        each.name: each.default is each.empty and each.kind is not each.KEYWORD_ONLY
        for each in found
        if each.name != "self"
    }


class _Work:
    """A rule takes from `given` the arguments that it deals with, and the table does the rest."""

    def __init__(self, call: Call, express: Callable[[str], Expression]) -> None:
        self.call, self.express, self.given = call, express, dict(call.arguments)
        defaults = {name: Expression(code) for name, code in call.entry.defaults.items()}
        self.result = Translation(call.entry.python, defaults)

    def take(self, name: str, default: Any = None) -> Any:
        return self.given.pop(name).ours if name in self.given else default

    def set(self, **values: Any) -> None:
        self.result.arguments |= {
            k: Expression(literal(v)) for k, v in values.items() if v is not None
        }

    def helper(self, function: str, argument: str, default: Any = None) -> Any:
        self.result.is_inferred = True
        return self.call.helpers.get(function, {}).get(argument, default)


def translated(call: Call, express: Callable[[str], Expression]) -> Translation:
    """`express` gives the code for the value of one of R's arguments."""
    work = _Work(call, express)
    if call.name in _RULES:
        _RULES[call.name](work)
    result, taken = work.result, set(work.result.arguments) - set(call.entry.defaults)
    for name, value in work.given.items():
        ours = call.entry.arguments.get(name)
        if value.in_r.kind == "NULL" or (ours and not ours.name and not ours.note):
            continue
        if not (ours and ours.name):
            result.left_out[name] = ours.note if ours else "pyhclust has no such argument."
            continue
        try:
            expression = _converted(_expression(value, name, express), ours.conversion)
            if ours.name in taken:
                expression = _merged(result.arguments[ours.name], expression)
        except InputError as error:
            result.left_out[name] = f"{error} {ours.hint(name)}"
        else:
            result.arguments[ours.name] = expression
            taken.add(ours.name)
    return result


def _expression(value: Value, name: str, express: Callable[[str], Expression]) -> Expression:
    if value.function_name:
        return Expression(literal(value.function_name))
    if value.function_name == "" or "unrecorded" in value.in_r.classes:
        raise InputError("Its value is code or an object that only R can use.")
    return express(name)


def _converted(expression: Expression, conversion: str) -> Expression:
    if conversion == "{}":
        return expression
    converted = expression.within(conversion.format("X"))
    if not expression.needs and not conversion.startswith("ph."):
        with suppress(Exception):  # the call itself will then say what is wrong
            return Expression(literal(eval(converted.code, {})))
    return converted


def _merged(first: Expression, second: Expression) -> Expression:
    """Two of R's arguments may be one of ours, as a width and a height are."""
    if first.code in (second.code, "True"):
        return second
    with suppress(ValueError, TypeError):
        pairs = [ast.literal_eval(each.code) for each in (first, second)]
        if all(isinstance(each, dict) for each in pairs):
            return Expression(literal(pairs[0] | pairs[1]))
        if all(isinstance(each, tuple) for each in pairs):
            halves = zip(*pairs, strict=True)
            return Expression(literal(tuple(a if b is None else b for a, b in halves)))
    raise InputError("Another argument already sets its counterpart.")


def _cluster_only(work: _Work) -> None:
    if work.take("cluster.only"):
        work.result.ending = ".clustering"


def _pam(work: _Work) -> None:
    _cluster_only(work)
    if "medoids" in work.given and work.given["medoids"].in_r.kind == "character":
        del work.given["medoids"]  # it is "random"
        work.set(nstart=work.take("nstart", 1))


def _partitioning(work: _Work) -> None:
    """FUNcluster becomes the method that it was seen to call."""
    function, helpers = work.given.pop("FUNcluster", None), work.call.helpers
    if function is None or function.function_name:
        work.set(method=function and function.function_name)
        return
    known = work.call.entry.arguments
    work.given = {name: value for name, value in work.given.items() if name in known}
    if "kmeans" in helpers:
        work.set(method="kmeans", nstart=work.helper("kmeans", "nstart"))
        work.set(iter_max=work.helper("kmeans", "iter.max"))
    elif "pam" in helpers:
        work.set(method="pam", metric=work.helper("pam", "metric"))
    elif "hclust" in helpers:
        work.set(method=work.helper("hclust", "method", "complete"))
        work.set(metric=work.helper("dist", "method"))
    else:
        raise InputError("FUNcluster is R code. Write it in Python, and pass that as method.")


def _fviz_nbclust(work: _Work) -> None:
    _partitioning(work)
    if "gap_stat".startswith(criterion := work.take("method", "silhouette")):
        work.result.function = "clus_gap"
        work.result.arguments["x"] = work.express("x")
        work.set(b=work.take("nboot"))
        del work.given["x"]
    else:
        work.result.ending = "['wss']" if "wss".startswith(criterion) else "['silhouette']"
        work.take("nboot")


def _clusterboot(work: _Work) -> None:
    """clustermethod becomes the method that it was seen to call."""
    for name in ("seed", "clustermethod", "method"):
        work.take(name)
    helpers = work.call.helpers
    method = next((each for each in ("hclust", "pam", "kmeans") if each in helpers), None)
    if method is None:
        raise InputError("clustermethod is R code. Write it in Python, and pass that as method.")
    work.set(method=work.helper("hclust", "method", "complete") if method == "hclust" else method)
    work.result.is_inferred = True


def _clara(work: _Work) -> None:
    _cluster_only(work)
    if "correct.d" in work.given and work.given["correct.d"].ours:
        del work.given["correct.d"]


def _anosim(work: _Work) -> None:
    metric = literal(work.take("distance", "bray"))
    if "dist" not in work.given["x"].in_r.classes:
        work.result.arguments["d"] = work.express("x").within(f"ph.vegdist(X, {metric})")
        del work.given["x"]


def _tanglegram(work: _Work) -> None:
    first, second = (set(work.given[name].ours.labels) for name in ("dend1", "dend2"))
    if first != second and work.take("intersecting", True):
        work.set(shared=True)


def _rect_hclust(work: _Work) -> None:
    """The draft uses the Axes of the last figure instead, if that has the same tree."""
    work.result.arguments["ax"] = work.express("tree").within("ph.plot(X, hang=0.1)")


def _catdes(work: _Work) -> None:
    """R takes the groups as one of the table's columns."""
    table, column = work.express("donnee"), int(work.take("num.var")) - 1
    del work.given["donnee"]
    work.result.arguments["x"] = table.within(f"X.drop(columns=X.columns[{column}])")
    work.result.arguments["groups"] = table.within(f"X.iloc[:, {column}]")


def _bakers_gamma(work: _Work) -> None:
    work.result.ending = ".bakers_gamma"


def _max_se(work: _Work) -> None:
    gaps, errors = (work.express(name) for name in ("f", "SE.f"))
    del work.given["f"], work.given["SE.f"]
    if [step.code for step in gaps.steps[:1]] == ["X.table"] and gaps.start == errors.start:
        work.result.receiver = Expression(gaps.start, gaps.needs)
    else:
        table = f"pd.DataFrame({{'gap': {gaps.code}, 'SE.sim': {errors.code}}})"
        work.result.receiver = Expression(f"ph.ClusGap({table}, '', 0)", gaps.needs + errors.needs)


def _get_dist(work: _Work) -> None:
    if work.take("stand"):
        work.result.arguments["x"] = work.express("x").within("ph.scale(X)")
        del work.given["x"]


def _heatmap(work: _Work) -> None:
    """Of stats and gplots."""
    for theirs, ours in (("Rowv", "row_tree"), ("Colv", "col_tree")):
        if theirs in work.given and work.given[theirs].in_r.kind in ("logical", "NULL"):
            value = work.take(theirs)
            if value is not True and (value is not None or work.call.name == "heatmap.2"):
                work.set(**{ours: False})
    if work.given.pop("distfun", None):
        by_correlation = (
            work.helper("cor", "method", "pearson") if "cor" in work.call.helpers else None
        )
        work.set(
            metric=by_correlation
            or work.helper("dist", "method")
            or work.helper("vegdist", "method")
        )
    if work.given.pop("hclustfun", None):
        work.set(method=work.helper("hclust", "method"))


def _each_side_apart(work: _Work) -> None:
    """pheatmap and ComplexHeatmap have a metric for each side, which may be ready distances."""
    given, of_columns = work.given, "cols" if work.call.name == "pheatmap" else "columns"
    method = (
        work.express("clustering_method").code if "clustering_method" in given else "'complete'"
    )
    for side, tree in (("rows", "row_tree"), (of_columns, "col_tree")):
        if (name := f"clustering_distance_{side}") in given and "dist" in given[name].in_r.classes:
            work.result.arguments[tree] = work.express(name).within(f"ph.hclust(X, {method})")
            del given[name]
    if "clustering_distance_rows" in given and f"clustering_distance_{of_columns}" not in given:
        work.set(col_metric="euclidean")
    linkages = [work.take(f"clustering_method_{side}", "complete") for side in ("rows", "columns")]
    work.set(method=None if linkages == ["complete"] * 2 else linkages[0])
    if linkages[0] != linkages[1] and not given.keys() & {"cluster_columns", "column_split"}:
        work.result.is_inferred = True
        metric = literal(work.take("clustering_distance_columns", "euclidean"))
        tree = f"ph.hclust(ph.dist(X.T, {metric}), {literal(linkages[1])})"
        work.result.arguments["col_tree"] = work.express("matrix").within(
            f"ph.reorder({tree}, -X.T, 'mean')"
        )
    if not pd.isna(k := work.take("kmeans_k")):
        work.result.is_inferred = True
        centres = f"ph.kmeans(X, {literal(k)}, iter_max=100, seed=random).centers"
        work.result.arguments["x"] = work.express("mat").within(centres)
        del given["mat"]


def _complex_heatmap(work: _Work) -> None:
    """A title is that of the slices if it has a place for their names, or one text for each."""
    _each_side_apart(work)
    titles: dict[str, Any] = {}
    for side, name in (("row", "row_title"), ("col", "column_title")):
        given = work.given[name].in_r if name in work.given else None
        if given and given.kind == "NULL" and work.given.keys() & {"split", f"{name[:-6]}_split"}:
            titles[side] = False
        elif given and given.kind == "character" and (len(given.data) > 1 or "%s" in given.data[0]):
            title = work.take(name)
            titles[side] = title.replace("%s", "{}") if isinstance(title, str) else list(title)
    work.set(slice_titles=titles or None)
    gaps = [_in_points(work, "column_gap"), _in_points(work, "gap") or _in_points(work, "row_gap")]
    work.set(gap_size=None if gaps == [None, None] else tuple(gaps))


def _in_points(work: _Work, name: str) -> float | None:
    """A `unit` of grid, which names its kind by a number. Other kinds are left in `given`."""
    size = work.given[name].in_r if name in work.given else None
    if size is None or size.kind != "double" or len(set(size.data)) != 1:
        return None
    per_unit = _POINTS_PER_UNIT.get(next(iter(size.attribute("unit").data), None))
    if per_unit is None:
        return None
    del work.given[name]
    return round(float(size.data[0]) * per_unit, 1)


_POINTS_PER_UNIT: dict[Any, float] = {1: 72 / 2.54, 2: 72, 7: 72 / 25.4, 8: 1}
_RULES: dict[str, Callable[[_Work], Any]] = {
    "pam": _pam,
    "clara": _clara,
    "anosim": _anosim,
    "tanglegram.dendrogram": _tanglegram,
    "rect.hclust": _rect_hclust,
    "catdes": _catdes,
    "cor_bakers_gamma.hclust": _bakers_gamma,
    "cor_bakers_gamma.dendrogram": _bakers_gamma,
    "clusGap": _partitioning,
    "fviz_nbclust": _fviz_nbclust,
    "clusterboot": _clusterboot,
    "ConsensusClusterPlus": lambda work: work.take("seed"),
    "maxSE": _max_se,
    "get_dist": _get_dist,
    "pvclust": lambda work: work.take("iseed"),  # the recorder saw the seed being set
    "heatmap": _heatmap,
    "heatmap.2": _heatmap,
    "pheatmap": _each_side_apart,
    "Heatmap": _complex_heatmap,
}
