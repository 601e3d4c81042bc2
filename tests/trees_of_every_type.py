import numpy as np
import pandas as pd

import pyhclust as ph
from tests.generated import communities

AWKWARD = ["=1+1", "a b", "it's (x):1;", 'say "hi", twice', "</script><b>$x^$", "東京", "007", "NA"]
X = communities([5, 4, 3]).set_axis([*AWKWARD, "a_b", "-5", "1e3", "Zoë"])
D = ph.vegdist(X)

BUILDERS = {
    "hclust": lambda: ph.hclust(D, "average"),
    "reversed": lambda: ph.hclust(ph.dist(X) ** 2, "median"),
    "agnes": lambda: ph.agnes(D),
    "diana": lambda: ph.diana(D),
    "multidendrogram": lambda: ph.multidendrogram(D, digits=1),
    "similarities": lambda: ph.multidendrogram(1 - D, "similarity", 1, "versatile", -np.inf),
    "divide": lambda: ph.divide(D, "dunn", k=4),
    "agglomerate": lambda: ph.agglomerate(D, "mollineda"),
    "unctree": lambda: ph.unctree(X, seed=0, permutations=99, mean_permutations=50),
    "linktree": lambda: ph.linktree(D, X.iloc[:, :3].add_prefix("$v"), min_group_size=2),
    "unlabelled": lambda: ph.from_linkage(ph.to_linkage(ph.hclust(D))),
}


def chain(n):
    steps = np.arange(n - 1)
    z = np.column_stack([np.r_[0, n + steps[:-1]], steps + 1, steps + 1, steps + 2])
    return ph.from_linkage(z, pd.RangeIndex(n).map("leaf {}".format))
