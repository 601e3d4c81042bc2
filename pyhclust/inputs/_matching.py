"""Finding the row of each object in a table that has labels, by the rule in `_per_object`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Partition
from pyhclust.inputs._labels import (
    Index,
    Series,
    advice_on_respelling,
    as_plain_text,
    comparable,
    is_default,
    row_numbers,
)
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import listed, shown, warn


@dataclass(frozen=True)
class Matching:
    """For a `frame` whose index is not simply the objects' labels."""

    given: Any
    frame: pd.DataFrame
    labels: Index
    argument: str
    each: str

    def rows(self) -> pd.DataFrame:
        frame, labels, shares = self.frame, self.labels, self._shares_of_labels()
        whole = [j for j, share in shares.items() if share == 1]
        suspect = shown(frame.columns[max(shares, key=shares.__getitem__)]) if shares else None
        if not is_default(frame.index):
            matched = self._by_index(frame, suspect)
        elif len(whole) == 1:
            return self._by_column(whole[0])
        elif self._has_labels_as_row_numbers():
            matched = self._by_index(frame, suspect)
        else:
            # A table of polars has no index to ignore, and R's 1, 2, 3, ... are only positions.
            is_plain = not self._has_index() or labels.equals(row_numbers(len(labels)))
            if len(frame) == len(labels) and (suspect or not is_plain):
                self._warn_of_positions()
            return frame
        if suspect and frame.index.dtype.kind == "i":
            self._warn_of_two_ways("its index", f"its column {suspect}", suspect)
        return matched

    def _has_index(self) -> bool:
        own = isinstance(self.given, Partition | Mapping | pd.Series | pd.DataFrame)
        return own or bool(getattr(self.given, "indexes", None))

    def _has_labels_as_row_numbers(self) -> bool:
        """Labels such as 0, 0, 1, 1 are not, unless the table is of some other length."""
        labels = self.labels
        may_be = labels.nlevels == 1 and (labels.is_unique or len(labels) != len(self.frame))
        return (
            self._has_index()
            and may_be
            and bool(labels.astype(object).isin(self.frame.index).all())
        )

    def _shares_of_labels(self) -> dict[int, float]:
        """For each column that names most of the objects, each once, the share that it names."""
        if self.frame.shape[1] < 2 or is_default(self.labels) or not self.labels.is_unique:
            return {}
        shares = {}
        for position, (_, column) in enumerate(self.frame.items()):
            cells = _as_labels(column)
            is_measured = cells.dtype.kind == "f" != self.labels.dtype.kind
            if is_measured or (cells.equals(self.frame.index) and not is_default(cells)):
                continue
            cells, wanted = comparable(cells, self.labels)
            if (named := cells[cells.isin(wanted)]).is_unique and 2 * len(named) > len(wanted):
                shares[position] = len(named) / len(wanted)
        return shares

    def _by_column(self, position: int) -> pd.DataFrame:
        name, index = shown(self.frame.columns[position]), _as_labels(self.frame.iloc[:, position])
        if self._has_labels_as_row_numbers() and not is_default(index):
            self._warn_of_two_ways(f"its column {name}", "its index", name)
        others = self.frame.iloc[:, np.arange(self.frame.shape[1]) != position]
        return self._by_index(others.set_axis(index), None)

    def _by_index(self, frame: pd.DataFrame, suspect: str | None) -> pd.DataFrame:
        index, wanted = comparable(frame.index, self.labels)
        if index.equals(wanted):
            return frame
        is_wanted = index.isin(wanted)
        if len(absent := self.labels[~wanted.isin(index)]):
            problem = f"has nothing for {listed(absent)}"
        elif not index[is_wanted].is_unique:
            problem = f"repeats {listed(index[is_wanted & index.duplicated()].unique())}"
        else:
            if len(frame) > len(wanted) and self._may_count_otherwise(frame.index):
                self._warn_of_row_numbers(len(frame))
            return frame[is_wanted].iloc[index[is_wanted].get_indexer(wanted)]
        if suspect:
            remedy = Remedy.MATCH_BY_COLUMN.format(argument=self.argument, column=suspect)
        elif respelt := advice_on_respelling(absent, frame.index):
            remedy = respelt.strip()
        elif len(frame) == len(wanted):
            remedy = Remedy.MATCH_BY_POSITION.format(by_position=self._by_position())
        else:
            may_lack = len(absent) and index.is_unique and self.argument.endswith("annotations")
            remedy = Remedy.LEAVE_BLANK.format(argument=self.argument) if may_lack else ""
        cause = f"{named(self.argument)} is matched by label, and {problem}."
        raise InputError(f"{cause} {remedy}".strip())

    def _may_count_otherwise(self, index: Index) -> bool:
        """Whether both may be row numbers, with nothing to show that they count the same rows."""
        both = self.labels, index
        if any(each.name is not None or not _are_whole_numbers(each) for each in both):
            return False
        if isinstance(self.labels, pd.RangeIndex) and is_default(self.labels):
            return True  # a reader numbers rows so whichever of them were dropped before saving
        counts_from_one = set(index) == set(range(1, len(index) + 1))
        is_from_pandas = all(each.dtype.kind in "iu" for each in both) and not counts_from_one
        return not (is_from_pandas or "0" in as_plain_text(self.labels))

    def _warn_of_row_numbers(self, rows: int) -> None:
        warn(
            f"The {len(self.labels):,} {self.each}s were matched to the {rows:,} rows of "
            f"{named(self.argument)} by row number ({listed(self.labels)}). That is wrong if one "
            "counts from 0, as pandas does, and the other from 1, as R does, or if rows were "
            f"numbered afresh. {Remedy.NAME_THE_ROWS}"
        )

    def _warn_of_two_ways(self, used: str, other: str, column: str) -> None:
        warn(
            f"{named(self.argument)} was matched by {used}, though {other} has the {self.each}s' "
            f"labels too. {Remedy.MATCH_BY_COLUMN.format(argument=self.argument, column=column)} "
            "To match by the index, leave that column out."
        )

    def _warn_of_positions(self) -> None:
        warn(
            f"{named(self.argument)} was matched by position, because neither its index nor "
            f"exactly one of its columns has all the {self.each}s' labels ({listed(self.labels)}). "
            + Remedy.GIVE_LABELS.format(by_position=self._by_position())
        )

    def _by_position(self) -> str:
        if isinstance(self.given, Mapping):
            return f"list({self.argument}.values())"
        values = self.argument + ".groups" * isinstance(self.given, Partition)
        return f"{values}.to_numpy()" if self.frame.shape[1] == 1 else f"{values}.to_dict('list')"


def _are_whole_numbers(labels: Index) -> bool:
    return all(str(each).isdecimal() for each in labels)


def _as_labels(column: Series) -> Index:
    """A blank cell makes pandas read a column of whole numbers as floats."""
    return pd.Index(column.convert_dtypes() if column.dtype.kind == "f" else column)
