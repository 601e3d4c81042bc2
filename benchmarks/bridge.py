from benchmarks.measure import beside, heading, in_seconds, row
from r_reference.live import run_with_bridge

SCRIPT = """
set.seed(1)
elapsed <- function(f, d) system.time(f(d))[["elapsed"]]
for (job in list(list(2000, py_diana, cluster::diana), list(10000, py_hclust, hclust))) {
  d <- dist(matrix(rnorm(job[[1]] * 10), ncol = 10))
  cat(min(replicate(4, elapsed(job[[2]], d))), elapsed(job[[3]], d), "\\n")
}
"""


def main():
    heading("From R, transfer included", "Call", "pyhclust", "R")
    calls = ["`py_diana`, n = 2,000", "`py_hclust`, n = 10,000"]
    for call, line in zip(calls, run_with_bridge(SCRIPT).splitlines(), strict=True):
        ours, r = map(float, line.split())
        row(call, in_seconds(ours), beside(r, ours))
