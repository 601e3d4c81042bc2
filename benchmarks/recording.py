"""What recording adds to an R script, and what the draft and its check then take."""

import subprocess
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path

import pyhclust as ph
from benchmarks.measure import heading, in_seconds, race, row, seconds

LOOP = "for (i in 1:{}) tree <- hclust(dist(USArrests[1:20, ] + i))"
SCRIPTS = {
    "Four calls": 'groups <- cutree(hclust(dist(scale(USArrests)), "ward.D2"), 4)',
    "With cluster, vegan and pheatmap": "library(cluster); library(vegan); pdf(NULL)\n"
    "fit <- pam(vegdist(USArrests), 3); pheatmap::pheatmap(USArrests)",
    **{f"{2 * rounds:,} calls": LOOP.format(rounds) for rounds in (250, 500, 1000, 2000)},
}


def main():
    heading("Recording", "Script", "Rscript", "`record`", "Added", "`port` of the recording")
    for name, code in SCRIPTS.items():
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            Path("analysis.R").write_text(code)
            alone = partial(subprocess.run, ["Rscript", "analysis.R"], capture_output=True)
            plain, recorded = race(
                alone, partial(ph.record, "analysis.R", overwrite=True), rounds=2
            )
            ported = seconds(partial(ph.port, "analysis.rds"))
        row(name, *map(in_seconds, (plain, recorded, recorded - plain, ported)))
