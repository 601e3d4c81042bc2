import subprocess
import sys
from functools import partial

import fastcluster
import numpy as np
from scipy.cluster.hierarchy import linkage

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row, seconds

# Prints the seconds, the process's peak in GiB, and how much of that the job added.
IN_A_NEW_PROCESS = """
import time, numpy as np, pyhclust as ph
from scipy.cluster.hierarchy import linkage
def gib(name):
    return int(next(line for line in open("/proc/self/status") if name in line).split()[1]) / 2**20
job, x = lambda x: {job}, np.random.default_rng(0).normal(size={shape})
job(x[:3000])
open("/proc/self/clear_refs", "w").write("5")
before, start = gib("VmRSS"), time.perf_counter()
job(x)
print(time.perf_counter() - start, gib("VmHWM"), gib("VmHWM") - before)
"""


def in_a_new_process(job, shape):
    script = IN_A_NEW_PROCESS.format(job=job, shape=shape)
    return map(float, subprocess.check_output([sys.executable, "-c", script]).split())


def clustered(n, columns=50):
    random = np.random.default_rng(1)
    return gaussian(n, columns) + 4 * random.normal(size=(20, columns))[random.integers(0, 20, n)]


def hard_tables(n):
    noise = gaussian(n, 50)
    radii = np.linspace(0.01, 1, n)[:, np.newaxis]
    yield "Gaussian", noise
    yield "Ten copies of each row", noise[np.arange(n) // 10]
    yield "Around one hub", 3 + radii**2 * noise / np.linalg.norm(noise, axis=1, keepdims=True)
    yield "Along one line, with growing gaps", noise[0] + radii**2 * noise[1]
    yield "Five groups, each 1e-9 wide", noise[np.arange(n) % 5] + 1e-9 * noise


def main():
    heading("`hclust_points`", "Work", "pyhclust", "Peer", "Its time")
    by_ward = partial(fastcluster.linkage_vector, method="ward"), "fastcluster's `linkage_vector`"
    for name, x, options, (peer, its_name) in (
        ("ward.D2, 100,000 × 3", gaussian(100_000, 3), {}, by_ward),
        ("ward.D2, 20,000 × 50, Gaussian", gaussian(20_000, 50), {}, by_ward),
        ("ward.D2, 20,000 × 50, in 20 groups", clustered(20_000), {}, by_ward),
        (
            "single, 20,000 × 50",
            gaussian(20_000, 50),
            {"method": "single"},
            (partial(fastcluster.linkage_vector, method="single"), by_ward[1]),
        ),
        (
            "average on 1 − Pearson, 20,000 × 50",
            gaussian(20_000, 50),
            {"method": "average", "metric": "pearson"},
            (partial(linkage, method="average", metric="correlation"), "SciPy's `linkage`"),
        ),
    ):
        (ours,) = race(partial(ph.hclust_points, x, **options), rounds=3)
        row(name, in_seconds(ours), its_name, beside(seconds(partial(peer, x)), ours))
    ours, theirs = (
        [*in_a_new_process(job, (20_000, 50))][2]
        for job in (
            "ph.hclust_points(x, 'average', metric='pearson')",
            "linkage(x, 'average', 'correlation')",
        )
    )
    print(f"\nThe last job adds {1024 * ours:,.0f} MiB, and SciPy's {1024 * theirs:,.0f}.")

    sizes = (10_000, 30_000, 100_000)
    heading("Growth, in 50 dimensions", "Method", *(f"n = {n:,}" for n in sizes))
    for method, metric in (("ward.D2", "euclidean"), ("average", "pearson")):
        jobs = (partial(ph.hclust_points, gaussian(n, 50), method, metric=metric) for n in sizes)
        row(f"{method}, {metric}", *map(in_seconds, map(seconds, jobs)))

    heading("Hard tables, ward.D2, 50 dimensions", "Rows", "n = 10,000", "n = 20,000")
    for (name, small), (_, large) in zip(hard_tables(10_000), hard_tables(20_000), strict=True):
        row(name, *(in_seconds(seconds(partial(ph.hclust_points, x))) for x in (small, large)))
