from functools import partial

import numpy as np

import pyhclust as ph
from benchmarks.measure import beside, heading, in_seconds, race, row, seconds
from tests.divisive import plain


def uniform(n):
    return ph.dist(np.random.default_rng(0).random((n, 10)))


def main():
    heading("`divide`, 200 uniform points in 10 dimensions", "Method", "pyhclust", "Plain NumPy")
    d = uniform(200)
    for method, criterion in plain.CRITERIA.items():
        (ours,) = race(partial(ph.divide, d, method), rounds=3)
        slow = seconds(partial(plain.banner, d.values, plain.by_seed_pairs(criterion)))
        row(method, in_seconds(ours), beside(slow, ours))

    sizes = 125, 250, 500, 1000
    heading("Growth of `divide`", "Work", *(f"n = {n:,}" for n in sizes))
    for work, arguments in {
        "complete": {"method": "complete"},
        "ward": {"method": "ward"},
        "average, first split": {"method": "average", "k": 2},
        "average, 200 seed pairs": {"method": "average", "seed_pairs": 200, "seed": 0},
    }.items():
        row(
            work, *(in_seconds(seconds(partial(ph.divide, uniform(n), **arguments))) for n in sizes)
        )
