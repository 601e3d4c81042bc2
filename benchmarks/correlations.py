"""Correlations, and the tree of genes that is built on them, warm."""

from functools import partial
from unittest.mock import patch

import numpy as np

import pyhclust as ph
from benchmarks.measure import (
    beside,
    gaussian,
    heading,
    in_seconds,
    peak_bytes,
    race,
    row,
    seconds_in_r,
)
from pyhclust.arithmetic.extended import _numbers
from r_reference import live

PAIRWISE = "pairwise.complete.obs"


def main():
    tree_of_genes()
    correlations()


def tree_of_genes():
    heading("Average linkage on 1 − Pearson", "Table", "pyhclust", "R", "Condensed matrices")
    x = gaussian(8000, 40)

    def job():
        ph.hclust(ph.dist(x, "pearson"), "average")

    (ours,) = race(job, rounds=3)
    peer = seconds_in_r("hclust(as.dist(1 - cor(t(x))), 'average')", x=x)
    matrices = peak_bytes(job) / (4 * len(x) ** 2)
    row("8,000 × 40", in_seconds(ours), beside(peer, ours), f"{matrices:.2f}")


def correlations():
    heading("`cor`", "Table", "pyhclust", "R", "pyhclust in software", "R")
    gaps = np.random.default_rng(1).random((100, 1500)) < 0.05
    gappy = np.where(gaps, np.nan, gaussian(100, 1500))
    lung = live.evaluate("data(lung, package = 'pvclust'); as.matrix(lung)")
    for name, x, use in (
        ("100 × 4,000", gaussian(100, 4000), "everything"),
        ("1,000 × 2,500", gaussian(1000, 2500), "everything"),
        ("12 × 12,000", gaussian(12, 12_000), "everything"),
        ("100 × 1,500, 5% missing, pairwise", gappy, PAIRWISE),
        ("pvclust's `lung`, 916 × 73, pairwise", lung, PAIRWISE),
    ):
        job, rounds = partial(ph.cor, x, use=use), 40 if x is lung else 2
        (ours,) = race(job, rounds=rounds)
        peer = seconds_in_r("cor(x, use = use)", rounds=rounds, x=x, use=use)
        with patch.object(_numbers, "IS_IN_HARDWARE", False):
            (in_software,) = race(job, rounds=rounds // 2)
        row(name, *(cell for t in (ours, in_software) for cell in (in_seconds(t), beside(peer, t))))
