"""One object of every class that a user can pickle. `pickles/` holds these from each release.

`python -m tests.released.objects FOLDER` writes them.
"""

import pickle
import sys
from dataclasses import replace
from pathlib import Path

import pyhclust as ph
from tests.trees_of_every_type import BUILDERS, D, X

ARRESTS = ph.datasets.load("USArrests")
FEW = {"seed": 0, "permutations": 99, "mean_permutations": 50}
OBJECTS = BUILDERS | {
    "dist": lambda: D,
    "squared_dist": lambda: ph.dist(X.to_numpy()) ** 2,
    "simprof": lambda: ph.simprof(X, ph.hclust(D, "average"), **FEW),
    "krcluster": lambda: ph.krcluster(X, **FEW),
    "dendrite": lambda: ph.dendrite(D, range(2, 5)),
    "ties": lambda: ph.ties(ph.dist([0, 1, 2, 7]), k=2, seed=0),
    "comparison": lambda: ph.compare(ph.hclust(D), ph.diana(D), D),
    "goodman_kruskal": lambda: ph.goodman_kruskal(ph.hclust(D), D),
    "estimator": lambda: ph.HierarchicalClustering(3).fit(X),
    "kmeans": lambda: ph.kmeans(X, 3, seed=0),
    "pam": lambda: ph.pam(X, 3, "manhattan"),
    "pam_of_dist": lambda: ph.pam(ph.dist(X.to_numpy()), 3),
    "clus_gap": lambda: ph.clus_gap(X, k_max=4, b=5, space_h0="original", seed=0),
    "pvclust": lambda: ph.pvclust(X.T, nboot=20, seed=0),
    "picked": lambda: ph.pvpick(OBJECTS["pvclust"](), 0.5),
    "nb_clust": lambda: ph.nb_clust(ph.scale(ARRESTS), max_nc=5, method="ward.D2"),
    "cluster_stats": lambda: ph.cluster_stats(D, ph.pam(D, 3), ph.pam(D, 2)),
    "r_random": lambda: ph.RRandom(5, "Rounding"),
    # The Axes of a heatmap cannot be pickled.
    "heatmap": lambda: replace(
        ph.heatmap(X, row_k=3, row_labels=False), ax=None, colorbar=None, axes={}
    ),
}

if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir()
    for name, make in OBJECTS.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make(), 4))
