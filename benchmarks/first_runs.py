"""Whole scripts, each in a new process, beside a pandas and SciPy script for Ward's method."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.measure import heading, in_seconds, race, row

DATA = {
    "Gaussian": "random.normal(size=(n, 20))",
    "duplicates": "random.normal(size=(100, 20))[random.integers(100, size=n)]",
    "0/1": "(random.random((n, 20)) < 0.1) * 1.0",
}
OPENING = """
import numpy as np, pandas as pd
n, random = {n}, np.random.default_rng(0)
x = pd.DataFrame({data})
"""
WITH_SCIPY = """
from scipy.cluster.hierarchy import fcluster, linkage
fcluster(linkage((x - x.mean()) / x.std(), "ward"), 4, "maxclust")
"""
METHODS = ["ward.D", "ward.D2", "single", "complete", "average", "mcquitty", "median", "centroid"]
OTHERS = [
    ("agnes", 500, "ph.cutree(ph.agnes(ph.scale(x)), 4)"),
    ("daisy", 500, "ph.cutree(ph.hclust(ph.daisy(x, 'gower')), 4)"),
    ("vegdist", 500, "ph.cutree(ph.hclust(ph.vegdist(abs(x) + 1), 'average'), 4)"),
    ("diana", 500, "ph.cutree(ph.diana(ph.scale(x)), 4)"),
    ("multidendrogram", 300, "ph.multidendrogram(ph.dist(ph.scale(x)))"),
]


def by_hclust(method):
    return f"ph.cutree(ph.hclust(ph.dist(ph.scale(x)), '{method}'), 4)"


def run(*arguments, cache=None):
    """With no `cache` there is no compiled code, as after installing."""
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache or empty}
        subprocess.run(
            [sys.executable, *arguments], env=environment, capture_output=True, check=True
        )


def compared(n, calls, data="Gaussian", cache=None):
    """The time of the slowest of the calls, and of SciPy's script."""
    opening = OPENING.format(n=n, data=DATA[data])
    scripts = [f"{opening}import pyhclust as ph\n{call}" for call in calls] + [opening + WITH_SCIPY]
    jobs = [partial(run, "-c", script, cache=cache) for script in scripts]
    *ours, peer = race(*jobs, rounds=1 if n > 5000 else 2)
    return max(ours), peer


def first_run(work, n, calls):
    (ours, peer), *others = (
        compared(n, calls if data == "Gaussian" else calls[-2:], data) for data in DATA
    )
    ratios = [f"**{ours / peer:.2f}**", *(f"{ours / peer:.2f}" for ours, peer in others)]
    row(work, f"{n:,}", in_seconds(ours), in_seconds(peer), *ratios)


def main():
    columns = "pyhclust", "SciPy", "Times SciPy's"
    heading("With no compiled code", "Work", "n", *columns, "On duplicates", "On 0/1 data")
    for n in (100, 1000, 4000, 10_000):
        first_run("`hclust`, ward.D2", n, [by_hclust("ward.D2")])
    first_run("`hclust`, the slowest method", 2000, [by_hclust(each) for each in METHODS])
    for name, n, call in OTHERS:
        first_run(f"`{name}`", n, [call])
