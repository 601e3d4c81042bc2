"""Dividing many resamples of the objects into groups, for `consensus_cluster` and `clusterboot`."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pyhclust.arithmetic._r_random import RRandom
from pyhclust.distances._checks import check_finite
from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, as_index
from pyhclust.messages._wording import without_warnings
from pyhclust.resampling._partitioner import Partitioner, Partitions, Starts
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._batches import batch_counts, batch_size, shared_out
from pyhclust.runtime.jit._kernels import expecting_repeats


class Resample(NamedTuple):
    objects: Ints
    table: Floats | None = None  # of those objects, unless their distances are known
    starts: Starts = []  # noqa: RUF012 - it is never changed


class Divider(NamedTuple):
    rule: Partitioner
    ks: Sequence[int]
    labels: Labels
    d: Dist | None  # between all the objects, if a resample's are among these
    measure: Callable[[Floats], Dist] | None = None

    def resample(self, objects: Ints, table: Floats | None, random: RRandom) -> Resample:
        """With all else that is random. Given distances, k-means takes the rows of their square."""
        if self.rule.method != "kmeans":
            return Resample(objects, table)
        table = square_of(self._among(objects).values) if table is None else table
        return Resample(objects, table, self.rule.draw(table, self.ks, random))

    def partitions(self, resample: Resample) -> Partitions:
        objects, table, starts = resample

        def distances() -> Dist:
            if table is None or self.measure is None:
                return self._among(objects)
            with without_warnings():
                d = Dist(self.measure(table).values, labels)
            check_finite(d)
            return d

        labels = as_index(self.labels, objects.max() + 1)[objects]
        given = table if table is not None or not callable(self.rule.method) else distances()
        return self.rule._replace(labels=labels).divide(given, distances, self.ks, starts)

    def each_of(
        self, resamples: Iterator[Resample], count: int, n: int
    ) -> Iterator[tuple[Ints, list[Ints]]]:
        """Each resample's objects, and their groups at each k."""
        in_turn, unconverged = callable(self.rule.method), 0
        counts = batch_counts(count, 1 if in_turn else batch_size(4 * n * n))
        batches = (([next(resamples) for _ in range(each)], each) for each in counts)
        work = shared_out(
            self._of_batch,
            batches,
            count,
            "Resampling",
            bytes_per_thread=16 * n * n,
            in_turn=in_turn,
        )
        try:
            for batch in work:
                for objects, found in batch:
                    unconverged += found.unconverged
                    yield objects, found.groups
        except InputError as error:
            raise InputError(f"A resample cannot be clustered. {error}") from None
        self.rule.warn_if_unconverged(unconverged)

    def _of_batch(self, resamples: list[Resample], count: int) -> list[tuple[Ints, Partitions]]:
        with expecting_repeats(4 * count):
            return [(each.objects, self.partitions(each)) for each in resamples]

    def _among(self, objects: Ints) -> Dist:
        assert self.d is not None
        return Dist(among(self.d.values, self.d.size, objects))
