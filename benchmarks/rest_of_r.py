"""k-means, PAM, the dynamic cut and the bootstraps, warm, beside R."""

import warnings
from functools import partial

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row, seconds_in_r
from r_reference import live

BY_WARD = "function(x, k) list(cluster = cutree(hclust(dist(x), 'ward.D2'), k))"


def compare(work, job, call, setup="", **variables):
    with warnings.catch_warnings(action="ignore"):
        (ours,) = race(job, rounds=3)
    peer = seconds_in_r(f"{{ set.seed(1); {call} }}", rounds=1, setup=setup, **variables)
    row(work, in_seconds(ours), beside(peer, ours))


def main():
    heading("The rest of an R script", "Work", "pyhclust", "R")
    x = gaussian(50_000, 20)
    job = partial(ph.kmeans, x, 10, nstart=10, seed=1)
    compare("`kmeans`, 50,000 × 20, k = 10, `nstart` 10", job, "kmeans(x, 10, nstart = 10)", x=x)

    x = gaussian(3000)
    compare("`pam`, n = 3,000, k = 10", partial(ph.pam, x, 10), "cluster::pam(x, 10)", x=x)

    d = ph.dist(x)
    groups = ph.cutree(ph.hclust(d, "ward.D2"), 5).to_numpy()
    job, call = partial(ph.cluster_stats, d, groups), "fpc::cluster.stats(d, groups)"
    compare(
        "`cluster_stats`, n = 3,000, k = 5", job, call, "library(fpc)", d=d.values, groups=groups
    )

    d = ph.dist(live.evaluate("as.matrix(cluster::xclara)"))
    compare(
        "`cutree_dynamic`, `xclara`, n = 3,000",
        partial(ph.cutree_dynamic, ph.hclust(d, "average"), d),
        "dynamicTreeCut::cutreeDynamic(tree, distM = square, verbose = 0)",
        setup="tree <- hclust(d, 'average'); square <- as.matrix(d)",
        d=d.values,
    )

    x = gaussian(500, 5)
    call = f"cluster::clusGap(x, {BY_WARD}, 10, 100, verbose = FALSE)"
    compare("`clus_gap`, 500 × 5, ward.D2, `b` 100", partial(ph.clus_gap, x, seed=1), call, x=x)

    x = live.evaluate("data(lung, package = 'pvclust'); as.matrix(lung)")
    job, call = partial(ph.pvclust, x, nboot=100, seed=1), "pvclust(x, nboot = 100, quiet = TRUE)"
    compare("`pvclust`, `lung`, `nboot` 100", job, f"pvclust::{call}", x=x)
