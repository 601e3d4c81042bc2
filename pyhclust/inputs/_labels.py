"""Labels: a pandas index, or None for objects known only by their position."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias
from unicodedata import normalize

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import counted, listed, shown
from pyhclust.runtime._arrays import Ints

if TYPE_CHECKING:
    Index: TypeAlias = pd.Index[Any]
    Series: TypeAlias = pd.Series[Any]
else:
    Index, Series = pd.Index, pd.Series

Labels: TypeAlias = Index | None

_UNLABELLED = "objects_have_no_labels"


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


def is_default(index: Index) -> bool:
    """Whether it is 0, 1, 2, ..., as pandas numbers rows that have no labels."""
    return index.dtype.kind in "iu" and index.equals(pd.RangeIndex(len(index)))


def remembering(labels: Labels, result: pd.DataFrame) -> pd.DataFrame:
    """A figure numbers objects from 1 only if they had no labels, which their index cannot show."""
    result.attrs.update({_UNLABELLED: True} if labels is None else {})
    return result


def labels_behind(result: pd.DataFrame) -> Labels:
    """The labels of the objects in the rows of a result that came through `remembering`."""
    if not result.attrs.get(_UNLABELLED) or result.index.dtype.kind != "i":
        return result.index
    return None if is_default(result.index) else result.index + 1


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
        numbers = row_numbers(len(labels))
        is_from_r = any(numbers.isin(as_plain_text(each)).all() for each in (labels, wanted))
        raise InputError(
            f"Objects are matched by label, and {owner} lacks {listed(absent)} of {seeker}."
            + (_advice_on_row_numbers() if is_from_r else advice_on_respelling(absent, labels))
        )
    if not (labels.is_unique and wanted.is_unique):
        repeated = wanted[wanted.duplicated()].append(labels[labels.duplicated()]).unique()
        raise InputError(
            f"The objects of {owner} and {seeker} are in different orders, and cannot be matched "
            f"by label because {listed(repeated)} is repeated."
        )
    return labels.get_indexer(wanted).astype(np.int64)


def _advice_on_row_numbers() -> str:
    cause = "One of them has R's automatic row names, which number the rows from 1."
    return f" {cause} {Remedy.NUMBER_ROWS_AS_R}"


def comparable(labels: Index, wanted: Index) -> tuple[Index, Index]:
    """Both, in the most exact spelling in which `labels` has all that are wanted."""
    for spelt in (_as_flat, as_plain_text, as_ape_writes):
        if spelt(wanted).isin(spelt(labels)).all():
            return spelt(labels), spelt(wanted)
    return as_plain_text(labels), as_plain_text(wanted)


def _as_flat(labels: Index) -> Index:
    """As Python's own objects, since text that Arrow stores can be compared with nothing else."""
    return labels.to_flat_index().astype(object)


def as_ape_writes(labels: Index) -> Index:
    """In Newick, ape writes New York as New_York, and other marks that have a meaning as -."""
    return pd.Index(
        [re.sub(r"[,:;()]", "-", re.sub(r"\s", "_", each)) for each in as_plain_text(labels)]
    )


def simplified(labels: Any) -> list[str]:
    """Without what R's make.names changes, which turns "1st try" into X1st.try."""
    return [re.sub(r"^X(?![^\W\d_])|\W", "", str(each)) for each in labels]


def advice_on_respelling(absent: Index, labels: Index) -> str:
    """If the labels have all that are absent, but for R's way of spelling names."""
    known, wanted = dict(zip(simplified(labels), labels, strict=True)), simplified(absent)
    if not wanted or not known.keys() >= set(wanted):
        return ""
    return (
        f" The other spelling is {listed([known[wanted[0]]])}. R's read.csv changes "
        "such names unless it is given check.names = FALSE, so spell them alike in both."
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


def spelt_alike(names: Iterable[str]) -> list[list[str]]:
    """Any text can name a group, so a slip such as Deep or deep. for deep makes a new one."""
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[name.casefold().removesuffix(".0").rstrip(".")].append(name)
    return [each for each in spellings.values() if len(each) > 1]
