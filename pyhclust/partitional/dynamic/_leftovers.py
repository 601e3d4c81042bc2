"""The second stage of the hybrid cut: offering the remaining objects to the clusters.

A *unit* is a small branch that moves as a whole, or else a single object. Each is measured against
the clusters as the first stage left them, so the order of the units does not matter.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic.extended._numbers import (
    column_means,
    column_sums,
    refined_means,
    to_doubles,
)
from pyhclust.partitional.dynamic._branches import NONE, Block, Branches
from pyhclust.runtime._arrays import Floats, Ints

# Dissimilarities are gathered for so many units or objects at a time.
_AT_ONCE = 256


class Rules(NamedTuple):
    reach: float  # a unit joins a cluster that is nearer than this, or than the cluster's radius
    respects_dendro: bool
    respects_small_clusters: bool
    use_medoids: bool


def assign_leftovers(groups: Ints, branches: Branches, block: Block, rules: Rules) -> Ints:
    """`groups` has each object's cluster, or NONE. So has the result."""
    clusters = [np.sort(each.objects) for each in branches.clusters]
    units = _units(groups, branches, rules)
    offers = _offers(units, branches, rules)
    takers = defaultdict(list)
    for u, offered in enumerate(offers):
        for cluster in offered:
            takers[cluster].append(u)
    measure = _ByMedoids(block) if rules.use_medoids else _ByMeans(block)
    distance: dict[tuple[int, int], float] = {}
    for cluster, waiting in takers.items():
        for first in range(0, len(waiting), _AT_ONCE):
            some = waiting[first : first + _AT_ONCE]
            found = measure.distances([units[u] for u in some], clusters[cluster])
            distance |= {(u, cluster): each for u, each in zip(some, found.tolist(), strict=True)}

    radius, assigned = cache(lambda cluster: measure.radius(clusters[cluster])), groups.copy()
    for u, offered in enumerate(offers):
        if offered:
            least, _, nearest = min((distance[u, c], rank, c) for rank, c in enumerate(offered))
            if least < rules.reach or least < radius(nearest):
                assigned[units[u]] = nearest
    return assigned


def _units(groups: Ints, branches: Branches, rules: Rules) -> list[Ints]:
    together = branches.small_branch if rules.respects_small_clusters else {}
    units = defaultdict(list)
    for each in np.flatnonzero(groups == NONE).tolist():
        units[together.get(each, -1 - each)].append(each)
    return [np.array(unit) for unit in units.values()]


def _offers(units: list[Ints], branches: Branches, rules: Rules) -> list[list[int]]:
    """The clusters that each unit may join. The first wins a tie."""
    numbers = {branch: number for number, branch in enumerate(branches.clusters)}
    if not rules.respects_dendro:
        return [list(numbers.values())] * len(units)
    hosts = [branches.hangs_on.get(unit[0]) for unit in units]
    offers = [[numbers[p] for p in host.parts if p in numbers] if host else [] for host in hosts]
    return offers if rules.use_medoids else [sorted(each) for each in offers]


def _sums_within(block: Block, members: Ints) -> Floats:
    parts = (members[first : first + _AT_ONCE] for first in range(0, len(members), _AT_ONCE))
    return np.concatenate([to_doubles(column_sums(block(members, part))) for part in parts])


class _ByMeans(NamedTuple):
    block: Block

    def distances(self, units: list[Ints], cluster: Ints) -> Floats:
        ends = np.cumsum([len(unit) for unit in units])
        rows = np.split(self.block(np.concatenate(units), cluster), ends[:-1])
        to_members = [each[0] if len(each) == 1 else column_means(each) for each in rows]
        return refined_means(np.transpose(to_members))

    def radius(self, cluster: Ints) -> float:
        return float(_sums_within(self.block, cluster).max() / (len(cluster) - 1))


class _ByMedoids:
    def __init__(self, block: Block) -> None:
        self._block = block
        self._medoids: dict[int, Ints] = {}  # by the first member, since no two sets share one

    def distances(self, units: list[Ints], cluster: Ints) -> Floats:
        medoids = np.concatenate([self._medoid(unit) for unit in units])
        return self._block(medoids, self._medoid(cluster))[:, 0]

    def radius(self, cluster: Ints) -> float:
        return float(self._block(self._medoid(cluster), cluster).max())

    def _medoid(self, members: Ints) -> Ints:
        if members[0] not in self._medoids:
            self._medoids[members[0]] = members[[_sums_within(self._block, members).argmin()]]
        return self._medoids[members[0]]
