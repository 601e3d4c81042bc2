"""The metrics that biologists use most, warm."""

from functools import partial
from unittest.mock import patch

import numpy as np
from scipy.spatial.distance import pdist

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row, seconds_in_r
from pyhclust.runtime.extended import _numbers
from r_reference import live

PAIRWISE = "pairwise.complete.obs"


def main():
    correlations()
    counts()


def correlations():
    heading("`cor`", "Table", "pyhclust", "R", "pyhclust in software", "R")
    gaps = np.random.default_rng(1).random((100, 1500)) < 0.05
    tables = {
        "100 × 4,000": (gaussian(100, 4000), "everything"),
        "100 × 1,500, 5% missing, pairwise": (
            np.where(gaps, np.nan, gaussian(100, 1500)),
            PAIRWISE,
        ),
    }
    lung = live.evaluate("data(lung, package = 'pvclust'); as.matrix(lung)")
    tables["pvclust's `lung`, 916 × 73, pairwise"] = lung, PAIRWISE
    for name, (x, use) in tables.items():
        job = partial(ph.cor, x, use=use)
        (ours,) = race(job)
        with patch.object(_numbers, "IS_IN_HARDWARE", False):
            (in_software,) = race(job, rounds=2)
        peer = seconds_in_r("cor(x, use = use)", rounds=3, x=x, use=use)
        row(
            name,
            in_seconds(ours),
            beside(peer, ours),
            in_seconds(in_software),
            beside(peer, in_software),
        )


def counts():
    heading("Presence and abundance", "Work", "pyhclust", "SciPy's `pdist`")
    random = np.random.default_rng(0)
    bits = random.random((1500, 2048)) < 0.1
    ours, peer = race(partial(ph.dist, bits, "binary"), partial(pdist, bits, "jaccard"), rounds=3)
    row("`dist`, binary, 1,500 × 2,048", in_seconds(ours), beside(peer, ours))
    x = random.lognormal(size=(1500, 5000)) * (random.random((1500, 5000)) < 0.05)
    ours, peer = race(partial(ph.vegdist, x), partial(pdist, x, "braycurtis"), rounds=2)
    row("`vegdist`, Bray-Curtis, 1,500 × 5,000, 5% filled", in_seconds(ours), beside(peer, ours))
