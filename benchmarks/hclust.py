from functools import partial

import fastcluster

import pyhclust as ph
from benchmarks.measure import (
    beside,
    gaussian,
    heading,
    in_seconds,
    peak_bytes,
    race,
    row,
    seconds,
    seconds_in_r,
)


def main():
    columns = "Method", "pyhclust", "fastcluster", "R", "Extra matrices", "Growth from n = 1,000"
    heading("`hclust`, n = 10,000", *columns)
    d, tenth = ph.dist(gaussian(10_000)), ph.dist(gaussian(1000))
    for method in ("ward.D2", "average", "complete", "single", "centroid", "median"):
        power = 2 if method in ("centroid", "median") else 1  # fastcluster squares by itself
        job = partial(ph.hclust, d**power, method)
        ours, peer = race(job, _fastcluster(d, method), rounds=4)
        r = seconds_in_r("hclust(d, method)", rounds=1, d=d**power, method=method)
        (small,) = race(partial(ph.hclust, tenth**power, method))
        matrices = f"{peak_bytes(job) / d.values.nbytes:.3f}"
        row(
            method,
            in_seconds(ours),
            beside(peer, ours),
            beside(r, ours),
            matrices,
            f"{ours / small:.0f}×",
        )

    heading("`hclust`, n = 30,000", "Method", "pyhclust", "fastcluster")
    d = ph.dist(gaussian(30_000))
    for method in ("ward.D2", "average", "complete"):
        (ours,) = race(partial(ph.hclust, d, method), rounds=1)
        row(method, in_seconds(ours), beside(seconds(_fastcluster(d, method)), ours))


def _fastcluster(d, method):
    return partial(fastcluster.linkage, d.values, method.removesuffix(".D2"))
