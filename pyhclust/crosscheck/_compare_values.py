"""Comparing two distances, tables, vectors or partitions."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.distances._condensed import pairs_at
from pyhclust.distances._dist import Dist
from pyhclust.inputs._labels import Labels, as_plain_text, name_of
from pyhclust.messages._wording import counted, shown
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.validation._agreement import adjusted_rand

TOLERANCE = 1e-9


@dataclass(frozen=True, repr=False)
class Difference:
    """What `compare` found of two results other than trees. Printed, it says where they differ.

    Attributes
    ----------
    identical : bool
        Whether they are the same, bit for bit.
    close : bool
        Whether they are identical, or differ only by a relative 1e-9, in their labels, or in how
        their groups are numbered.
    """

    identical: bool
    close: bool
    _text: str

    def __repr__(self) -> str:
        return self._text


IDENTICAL = Difference(True, True, "They are identical.")
RENUMBERED = Difference(False, True, "The groups are the same, and are only numbered otherwise.")


def nearly(text: str) -> Difference:
    return Difference(False, True, text)


def unlike(text: str) -> Difference:
    return Difference(False, False, text)


def are_close(first: Any, second: Any) -> bool:
    return bool(_is_close(first, second).all())


def alignment(ours: Labels, theirs: Labels) -> tuple[Ints | None, Difference]:
    """Where each of our objects is among as many of theirs. None means in the same place.

    They go by label if both have the same labels. Row numbers are no reason for a remark.
    """
    if ours is None or theirs is None or ours.equals(theirs):
        return None, IDENTICAL
    ours, theirs = as_plain_text(ours), as_plain_text(theirs)
    if ours.is_unique and ours.isin(theirs).all():
        return None if ours.equals(theirs) else theirs.get_indexer(ours), IDENTICAL
    are_numbers = [each.str.isdigit().all() for each in (ours, theirs)]
    if ours.equals(theirs) or all(are_numbers) or _count_up(ours) or _count_up(theirs):
        return None, IDENTICAL
    first = (ours != theirs).argmax()
    return None, nearly(
        f"They agree position by position, but the first has the label {name_of(ours, first)} "
        f"where the second has {name_of(theirs, first)}."
    )


def _count_up(labels: "pd.Index[str]") -> bool:
    """As row numbers do, also after some rows were dropped."""
    return bool(labels.str.isdecimal().all() and labels.map(int).is_monotonic_increasing)


def worst(*differences: Difference) -> Difference:
    """The first of those that are furthest from identical."""
    return min(differences, key=lambda each: (each.close, each.identical), default=IDENTICAL)


def compare_dists(a: Dist, b: Dist) -> Difference:
    if a.size != b.size:
        return unlike(f"The first has {counted(a.size, 'object')}, and the second {b.size:,}.")
    positions, of_labels = alignment(a.labels, b.labels)
    labels = b.labels if a.labels is None else a.labels

    def place(position: int) -> str:
        i, j = pairs_at(a.size, position)
        return f"Between {name_of(labels, int(i))} and {name_of(labels, int(j))}"

    theirs = b.values if positions is None else b.iloc[positions].values
    return worst(_compare_cells(a.values, theirs, place), of_labels)


def compare_tables(a: Any, b: Any, are_groups: bool) -> Difference:
    """Also of vectors and single values. With `are_groups`, each column is a partition."""
    first, second = _as_frame(a), _as_frame(b)
    if first.shape != second.shape:
        return unlike(f"The first has {_shape(a)}, and the second {_shape(b)}.")
    remarks, is_table = [], np.ndim(a) == np.ndim(b) == 2
    for axis in range(1 + is_table):
        positions, remark = alignment(first.axes[axis], second.axes[axis])
        second = second if positions is None else second.take(positions, axis=1 if axis else 0)
        remarks.append(remark)

    def place(position: int) -> str:
        column, row = divmod(position, len(first))
        if is_table:
            return f"In row {name_of(first.index, row)}, column {name_of(first.columns, column)}"
        return f"At {name_of(first.index, row)}" if np.ndim(a) else "Here"

    found = _compare_cells(_cells(first), _cells(second), place)
    if are_groups and not found.identical:
        columns = range(first.shape[1])
        found = worst(*(_compare_groups(first.iloc[:, j], second.iloc[:, j]) for j in columns))
    return worst(found, *remarks)


def _as_frame(given: Any) -> pd.DataFrame:
    return pd.DataFrame(given if np.ndim(given) else np.ravel(given))


def _shape(given: Any) -> str:
    rows, columns = _as_frame(given).shape
    return f"{rows:,} × {columns:,} values" if np.ndim(given) == 2 else counted(rows, "value")


def _cells(frame: pd.DataFrame) -> NDArray[Any]:
    """Column after column, as numbers if all are."""
    is_numeric = all(each.kind in "biuf" for each in set(frame.dtypes))
    cells = frame.astype(float if is_numeric else object).to_numpy()
    return cells.ravel(order="F")


def _is_close(first: Any, second: Any) -> Bools:
    scale = np.abs(second).max(where=np.isfinite(second), initial=0)
    return np.asarray(np.isclose(first, second, TOLERANCE, TOLERANCE**1.5 * scale, equal_nan=True))


@np.errstate(all="ignore")
def _compare_cells(first: NDArray[Any], second: NDArray[Any], place: Any) -> Difference:
    is_missing = pd.isna(first), pd.isna(second)
    filled = (np.where(m, 0, each) for m, each in zip(is_missing, (first, second), strict=True))
    differs = np.not_equal(*filled).astype(bool) | np.not_equal(*is_missing)
    if not differs.any():
        return IDENTICAL
    ours, theirs = first[differs], second[differs]
    if first.dtype != float or second.dtype != float:
        ours, theirs = (
            pd.to_numeric(each, errors="coerce").astype(float) for each in (ours, theirs)
        )
        is_far = ~np.isclose(ours, theirs, TOLERANCE, 0)
    else:
        is_far = ~_is_close(first, second)[differs]
    at = int(np.flatnonzero(differs)[is_far.argmax()])
    gap = np.fmax.reduce(np.abs(ours - theirs))
    text = f"{place(at)}, the first has {shown(first[at])} and the second {shown(second[at])}."
    if len(first) > 1:
        by = "" if np.isnan(gap) else f", by at most {gap:.3g}"
        text += f" Of the {len(first):,} values, {len(ours):,} differ{'s' * (len(ours) == 1)}{by}."
    return unlike(text) if is_far.any() else nearly(f"They are equal but for rounding. {text}")


def _compare_groups(first: "pd.Series[Any]", second: "pd.Series[Any]") -> Difference:
    ours, theirs = (pd.factorize(each, use_na_sentinel=False)[0] for each in (first, second))
    if np.array_equal(ours, theirs):
        return RENUMBERED
    # Both are numbered in order of appearance, so the lesser code is that of an earlier object.
    at = int((ours != theirs).argmax())
    joined, codes = ("first", ours) if ours[at] < theirs[at] else ("second", theirs)
    pair = f"{name_of(first.index, (codes == codes[at]).argmax())} and {name_of(first.index, at)}"
    return unlike(
        f"The groups differ: {pair} are together only in the {joined}. There are "
        f"{ours.max() + 1:,} and {theirs.max() + 1:,} groups, and their adjusted Rand index is "
        f"{adjusted_rand(ours, theirs):.4f}."
    )
