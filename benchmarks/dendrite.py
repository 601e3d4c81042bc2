import math
from functools import partial

import numpy as np

import pyhclust as ph
from benchmarks.measure import gaussian, heading, in_seconds, race, row, seconds
from pyhclust.distances._spanning_tree import spanning_tree
from pyhclust.partitional.cuts._search import exchange, search
from pyhclust.partitional.cuts._subtrees import groups_after, lay_out


def recompute(squares, groups):
    sides = (groups == np.unique(groups)[:, np.newaxis]).astype(float)
    return ((sides @ squares * sides).sum(axis=1) / sides.sum(axis=1)).sum() / 2


def main():
    heading("`dendrite`, Gaussian points in 10 dimensions", "n", "k", "Time", "Exact for k")
    ph.dendrite(ph.dist(gaussian(300)), 3)
    for n, most in ((140, 6), (5000, 10)):
        d, found = ph.dist(gaussian(n)), []
        time = seconds(lambda: found.append(ph.dendrite(d, range(2, most + 1))))  # noqa: B023
        exact = found[0].table.query("exact").index
        row(f"{n:,}", f"2 to {most}", in_seconds(time), f"{exact.min()} to {exact.max()}")

    d = ph.dist(gaussian(140))
    subtrees = lay_out(spanning_tree(d.values), d.values, square=True)
    cuts, spread = exchange(subtrees, np.zeros(1, int), 6)
    found = []
    each = seconds(lambda: found.append(search(subtrees, cuts, spread, 10**9))) / found[0][2]
    plain = partial(recompute, (d**2).to_frame().to_numpy(), groups_after(subtrees, cuts))
    (afresh,) = race(plain, rounds=200)
    print(
        f"\nAt n = 140 and k = 6 it tries {found[0][2] / math.comb(139, 5):.0%} of candidates, "
        f"at {each * 1e9:.0f} ns each. Recomputing one with NumPy takes {afresh * 1e6:.0f} µs: "
        f"**{afresh / each:,.0f}×**."
    )
