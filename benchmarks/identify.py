"""The whole search of `identify`, by each kind of evidence."""

import warnings
from collections import Counter
from functools import partial

import numpy as np
import pandas as pd

import pyhclust as ph
from benchmarks.first_runs import run
from benchmarks.measure import heading, in_seconds, race, row, seconds
from tests.crosscheck.papers import unrelated

TABLES = {
    "positive measurements": "random.lognormal(size=(n, 20))",
    "counts": "random.poisson(random.lognormal(size=20), (n, 20)) + np.eye(n, 20)",
}
SCRIPT = """
import numpy as np, pandas as pd, pyhclust as ph
n, random = {n}, np.random.default_rng(0)
x = pd.DataFrame({table})
ph.identify(x, order=ph.hclust(ph.vegdist(np.sqrt(x)), "average").leaves)
"""


def outcome_for_other_data(seed):
    x, evidence = unrelated(seed)
    with warnings.catch_warnings(action="ignore"):
        found = ph.identify(x, **evidence)
    return "No match" if not found["match"].any() else "Weak" if found.attrs["weak"] else "Neither"


def main():
    time_the_search()
    counts = Counter(map(outcome_for_other_data, range(200)))
    heading("Evidence from an unrelated table", *(names := ("No match", "Weak", "Neither")))
    row(*(counts[each] for each in names))


def time_the_search():
    kinds = "Order", "Heights", "Groups", "Tree"
    heading("Every recipe", "Table", "n", *kinds, "Order, with no compiled code")
    for n in (100, 1000):
        for name, code in TABLES.items():
            x = pd.DataFrame(eval(code, {"np": np, "n": n, "random": np.random.default_rng(0)}))
            tree = ph.hclust(ph.vegdist(np.sqrt(x)), "average")
            evidence = {
                "order": tree.leaves,
                "heights": tree.height[-3:].round(4),
                "groups": ph.cutree(tree, 4),
                "tree": tree,
            }
            jobs = [partial(ph.identify, x, **{kind: each}) for kind, each in evidence.items()]
            times = race(*jobs, rounds=1) if n == 100 else list(map(seconds, jobs))
            first = seconds(partial(run, "-c", SCRIPT.format(n=n, table=code)))
            row(name, f"{n:,}", *map(in_seconds, [*times, first]))
