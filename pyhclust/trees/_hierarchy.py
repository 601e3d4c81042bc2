"""The one form that every tree has inside, and that every operation is written against."""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np

from pyhclust.arithmetic._powers import power_of_ten
from pyhclust.arithmetic._rounding import is_zero_but_for_rounding
from pyhclust.runtime._arrays import Floats, Ints, read_only, without_negative_zero
from pyhclust.runtime._threads import interruptibly
from pyhclust.runtime.jit._kernels import Kernel


class Layout(NamedTuple):
    """The leaves in a row, where every node covers a run of them. Most walks need only this."""

    leaves: Ints  # the objects from left to right
    sizes: Ints  # for every node, how many leaves it covers
    starts: Ints  # for every node, the position of its first leaf
    joins: Ints  # for each two leaves side by side, the merge that brings them together


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """Nodes 0 to n - 1 are the objects, and merge i makes node n + i. Children precede parents.

    A merge may have any number of children, and its height may be below theirs. The arrays become
    read-only, so they must not be a caller's.
    """

    children: Ints  # of one merge after another, each from left to right
    offsets: Ints  # merge i has `children[offsets[i] : offsets[i + 1]]`
    heights: Floats
    bands: Floats | None = None  # how far each merge extends from its height toward the root
    downward: bool = False  # the heights are similarities, which fall toward the root
    rounds: Ints | None = None  # merges of one round are tied: none came before another

    @classmethod
    def binary(cls, pairs: Ints, heights: Floats) -> Self:
        """Between 0.0 and -0.0, NumPy and a compiled loop find different minima."""
        offsets = np.arange(0, pairs.size + 1, 2)
        return cls(pairs.reshape(-1), offsets, without_negative_zero(heights))

    def __post_init__(self) -> None:
        for array in (self.children, self.offsets, self.heights, self.bands, self.rounds):
            if array is not None:
                array.setflags(write=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Hierarchy, tuple(getattr(self, field.name) for field in fields(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hierarchy) and all(
            np.array_equal(getattr(self, field.name), getattr(other, field.name))
            for field in fields(self)
        )

    @property
    def n(self) -> int:
        return len(self.children) + 1 - len(self.heights)

    @property
    def arities(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def is_binary(self) -> bool:
        return len(self.heights) == self.n - 1

    @property
    def levels(self) -> Floats:
        """The heights, negated if need be so that they grow toward the root."""
        return -self.heights if self.downward else self.heights

    @property
    def tops(self) -> Floats:
        """Where each merge's band ends."""
        if self.bands is None:
            return self.heights
        return self.heights - self.bands if self.downward else self.heights + self.bands

    @property
    def depths(self) -> Floats:
        """How far each merge is from the leaves. What is below 0 by rounding alone is 0."""
        depths = self.levels + leaf_level(self.downward, self.heights.max())
        is_rounding = is_zero_but_for_rounding(depths.min(), depths.max())
        return np.maximum(depths, 0) if is_rounding else depths

    @cached_property
    def parents(self) -> Ints:
        """For every node but the root, the merge that takes it in."""
        parents = np.empty(len(self.children), np.int64)
        parents[self.children] = np.repeat(np.arange(len(self.heights)), self.arities)
        return read_only(parents)

    @property
    def pairs_joined(self) -> Ints:
        """For each merge, how many pairs of objects first share a cluster there."""
        squares = self.layout.sizes**2
        return (squares[self.n :] - np.add.reduceat(squares[self.children], self.offsets[:-1])) // 2

    @cached_property
    def layout(self) -> Layout:
        n, nodes = self.n, len(self.children) + 1
        layout = Layout(*(np.zeros(length, np.int64) for length in (n, nodes, nodes, n - 1)))
        interruptibly(partial(_lay_out.for_work(nodes), self.children, self.offsets, layout), nodes)
        return Layout(*map(read_only, layout))

    def with_children_sorted(self, keys: Floats | Ints) -> Self:
        """Rotate each merge so that its children's keys rise. Equal keys keep their order."""
        order = np.lexsort((keys[self.children], self.parents[self.children]))
        return replace(self, children=self.children[order])

    def renumbered(self, numbers: Ints) -> Self:
        """The same tree, with object i now called `numbers[i]`."""
        nodes = np.concatenate([numbers, np.arange(self.n, len(self.children))])
        return replace(self, children=nodes[self.children])

    def with_merges(self, merges: Ints, children: Ints, offsets: Ints) -> Self:
        """A tree of only these merges, which now have these children."""
        bands = None if self.bands is None else self.bands[merges]
        rounds = self.rounds
        if rounds is not None:
            rounds = np.unique(rounds[merges], return_inverse=True)[1]
        return type(self)(children, offsets, self.heights[merges], bands, self.downward, rounds)

    def as_pairs(self) -> Self:
        """The same tree in two-way merges: a multifurcation takes in its children from the left."""
        if self.is_binary:
            return self if self.bands is None else replace(self, bands=None, rounds=None)
        n, pairs_in = self.n, self.arities - 1
        renumbered = np.concatenate([np.arange(n), n - 1 + np.cumsum(pairs_in)])[self.children]
        left = np.arange(n - 1, 2 * n - 2)
        left[np.cumsum(pairs_in) - pairs_in] = renumbered[self.offsets[:-1]]
        pairs = np.column_stack([left, np.delete(renumbered, self.offsets[:-1])])
        return replace(
            self.binary(pairs, np.repeat(self.heights, pairs_in)), downward=self.downward
        )


def leaf_level(downward: bool, greatest: float) -> float:
    """The height of a leaf: 0, or for similarities the least power of ten not below any."""
    return power_of_ten(math.ceil(math.log10(greatest))) if downward and greatest > 0 else 0.0


@Kernel
def _lay_out(children: Ints, offsets: Ints, layout: Layout) -> None:
    leaves, sizes, starts, joins = layout
    n, merges = len(leaves), len(offsets) - 1
    for leaf in range(n):
        sizes[leaf] = 1
    for merge in range(merges):
        for child in children[offsets[merge] : offsets[merge + 1]]:
            sizes[n + merge] += sizes[child]
    for merge in range(merges - 1, -1, -1):
        position = starts[n + merge]
        for child in children[offsets[merge] : offsets[merge + 1]]:
            starts[child] = position
            if position > starts[n + merge]:
                joins[position - 1] = merge
            position += sizes[child]
    for leaf in range(n):
        leaves[starts[leaf]] = leaf
