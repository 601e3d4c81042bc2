"""One object of every class that a user can pickle. `pickles/` holds these from each release."""

import pyhclust as ph
from tests.trees_of_every_type import BUILDERS, D, X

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
}
