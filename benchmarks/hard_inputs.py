from functools import partial

import numpy as np

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row, seconds_in_r

INPUTS = {
    "duplicates of 100 points": lambda n: gaussian(100)[
        np.random.default_rng(0).integers(100, size=n)
    ],
    "0/1 in 30 columns, 7% ones": lambda n: gaussian(n, 30) > 1.5,
    "500 dimensions": lambda n: gaussian(n, 500),
}


def main():
    heading(
        "`hclust` on hard inputs, n = 4,000",
        "Input",
        "Method",
        "pyhclust",
        "R",
        "Growth to n = 8,000",
    )
    for name, make in INPUTS.items():
        d, double = ph.dist(make(4000)), ph.dist(make(8000))
        for method in ("ward.D2", "average", "single", "centroid"):
            power = 2 if method == "centroid" else 1
            ours, doubled = race(
                *(partial(ph.hclust, each**power, method) for each in (d, double)), rounds=2
            )
            r = seconds_in_r("hclust(d, method)", rounds=1, d=d**power, method=method)
            row(name, method, in_seconds(ours), beside(r, ours), f"{doubled / ours:.1f}×")
