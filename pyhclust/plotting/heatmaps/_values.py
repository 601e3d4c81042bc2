"""What a heatmap's cells hold: numbers, which may be scaled, or categories. And their text."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._per_object import per_object
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._terms import named
from pyhclust.messages._wording import printable, shown, text_of
from pyhclust.ordering._conventions import Convention
from pyhclust.runtime._arrays import Ints

_FOR_WHOLE_NUMBERS = re.compile(r"(?<!%)(%%)*%[-+ #0-9.]*[diu]")


class Values(NamedTuple):
    table: Table  # categories are coded from 0
    d: Dist | None = None  # if the table is its square
    categories: Series | None = None  # every cell's own, row after row

    @classmethod
    def of(cls, x: Any) -> "Values":
        if (d := given_dist(x)) is not None:
            values = cls(Table(square_of(d.values), d.labels, d.labels), d)
        else:
            values = _as_categories(x) or cls(as_table(x))
        if values.table.values.size == 0 or np.isnan(values.table.values).all():
            rows, columns = values.table.shape
            raise InputError(
                f"The table has no values to draw: it has {rows:,} rows and {columns:,} columns."
            )
        refuse_infinite(values.table)
        return values

    @property
    def are_numbers(self) -> bool:
        """True and false count as 1 and 0, as in R."""
        return self.categories is None or self.categories.dtype == "boolean"

    def scaled(self, scale: str, convention: Convention, will_be_clustered: bool) -> "Values":
        if scale == "none":
            return self
        if not self.are_numbers:
            raise InputError(f"{named('scale')} needs numbers, but the table holds categories.")
        return Values(convention.scaled(self.table, scale, will_be_clustered), self.d)

    def as_drawn(self, rows: Ints, columns: Ints) -> pd.DataFrame:
        (n, p), cells = self.table.shape, self.table.values
        if self.categories is not None and not self.are_numbers:
            cells = self.categories.to_numpy(object).reshape(n, p)
        index, names = as_index(self.table.labels, n), as_index(self.table.columns, p)
        return pd.DataFrame(cells[np.ix_(rows, columns)], index[rows], names[columns], copy=False)

    def texts(self, given: Any) -> NDArray[Any] | None:
        """For the argument `cell_text`. A missing value has no text."""
        if given is None or isinstance(given, bool | np.bool_):
            if not given:
                return None
            given = "{:z.2f}" if self.categories is None else "{}"
        form: Callable[[Any], str]
        if not isinstance(given, str):
            cells, form = self._matched(given), text_of
        else:
            own = self.table.values if self.categories is None else self.categories.to_numpy(object)
            cells, form = own.reshape(self.table.shape), _formatter(given)
        texts = np.frompyfunc(lambda cell: "" if pd.isna(cell) else printable(form(cell)), 1, 1)
        return np.asarray(texts(cells))

    def _matched(self, given: Any) -> NDArray[Any]:
        (n, p), frame = self.table.shape, as_pandas(given)
        if isinstance(frame, pd.DataFrame):
            frame = per_object(frame, self.table.labels, n, "cell_text", "row")
            return (
                per_object(frame.T, self.table.columns, p, "cell_text", "column").to_numpy(object).T
            )
        if (cells := np.array(given, object)).shape != (n, p):
            raise InputError(
                "cell_text must be True, a format such as '%.1f', or a table of text with the "
                f"heatmap's {n:,} rows and {p:,} columns."
            )
        return cells


def _as_categories(x: Any) -> Values | None:
    """For a table in which every column holds true and false, or every column text or a factor."""
    given = as_pandas(x)
    is_array = isinstance(given, list) or (
        isinstance(given, np.ndarray) and given.dtype.kind in "bUO"
    )
    frame = pd.DataFrame(given) if is_array and np.array(given[:1], object).ndim == 2 else given
    if not isinstance(frame, pd.DataFrame) or any(each.kind in "iuf" for each in frame.dtypes):
        return None
    kinds = {pd.api.types.infer_dtype(column) for _, column in frame.items()} - {"empty"}
    cells: Series = pd.Series(frame.to_numpy(object).ravel(), dtype=object)
    if kinds == {"boolean"}:
        cells = cells.astype("boolean")
        codes = cells.to_numpy(float, na_value=np.nan)
    elif kinds and kinds <= {"string", "categorical"}:
        has_levels = kinds == {"categorical"} and frame.dtypes.nunique() == 1
        cells = cells.astype(frame.dtypes.iloc[0]) if has_levels else cells
        codes = np.where(cells.isna(), np.nan, pd.factorize(cells)[0])
    else:
        return None
    coded = codes.reshape(frame.shape)
    table = as_table(coded if is_array else pd.DataFrame(coded, frame.index, frame.columns))
    return Values(table, categories=cells)


def _formatter(form: str) -> Callable[[Any], str]:
    """As for R's sprintf, as for Python's str.format, or just what would follow its colon."""

    def formatted(value: Any) -> str:
        if isinstance(value, float) and value.is_integer() and form.rstrip("}").endswith("d"):
            value = int(value)
        try:
            if (
                isinstance(value, float)
                and not value.is_integer()
                and _FOR_WHOLE_NUMBERS.search(form)
            ):
                raise ValueError  # Python would cut 0.99 down to 0, where R refuses
            if "{" in form:
                return form.format(value)
            return form % value if "%" in form[:-1] else format(value, form)
        except (TypeError, ValueError, LookupError, AttributeError):
            raise InputError(
                f"{named('cell_text')} cannot write {shown(value)} in the format {shown(form)}. "
                "For one decimal, the format is '%.1f'."
            ) from None

    return formatted
