"""A partition that a caller passes."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Partition
from pyhclust.inputs._labels import Index, Labels, Series, as_index, name_of
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._per_object import one_per_object, per_object
from pyhclust.inputs._table import Pairwise, warn_of_r_na
from pyhclust.messages._terms import Remedy, named
from pyhclust.runtime._arrays import Ints


def as_groups(groups: Any, labels: Labels, n: int, argument: str = "groups") -> Series:
    """Each object's group, under any names."""
    series = one_per_object(groups, labels, n, argument)
    if series.isna().any():
        raise InputError(
            f"Object {name_of(labels, series.isna().argmax())} has no group in {named(argument)}. "
            "Give it one, or leave it out."
        )
    if series.dtype.kind == "i":
        warn_of_r_na(series)
    series.attrs = groups.attrs if isinstance(groups, pd.Series) else {}
    return series


def groups_of_rows(groups: Any, rows: Labels, columns: Labels, n: int) -> Series:
    """`consensus_cluster` groups a table's columns, and that table is easily passed on as it is."""
    are_labelled = rows is not None and columns is not None and isinstance(groups, pd.Series)
    if are_labelled and len(groups) != n and groups.index.equals(columns):
        raise InputError(
            f"{named('groups')} has the labels of the table's columns, and not of its rows, so "
            f"{Remedy.TRANSPOSE}."
        )
    return as_groups(groups, rows, n)


def as_partitions(groups: Any, labels: Labels, n: int) -> pd.DataFrame | None:
    """A column for each partition in a table, such as `cutree` gives, or None for a vector."""
    if not isinstance(as_pandas(groups), pd.DataFrame):
        return None
    return per_object(groups, labels, n, "groups").set_axis(as_index(labels, n))


def refuse_groups_second(groups: Any, d: Any, function: str) -> None:
    """scikit-learn takes the table first, and vegan the distances."""
    first, second = (_shape_of(each) for each in (groups, d))
    # Only three objects have as many distances as there are objects.
    has_a_value_each = len(first) == 2 and second in (first[:1], (first[0], 1)) and second != (3,)
    if isinstance(groups, Pairwise) or isinstance(d, Partition) or has_a_value_each:
        raise InputError(
            f"Give the groups first, and the distances second: {function}(groups, d). The "
            "distances of a table come from dist."
        )


def _shape_of(given: Any) -> tuple[int, ...]:
    if isinstance(given, list) and given:
        return len(given), *np.shape(given[0])
    return () if isinstance(given, Pairwise) else getattr(given, "shape", ())


def group_codes(groups: Any, labels: Labels, n: int, argument: str = "groups") -> Ints:
    """The groups numbered from 0, in order of first appearance."""
    return pd.factorize(as_groups(groups, labels, n, argument))[0].astype(np.int64)


def as_r_factor(values: Series) -> tuple[Ints, Index]:
    """The codes from 0, and the levels of R's `factor`, which sorts text whatever its case."""
    codes, names = pd.factorize(values, sort=values.dtype == "category")
    in_order = np.arange(len(names))
    if values.dtype != "category":
        in_order = np.array(sorted(in_order, key=lambda code: _as_r_sorts(names[int(code)])), int)
    return np.append(np.argsort(in_order), -1)[codes], pd.Index(names.tolist())[in_order]


def _as_r_sorts(name: Any) -> tuple[Any, ...]:
    if isinstance(name, Real | np.bool_):
        return 0, name
    return 1, str(name).casefold().replace("_", "!"), str(name).swapcase()


def check_several_groups(count: int) -> None:
    if count < 2:
        raise InputError(f"This compares groups, so it needs at least 2; groups has {count}.")


def check_group_count(count: int, n: int, argument: str = "groups") -> None:
    if not 2 <= count < n:
        raise InputError(
            f"This needs at least 2 groups, and fewer than the {n:,} objects; {argument} has "
            f"{count:,}."
        )
