"""A partition that a caller passes."""

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, Series, matched_by_label, name_of
from pyhclust.inputs._other_libraries import as_labelled_vector, as_pandas
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._messages import shown


def as_groups(groups: Any, labels: Labels, n: int) -> Series:
    """Each object's group, under any names. A vector with labels is matched by them."""
    groups = as_labelled_vector(groups)
    if not pd.api.types.is_list_like(groups, allow_sets=False) or np.ndim(groups) > 1:
        raise InputError(
            f"groups must be a vector with one entry for each object, not {shown(groups)}."
        )
    is_labelled = isinstance(groups, pd.Series)
    series = matched_by_label(groups, labels, "groups") if is_labelled else pd.Series(groups)
    if len(series) != n:
        raise InputError(f"groups has {len(series):,} entries, but there are {n:,} objects.")
    if series.isna().any():
        raise InputError(f"Object {name_of(labels, series.isna().argmax())} has no group.")
    return series


def as_partitions(groups: Any) -> pd.DataFrame | None:
    """A column for each of several partitions, as `cutree` gives them, or None for just one."""
    table = as_pandas(groups)
    return table if isinstance(table, pd.DataFrame) else None


def group_codes(groups: Any, labels: Labels, n: int) -> Ints:
    """The groups numbered from 0, in order of first appearance."""
    return pd.factorize(as_groups(groups, labels, n))[0].astype(np.int64)


def check_group_count(count: int, n: int) -> None:
    if not 2 <= count < n:
        raise InputError(
            f"This needs at least 2 groups, and fewer than the {n:,} objects; groups has {count:,}."
        )
