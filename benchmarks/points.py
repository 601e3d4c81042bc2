import subprocess
import sys
from functools import partial

import fastcluster

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row, seconds

MILLION = """
import time, numpy as np, pyhclust as ph
x, start = np.random.default_rng(0).normal(size=(1_000_000, 3)), time.perf_counter()
ph.cutree(ph.hclust_points(x), 10)
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(time.perf_counter() - start, int(peak.split()[1]) / 2**20)
"""


def main():
    heading("`hclust_points`, ward.D2", "Table", "pyhclust", "fastcluster's `linkage_vector`")
    for shape in ((100_000, 3), (20_000, 50)):
        x = gaussian(*shape)
        (ours,) = race(partial(ph.hclust_points, x), rounds=1)
        peer = seconds(partial(fastcluster.linkage_vector, x, "ward"))
        row("{:,} × {}".format(*shape), in_seconds(ours), beside(peer, ours))
    time, peak = map(float, subprocess.check_output([sys.executable, "-c", MILLION]).split())
    print(
        f"\n1,000,000 × 3 and then `cutree` take {in_seconds(time)}, "
        f"and the process peaks at {peak:.2f} GiB."
    )
