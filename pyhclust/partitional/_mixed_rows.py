"""Assigning new rows of mixed columns to the nearest medoid, by Gower's coefficient."""

from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from pyhclust.distances.metrics._column_kinds import ASYMMETRIC, NOMINAL, ORDINAL, coded_columns
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, Series
from pyhclust.inputs._table import Table, column_values
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._wording import listed, shown, warn, without_warnings
from pyhclust.partitional._new_rows import as_groups_found, with_columns
from pyhclust.runtime._arrays import Floats, Ints


class Gower(NamedTuple):
    """What the columns of a fit were like."""

    kinds: list[str]
    levels: list[Index | None]  # of each column of categories
    lows: Floats
    ranges: Floats

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Self:
        with without_warnings():
            values, kinds = coded_columns(frame, None)
        levels = [
            column.astype("category").cat.categories if kind in (NOMINAL, ORDINAL) else None
            for (_, column), kind in zip(frame.items(), kinds, strict=True)
        ]
        lows = np.fmin.reduce(values)
        ranges = np.fmax.reduce(values - lows)
        return cls(kinds, levels, lows, np.where(ranges > 0, ranges, 1))

    @np.errstate(all="ignore")
    def nearest(self, x: Any, medoids: pd.DataFrame, numbers: Ints) -> Series:
        """A value beyond the old range can differ from a medoid's by more than 1."""
        frame = pd.DataFrame(with_columns(x, medoids.columns))
        rows, centres = self._scaled(frame), self._scaled(medoids)[:, :, np.newaxis]
        totals, used = np.zeros((2, len(centres), len(rows)))
        for column, kind in enumerate(self.kinds):
            new, old = rows[:, column], centres[:, column]
            gaps = np.abs(new - old)
            is_used = ~np.isnan(gaps) & ((kind != ASYMMETRIC) | (new != 0) | (old != 0))
            totals += np.where(is_used, gaps > 0 if kind == NOMINAL else gaps, 0)
            used += is_used
        means = np.where(used > 0, totals / used, np.inf)
        return as_groups_found(numbers[means.argmin(axis=0)], means.min(axis=0), frame.index)

    def _scaled(self, frame: pd.DataFrame) -> Floats:
        columns = zip((column for _, column in frame.items()), self.kinds, self.levels, strict=True)
        values = np.column_stack([_coded(*each) for each in columns])
        refuse_infinite(Table(values, frame.index, frame.columns))
        return (values - self.lows) / self.ranges


def _coded(column: Series, kind: str, levels: Index | None) -> Floats:
    if levels is None:
        return column_values(column, "x")
    codes = levels.get_indexer(pd.Index(column.astype(object))) + 1
    if len(unknown := column[(codes == 0) & column.notna()].unique()):
        problem = f"Column {shown(column.name)} has {listed(unknown)}, which the fit did not have"
        if kind == ORDINAL:
            raise InputError(f"{problem} among its ordered levels {listed(levels)}.")
        warn(f"{problem}, so it counts as unlike every medoid.")
    return np.where(column.isna(), np.nan, codes)
