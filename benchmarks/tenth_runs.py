"""The tenth run of a script, beside a run of the same script after `pyhclust compile`."""

import shutil
import tempfile
from functools import partial

from benchmarks.first_runs import DATA, OPENING, by_hclust, run
from benchmarks.measure import heading, in_seconds, row, seconds

SCRIPTS = [
    *(("`hclust`, ward.D2", n, by_hclust("ward.D2")) for n in (1000, 4000, 6000, 12_000, 20_000)),
    ("`dist`", 12_000, "ph.dist(x)"),
    ("`cor`", 5000, "ph.cor(x.T)"),
    ("`agnes`", 5000, "ph.agnes(x)"),
    ("`diana`", 3000, "ph.diana(x)"),
    ("`kmeans`", 1000, "ph.kmeans(x, 5, iter_max=50, seed=1)"),
    ("`pam`", 3000, "ph.pam(x, 5)"),
]


def run_from(cache, script):
    """On a copy of the cache, so that the tenth run can be timed more than once."""
    with tempfile.TemporaryDirectory() as copy:
        shutil.copytree(cache, copy, dirs_exist_ok=True)
        return seconds(partial(run, "-c", script, cache=copy))


def main():
    columns = "First run", "Slowest run", "Tenth run", "Compiled", "Times that"
    heading("A script that is run again and again", "Work", "n", *columns)
    with tempfile.TemporaryDirectory() as compiled:
        run("-m", "pyhclust", "compile", cache=compiled)
        for name, n, call in SCRIPTS:
            script = f"{OPENING.format(n=n, data=DATA['Gaussian'])}import pyhclust as ph\n{call}"
            with tempfile.TemporaryDirectory() as own:
                earlier = [seconds(partial(run, "-c", script, cache=own)) for _ in range(9)]
                turns = [[run_from(cache, script) for cache in (own, compiled)] for _ in range(3)]
            tenth, best = map(min, zip(*turns, strict=True))
            times = map(in_seconds, (earlier[0], max(earlier), tenth, best))
            row(name, f"{n:,}", *times, f"**{tenth / best:.2f}**")
