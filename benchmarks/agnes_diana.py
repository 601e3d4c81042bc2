from functools import partial

import numpy as np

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


def inputs():
    yield "Gaussian, n = 2,000", ph.dist(gaussian(2000))
    yield "0/1 in 8 columns, n = 1,000", ph.dist(gaussian(1000, 8) > 0)
    yield "all 0.7 apart, n = 1,000", ph.as_dist(np.full(499_500, 0.7))
    yield "chain, n = 1,000", ph.as_dist(np.maximum.outer(np.arange(1000), np.arange(1000)))


def main():
    heading("`agnes` and `diana`, from a `Dist`", "Input", "Function", "pyhclust", "R")
    for name, d in inputs():
        for function in ("agnes", "diana"):
            (ours,) = race(partial(getattr(ph, function), d))
            r = seconds_in_r(f"cluster::{function}(d)", rounds=1, d=d)
            row(name, function, in_seconds(ours), beside(r, ours))

    heading("From a Gaussian table, n = 20,000", "Function", "pyhclust", "Extra matrices")
    x = gaussian(20_000)
    for function in ("agnes", "diana"):
        job = partial(getattr(ph, function), x)
        row(function, in_seconds(seconds(job)), f"{peak_bytes(job) / (4 * 20_000 * 19_999):.3f}")
