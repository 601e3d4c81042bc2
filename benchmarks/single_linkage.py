"""Single linkage of points in few dimensions, beside a library that does nothing else."""

from functools import partial

import quitefastmst

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row


def main():
    heading("`hclust_points`, single", "Table", "pyhclust", "quitefastmst's `mst_euclid`")
    for n, p in ((300_000, 2), (100_000, 5)):
        x = gaussian(n, p)
        jobs = partial(ph.hclust_points, x, "single"), partial(quitefastmst.mst_euclid, x)
        ours, peer = race(*jobs, rounds=10)
        row(f"{n:,} × {p}", in_seconds(ours), beside(peer, ours))
