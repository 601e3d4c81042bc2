"""Building PRIMER's divisive trees, given a way to find the split with the greatest R."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count, islice, product
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.messages._arguments import as_flag, as_number, as_whole_number, match_choice
from pyhclust.primer._anosim import mean_ranks
from pyhclust.primer._tester import Tester
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.trees._from_gaps import from_splits
from pyhclust.trees._split_tree import SplitTree


class Split(NamedTuple):
    is_left: Bools
    r: float
    notes: dict[str, Any]


# (a group's members, their dissimilarities, the least size of a side) -> the best split, if any
Splitter = Callable[[Ints, Floats, int], Split | None]

_COLUMNS = {
    "left_size": int,
    "right_size": int,
    "r": float,
    "b_percent": float,
    "pi": float,
    "p_value": float,
    "supported": bool,
}


class Rules(NamedTuple):
    min_group_size: int
    min_split_size: int
    min_r: float
    go_on: bool
    heights: str


def smaller_side(side: Bools) -> Bools:
    """The side that goes left: the smaller, or else the first member's."""
    is_smaller = 2 * side.sum() < len(side) or (2 * side.sum() == len(side) and side[0])
    return side if is_smaller else ~side


def checked_rules(
    min_group_size: Any, min_split_size: Any, min_r: Any, go_on: Any, heights: Any
) -> Rules:
    return Rules(
        as_whole_number(min_group_size, "min_group_size", 1),
        as_whole_number(min_split_size, "min_split_size", 2),
        -np.inf if min_r is None else as_number(min_r, "min_r"),
        as_flag(go_on, "go_on"),
        match_choice(heights, ["A%", "B%"], "heights"),
    )


def build(
    d: Dist, method: str, splitter: Splitter, tester: Tester | None, rules: Rules, notes: list[str]
) -> SplitTree:
    leaves, rows = _split_depth_first(d, splitter, tester, rules)
    types = _COLUMNS | dict.fromkeys(notes, str)
    table = pd.DataFrame(rows, columns=[*types, "gap", "depth", "parent"]).astype(types)
    if len(table):
        first_pairs = table["left_size"][0] * table["right_size"][0]
        table["b_percent"] *= 100 / (len(d) - (first_pairs - 1) / 2)
    a_percent = 100 * (1 - table["depth"] / (table["depth"].max() + 1))
    gaps = table["gap"].to_numpy(np.int64)
    banner = np.zeros(d.size - 1)
    banner[gaps] = table["b_percent"] if rules.heights == "B%" else a_percent
    opened = gaps[_highest_first(banner[gaps], table["parent"].tolist())]
    hierarchy = from_splits(leaves, banner, opened)

    splits = table[list(types)].assign(merge=hierarchy.layout.joins[gaps] + 1)
    splits.insert(0, "letter", pd.Series(list(islice(_letters(), len(rows))), dtype=str))
    return SplitTree(
        hierarchy, d.labels, squared=False, method=method, dist_method=d.method, _splits=splits
    )


def _split_depth_first(
    d: Dist, splitter: Splitter, tester: Tester | None, rules: Rules
) -> tuple[Ints, list[dict[str, Any]]]:
    n, ranks = d.size, square_of(mean_ranks(d.values))
    leaves = np.arange(n)
    rows: list[dict[str, Any]] = []
    waiting = [(0, n, -1)]  # each group is a run of leaves, with the row of the split that made it
    with Progress("Splitting", n) as progress:
        while waiting:
            start, end, parent = waiting.pop()
            members, split = leaves[start:end].copy(), None
            verdict: dict[str, Any] = {"supported": parent < 0 or rows[parent]["supported"]}
            if len(members) >= max(rules.min_split_size, 2 * rules.min_group_size):
                if tester is not None and verdict["supported"]:
                    pi, p_value, *_ = tester.test(members)
                    verdict = {"pi": pi, "p_value": p_value, "supported": p_value <= tester.alpha}
                if verdict["supported"] or rules.go_on:
                    split = splitter(members, among(d.values, n, members), rules.min_group_size)
            if split is None or split.r < rules.min_r:
                progress.advance(len(members))
                continue
            left, right = members[split.is_left], members[~split.is_left]
            leaves[start:end], middle = np.concatenate([left, right]), start + len(left)
            sizes = {"left_size": len(left), "right_size": len(right)}
            scores = {"r": split.r, "b_percent": ranks[np.ix_(left, right)].mean()}
            depth = 0 if parent < 0 else rows[parent]["depth"] + 1
            waiting += [(middle, end, len(rows)), (start, middle, len(rows))]
            in_tree = {"gap": middle - 1, "depth": depth, "parent": parent}
            rows.append(sizes | scores | verdict | split.notes | in_tree)
    return leaves, rows


def _highest_first(heights: Floats, parents: list[int]) -> list[int]:
    """The splits in order of height, as far as a parent can still come before its child."""
    children: dict[int, list[tuple[float, int]]] = {}
    for split, parent in enumerate(parents):
        children.setdefault(parent, []).append((-heights[split], split))
    waiting, order = children.get(-1, []), []
    while waiting:
        order.append(heapq.heappop(waiting)[1])
        for child in children.get(order[-1], []):
            heapq.heappush(waiting, child)
    return order


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))
