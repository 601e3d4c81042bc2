"""What sharing each merge among spinning threads gains. Loading the matrix is threaded in both."""

from functools import partial
from unittest import mock

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row
from pyhclust.runtime.jit import _crew


def alone(job):
    with mock.patch.object(_crew, "_MOST_THREADS", 1):
        job()


def main():
    heading("Sharing each merge among threads", "n", "Method", "Shared", "On one thread")
    for n in (5000, 10_000, 20_000, 30_000):
        d = ph.dist(gaussian(n))
        for method in ("ward.D2", "average"):
            job = partial(ph.hclust, d, method)
            shared, single = race(job, partial(alone, job), rounds=7 if n < 20_000 else 3)
            row(f"{n:,}", method, in_seconds(shared), beside(single, shared))
