"""Names for the kinds of argument that public functions take."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


class ConvertsToPandas(Protocol):
    """Such as a table of polars or Arrow, or an array of xarray."""

    def to_pandas(self) -> Any: ...


class Partition:
    """The base of the results that can stand for their `groups`, such as that of `kmeans`."""

    if TYPE_CHECKING:

        @property
        def groups(self) -> "pd.Series[Any]": ...


# A row for each object: a DataFrame, an array or a list of rows. A vector is one column.
TableLike: TypeAlias = ArrayLike | Sequence[Sequence[Any]] | ConvertsToPandas
# A `Dist`, or its values as a condensed vector.
DistLike: TypeAlias = ArrayLike
# The next three, and `LabelsLike`, are matched to the objects by the rule in `_per_object`.
# A number for each object or for each column.
VectorLike: TypeAlias = ArrayLike
# The group of each object, under any names.
GroupsLike: TypeAlias = Iterable[Hashable] | Partition
# One variable or several, with a value for each object.
VariablesLike: TypeAlias = TableLike | Mapping[Any, Any] | Partition
# The same number gives the same result. A Generator is drawn from, and so moves on.
Seed: TypeAlias = int | np.random.Generator | None
# A label for each object.
LabelsLike: TypeAlias = Iterable[Hashable]
