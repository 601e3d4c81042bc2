"""`consensus_cluster` and `clusterboot`, beside R."""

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
    seconds_in_r,
)

CONSENSUS = "suppressMessages(ConsensusClusterPlus::ConsensusClusterPlus(x, 8, 500, seed = 1))"
IN_FPC = {"average": "hclustCBI, method = 'average'", "pam": "claraCBI"}


def with_groups(n, columns):
    return (
        gaussian(n, columns) + np.random.default_rng(1).normal(size=(4, columns))[np.arange(n) % 4]
    )


def main():
    heading("Stability", "Work", "pyhclust", "R")
    x = with_groups(500, 100).T
    (ours,) = race(partial(ph.consensus_cluster, x, 8, 500, seed=1), rounds=2)
    in_r = seconds_in_r(CONSENSUS, 1, "pdf(NULL)", x=x)
    row("Consensus of 500 objects, 500 resamples, k up to 8", in_seconds(ours), beside(in_r, ours))
    x = with_groups(1000, 10)
    for method, theirs in IN_FPC.items():
        (ours,) = race(partial(ph.clusterboot, x, method, 4, seed=1), rounds=2)
        call = f"clusterboot(x, k = 4, count = FALSE, clustermethod = {theirs})"
        in_r = seconds_in_r(call, 2, "library(fpc)", x=x)
        row(f"`clusterboot` of 1,000 rows by {method}", in_seconds(ours), beside(in_r, ours))
    peak = peak_bytes(partial(ph.consensus_cluster, with_groups(5000, 50).T, 8, 50, seed=1))
    print(
        f"\nThe consensus of 5,000 objects, with 50 resamples, holds {peak / 1e9:.2f} GB at most."
    )
