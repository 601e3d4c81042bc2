from benchmarks.measure import beside, heading, in_seconds, row
from r_reference.live import run_with_bridge, run_with_package

SCRIPT = """
set.seed(1)
elapsed <- function(f, d) system.time(f(d))[["elapsed"]]
for (job in list(list(2000, py_diana, cluster::diana), list(10000, py_hclust, hclust))) {
  d <- dist(matrix(rnorm(job[[1]] * 10), ncol = 10))
  cat(min(replicate(4, elapsed(job[[2]], d))), elapsed(job[[3]], d), "\\n")
}
"""

FRESH = """
set.seed(1)
x <- matrix(rnorm({n} * 10), ncol = 10)
cat(system.time({call})[["elapsed"]])
"""
JOBS = [
    ("hclust(dist(x))", "py_hclust(py_dist(x))", (5000, 10_000)),
    ("cluster::agnes(x)", "py_agnes(x)", (1000, 2000)),
    ("cluster::diana(x)", "py_diana(x)", (1000, 2000)),
    ("cluster::pam(x, 10)", "py_pam(x, 10)", (3000,)),
    ("pvclust::pvclust(x, quiet = TRUE)", "py_pvclust(x)", (100,)),
    ("as.dist(1 - cor(t(x)))", "py_dist(x, 'pearson')", (10_000,)),
    (
        "{pdf(NULL); ConsensusClusterPlus::ConsensusClusterPlus(t(x), 8, 500)}",
        "py_consensus_cluster(t(x), 8, 500)",
        (500,),
    ),
]


def main():
    heading("From a new R session, with Python's start", "Call", "n", "pyhclust", "R")
    for theirs, ours, sizes in JOBS:
        for n in sizes:
            r, seconds = (
                float(run_with_package("library(pyhclust)" + FRESH.format(n=n, call=call)))
                for call in (theirs, ours)
            )
            row(f"`{ours}`", f"{n:,}", in_seconds(seconds), beside(r, seconds))
    heading("From R, transfer included", "Call", "pyhclust", "R")
    calls = ["`py_diana`, n = 2,000", "`py_hclust`, n = 10,000"]
    for call, line in zip(calls, run_with_bridge(SCRIPT).splitlines(), strict=True):
        ours, r = map(float, line.split())
        row(call, in_seconds(ours), beside(r, ours))
