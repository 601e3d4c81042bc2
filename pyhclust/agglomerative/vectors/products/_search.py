"""Filling shortlists from tiles of a matrix product, on all threads."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from threading import Lock
from typing import Any

import numpy as np

from pyhclust.agglomerative.vectors.products._clusters import SHORTLISTED, Clusters, Shortlists
from pyhclust.agglomerative.vectors.products._scan import scan_tile, start_searches
from pyhclust.agglomerative.vectors.products._screen import Screen, Singles, as_seekers
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._processors import blas_limit, new_pool, thread_count
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import result_of

# A square tile of this side stays in the cache until it has been scanned.
_SIDE = 768
# Seekers are dealt to the threads in whole groups of this size.
_GROUP = 16
# A search starts from the nearest of a sample. One in so many still leaves most shortlists full.
_ONE_SAMPLED_IN = 40
# No task is longer than this, so that Ctrl-C need not wait for one.
_PRODUCTS_PER_TASK = 2**32


class Searcher:
    """Makes shortlists afresh. The result does not depend on the number of threads."""

    def __init__(
        self, screen: Screen, clusters: Clusters, lists: Shortlists, pool: ThreadPoolExecutor
    ) -> None:
        self._screen, self._state = screen, (screen, clusters, lists)
        self._pool, self._threads = pool, thread_count()
        n, width = screen.rows.shape
        self._start = start_searches.for_work(n * (n // _ONE_SAMPLED_IN + width))
        self._scan = scan_tile.for_work(3 * SHORTLISTED * n * (n + width))

    def search_all(self, progress: Progress, work: float) -> None:
        """Each tile serves its rows and its columns, so only half of the product is needed."""
        n, width = self._screen.rows.shape
        blocks = [np.arange(first, min(first + _SIDE, n)) for first in range(0, n, _SIDE)]
        self._share(lambda places: self._begin(as_seekers(self._screen, places), places, n), blocks)
        locks, step = [Lock() for _ in blocks], 1 + _PRODUCTS_PER_TASK // (_SIDE**2 * width)

        def scan_strip(strip: tuple[int, range]) -> None:
            ours, memory = strip[0], np.empty(_SIDE**2, np.float32)
            seekers = as_seekers(self._screen, blocks[ours])
            for theirs in strip[1]:
                first, is_mutual = theirs * _SIDE, ours != theirs
                tile = self._product(seekers, first, min(first + _SIDE, n), memory)
                with locks[ours], locks[theirs] if is_mutual else nullcontext():
                    self._scan(*self._state, blocks[ours], tile, first, is_mutual)

        strips = [
            (ours, range(first, min(first + step, len(blocks))))
            for ours in range(len(blocks))
            for first in range(ours, len(blocks), step)
        ]
        self._share(scan_strip, strips, lambda: progress.advance(work / len(strips)))

    def search(self, slots: Ints, living: int, progress: Progress, work: float) -> None:
        def search_together(places: Ints) -> None:
            seekers, step = as_seekers(self._screen, places), _SIDE**2 // len(places)
            self._begin(seekers, places, living)
            memory = np.empty(len(places) * min(step, living), np.float32)
            for first in range(0, living, step):
                tile = self._product(seekers, first, min(first + step, living), memory)
                self._scan(*self._state, places, tile, first, False)

        if len(slots):
            most = max(1, len(slots) // _GROUP)
            products = len(slots) * max(
                living * self._screen.rows.shape[1], _PRODUCTS_PER_TASK // _SIDE
            )
            parts = self._parts(most, products)
            cuts = _GROUP * (np.arange(1, parts) * most // parts)
            batches = np.split(self._screen.places[slots], cuts)
            self._share(search_together, batches, lambda: progress.advance(work / len(batches)))

    def _begin(self, seekers: Singles, places: Ints, living: int) -> None:
        sample = self._screen.rows[: min(living // _ONE_SAMPLED_IN, 2 * _SIDE)]
        cells = np.empty((len(places), len(sample)), np.float32)
        # How BLAS rounds depends on the shapes. These cells choose the first bounds, and so the
        # order of the merges, so their shapes must not depend on the number of threads.
        for first in range(0, len(places), _GROUP):
            np.matmul(seekers[first : first + _GROUP], sample.T, out=cells[first : first + _GROUP])
        self._start(*self._state, places, cells)

    def _product(self, seekers: Singles, first: int, stop: int, memory: Singles) -> Singles:
        tile = memory[: len(seekers) * (stop - first)].reshape(len(seekers), stop - first)
        product: Singles = np.matmul(seekers, self._screen.rows[first:stop].T, out=tile)
        return product

    def _parts(self, most: int, products: int) -> int:
        """As many for each thread."""
        return min(most, self._threads * (1 + products // (_PRODUCTS_PER_TASK * self._threads)))

    def _share(
        self,
        task: Callable[[Any], Any],
        parts: list[Any],
        after_each: Callable[[], None] = lambda: None,
    ) -> None:
        results: Iterable[Any] = map(task, parts)
        if len(parts) > 1:
            results = map(result_of, [self._pool.submit(task, each) for each in parts])
        for _ in results:
            after_each()


@contextmanager
def searching(screen: Screen, clusters: Clusters, lists: Shortlists) -> Iterator[Searcher]:
    pool = new_pool(thread_count())
    try:
        with blas_limit(1):  # our own threads keep the processors busy already
            yield Searcher(screen, clusters, lists, pool)
    finally:
        pool.shutdown(cancel_futures=True)
