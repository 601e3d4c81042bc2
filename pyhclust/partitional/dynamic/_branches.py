"""The first stage of the hybrid cut: finding the branches that are clusters."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic.extended._numbers import column_sums, refined_means, to_doubles
from pyhclust.errors import InputError
from pyhclust.messages._terms import named
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._hierarchy import Hierarchy

# Gives the dissimilarities between two lists of objects.
Block = Callable[[Ints, Ints], Floats]

NONE = -1
# Ordinary sums decide about a scatter, unless it is this near to a threshold, as a share.
_IN_DOUBT = 1e-10


class Thresholds(NamedTuple):
    cut: float
    least_size: float
    greatest_scatter: float
    least_gap: float
    lowest_split: float


@dataclass(eq=False)
class Simple:
    """A branch with no cluster inside it. Its objects are in the order in which they joined."""

    number: int
    objects: list[int]
    closed_at: float | None = None  # where it met another branch that stands on its own
    is_absorbed: bool = False

    @property
    def size(self) -> int:
        return len(self.objects)


@dataclass(eq=False)
class Compound:
    """A branch made of simple ones that each stand on their own, and of loose objects."""

    parts: list[Simple]
    size: int


@dataclass
class Branches:
    clusters: list[Simple] = field(default_factory=list)
    hangs_on: dict[int, Compound] = field(default_factory=dict)  # for each loose object
    # For an object in branches that failed only by being small or low, the last to have started.
    small_branch: dict[int, int] = field(default_factory=dict)


def find_branches(hierarchy: Hierarchy, block: Block, limits: Thresholds) -> Branches:
    n, walk = hierarchy.n, _Walk(block, limits)
    at_node: dict[int, Simple | Compound] = {}
    merges = zip(
        hierarchy.children.reshape(-1, 2).tolist(), hierarchy.heights.tolist(), strict=True
    )
    for step, (pair, height) in enumerate(merges):
        if height > limits.cut:
            continue
        if missing := [node - n for node in pair if node >= n and node not in at_node]:
            raise InputError(
                f"The heights of this tree reverse across the cut at {limits.cut:.7g}: merge "
                f"{step + 1} is below it, and takes in merge {missing[0] + 1}, which is above it. "
                f"Choose another {named('cut_height')}, or a linkage without inversions, such as "
                "'average'."
            )
        objects = [node for node in pair if node < n]
        below = [at_node.pop(node) for node in pair if node >= n]
        if not below:
            at_node[n + step] = walk.start(objects)
        elif objects:
            at_node[n + step] = walk.add(objects, below[0])
        else:
            smaller, larger = sorted(below, key=lambda each: each.size)
            at_node[n + step] = walk.join(smaller, larger, height)
    walk.found.clusters = [each for each in walk.simple if walk.is_cluster(each)]
    return walk.found


class _Walk:
    def __init__(self, block: Block, limits: Thresholds) -> None:
        self._block, self._limits = block, limits
        self.simple: list[Simple] = []
        self.found = Branches()

    def start(self, objects: list[int]) -> Simple:
        self.simple.append(Simple(len(self.simple), objects))
        return self.simple[-1]

    def add(self, objects: list[int], branch: Simple | Compound) -> Simple | Compound:
        if isinstance(branch, Simple):
            branch.objects += objects
        else:
            branch.size += len(objects)
            self.found.hangs_on |= dict.fromkeys(objects, branch)
        return branch

    def join(
        self, smaller: Simple | Compound, larger: Simple | Compound, height: float
    ) -> Simple | Compound:
        for tested, other in ((smaller, larger), (larger, smaller)):
            if isinstance(tested, Simple) and self._fails(tested, height):
                tested.is_absorbed = True
                return self.add(tested.objects, other)
        parts = []
        for branch in sorted((smaller, larger), key=lambda each: isinstance(each, Compound)):
            if isinstance(branch, Simple):
                branch.closed_at = height
            parts += [branch] if isinstance(branch, Simple) else branch.parts
        return Compound(parts, smaller.size + larger.size)

    def is_cluster(self, branch: Simple) -> bool:
        limits = self._limits
        if branch.is_absorbed or branch.size < limits.least_size:
            return False
        height = limits.cut if branch.closed_at is None else branch.closed_at
        scatter = self._scatter(branch, height)
        return scatter < limits.greatest_scatter and height - scatter > limits.least_gap

    def _fails(self, branch: Simple, height: float) -> bool:
        limits, scatter = self._limits, self._scatter(branch, height)
        if scatter > limits.greatest_scatter or height - scatter < limits.least_gap:
            return True
        if branch.size >= limits.least_size and height >= limits.lowest_split:
            return False
        small = self.found.small_branch
        small |= {each: max(branch.number, small.get(each, NONE)) for each in branch.objects}
        return True

    def _scatter(self, branch: Simple, height: float) -> float:
        """The mean dissimilarity within the core, exact enough to compare at this height."""
        limits, base = self._limits, self._limits.least_size / 2 + 1
        count = int(base + math.sqrt(branch.size - base)) if branch.size > base else branch.size
        core = np.array(branch.objects[:count])
        square = self._block(core, core)
        scatter = float(square.sum()) / (len(core) * (len(core) - 1))
        margin = min(
            abs(scatter - limits.greatest_scatter), abs(height - scatter - limits.least_gap)
        )
        if margin > _IN_DOUBT * (float(np.abs(square).max()) + abs(height)):
            return scatter
        means = to_doubles(column_sums(square)) / (len(core) - 1)
        return float(refined_means(means[:, np.newaxis])[0])
