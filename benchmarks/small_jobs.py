import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from scipy.cluster.hierarchy import linkage

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row

ARRESTS = Path(ph.datasets.__file__).with_name("USArrests.csv")
SCRIPT = """
import sys, pandas as pd
from scipy.cluster.hierarchy import fcluster, linkage
x = pd.read_csv(sys.argv[1], index_col=0)
groups = fcluster(linkage((x - x.mean()) / x.std(), "ward"), 4, "maxclust")
pd.Series(groups, x.index, name="group").to_csv(sys.stdout, index_label="label")
"""


def main():
    heading("Small jobs", "Work", "pyhclust", "SciPy")
    dists = [ph.dist(x) for x in gaussian(50 * 10_000).reshape(-1, 50, 10)]
    vectors = [d.values.copy() for d in dists]
    ours, peer = race(
        lambda: [ph.hclust(d, "average") for d in dists],
        lambda: [linkage(vector, "average") for vector in vectors],
        rounds=3,
    )
    row("10,000 trees of 50 objects", in_seconds(ours), beside(peer, ours))

    command = ["-m", "pyhclust", "hclust", ARRESTS, "--method", "ward.D2", "--scale", "-k", "4"]
    with tempfile.TemporaryDirectory() as empty:  # with no compiled kernels, as after installing
        run = partial(
            subprocess.run,
            env=os.environ | {"NUMBA_CACHE_DIR": empty},
            capture_output=True,
            check=True,
        )
        jobs = ([sys.executable, *command], [sys.executable, "-c", SCRIPT, ARRESTS])
        ours, peer = race(*(partial(run, job) for job in jobs))
        assert not any(Path(empty).iterdir())
    row("The command on 50 rows, first run or later", in_seconds(ours), beside(peer, ours))
