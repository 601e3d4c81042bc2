"""The partitions that the indices judge, one for each number of groups."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.validation._group_distances import GroupDistances

# Of a scatter matrix whose columns are scaled to a total of 1, an eigenvalue below this is
# rounding.
_LEAST_EIGENVALUE = 1e-13


class Cuts:
    """`x` has no columns if only the dissimilarities were given."""

    def __init__(self, x: Floats, d: Floats, divide: Callable[[int], Ints], ks: range) -> None:
        self.x, self.d, self.ks, self._divide = x, d, ks, divide
        self.n, self.p = x.shape
        self._made: dict[int, Cut] = {}

    def __getitem__(self, k: int) -> "Cut":
        if k not in self._made:
            self._made[k] = Cut(
                self, k, self._divide(k) - 1 if k > 1 else np.zeros(self.n, np.int64)
            )
        return self._made[k]

    @cached_property
    def total(self) -> Floats:
        """Quirk: it is not centred, so CCC, Scott, Friedman and Rubin depend on the origin."""
        return self.x.T @ self.x

    @cached_property
    def spread_of_d(self) -> float:
        """The norm of the variances of the square matrix's columns."""
        means = self[1].distances.sums[0] / self.n
        squares = GroupDistances(self.d**2, self[1].codes).sums[0] / self.n
        return float(np.linalg.norm(squares - means**2))


class Cut:
    def __init__(self, cuts: Cuts, k: int, codes: Ints) -> None:
        self.cuts, self.k, self.codes, self.sizes = cuts, k, codes, np.bincount(codes)
        self.n, self.p, self.distances = cuts.n, cuts.p, GroupDistances(cuts.d, codes)

    @property
    def next(self) -> "Cut":
        return self.cuts[self.k + 1]

    def rows(self, group: int) -> Floats:
        return np.asarray(self.cuts.x[self.codes == group])

    @cached_property
    def centres(self) -> Floats:
        return np.array([self.rows(group).mean(axis=0) for group in range(self.k)])

    @cached_property
    def between_centres(self) -> Floats:
        return np.asarray(np.linalg.norm(self.centres[:, np.newaxis] - self.centres, axis=2))

    @cached_property
    def residuals(self) -> Floats:
        return self.cuts.x - self.centres[self.codes]

    @cached_property
    def scatter(self) -> Floats:
        """Within the groups."""
        return self.residuals.T @ self.residuals

    @cached_property
    def squares(self) -> Floats:
        """The diagonal of `scatter`, which a wide table has no room for."""
        return np.asarray(np.square(self.residuals).sum(axis=0))

    @cached_property
    def variances(self) -> Floats:
        """Of each column in each group, with the group's size as the divisor."""
        return np.array([self.rows(group).var(axis=0) for group in range(self.k)])

    @cached_property
    def wss(self) -> Any:
        return np.square(self.residuals).sum()

    def is_singular(self) -> bool:
        if self.p > self.n - self.k or (np.ptp(self.cuts.x, axis=0) == 0).any():
            return True
        scales = np.sqrt(self.cuts[1].squares)
        return bool(
            np.linalg.eigvalsh(self.scatter / np.outer(scales, scales))[0] < _LEAST_EIGENVALUE
        )

    @cached_property
    def split(self) -> "Split":
        """Of a group of this cut into two of the next.

        Quirk: the three are guessed from the sizes alone, even for k-means, which splits none.
        """
        after = self.next
        first = int(np.flatnonzero(np.append(self.sizes, 0) != after.sizes)[0])
        last = int(np.flatnonzero(np.append(0, self.sizes) != after.sizes)[-1])
        whole, parts = self.rows(first), (after.rows(first), after.rows(last))
        return Split(_squares(whole), sum(map(_squares, parts)), len(whole), sum(map(len, parts)))


class Split(NamedTuple):
    squares_before: Any
    squares_after: Any
    size_before: int
    size_after: int


def _squares(rows: Floats) -> Any:
    """Quirk: a single row is measured about the mean of its own values, and so does not give 0."""
    return np.square(rows - (rows.mean(axis=0) if len(rows) > 1 else rows.mean())).sum()
