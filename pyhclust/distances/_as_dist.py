"""Making a `Dist` from dissimilarities that were computed elsewhere."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._by_label import from_either_triangle, square_of_pairs
from pyhclust.distances._checks import check_finite, condensed_values, without_negatives
from pyhclust.distances._condensed import pair_count
from pyhclust.distances._dist import Dist
from pyhclust.distances._similarities import as_dissimilarities
from pyhclust.distances._square import as_square, gives_each_pair_once, lower_triangle
from pyhclust.distances._squaring import Squaring
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, LabelsLike, TableLike
from pyhclust.inputs._labels import Series
from pyhclust.inputs._other_libraries import as_labelled_vector, as_pandas
from pyhclust.inputs._per_object import relabelled
from pyhclust.inputs._r_values import RValue, as_r_labels, as_r_vector, metric_of
from pyhclust.inputs._rpy2_values import is_r_dist, read_rpy2
from pyhclust.inputs._table import as_array, as_table
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy
from pyhclust.runtime._arrays import Floats


@with_hints_for_r
def as_dist(
    m: TableLike | DistLike,
    labels: LabelsLike | None = None,
    squared: bool = False,
    *,
    similarities: bool | None = None,
) -> Dist:
    """Make a `Dist` from dissimilarities computed elsewhere, as R's ``as.dist`` does.

    Parameters
    ----------
    m : square matrix, condensed vector, Series indexed by pairs, or Dist
        Of a square matrix the lower triangle is used, and a warning says when a filled upper
        triangle disagrees with it. Rows and columns that have labels are matched by them, so a
        pivot of a list of pairs will do, as will scikit-bio's ``DistanceMatrix``. The values are
        copied.
    labels : sequence, optional
        A label for each object. By default they are the index of a DataFrame, or its columns if
        only they are named.
    squared : bool
        Whether the values are squared distances already. Nothing is squared here.
    similarities : bool, optional
        True converts similarities s to 1 - s, or to 100 - s if any is above 1; the result's
        ``method`` says which. False takes the values as they are. By default they are taken as they
        are too, but with a warning if the diagonal holds the greatest values.

    Returns
    -------
    Dist
        The dissimilarities, ready for `hclust` and the other methods.

    See Also
    --------
    dist : Compute distances from a table.
    read_dist : Read them from a file.

    Notes
    -----
    A condensed vector must list the pairs as R and SciPy do: the first object against all later
    ones, then the second, and so on. A lower triangle that is listed row by row, as by RDKit, has
    another order. Put it into a square matrix first.

    Examples
    --------
    >>> ph.as_dist([[0, 3, 7], [3, 0, 4], [7, 4, 0]], labels=["a", "b", "c"]).to_frame()
         a    b    c
    a  0.0  3.0  7.0
    b  3.0  0.0  4.0
    c  7.0  4.0  0.0
    >>> ph.as_dist(pd.Series({("a", "b"): 75, ("a", "c"): 10, ("c", "b"): 40}), similarities=True)
    Dist: 100 - similarity dissimilarities between 3 objects
        a   b
    b  25
    c  90  60
    """
    d = as_dissimilarities(*_with_its_square(m), similarities)
    declared = as_flag(squared, "squared") and not d.squared
    return Dist(
        d.values,
        relabelled(labels, d.labels, d.size),
        d.method,
        Squaring(times=1) if declared else d._squaring,
    )


def borrow_dist(d: Any) -> Dist:
    """The `d` of a public function as a `Dist` of two or more objects, with no needless copy."""
    if isinstance(d, Dist):
        borrowed = d
    elif carries_its_pairs(d):
        borrowed = as_dist(d)
    elif len(shape := as_array(d, "d").shape) == 1:
        borrowed = Dist(condensed_values(d, "d"))
    else:
        got = " × ".join(map(str, shape)) + " matrix" if shape else type(d).__name__
        raise InputError(
            f"d must be {Remedy.A_DIST} or a condensed vector, not a {got}. Use "
            f"{Remedy.AS_DIST.format(matrix='m')} for a square matrix of dissimilarities, or "
            "dist(x) for a table of observations."
        )
    if len(borrowed) == 0:
        raise InputError("At least two objects are needed, and d has no pair of them.")
    return borrowed


def non_negative_dist(d: Any, needed_by: str) -> Dist:
    borrowed = borrow_dist(d)
    check_finite(borrowed)
    return without_negatives(borrowed, needed_by)


def carries_its_pairs(given: Any) -> bool:
    """Whether another library's object holds dissimilarities, and says between which objects."""
    if isinstance(given, np.ndarray | list):
        return False
    is_scikit_bios = hasattr(given, "ids") and hasattr(given, "redundant_form")
    return is_scikit_bios or is_r_dist(given) or _pairs_of(given) is not None


def from_r_dist(value: RValue) -> Dist:
    d = Dist(condensed_values(as_r_vector(value), "The dist"))
    method = metric_of(value.attribute("method")) or metric_of(value.attribute("Metric"))
    return Dist(d.values, as_r_labels(value.attribute("Labels"), d.size), method)


def _with_its_square(m: Any) -> tuple[Dist, Floats | None]:
    if isinstance(m, Dist):
        return replace(m, values=m.values.copy()), None
    if is_r_dist(m):
        return from_r_dist(read_rpy2(m)), None
    if (pairs := _pairs_of(m)) is not None:
        first, second = (pairs.index.get_level_values(level) for level in (0, 1))
        square = square_of_pairs(first, second, as_table(pairs, "m").values[:, 0], "m")
        return from_either_triangle(square, "m"), square.values
    m = as_pandas(m)
    if not isinstance(m, pd.DataFrame) and as_array(m, "m").ndim == 1:
        return Dist(condensed_values(m, "m").copy()), None
    square = as_square(m)
    if gives_each_pair_once(square.values):
        return from_either_triangle(square, "m"), square.values
    return lower_triangle(square), square.values


def _pairs_of(given: Any) -> Series | None:
    """A vector whose index has two levels that name the same objects."""
    vector = as_labelled_vector(given)
    if not isinstance(vector, pd.Series) or vector.index.nlevels != 2 or len(vector) == 0:
        return None
    first, second = (vector.index.get_level_values(level).unique() for level in (0, 1))
    objects = len(first.append(second).unique())
    # In a list of pairs, one level names all the objects but one at most, as a, b does in a-b, a-c,
    # b-c. If the pairs are in mixed orders, there is at least a value for each pair.
    is_pairs = objects - 1 <= max(len(first), len(second)) or len(vector) >= pair_count(objects)
    return vector if is_pairs else None
