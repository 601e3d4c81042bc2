"""What a caller says about a table, and what the reader reports back."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._csv import unguarded
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import named
from pyhclust.messages._wording import listed, shown


class Choices(NamedTuple):
    labels: Any = None  # a column's name, True for the first, False for none, or None to find out
    drop: Sequence[Any] = ()
    drop_rows: Sequence[str] = ()
    header: bool | None = None
    na: Sequence[str] = ()
    keeps_descriptions: bool = True  # such as the taxonomy of a BIOM table

    @classmethod
    def of(cls, *, labels: Any, drop: Any, drop_rows: Any, header: Any, na: Any) -> Self:
        if not (labels is None or labels is False or isinstance(labels, str)):
            raise InputError(f"labels must be the name of a column, or False; got {shown(labels)}.")
        header = None if header is None else as_flag(header, "header")
        rows, missing = ([str(each) for each in _several(given)] for given in (drop_rows, na))
        return cls(labels, _several(drop), rows, header, missing)


class Reading(NamedTuple):
    table: pd.DataFrame
    label_column: str | None  # empty if it has no name, and None if there are no labels
    format: str | None = None


def positions_of(names: Sequence[Any], known: Mapping[int, Any], argument: str) -> set[int]:
    known = {
        j: unguarded(n) if n not in names and isinstance(n, str) else n for j, n in known.items()
    }
    wanted, present = set(names), set(known.values())
    if absent := [name for name in names if name not in present]:
        raise InputError(
            f"{named(argument)} names {shown(absent[0])}, but the columns are "
            f"{listed(known.values())}."
        )
    return {position for position, name in known.items() if name in wanted}


def _several(given: Any) -> list[Any]:
    return list(given) if pd.api.types.is_list_like(given) else [given]
