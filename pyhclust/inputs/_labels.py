"""Labels: a pandas index, or None for objects known only by their position."""

import re
from typing import TYPE_CHECKING, Any, TypeAlias
from unicodedata import normalize

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._messages import counted, listed, shown, warn, worded

if TYPE_CHECKING:
    Index: TypeAlias = pd.Index[Any]
    Series: TypeAlias = pd.Series[Any]
else:
    Index, Series = pd.Index, pd.Series

Labels: TypeAlias = Index | None


def as_labels(given: Any, n: int) -> Labels:
    if given is None:
        return None
    if not pd.api.types.is_list_like(given, allow_sets=False) or getattr(given, "ndim", 1) != 1:
        raise InputError(f"labels must be a sequence with one for each object, not {shown(given)}.")
    labels = given.copy() if isinstance(given, pd.Index) else pd.Index(given, copy=True)
    if len(labels) != n:
        raise InputError(f"Got {counted(len(labels), 'label')} for {counted(n, 'object')}.")
    return labels


def as_index(labels: Labels, n: int) -> Index:
    """The index for a result with one row for each object."""
    return pd.RangeIndex(n) if labels is None else labels.copy()


def name_of(labels: Labels, position: int | np.integer[Any]) -> str:
    """An object as a message names it."""
    return str(position) if labels is None else shown(labels[int(position)])


def same_labels(first: Labels, second: Labels) -> bool:
    if first is None or second is None:
        return first is second
    return first.equals(second)


def positions_in(labels: Labels, wanted: Labels, owner: str, seeker: str) -> Ints | None:
    """Where each wanted label is among as many others. None means in the same place."""
    if labels is None and wanted is not None:
        labels = _row_numbers_behind(wanted)
    elif wanted is None and labels is not None:
        wanted = _row_numbers_behind(labels)
    if labels is None or wanted is None or labels.equals(wanted):
        return None
    labels, wanted = comparable(labels, wanted)
    if labels.equals(wanted):
        return None
    if len(absent := wanted[~wanted.isin(labels)]):
        raise InputError(
            f"Objects are matched by label, and {owner} lacks {listed(absent)} of {seeker}."
        )
    if not (labels.is_unique and wanted.is_unique):
        repeated = wanted[wanted.duplicated()].append(labels[labels.duplicated()]).unique()
        raise InputError(
            f"The objects of {owner} and {seeker} are in different orders, and cannot be matched "
            f"by label because {listed(repeated)} is repeated."
        )
    return labels.get_indexer(wanted).astype(np.int64)


def comparable(labels: Index, wanted: Index) -> tuple[Index, Index]:
    """Both, in the most exact spelling in which `labels` has all that are wanted."""
    for spelt in (_as_flat, as_plain_text, _as_ape_writes):
        if spelt(wanted).isin(spelt(labels)).all():
            return spelt(labels), spelt(wanted)
    return as_plain_text(labels), as_plain_text(wanted)


def matched_by_label(series: Series, labels: Labels, argument: str) -> Series:
    """Put a Series in the order of `labels`. A default index that lacks them means positions."""
    if labels is None and _is_reordered(series.index):
        warn(
            f"The index of {argument} has the row numbers in another order, but the objects have "
            f"no labels, so it was matched by position. Pass {argument}.sort_index() if those "
            f"numbers are the objects', or {argument}.to_numpy() if the order is right."
        )
    if labels is None or series.index.equals(labels):
        return series
    is_default = series.index.equals(pd.RangeIndex(len(series)))
    if is_default and not _as_flat(labels).isin(series.index).all():
        return series
    index, wanted = comparable(series.index, labels)
    if index.equals(wanted):
        return series
    if len(absent := labels[~wanted.isin(index)]):
        problem = f"has nothing for {listed(absent)}"
    elif not index.is_unique:
        problem = f"repeats {listed(index[index.duplicated()].unique())}"
    else:
        return series.iloc[index.get_indexer(wanted)]
    advice = worded(f" To match by position, pass {argument}.to_numpy().", "")
    name = worded(argument, f"--{argument.replace('_', '-')}")
    raise InputError(f"{name} is matched by label, and {problem}.{advice}")


def _is_reordered(index: Index) -> bool:
    """Whether this was a default index, before its rows were sorted or shuffled."""
    if index.dtype.kind != "i" or index.is_monotonic_increasing:
        return False
    return np.array_equal(np.sort(index), np.arange(len(index)))


def _as_flat(labels: Index) -> Index:
    """As Python's own objects, since text that Arrow stores can be compared with nothing else."""
    return labels.to_flat_index().astype(object)


def _as_ape_writes(labels: Index) -> Index:
    """In Newick, ape writes New York as New_York, and other marks that have a meaning as -."""
    return pd.Index(
        [re.sub(r"[,:;()]", "-", re.sub(r"\s", "_", each)) for each in as_plain_text(labels)]
    )


def as_plain_text(labels: Index) -> Index:
    """A file gives back as text the labels that were numbers, and may compose accents otherwise."""
    return pd.Index([normalize("NFC", str(label)) for label in labels])


def row_numbers(n: int) -> Index:
    """As R names rows, and as objects without labels are written to a file."""
    return pd.Index([str(row) for row in range(1, n + 1)])


def _row_numbers_behind(labels: Index) -> Labels:
    """Newick gives those numbers back in the order of the leaves."""
    numbers = row_numbers(len(labels))
    return numbers if numbers.isin(labels).all() else None
