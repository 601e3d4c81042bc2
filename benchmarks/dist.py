from functools import partial

from scipy.spatial.distance import pdist

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row


def main():
    heading("`dist`", "Table", "Metric", "pyhclust", "SciPy's `pdist`")
    for shape, metric, scipys in [
        ((10_000, 50), "euclidean", "euclidean"),
        ((10_000, 50), "manhattan", "cityblock"),
        ((500, 20_000), "euclidean", "euclidean"),
    ]:
        x = gaussian(*shape)
        ours, peer = race(partial(ph.dist, x, metric), partial(pdist, x, scipys))
        row("{:,} × {:,}".format(*shape), metric, in_seconds(ours), beside(peer, ours))
