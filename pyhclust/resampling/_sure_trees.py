"""The trees of many bootstrap replicates at once, from correlations by matrix products.

A replicate needs only its clusters, and not the last bits of its heights. Matrix products give the
correlations many times sooner than R's extended precision does, along with a bound on how far they
can be from R's. If every merge beats every other pair by more than twice what that error can have
grown to, R makes the same merges, and the tree is *sure*. The others are computed exactly.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative._linkages import Traits
from pyhclust.agglomerative.pairwise._lance_williams import Linkage, Merge, distance_to_union
from pyhclust.resampling._column_distances import ColumnDistance
from pyhclust.runtime._arrays import Bools, Floats, Ints

_EPSILON = float(np.finfo(float).eps)
# R's rounded mean shifts a column by its last bit, which counts as this share of its square here.
_SHARE_OF_THE_MEAN = 1e-8
# Beyond this the bound is of no use, and its first-order reasoning would not hold.
_GREATEST_ERROR = 1e-6
# Below this, a product of two variances may underflow, which loses more than a rounding does.
_LEAST_VARIANCE = 1e-150


class Shortcut(NamedTuple):
    centred: Floats  # the table less its means, scaled to about 1, with 0 for a missing value
    is_present: Floats  # 1 or 0 for each cell; a single column if it is the same in all
    means: Floats
    is_absolute: bool
    traits: Traits

    @classmethod
    def of(cls, x: Floats, distance: ColumnDistance, traits: Traits) -> "Shortcut":
        is_present = ~np.isnan(x)
        if distance.drops_incomplete_rows or is_present.all():
            is_present = np.asarray(is_present.all(axis=1, keepdims=True))
        x = np.ldexp(x, -np.frexp(np.nanmax(np.abs(x), axis=0))[1])
        means = np.nanmean(x, axis=0)
        centred = np.where(is_present, x - means, 0)
        return cls(centred, is_present * 1.0, means, distance.method == "abscor", traits)

    @np.errstate(all="ignore")
    def trees(self, rows: Ints) -> tuple[Ints, Bools]:
        """Each row is a replicate. Returns the nodes of its merges, and whether they are sure."""
        distances, error = self._distances(rows)
        is_usable, p = error < _GREATEST_ERROR, distances.shape[1]
        distances[~is_usable] = 1
        linkage = self.traits.linkage
        # Squaring a distance of up to 2 multiplies its error by up to 4. Each step rounds too.
        growth = self.traits.error_growth(p) * (4 if linkage.squares_input else 1)
        pairs, lead = _merge_all(distances**2 if linkage.squares_input else distances, linkage)
        return pairs, is_usable & (lead > 2 * growth * (error + 32 * p * _EPSILON))

    def _distances(self, rows: Ints) -> tuple[Floats, Floats]:
        """Entry (i, j) of each sum is for column i, over the rows that have column j too."""
        x, n = self.centred, len(self.centred)
        times = np.array([np.bincount(each, minlength=n) for each in rows], float)[..., np.newaxis]
        weights = times * self.is_present
        count, sums, squares = (each.T @ weights for each in (self.is_present, x, x * x))
        variances = squares - sums * sums / count
        covariances = x.T @ (times * x) - sums * sums.mT / count
        correlations = covariances / np.sqrt(variances * variances.mT)
        # Each sum is within n roundings of its terms' size, which cancellation then magnifies.
        sizes = squares + _SHARE_OF_THE_MEAN * count * self.means[:, np.newaxis] ** 2
        magnified = np.where(variances > _LEAST_VARIANCE, sizes / variances, np.inf).max(
            axis=(1, 2)
        )
        error = 8 * (max(n, rows.shape[1]) + 8) * _EPSILON * magnified
        return 1 - (np.abs(correlations) if self.is_absolute else correlations), error


def _merge_all(distances: Floats, linkage: Linkage) -> tuple[Ints, Floats]:
    """Agglomerate every square matrix in step. Also returns each one's narrowest lead."""
    count, p, _ = distances.shape
    each, flat = np.arange(count), distances.reshape(count, -1)
    flat[:, :: p + 1] = np.inf
    sizes, nodes = np.ones((count, p)), np.tile(np.arange(p), (count, 1))
    pairs, lead = np.empty((count, p - 1, 2), np.int64), np.full(count, np.inf)
    for step in range(p - 1):
        a, b = np.divmod(flat.argmin(axis=1), p)
        height = distances[each, a, b]
        distances[each, a, b] = distances[each, b, a] = np.inf
        lead = np.minimum(lead, flat.min(axis=1) - height)
        na, nb = sizes[each, a], sizes[each, b]
        merge = Merge(0, 0, na[:, np.newaxis], nb[:, np.newaxis], height[:, np.newaxis])
        union = distance_to_union(linkage, merge, distances[each, a], distances[each, b], sizes)
        distances[each, a] = distances[each, :, a] = union
        distances[each, b] = distances[each, :, b] = np.inf
        pairs[:, step, 0], pairs[:, step, 1] = nodes[each, a], nodes[each, b]
        sizes[each, a], nodes[each, a] = na + nb, p + step
    return pairs, lead
