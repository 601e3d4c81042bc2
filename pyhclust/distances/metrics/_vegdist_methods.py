"""Every method of `vegdist`: how it prepares the table, and what it then measures."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic.extended._numbers import column_sums, to_doubles, total
from pyhclust.distances.metrics import _vegdist_counts as counts
from pyhclust.distances.metrics import _vegdist_formulas as formulas
from pyhclust.distances.metrics._over_pairs import Metric
from pyhclust.distances.metrics._vegdist_presence import MOUNTFORD, RAUP, ByPresence
from pyhclust.inputs._sparse import AnyTable, dense_values
from pyhclust.runtime._arrays import Floats
from pyhclust.transforms._decostand import centred_logarithms

# vegan drops the directions that have less than this share of the greatest variance.
_LEAST_VARIANCE = 2.0**-26


class Method(NamedTuple):
    metric: Metric | ByPresence
    prepare: Callable[[Floats], Floats] | None = None
    needs_abundances: bool = True
    is_euclidean: bool = False
    greatest: float = math.inf  # between two samples that share no species
    if_none_missing: Metric | None = None  # a quicker form of the metric

    @np.errstate(all="ignore")
    def between_rows(self, table: AnyTable) -> Floats:
        if self.prepare:
            return self.metric.between_rows(self.prepare(dense_values(table)))
        if self.if_none_missing and not np.isnan(table.values).any():
            return self.if_none_missing.between_rows(table)
        return self.metric.between_rows(table)


def _within_ranges(x: Floats) -> Floats:
    """A constant column becomes NaN, and so is left out."""
    shifted = x - np.fmin.reduce(x)
    return np.asarray(shifted / np.fmax.reduce(shifted))


def _chi_square(x: Floats) -> Floats:
    """An empty row or column becomes NaN, and so is left out."""
    known = np.nan_to_num(x)
    rows, columns = (to_doubles(column_sums(each)) for each in (known.T, known))
    return np.asarray(np.sqrt(total(known.T.ravel())) * x / np.outer(rows, np.sqrt(columns)))


def _log_ratios(x: Floats) -> Floats:
    return centred_logarithms(x.T).T


def _whitened(x: Floats) -> Floats:
    left, singular_values, _ = np.linalg.svd(x - x.mean(axis=0), full_matrices=False)
    variances = singular_values**2 / max(1, len(x) - 1)
    is_kept = variances > _LEAST_VARIANCE * max(1, variances[0])
    return np.asarray(left * is_kept * math.sqrt(len(x) - 1))


_EUCLIDEAN = formulas.EUCLIDEAN
METHODS: dict[str, Method] = {
    "bray": Method(formulas.BRAY, greatest=1, if_none_missing=formulas.BRAY_OF_FINITE),
    "jaccard": Method(formulas.JACCARD, greatest=1, if_none_missing=formulas.JACCARD_OF_FINITE),
    "euclidean": Method(_EUCLIDEAN, needs_abundances=False, is_euclidean=True),
    "manhattan": Method(formulas.MANHATTAN, needs_abundances=False),
    "canberra": Method(formulas.CANBERRA, greatest=1),
    "kulczynski": Method(formulas.KULCZYNSKI, greatest=1),
    "horn": Method(formulas.HORN, greatest=1),
    "hellinger": Method(formulas.HELLINGER, is_euclidean=True, greatest=math.sqrt(2)),
    "chord": Method(formulas.CHORD, None, False, is_euclidean=True, greatest=math.sqrt(2)),
    "gower": Method(formulas.MEAN_GAP, _within_ranges, needs_abundances=False),
    "altGower": Method(counts.ALT_GOWER),
    "clark": Method(counts.CLARK, greatest=1),
    "morisita": Method(counts.MORISITA, greatest=1),
    "chao": Method(counts.CHAO, greatest=1),
    "binomial": Method(counts.BINOMIAL),
    "cao": Method(counts.CAO),
    "mountford": Method(MOUNTFORD, greatest=math.log(2)),
    "raup": Method(RAUP, greatest=1),
    "chisq": Method(_EUCLIDEAN, _chi_square, is_euclidean=True),
    "aitchison": Method(_EUCLIDEAN, _log_ratios, is_euclidean=True),
    "robust.aitchison": Method(_EUCLIDEAN, _log_ratios, is_euclidean=True),
    "mahalanobis": Method(_EUCLIDEAN, _whitened, needs_abundances=False, is_euclidean=True),
}
# A prefix that named one of these, such as "ch", still does.
FIRST_METHODS = tuple(METHODS)[:9]
