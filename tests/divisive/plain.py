"""Divisive methods as they are defined, with no thought for speed."""

import math
from functools import reduce
from itertools import combinations, compress
from operator import add

import numpy as np
from scipy.spatial.distance import squareform


def total(values):
    """One term after another. The built-in `sum` compensates for rounding."""
    return reduce(add, values, 0.0)


def splinter(d, members):
    rest = list(members)
    group = [max(rest, key=lambda i: total(d[i, rest]))]
    rest.remove(group[0])

    def gain(i):
        return total(d[i, rest]) / (len(rest) - 1) - total(d[i, sorted(group)]) / len(group)

    while len(rest) > 1 and gain(best := max(rest, key=gain)) > 0:
        rest.remove(best)
        group.append(best)
    return sorted(group), rest


def banner(values, split):
    """The leaves from left to right, and between them the diameter of the cluster split there."""
    d = squareform(values)

    def descend(members):
        if len(members) == 1:
            return members, []
        (left, below_left), (right, below_right) = map(descend, sorted(split(d, members)))
        return left + right, [*below_left, d[members][:, members].max(), *below_right]

    return descend(list(range(len(d))))


def mean(d, a, b):
    return d[np.ix_(a, b)].mean()


def diameter(d, a):
    return d[np.ix_(a, a)].max()


def mean_within(d, a):
    return d[np.ix_(a, a)].sum() / max(1, len(a) * (len(a) - 1))


def ratio(between, within):
    return between / within if within else np.inf


def ward(d, a, b, power):
    between, within_a, within_b = (
        (d[np.ix_(*pair)] ** power).mean() for pair in ((a, b), (a, a), (b, b))
    )
    return len(a) * len(b) / (len(a) + len(b)) * (2 * between - within_a - within_b)


def widths(d, own, other, alone=1):
    if len(own) == 1:
        return [alone]
    a, b = d[np.ix_(own, own)].sum(axis=1) / (len(own) - 1), d[np.ix_(own, other)].mean(axis=1)
    return np.divide(b - a, np.maximum(a, b), out=np.zeros(len(own)), where=a != b)


def mollineda(d, a, b, i, j):
    others = np.setdiff1d(np.concatenate([a, b]), [i, j])
    return ratio(mean(d, a, b), min(d[i, others].mean(), d[j, others].mean())) if len(others) else 0


CRITERIA = {
    "single": lambda d, a, b, i, j: d[np.ix_(a, b)].min(),
    "average": lambda d, a, b, i, j: mean(d, a, b),
    "complete": lambda d, a, b, i, j: -max(diameter(d, a), diameter(d, b)),
    "ward": lambda d, a, b, i, j: ward(d, a, b, 2),
    "energy": lambda d, a, b, i, j: ward(d, a, b, 1),
    "dunn": lambda d, a, b, i, j: ratio(mean(d, a, b), max(diameter(d, a), diameter(d, b))),
    "dunn_variant": lambda d, a, b, i, j: ratio(
        mean(d, a, b), max(mean_within(d, a), mean_within(d, b))
    ),
    "silhouette": lambda d, a, b, i, j: np.concatenate([widths(d, a, b), widths(d, b, a)]).mean(),
    "mollineda": mollineda,
}


def first_best(scored):
    """The first of the (score, choice) pairs with the greatest score, rounding aside."""
    best = max(score for score, _ in scored)
    return next(
        choice
        for score, choice in scored
        if math.isclose(score, best, rel_tol=1e-11, abs_tol=1e-13)
    )


def by_seed_pairs(criterion):
    def split(d, members):
        members, scored = np.array(members), []
        for i, j in combinations(members, 2):
            in_a = (d[i, members] <= d[j, members]) & (members != j)
            a, b = members[in_a], members[~in_a]
            scored.append((criterion(d, a, b, i, j), (a, b)))
        return [side.tolist() for side in first_best(scored)]

    return split


def pddp(d, members):
    centring = np.eye(len(members)) - 1 / len(members)
    axis = np.linalg.eigh(-0.5 * centring @ d[np.ix_(members, members)] ** 2 @ centring)[1][:, -1]
    return list(compress(members, axis >= 0)), list(compress(members, axis < 0))


def pddp_transfer(d, members):
    best = pddp(d, members)
    while True:
        moves = [[sorted(set(side) ^ {x}) for side in best] for x in members]
        moved = first_best([(mean(d, *sides), sides) for sides in [best, *filter(all, moves)]])
        if moved is best:
            return best
        best = moved
