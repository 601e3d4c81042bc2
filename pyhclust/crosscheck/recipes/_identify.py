"""Finding the recipe behind a published result."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.crosscheck.recipes import _distances as distances
from pyhclust.crosscheck.recipes._distances import Distances
from pyhclust.crosscheck.recipes._evidence import Clusters, Groups, Order, count_among, labels_in
from pyhclust.crosscheck.recipes._heights import heights_of_tree, published_heights
from pyhclust.crosscheck.recipes._search import Evidence, Found, Search, Start
from pyhclust.crosscheck.recipes._step import Step
from pyhclust.crosscheck.recipes._summary import is_weak, summary_of
from pyhclust.distances._checks import check_finite
from pyhclust.distances.metrics._column_kinds import holds_numbers
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, GroupsLike, TableLike
from pyhclust.inputs._labels import Labels, is_default
from pyhclust.inputs._table import as_frame_or_array, as_table
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import listed, warn, without_warnings
from pyhclust.trees._clusters import topology
from pyhclust.trees._linkage import TreeLike, as_tree
from pyhclust.trees._matching import matched_hierarchy

_CHOICES = ["standardisation", "metric", "squared", "function", "method", "heights", "transform"]
_Functions = str | Iterable[str | Callable[[Any], Any]] | Mapping[str, Any]


class _Recipes(pd.DataFrame):
    """It prints its summary. Whatever is made from it is an ordinary DataFrame."""

    def __repr__(self) -> str:
        size = f"This DataFrame has a row for each of the {len(self):,} recipes that were tried."
        return f"{self.attrs['summary']}\n{size}"

    def __reduce__(self) -> tuple[Any, ...]:
        return pd.DataFrame.copy, (self.copy(),)

    def _repr_html_(self) -> str:
        return notebook_html(repr(self))


def identify(
    x_or_d: TableLike | DistLike,
    heights: float | str | Iterable[float | str] | None = None,
    groups: GroupsLike | None = None,
    tree: TreeLike | None = None,
    *,
    order: Iterable[Hashable] | None = None,
    tolerance: float | None = None,
    transforms: _Functions | None = None,
    metrics: _Functions | None = None,
) -> pd.DataFrame:
    """Find out which transformation, metric and linkage gave a published tree.

    A paper's "Ward's method" can mean several things. This function runs the usual recipes of R and
    SciPy on the paper's data, and lists those that give all that the paper shows. The order of the
    leaves, which any figure shows, tells the most. R has no such function.

    Parameters
    ----------
    x_or_d : table, Dist or condensed vector
        The data that the paper clustered. If the evidence has the labels of the table's columns,
        the columns are clustered.
    heights : sequence of numbers or of text, optional
        The heights of the last few merges, in any order, rounded as they were printed. Text such as
        "13.50" keeps its trailing zero, and so gives the precision exactly. They may be
        similarities in percent, as PRIMER draws them, and "42.5%" says that they are. Plain numbers
        are taken to have had the same number of decimals, or of significant digits, and at least
        three significant digits.
    groups : one entry for each object, or for some, optional
        The published groups, under any numbering. A Series or a dict may name only some of the
        objects, and a missing value is a group that is not known.
    tree : Tree or SciPy linkage matrix, optional
        The published tree.
    order : sequence of labels, optional
        The labels as they stand along the figure, from either end. A recipe matches exactly if it
        gives that order, and loosely if some rotation of its branches does. Objects without labels
        are numbered from 1, as figures number them, or from 0 if there is a 0.
    tolerance : float, optional
        How far each height may be off, for heights that were read off an axis. By default it is
        half a unit of the last digit.
    transforms, metrics : sequence of names or functions, or dict of functions, optional
        Try only these, as in ``transforms=["none", "square-root"]``. A function takes a DataFrame,
        and returns a table or the distances between its rows. The manual lists the names.

    Returns
    -------
    DataFrame
        A row for each recipe, the matches first. ``match`` says whether it gives all the evidence,
        and ``error`` how far off it is. ``python`` and ``r`` are expressions in ``x`` or ``d`` that
        give its tree, and matches with the same clusters have the same number in ``tree``. It
        prints as a summary of what the matches share and leave open, which is also in
        ``attrs["summary"]``. ``attrs["weak"]`` says whether the evidence shows too little. A
        warning says when nothing matches.

    See Also
    --------
    compare : Say how two trees differ.

    References
    ----------
    Murtagh, F. and Legendre, P. (2014). Ward's hierarchical agglomerative clustering method: which
    algorithms implement Ward's criterion? *Journal of Classification*, 31(3), 274–295.
    https://doi.org/10.1007/s00357-014-9161-z

    Examples
    --------
    >>> found = ph.identify(ph.datasets.load("USArrests"), heights=[13.52, 7.19, 6.46])
    >>> found.loc[0, "r"]
    'hclust(dist(scale(x), "euclidean"), "ward.D2")'
    """
    if heights is None and groups is None and tree is None and order is None:
        raise InputError(
            "identify needs evidence: heights, groups, a tree or the order of the leaves."
        )
    if tolerance is not None and heights is None and tree is None:
        warn(f"{named('tolerance')} was ignored, since there are no heights.")
    tree = None if tree is None else as_tree(tree)
    order = list(order) if isinstance(order, Iterator) else order
    if (d := given_dist(x_or_d)) is not None:
        if transforms is not None or metrics is not None:
            raise InputError(f"{named('transforms')} and {named('metrics')} need the table itself.")
        check_finite(d)
        labels, n, starts = (
            d.labels,
            d.size,
            [Start(distances.GIVEN_DIST, d, Step({}, "{0}", "{0}"))],
        )
    else:
        table, source = _oriented(x_or_d, order, groups, tree)
        is_unlabelled = isinstance(table.index, pd.RangeIndex) and not isinstance(
            x_or_d, pd.DataFrame
        )
        labels, n = None if is_unlabelled else table.index, len(table)
        starts = list(_starts(table, source, Distances(transforms, metrics)))

    clusters = None if tree is None else matched_hierarchy(tree, labels, n, "the data")
    evidence = Evidence(
        None if heights is None else published_heights(heights, tolerance, n),
        None if groups is None else Groups.of(groups, labels, n),
        None if order is None else Order.of(order, labels, n),
        None if clusters is None else Clusters.of(clusters),
        None
        if clusters is None or tree is None
        else heights_of_tree(clusters, tolerance, tree.method is None),
    )
    if not starts or not (search := Search(evidence, starts, n)).found:
        if transforms is not None or metrics is not None:
            raise InputError(
                f"No recipe with these {named('transforms')} and {named('metrics')} suits the "
                "table. Roots, logarithms and the ecologists' metrics need values of 0 or more."
            )
        raise InputError(
            f"No recipe gives a tree for this table. See what {Remedy.SEE_DIST} says of it."
        )
    result = _result(search, evidence)
    if not result["match"].any():
        warn(f"No recipe matches the evidence. The nearest is {result['python'][0]}.")
    return result


def _oriented(x: Any, order: Any, groups: Any, tree: Any) -> tuple[pd.DataFrame, Step]:
    """The table with the objects in its rows, and the calls for that."""
    table = pd.DataFrame(as_frame_or_array(x, "x"))
    listed_order = pd.Index(list(order)) if pd.api.types.is_list_like(order) else None
    labelled = (
        each for each in (listed_order, tree and tree.labels, labels_in(groups)) if each is not None
    )
    labels: Labels = next((each for each in labelled if not is_default(each)), None)
    count = len(tree.leaves) if tree else np.size(groups if order is None else order)
    if labels is not None and not is_default(table.columns):
        is_of_columns = count_among(labels, table.columns) > count_among(labels, table.index)
    else:
        is_of_columns = (
            count == table.shape[1] != len(table) and count > 1 and labels_in(groups) is None
        )
    if is_of_columns:
        table = pd.DataFrame(as_table(table).values.T, table.columns)
    if len(table) < 2:
        raise InputError("At least two objects are needed, and the table has fewer rows.")
    return table, Step({}, *(("np.transpose(x)", "t(x)") if is_of_columns else ("x", "x")))


def _starts(table: pd.DataFrame, source: Step, ways: Distances) -> Iterator[Start]:
    try:
        table = pd.DataFrame(as_table(table).values, table.index, table.columns)
    except InputError:
        names = table.columns[[not holds_numbers(column) for _, column in table.items()]]
        warn(
            f"Column {listed(names)} is not numeric, so only Gower's coefficient was tried. To try "
            "other transformations and metrics, drop it."
        )
        yield Start(source.then(distances.AS_IT_IS), table, distances.MIXED_TABLE)
        return
    for transform in ways.tables(table):
        try:
            with without_warnings(), np.errstate(all="ignore"):
                values = as_table(transform.run(table)).values
        except InputError:
            if transform.r is None:  # it is the user's own
                raise
            continue
        transformed = pd.DataFrame(
            values, table.index, table.columns if values.shape == table.shape else None
        )
        for metric in ways.metrics(transform.choices["transform"], transformed):
            is_raw = transform.choices["transform"] == "none"
            yield Start(
                source.then(transform), transformed, metric, None if is_raw else (source, table)
            )


def _result(search: Search, evidence: Evidence) -> pd.DataFrame:
    """The matches come first, tree by tree, and the plainest of equally good recipes first."""

    def rank(each: Found) -> tuple[Any, ...]:
        choices = each.recipe.choices
        complications = (
            abs(each.trial.method.power) + (choices["heights"] != "as is") + ("rotation" in choices)
        )
        return not each.is_exact, round(each.trial.error, 9), complications

    ranked = sorted(search.found, key=rank)
    shapes = {id(each.trial.tree): each.trial.tree for each in ranked}
    shape_of = {key: topology(tree) for key, tree in shapes.items() if tree is not None}
    by_tree = defaultdict(list)
    for each in ranked:
        if each.trial.tree is not None:
            by_tree[each.is_exact, shape_of[id(each.trial.tree)]].append(each)
    numbers: dict[bytes, int] = {}
    rows = [
        (each, numbers.setdefault(shape, len(numbers) + 1))
        for (_, shape), matches in by_tree.items()
        for each in matches
    ]
    others = sorted(
        (each for each in ranked if each.trial.tree is None), key=lambda each: rank(each)[1:]
    )
    found = [*(each for each, _ in rows), *others]
    columns: dict[str, Any] = {
        "match": [each.trial.tree is not None for each in found],
        "error": [each.trial.error for each in found],
        "python": [each.recipe.python for each in found],
        "r": [each.recipe.r for each in found],
        **{name: [each.recipe.choices[name] for each in found] for name in _CHOICES},
        "tree": pd.array([number for _, number in rows] + [None] * len(others), "Int64"),
    }
    if evidence.order:
        kinds = ["exact" if each.is_exact else "loose" for each, _ in rows]
        columns["order"] = kinds + [None] * len(others)
    is_any_exact = any(is_exact for is_exact, _ in by_tree)
    best = [matches for (is_exact, _), matches in by_tree.items() if is_exact == is_any_exact]
    result, chance = _Recipes(columns), search.chance if best else 0.0
    result.attrs = {
        "summary": summary_of(best, found[0], evidence, chance, len(rows) - sum(map(len, best))),
        "weak": is_weak(best, chance),
    }
    return result
