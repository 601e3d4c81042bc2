"""Finding the cuts of a spanning tree that leave the least sum of squares within groups."""

import math
from typing import NamedTuple

import numpy as np

from pyhclust.partitional.cuts._subtrees import Subtrees, between
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper

# A candidate must be better by this share, so that rounding alone changes nothing.
_TOLERANCE = 1e-12


class _Stack(NamedTuple):
    """Cuts in rising order. Row d of each table has the groups after the first d + 1 cuts."""

    cuts: Ints
    owners: Ints  # the group that each cut was taken from
    sizes: Floats
    totals: Floats  # the sum over each group's pairs, counted both ways
    settled: Floats  # the same over its nodes before the next cut, which can no longer leave it


def _new_stack(subtrees: Subtrees, k: int) -> _Stack:
    stack = _Stack(np.zeros(k, np.int64), np.zeros(k, np.int64), *np.zeros((3, k, k)))
    stack.sizes[0, 0], stack.totals[0, 0] = len(subtrees.ends), subtrees.sums[-1, -1]
    return stack


def exchange(subtrees: Subtrees, cuts: Ints, k: int) -> tuple[Ints, float]:
    """Add the best cut until there are k, then swap one at a time while that helps."""
    n, stack = len(subtrees.ends), _new_stack(subtrees, k)
    best_addition = _best_addition.for_work(n * k**3)
    spread = np.inf
    while len(cuts) < k:
        added, spread = best_addition(subtrees, stack, cuts)
        cuts = np.sort(np.append(cuts, added))
    unchanged = 0
    while unchanged < k - 1:
        others = np.delete(cuts, 1 + unchanged)
        added, new_spread = best_addition(subtrees, stack, others)
        if new_spread < spread - _TOLERANCE * abs(new_spread):
            cuts, spread, unchanged = np.sort(np.append(others, added)), new_spread, 0
        else:
            unchanged += 1
    return cuts, spread


def search(subtrees: Subtrees, cuts: Ints, spread: float, budget: int) -> tuple[Ints, bool, int]:
    """Improve on these cuts by trying all others that might be better.

    Returns the best found, whether the search finished within the budget, and how many it tried.
    """
    stack, best = _new_stack(subtrees, len(cuts)), cuts.copy()
    expected = min(budget, math.comb(len(subtrees.ends) - 1, len(cuts) - 1))
    advance, depth, tried = _advance.for_work(10 * expected), 1, 0
    with Progress(f"Searching for {len(cuts)} groups", expected) as progress:
        while depth > 0 and tried < budget:
            limit = min(WORK_PER_SLICE, budget - tried)
            depth, spread, count = advance(subtrees, stack, best, depth, spread, limit)
            tried += int(count)
            progress.advance(count)
    return best, depth == 0, tried


@Kernel
def _advance(
    subtrees: Subtrees, stack: _Stack, best: Ints, depth: int, least: float, limit: int
) -> tuple[int, float, int]:
    """A depth-first search, which moves the cut at `depth` along. It is over when that is 0."""
    cuts, n, k, count = stack.cuts, len(subtrees.ends), len(stack.cuts), 0
    while depth > 0 and count < limit:
        if depth == k - 1:
            least = _try_every_last_cut(subtrees, stack, best, least)
            count += n - 1 - cuts[depth]
            depth -= 1
            continue
        _settle(subtrees, stack, depth, cuts[depth])
        cuts[depth] += 1
        # No group can grow, so what is settled in it, over its size now, is a lower bound.
        bound = _spread(stack.settled[depth - 1], stack.sizes[depth - 1], depth)
        if cuts[depth] > n - (k - depth) or bound >= least - _TOLERANCE * abs(least):
            depth -= 1
        else:
            _push(subtrees, stack, depth)
            cuts[depth + 1] = cuts[depth]
            depth += 1
    return depth, least, count


@Kernel
def _best_addition(subtrees: Subtrees, stack: _Stack, cuts: Ints) -> tuple[int, float]:
    best, least, position, count = 0, np.inf, 1, len(cuts) + 1
    for node in range(1, len(subtrees.ends)):
        if position < len(cuts) and cuts[position] == node:
            stack.cuts[position] = node
            _push(subtrees, stack, position)
            position += 1
            continue
        for depth in range(position, count):
            stack.cuts[depth] = node if depth == position else cuts[depth - 1]
            _push(subtrees, stack, depth)
        spread = _spread(stack.totals[count - 1], stack.sizes[count - 1], count)
        if spread < least:
            best, least = node, spread
    return best, least


@helper
def _try_every_last_cut(subtrees: Subtrees, stack: _Stack, best: Ints, least: float) -> float:
    depth = len(stack.cuts) - 1
    sizes, totals = stack.sizes[depth - 1], stack.totals[depth - 1]
    before = _spread(totals, sizes, depth)
    for cut in range(stack.cuts[depth] + 1, len(subtrees.ends)):
        owner, size, inside, left = _cut_off(subtrees, stack, depth, cut)
        change = inside / size + left / (sizes[owner] - size) - totals[owner] / sizes[owner]
        if before + change < least - _TOLERANCE * abs(least):
            least = before + change
            for position in range(depth):
                best[position] = stack.cuts[position]
            best[depth] = cut
    return least


@helper
def _push(subtrees: Subtrees, stack: _Stack, depth: int) -> None:
    owner, size, inside, left = _cut_off(subtrees, stack, depth, stack.cuts[depth])
    for table in (stack.sizes, stack.totals, stack.settled):
        for group in range(depth):
            table[depth, group] = table[depth - 1, group]
    stack.owners[depth], stack.settled[depth, depth] = owner, 0.0
    stack.sizes[depth, depth], stack.totals[depth, depth] = size, inside
    stack.sizes[depth, owner] -= size
    stack.totals[depth, owner] = left


@helper
def _cut_off(
    subtrees: Subtrees, stack: _Stack, depth: int, cut: int
) -> tuple[int, int, float, float]:
    """A later cut than all others takes a whole subtree out of a group.

    Returns that group, the subtree's size and total, and the total that the group keeps.
    """
    end, owner = subtrees.ends[cut], _group_of(subtrees, stack, depth, cut)
    inside = between(subtrees, cut, end, cut, end)
    to_group = _to_group(subtrees, stack, depth, owner, subtrees.ends[stack.cuts[owner]], cut, end)
    return owner, end - cut, inside, stack.totals[depth - 1, owner] - 2 * to_group + inside


@helper
def _settle(subtrees: Subtrees, stack: _Stack, depth: int, node: int) -> None:
    group = _group_of(subtrees, stack, depth, node)
    stack.settled[depth - 1, group] += 2 * _to_group(
        subtrees, stack, depth, group, node, node, node + 1
    )


@helper
def _group_of(subtrees: Subtrees, stack: _Stack, depth: int, node: int) -> int:
    group = depth - 1
    while subtrees.ends[stack.cuts[group]] <= node:
        group = stack.owners[group]
    return group


@helper
def _to_group(
    subtrees: Subtrees, stack: _Stack, depth: int, group: int, stop: int, left: int, right: int
) -> float:
    """The sum from a group's nodes before `stop` to a run of nodes."""
    total = between(subtrees, stack.cuts[group], stop, left, right)
    for other in range(group + 1, depth):
        if stack.owners[other] == group:
            cut = stack.cuts[other]
            total -= between(subtrees, cut, subtrees.ends[cut], left, right)
    return total


@helper
def _spread(totals: Floats, sizes: Floats, count: int) -> float:
    """Twice the sum of squares within groups."""
    spread = 0.0
    for group in range(count):
        spread += totals[group] / sizes[group]
    return spread
