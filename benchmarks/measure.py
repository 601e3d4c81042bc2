"""Timing, weighing and printing."""

import time
import tracemalloc

import numpy as np

from r_reference import live


def gaussian(n, columns=10):
    return np.random.default_rng(0).normal(size=(n, columns))


def seconds(job):
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def race(*jobs, rounds=5):
    """The best time of each job. They take turns, after one warm-up each."""
    times = [[seconds(job) for job in jobs] for _ in range(1 + rounds)]
    return np.min(times[1:], axis=0)


def seconds_in_r(call, rounds=2, setup="", **variables):
    """The best time inside R, transfer not counted. A `d` arrives as a dist."""
    code = f"""if (exists("d", inherits = FALSE)) d <- condensed(d)
               {setup}
               min(replicate({rounds}, system.time({call})[["elapsed"]]))"""
    return live.evaluate(code, **variables)[0]


def peak_bytes(job):
    """The most memory that a job holds. Kernels allocate nothing, so NumPy sees all of it."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def in_seconds(value):
    return f"{value:.3g} s"


def beside(peer, ours):
    ratio = peer / ours
    return (
        f"{in_seconds(peer)}, **{ratio:.1f}×**"
        if ratio < 100
        else f"{in_seconds(peer)}, **{ratio:,.0f}×**"
    )


def heading(title, *columns):
    print(f"\n{title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)
