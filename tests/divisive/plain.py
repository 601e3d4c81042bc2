"""Divisive methods as they are defined, with no thought for speed."""

from functools import reduce
from operator import add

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
