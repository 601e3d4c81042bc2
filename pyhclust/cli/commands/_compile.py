"""The command that fills the cache of compiled code, by running a small job of every kind."""

from collections.abc import Callable, Iterator
from functools import partial

import click
import numpy as np

import pyhclust as ph
from pyhclust.cli._help import command
from pyhclust.errors import InputError
from pyhclust.messages._wording import without_warnings
from pyhclust.runtime._progress import Progress
from pyhclust.runtime.jit import _disk, _kernels
from pyhclust.runtime.jit._failures import may_compile


@command("compile")
def compile_ahead() -> None:
    """Compile the code for large jobs now, so that they need not wait.

    This is optional, and takes a few minutes. It suits a container image or a cluster. The code is
    stored in the folder that NUMBA_CACHE_DIR names, or else in your cache folder. It serves only
    this kind of processor, and these versions of Python, NumPy, numba and pyhclust.

    \b
    Example:
      pyhclust compile
    """
    folder = _disk.writable_folder()
    if folder is None:
        raise InputError(
            "There is no folder to store compiled code in. Set the environment variable "
            "NUMBA_CACHE_DIR to one that can be written to."
        )
    jobs, before = [*_metric_jobs(), *_tree_jobs()], _kernels.ALWAYS_COMPILED
    _kernels.ALWAYS_COMPILED = True
    try:
        with Progress("Compiling", len(jobs)) as progress, without_warnings():
            for job in jobs:
                if may_compile():
                    job()
                progress.advance()
    finally:
        _kernels.ALWAYS_COMPILED = before
    if not may_compile():
        raise InputError(
            "Nothing can be compiled, because numba failed or NUMBA_DISABLE_JIT is set. pyhclust "
            'works without it. To see what is wrong, run: python -c "import numba"'
        )
    click.echo(f"The compiled code is in {folder}")


def _metric_jobs() -> Iterator[Callable[[], object]]:
    from scipy.sparse import csr_array

    from pyhclust.distances.metrics import _dist_formulas, _vegdist_methods

    whole = np.arange(1.0, 21).reshape(5, 4)
    for x in (whole, np.where(whole == 7, np.nan, whole)):
        for table in (x, csr_array(x)):
            yield from (partial(ph.dist, table, name) for name in _dist_formulas.METRICS)
            for name in _vegdist_methods.METHODS.keys() - {"mahalanobis"}:  # it takes no gaps
                yield partial(ph.vegdist, table, name, na_rm=True)
        for name in ("euclidean", "manhattan", "gower"):
            yield partial(ph.daisy, x, name, stand=name != "gower")
        for name in ("euclidean", "manhattan"):
            yield partial(ph.agnes, x, name)
        for use in ("everything", "pairwise.complete.obs"):
            yield partial(ph.cor, x, use=use)


def _tree_jobs() -> Iterator[Callable[[], object]]:
    random = np.random.default_rng(0)
    counts, points = random.poisson(3, (24, 6)), random.random((3000, 2))
    d, large = ph.dist(counts), ph.dist(points)  # only a large job is shared among threads
    tree = ph.hclust(d)
    groups, backward = ph.cutree(tree, 3), ph.dist(counts[::-1])
    yield from (partial(ph.hclust, large, name) for name in ("complete", "single"))
    yield from (partial(ph.hclust_points, points, name) for name in ("ward.D2", "single"))
    yield partial(ph.hclust_points, counts, "average", metric="cosine")
    yield partial(ph.hclust_points, random.random((24, 50)), "single")
    yield from (partial(ph.divide, d, name) for name in ("silhouette", "dunn", "single"))
    yield from (partial(each, d) for each in (ph.diana, ph.multidendrogram, ph.dendrite))
    yield from (partial(each, tree, d) for each in (ph.describe, ph.goodman_kruskal))
    yield from (partial(each, groups, d) for each in (ph.silhouette, ph.sums_of_squares))
    yield partial(ph.cluster_stats, d, groups)
    yield partial(ph.cophenetic, tree)
    yield partial(ph.compare, tree, ph.hclust(backward), d)
    yield partial(ph.ties, d, "average")
    yield partial(ph.krcluster, counts, 2)
    yield from (partial(ph.kmeans, counts, 3, algorithm=each) for each in ("H", "MacQueen"))
    yield partial(ph.pam, d, 3)
    yield partial(ph.order_leaves, tree, "olo", d)
    yield partial(ph.indval, counts, groups, 2)
    yield partial(ph.unctree, counts)
    yield from (partial(ph.simprof, counts, method=name) for name in ("bray", "euclidean"))
