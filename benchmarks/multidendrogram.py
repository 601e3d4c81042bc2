from functools import partial

import numpy as np

import pyhclust as ph
from benchmarks.measure import gaussian, heading, in_seconds, race, row

INPUTS = {
    "Gaussian": lambda n: ph.dist(gaussian(n)),
    "0/1 in 8 columns": lambda n: ph.dist(gaussian(n, 8) > 0, "manhattan"),
    "0/1 in 40 columns": lambda n: ph.dist(gaussian(n, 40) > 0, "binary"),
    "all equal": lambda n: ph.as_dist(np.full(n * (n - 1) // 2, 0.7)),
}


def main():
    columns = "Input", "n = 5,000", "`hclust`", "Times `hclust`'s", "Growth to n = 10,000"
    heading("`multidendrogram`, arithmetic mean", *columns)
    for name, make in INPUTS.items():
        d, double = make(5000), make(10_000)
        jobs = partial(ph.multidendrogram, d), partial(ph.hclust, d, "average")
        ours, hclust, doubled = race(*jobs, partial(ph.multidendrogram, double), rounds=3)
        row(
            name,
            in_seconds(ours),
            in_seconds(hclust),
            f"**{ours / hclust:.1f}**",
            f"{doubled / ours:.1f}×",
        )
