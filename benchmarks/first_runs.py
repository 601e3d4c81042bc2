"""Whole scripts, each in a new process, beside a pandas and SciPy script for Ward's method."""

import compileall
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import pyhclust as ph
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
IMPORT = "import pyhclust as ph\n"
SIZES = (1000, 2000, 3000, 4000, 6000, 10_000)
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


def compared(n, calls, data="Gaussian", cache=None, rounds=2):
    """The time of the slowest of the calls, and of SciPy's script."""
    opening = OPENING.format(n=n, data=DATA[data])
    scripts = [f"{opening}{IMPORT}{call}" for call in calls] + [opening + WITH_SCIPY]
    jobs = [partial(run, "-c", script, cache=cache) for script in scripts]
    *ours, peer = race(*jobs, rounds=rounds)
    return max(ours), peer


def first_run(work, n, calls):
    (ours, peer), *others = (
        compared(n, calls if data == "Gaussian" else calls[-2:], data) for data in DATA
    )
    ratios = [f"**{ours / peer:.2f}**", *(f"{ours / peer:.2f}" for ours, peer in others)]
    row(work, f"{n:,}", in_seconds(ours), in_seconds(peer), *ratios)


def the_manuals_script():
    """SciPy's time over ours. The two take turns, and the best of each counts."""
    heading("The whole script", "n", *(f"{n:,}" for n in SIZES))
    compileall.compile_dir(Path(ph.__file__).parent, quiet=1)  # as pip has done for SciPy
    call, times = [by_hclust("ward.D2")], {}
    with tempfile.TemporaryDirectory() as cache:
        for n in (20_000, 20_000, 3000):  # which compiles whatever any size can use
            run("-c", f"{OPENING.format(n=n, data=DATA['Gaussian'])}{IMPORT}{call[0]}", cache=cache)
        for title, folder in (("Very first run", None), ("Once compiled", cache)):
            times[title] = [compared(n, call, cache=folder, rounds=3) for n in SIZES]
            row(title, *(f"{peer / ours:.2f}" for ours, peer in times[title]))
    for title, pairs in times.items():
        row(f"{title}, pyhclust", *(in_seconds(ours) for ours, _ in pairs))


def main():
    the_manuals_script()
    columns = "pyhclust", "SciPy", "Times SciPy's"
    heading("With no compiled code", "Work", "n", *columns, "On duplicates", "On 0/1 data")
    for n in (100, 1000):
        first_run("`hclust`, ward.D2", n, [by_hclust("ward.D2")])
    first_run("`hclust`, the slowest method", 2000, [by_hclust(each) for each in METHODS])
    for name, n, call in OTHERS:
        first_run(f"`{name}`", n, [call])
