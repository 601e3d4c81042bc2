"""A call of every function that takes a seed. `python -m tests.released.seeded` prints its results.

Each call does so little work that another seed would give another result.
"""

import json

import numpy as np

import pyhclust as ph
from tests.generated import communities

X = communities([14, 12, 10], 12)
D = ph.vegdist(X)
NOISE = np.random.RandomState(0).rand(40, 6)
FEW = {"permutations": 99, "mean_permutations": 50}

HALVES = np.arange(40) % 2

CALLS = {
    "anosim": lambda seed: ph.anosim(HALVES, ph.dist(NOISE), seed=seed).signif,
    "clara": lambda seed: ph.clara(NOISE, 3, sampsize=9, rng_r=True, seed=seed).i_med,
    "indval": lambda seed: ph.indval(NOISE, HALVES, 99, seed).pval,
    "simper": lambda seed: ph.simper(NOISE, HALVES, 99, seed)["p"],
    "choose_k": lambda seed: ph.choose_k(NOISE, "kmeans", 5, seed)[["wss", "silhouette"]],
    "clus_gap": lambda seed: ph.clus_gap(NOISE, "kmeans", 4, 5, 1, "original", seed).table,
    "clusterboot": lambda seed: ph.clusterboot(NOISE, "kmeans", 3, 5, seed=seed).bootmean,
    "consensus_cluster": lambda seed: ph.consensus_cluster(NOISE.T, 3, 20, seed=seed).table,
    "divide": lambda seed: ph.divide(ph.dist(NOISE), "average", seed_pairs=2, seed=seed).merge,
    "kmeans": lambda seed: ph.kmeans(NOISE, 5, nstart=2, seed=seed).cluster,
    "krcluster": lambda seed: ph.krcluster(ph.dist(NOISE), 6, seed=seed, restarts=1).groups,
    "linktree": lambda seed: (
        ph.linktree(X, X.iloc[:, :3], seed=seed, **FEW).splits[["pi", "p_value"]].dropna()
    ),
    "pam": lambda seed: ph.pam(NOISE, 5, nstart=2, do_swap=False, seed=seed).id_med,
    "pvclust": lambda seed: ph.pvclust(NOISE, nboot=20, seed=seed).count,
    "rank_methods": lambda seed: ph.rank_methods(D, seed_pairs=2, seed=seed)["gamma"],
    "simprof": lambda seed: ph.simprof(X, ph.hclust(D, "average"), seed=seed, **FEW).tests["pi"],
    "ties": lambda seed: ph.ties(ph.dist(range(12)), k=3, permutations=30, seed=seed).counts,
    "unctree": lambda seed: (
        ph.unctree(X, seed=seed, restarts=1, **FEW).splits[["pi", "p_value"]].dropna()
    ),
    "RRandom": lambda seed: ph.RRandom(seed).sample(20),
}


def result_of(name, seed=7):
    return np.asarray(CALLS[name](seed), float).ravel().tolist()


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(result_of(name))}" for name in CALLS)
    print("{", ",\n".join(lines), "}", sep="\n")
