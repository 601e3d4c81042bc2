"""The markers of groups, the optimal leaf order, `clara` and the rarer methods of `vegdist`."""

from functools import partial

import numpy as np
from scipy.cluster.hierarchy import optimal_leaf_ordering

import pyhclust as ph
from benchmarks.first_runs import run
from benchmarks.measure import (
    beside,
    gaussian,
    heading,
    in_seconds,
    race,
    row,
    seconds,
    seconds_in_r,
)

OPENING = """
import numpy as np, pyhclust as ph
x = np.random.default_rng(0).normal(size=(2000, 10))
"""


def beside_r(title, job, call, **variables):
    (ours,) = race(job, rounds=3)
    row(title, in_seconds(ours), beside(seconds_in_r(call, **variables), ours))


def main():
    time_the_optimal_order()
    heading("Beside R", "Work", "pyhclust", "R")
    x = gaussian(1_000_000)
    beside_r("`clara`, 1,000,000 × 10, k = 5", partial(ph.clara, x, 5), "cluster::clara(x, 5)", x=x)
    random = np.random.default_rng(0)
    x, groups = random.poisson(random.gamma(0.5, 3, 200) + 0.1, (100, 200)), np.arange(100) % 4
    for name, job, call in [
        ("anosim", partial(ph.anosim, groups, ph.vegdist(x)), "vegan::anosim(x, g)"),
        ("simper", partial(ph.simper, x, groups), "vegan::simper(x, g)"),
        ("indval", partial(ph.indval, x, groups), "labdsv::indval(as.data.frame(x), g + 1)"),
        (
            "catdes",
            partial(ph.catdes, x, groups),
            "FactoMineR::catdes(data.frame(factor(g), x), 1)",
        ),
    ]:
        beside_r(f"`{name}`, 100 × 200 in 4 groups", job, call, x=x, g=groups)
    x = random.poisson(random.gamma(0.5, 3, 200) + 0.1, (1000, 200))
    for method in ("clark", "morisita", "chao", "binomial", "cao", "mountford", "raup", "chisq"):
        job, call = partial(ph.vegdist, x, method), f"vegan::vegdist(x, '{method}')"
        beside_r(f"`vegdist`, {method}, 1,000 × 200", job, call, x=x)


def time_the_optimal_order():
    heading("The optimal order of 2,000 leaves", "Tree", "pyhclust", "SciPy", "A first script")
    d = ph.dist(gaussian(2000))
    for method in ("ward.D2", "complete", "average", "single"):
        tree = ph.hclust(d, method)
        (ours,) = race(partial(ph.order_leaves, tree, "olo", d), rounds=3)
        peer = seconds(partial(optimal_leaf_ordering, ph.to_linkage(tree), d.values))
        script = f"d = ph.dist(x); ph.order_leaves(ph.hclust(d, {method!r}), 'olo', d)"
        first = seconds(partial(run, "-c", OPENING + script))
        row(method, in_seconds(ours), beside(peer, ours), in_seconds(first))
