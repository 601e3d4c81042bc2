"""Finding the recipe behind a published result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.agglomerative._hclust import hclust
from pyhclust.crosscheck import _recipes as recipes
from pyhclust.crosscheck._evidence import Fit, Test, groups_test, heights_test, tree_test
from pyhclust.crosscheck._recipes import Step
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, GroupsLike, TableLike
from pyhclust.inputs._table import as_frame_or_array, as_table
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import warn, without_warnings
from pyhclust.runtime._progress import Progress
from pyhclust.trees._clusters import topology
from pyhclust.trees._linkage import TreeLike
from pyhclust.trees._tree import Tree

_CHOICES = ["standardisation", "metric", "squared", "function", "method", "heights"]


def identify(
    x_or_d: TableLike | DistLike,
    heights: float | str | Iterable[float | str] | None = None,
    groups: GroupsLike | None = None,
    tree: TreeLike | None = None,
) -> pd.DataFrame:
    """Find out which standardisation, metric and linkage gave a published result.

    A paper's "Ward's method" can mean several things. This function runs the usual recipes of R and
    SciPy on the paper's data, and lists those that give its heights, its groups or its tree. R has
    no such function.

    Parameters
    ----------
    x_or_d : table, Dist or condensed vector
        The data that the paper clustered.
    heights : sequence of numbers or of text, optional
        The greatest few heights of the published tree, in any order, rounded as they were printed.
        Text such as "13.50" keeps its trailing zero, and so gives the precision exactly.
    groups : one entry for each object, optional
        The published groups, under any numbering.
    tree : Tree or SciPy linkage matrix, optional
        The published tree.

    Returns
    -------
    DataFrame
        A row for each recipe, best first. ``match`` says whether it gives all the evidence, and
        ``error`` how far off it is. ``python`` and ``r`` are expressions in ``x`` or ``d`` that
        give its tree. A warning says when nothing matches.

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
    given, starts = _starting_points(x_or_d)
    labels, n = (given.labels, given.size) if isinstance(given, Dist) else (given.index, len(given))
    if isinstance(labels, pd.RangeIndex) and not isinstance(x_or_d, pd.DataFrame | Dist):
        labels = None
    tests = [] if groups is None else [groups_test(groups, labels, n)]
    height_tests = [] if heights is None else [heights_test(heights, n)]
    height_tests += [] if tree is None else [tree_test(tree, labels, n)]
    if not tests and not height_tests:
        raise InputError("identify needs evidence: heights, groups or a tree.")

    rows: list[dict[str, Any]] = []
    # Odd recipes are tried on purpose.
    with Progress("Trying recipes", len(starts)) as progress, without_warnings():
        for start in starts:
            for recipe, candidate in _trees(start, given):
                rows += _assess(recipe, candidate, tests, height_tests)
            progress.advance()
    if not rows:
        raise InputError(
            f"No recipe gives a tree for this table. See what {Remedy.SEE_DIST} says of it."
        )
    table = _ranked(pd.DataFrame(rows))
    if not table["match"].any():
        warn(f"No recipe matches the evidence. The nearest is {table['python'][0]}.")
    return table


def _starting_points(x_or_d: Any) -> tuple[Dist | pd.DataFrame, list[Step]]:
    if (d := given_dist(x_or_d)) is not None:
        check_finite(d)
        return d, [recipes.GIVEN_DIST]
    frame = pd.DataFrame(as_frame_or_array(x_or_d, "x"))
    if len(frame) < 2:
        raise InputError("At least two objects are needed, and the table has fewer rows.")
    try:
        frame = pd.DataFrame(as_table(frame).values, frame.index)
    except InputError:
        warn("Some columns are not numeric, so only Gower's coefficient was tried.")
        return frame, [recipes.MIXED_TABLE]
    return frame, list(recipes.distance_steps(frame))


def _trees(start: Step, given: Any) -> Iterator[tuple[Step, Tree]]:
    """Every tree that can be built from these distances."""
    with suppress(InputError), np.errstate(all="ignore"):
        d = start.run(given)
        check_finite(d)
        by_hclust = cache(partial(_by_hclust, d))  # each also stands in for one of SciPy's methods
        for squaring in recipes.SQUARINGS:
            yield from _by_every_method(start.then(squaring), squaring.run(d), by_hclust)
        # Given the table, agnes and diana have last bits of their own, which can decide ties.
        is_stand, metric = start.choices["standardisation"] == "stand", start.choices["metric"]
        has_gaps = start.choices["standardisation"] == "none" and given.isna().any(axis=None)
        if metric in ("euclidean", "manhattan") and (is_stand or has_gaps):
            table = Step(start.choices | {"squared": False}, "x", "x", start.run)
            for method in recipes.agnes_and_diana_steps(metric, is_stand):
                yield table.then(method), method.run(given)


def _by_hclust(d: Dist, squarings: int, method: str) -> Tree:
    for _ in range(squarings):
        d = d**2
    return hclust(d, method, check_squaring=False)


def _by_every_method(
    start: Step, d: Dist, by_hclust: Callable[[int, str], Tree]
) -> Iterator[tuple[Step, Tree]]:
    squarings = int(start.choices["squared"])
    for method in recipes.method_steps():
        with suppress(ValueError):  # SciPy's refusals too
            recipe, choices = start.then(method), method.choices
            is_hclust = choices["function"] == "hclust"
            tree = by_hclust(squarings, choices["method"]) if is_hclust else method.run(d)
            if method.stand_in is not None:
                name, on_squares = method.stand_in
                in_r = by_hclust(squarings + on_squares, name)
                if topology(in_r._hierarchy) != topology(tree._hierarchy):
                    recipe = recipe._replace(r="")  # R breaks a tie in another way
            yield recipe, tree


def _assess(
    recipe: Step, tree: Tree, tests: list[Test], height_tests: list[Test]
) -> list[dict[str, Any]]:
    """A row for each height convention that matches, or else for the nearest."""
    is_ward = str(recipe.choices["method"]).startswith("ward")
    conventions = recipes.CONVENTIONS + recipes.RUNNING_TOTALS * is_ward
    fits = [test(tree) for test in tests]
    rows: list[dict[str, Any]] = []
    for convention in conventions if height_tests else conventions[:1]:
        with suppress(InputError), np.errstate(all="ignore"):  # a root of a negative height
            rescaled = convention.run(tree)
            whole = recipe.then(convention)
            calls = {"python": whole.python, "r": whole.r if recipe.r else None}
            fit = _combined([*fits, *(test(rescaled) for test in height_tests)])
            rows.append(fit._asdict() | calls | whole.choices)
    return [row for row in rows if row["match"]] or [min(rows, key=lambda row: row["error"])]


def _combined(fits: list[Fit]) -> Fit:
    return Fit(all(fit.match for fit in fits), sum(fit.error for fit in fits))


def _ranked(table: pd.DataFrame) -> pd.DataFrame:
    """Matches come first. Among equal errors, so does the one that squares and rescales least."""
    complications = table["squared"].astype(int) + (table["heights"] != "as is")
    order = np.lexsort((complications, table["error"].round(9), ~table["match"]))
    return table.iloc[order][["match", "error", "python", "r", *_CHOICES]].reset_index(drop=True)
