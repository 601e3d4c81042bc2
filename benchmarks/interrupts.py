import signal
import time
from functools import partial

import numpy as np

import pyhclust as ph
from benchmarks.measure import gaussian, heading, in_seconds, row

WATCHED_SECONDS = 4


def longest_deafness(job):
    """The longest time for which Python could not have acted on Ctrl-C."""
    heard = [time.perf_counter()]

    def hear(*_):
        heard.append(time.perf_counter())
        if heard[-1] - heard[0] > WATCHED_SECONDS:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, hear)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        job()
    except KeyboardInterrupt:
        pass
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    return np.diff([*heard, time.perf_counter()]).max()


def jobs(n):
    d, fifth = ph.dist(gaussian(n)), ph.dist(gaussian(n // 5))
    yield "dist", partial(ph.dist, gaussian(n, 500))
    for name in ("hclust", "agnes", "diana", "multidendrogram"):
        yield name, partial(getattr(ph, name), d)
    yield "hclust_points, 3 columns", partial(ph.hclust_points, gaussian(50 * n, 3))
    yield "hclust_points, 50 columns", partial(ph.hclust_points, gaussian(3 * n, 50))
    yield "divide", partial(ph.divide, fifth, "ward", seed_pairs=2000)
    yield "goodman_kruskal", partial(ph.goodman_kruskal, ph.hclust(fifth), fifth)
    yield "dendrite", partial(ph.dendrite, fifth, [2, 4], budget=n**2)
    yield "unctree", partial(ph.unctree, abs(gaussian(n // 20, 50)), permutations=99)


def main():
    heading("The longest wait for Ctrl-C", "Function", "Wait")
    for _, warm_up in jobs(2100):
        warm_up()
    for name, job in jobs(20_000):
        row(f"`{name}`", in_seconds(longest_deafness(job)))
