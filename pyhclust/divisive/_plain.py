"""The splinter groups of Macnaughton-Smith et al. (1964), stated plainly, on whole arrays.

To split a cluster, the member with the greatest sum of dissimilarities starts a *splinter group*.
Then the member with the greatest *gain*, its mean dissimilarity to the rest less that to the
splinter group, moves over, for as long as a gain is above 0. A tie goes to the first member.

NumPy sums down the columns of a matrix one row after another, which is R's order.
"""

import numpy as np

from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._progress import Progress


def plain_seconds(n: int, splits: int) -> float:
    return 60e-6 * (n + splits) + 1e-9 * n**3


def split_plainly(square: Floats, times: int) -> tuple[Ints, Ints]:
    """The objects in their final order, and the gap between two of them that each split opened."""
    leaves, waiting = np.arange(len(square)), [(0, len(square))]
    gaps: list[int] = []
    with Progress("Splitting", times) as progress:
        while len(gaps) < times:
            start, end = waiting.pop()
            members = leaves[start:end]
            has_left = _splinter_group(square.take(members, 0).take(members, 1))
            is_in_front = has_left == has_left[0]  # the part with the first object stays in front
            middle = start + int(is_in_front.sum())
            leaves[start:end] = np.concatenate([members[is_in_front], members[~is_in_front]])
            gaps.append(middle - 1)
            waiting += [(a, b) for a, b in ((middle, end), (start, middle)) if b - a > 1]
            progress.advance()
    return leaves, np.array(gaps)


def _splinter_group(d: Floats) -> Bools:
    size = len(d)
    has_left: Bools = np.arange(size) == d.sum(axis=0).argmax()
    for moved in range(1, size - 1):
        to_rest, to_splinter = d[~has_left].sum(axis=0), d[has_left].sum(axis=0)
        gain = np.where(has_left, 0, to_rest / (size - moved - 1) - to_splinter / moved)
        if gain.max() <= 0:
            break
        has_left[gain.argmax()] = True
    return has_left
