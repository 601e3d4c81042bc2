"""Assigning new rows to the nearest centre of `kmeans`, or the nearest medoid."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, Labels, Series, as_index, comparable, is_default, name_of
from pyhclust.inputs._table import Table, as_frame_or_array, as_table
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._wording import counted, listed
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import map_ranges

# The sums of so many pairs of a row and a centre stay in the cache.
_CELLS_PER_BLOCK = 2**16


class Measure(NamedTuple):
    """How a fit compared two rows."""

    metric: str = "euclidean"
    centres: Floats | float = 0.0
    spreads: Floats | float = 1.0
    scales_the_root: bool = False  # `clara` makes up for missing values after the root

    @np.errstate(all="ignore")
    def standardised(self, rows: Floats) -> Floats:
        return (rows - self.centres) / self.spreads if np.ndim(self.spreads) else rows

    def distances(self, sums: Floats, factor: Floats | float) -> Floats:
        if self.metric != "euclidean":
            return sums * factor
        return np.sqrt(sums) * factor if self.scales_the_root else np.sqrt(sums * factor)


def new_rows(x: Any, fitted: Index) -> Table:
    refuse_infinite(table := as_table(with_columns(x, fitted)))
    return table


def with_columns(x: Any, fitted: Index) -> Any:
    """With the columns of the fit: by name if both have names, and otherwise by position."""
    data = as_frame_or_array(x, "x")
    if isinstance(data, pd.DataFrame) and not data.columns.equals(fitted):
        columns, wanted = comparable(data.columns, fitted)
        absent = fitted[~wanted.isin(columns)]
        if len(absent) and not (is_default(fitted) or is_default(data.columns)):
            raise InputError(
                f"Columns are matched by name, and x lacks {listed(absent)}. To match them by "
                "position, pass x.to_numpy()."
            )
        if not len(absent):
            if not (wanted.is_unique and columns[columns.isin(wanted)].is_unique):
                raise InputError("A name is repeated, so the columns cannot be matched by name.")
            data = data.iloc[:, columns.get_indexer_for(wanted)]
    if data.shape[1] != len(fitted):
        raise InputError(
            f"x has {counted(data.shape[1], 'column')}, but the fit had {len(fitted):,}. For one "
            "new object, pass a table of one row, such as x.iloc[[0]]."
        )
    return data


def nearest(table: Table, centres: Floats, numbers: Ints, measure: Measure) -> Series:
    """The number of each row's nearest centre, or of the first on a tie."""
    rows, centres = measure.standardised(table.values), measure.standardised(centres)
    found, least = nearest_centres(rows, centres, measure.metric, measure.distances)
    return as_groups_found(numbers[found], least, table.labels)


def as_groups_found(numbers: Ints, distances: Floats, labels: Labels) -> Series:
    if np.isinf(distances).any():
        raise InputError(
            f"Row {name_of(labels, distances.argmax())} has no distance to any cluster, because "
            "its values are missing or too large to square."
        )
    return pd.Series(numbers, as_index(labels, len(numbers)), name="group")


def nearest_centres(
    rows: Floats, centres: Floats, metric: str, finish: Callable[[Floats, Any], Floats]
) -> tuple[Ints, Floats]:
    """For each row, the centre with the least `finish(sums, factor)`, and that value or infinity.

    The sums run over the columns that both have, in order, and the factor makes up for the others.
    """
    (n, width), term = rows.shape, np.square if metric == "euclidean" else np.abs
    found, least = np.empty(n, np.int64), np.empty(n)

    @np.errstate(all="ignore")
    def fill(first: int, stop: int) -> None:
        columns = np.ascontiguousarray(rows[first:stop].T)
        has_gaps = np.isnan(columns).any() or np.isnan(centres).any()
        (sums, terms), used = np.zeros((2, len(centres), stop - first)), width
        for column, of_centres in zip(columns, centres.T[:, :, np.newaxis], strict=True):
            term(np.subtract(column, of_centres, out=terms), out=terms)
            if has_gaps:
                used = used - (is_missing := np.isnan(terms))
                terms[is_missing] = 0
            sums += terms
        distances = np.fmin(finish(sums, width / used), np.inf)
        found[first:stop], least[first:stop] = distances.argmin(axis=0), distances.min(axis=0)

    step = 1 + _CELLS_PER_BLOCK // len(centres)
    map_ranges(fill, [*range(0, n, step), n], rows.size * len(centres))
    return found, least
