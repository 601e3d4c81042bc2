"""The centres that the runs of `kmeans` start from."""

from collections.abc import Iterator

import numpy as np

from pyhclust.arithmetic._r_random import RRandom
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats, without_negative_zero
from pyhclust.runtime._equal_rows import equal_rows_together


def random_starts(x: Floats, k: int, runs: int, random: RRandom) -> Iterator[Floats]:
    """A single run first tries any k rows. Otherwise R draws among the distinct rows."""
    if runs == 1:
        centres = x[random._distinct_indices(len(x), k)]
        if len(distinct_rows(centres)) == k:
            yield centres
            return
    rows = distinct_rows(x)
    if k > len(rows):
        raise InputError(
            f"{k:,} clusters need as many distinct rows to start from, and the table has "
            f"{len(rows):,}."
        )
    for _ in range(runs):
        yield rows[random._distinct_indices(len(rows), k)]


def distinct_rows(x: Floats) -> Floats:
    """Without the rows that equal an earlier one."""
    order, is_repeat = equal_rows_together(np.ascontiguousarray(without_negative_zero(x)))
    return x[np.sort(order[~is_repeat])]
