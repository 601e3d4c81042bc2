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
    seconds_in_r,
)


def main():
    d = ph.dist(gaussian(10_000))
    heading("`hclust`, n = 10,000", "Method", "pyhclust", "fastcluster", "R", "Extra matrices")
    for method in ("ward.D2", "average", "complete", "single", "centroid", "median"):
        # fastcluster squares for centroid and median by itself.
        given = d**2 if method in ("centroid", "median") else d
        job = partial(ph.hclust, given, method)
        ours, peer = race(job, partial(fastcluster.linkage, d.values, method.removesuffix(".D2")))
        r = seconds_in_r("hclust(d, method)", d=given, method=method)
        matrices = peak_bytes(job) / d.values.nbytes
        row(method, in_seconds(ours), beside(peer, ours), beside(r, ours), f"{matrices:.3f}")
