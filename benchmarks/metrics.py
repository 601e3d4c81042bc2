"""The metrics for presence and abundance, warm."""

from functools import partial

import numpy as np
from scipy.spatial.distance import pdist

import pyhclust as ph
from benchmarks.measure import beside, heading, in_seconds, race, row


def main():
    heading("Presence and abundance", "Work", "pyhclust", "SciPy's `pdist`")
    random = np.random.default_rng(0)
    bits = random.random((1500, 2048)) < 0.1
    ours, peer = race(partial(ph.dist, bits, "binary"), partial(pdist, bits, "jaccard"), rounds=3)
    row("`dist`, binary, 1,500 × 2,048", in_seconds(ours), beside(peer, ours))
    x = random.lognormal(size=(1500, 5000)) * (random.random((1500, 5000)) < 0.05)
    ours, peer = race(partial(ph.vegdist, x), partial(pdist, x, "braycurtis"), rounds=2)
    row("`vegdist`, Bray-Curtis, 1,500 × 5,000, 5% filled", in_seconds(ours), beside(peer, ours))
