from functools import partial

import joblib
import numpy as np
from scipy.spatial.distance import pdist

import pyhclust as ph
from benchmarks.measure import beside, heading, in_seconds, peak_bytes, race, row


def plain_simprof(x):
    random = np.random.default_rng(0)

    def profile():
        return np.sort(pdist(random.permuted(x, axis=0), "braycurtis"))

    mean = sum(profile() for _ in range(1000)) / 1000
    return [np.abs(profile() - mean).mean() for _ in range(999)]


def main():
    columns = (
        "Table",
        "pyhclust",
        "Plain NumPy and SciPy",
        "Peak memory",
        "With 10× the permutations",
    )
    heading("`simprof`, 1,999 shuffles", *columns)
    random = np.random.default_rng(0)
    for shape, filled in (((60, 25), 1.0), ((60, 25), 0.5), ((200, 300), 0.1)):
        x = random.gamma(1, 5, shape) * (random.random(shape) < filled)
        job = partial(ph.simprof, x, seed=0)
        ours, plain = race(job, partial(plain_simprof, x), rounds=5 if shape[0] < 100 else 1)
        longer = partial(job, permutations=9999, mean_permutations=10_000)
        with joblib.parallel_config(n_jobs=1):
            peaks = [f"{peak_bytes(each) / 2**20:.1f} MiB" for each in (job, longer)]
        row(
            "{} × {}, {:.0%} filled".format(*shape, filled),
            in_seconds(ours),
            beside(plain, ours),
            *peaks,
        )
