"""Names for the kinds of argument that public functions take."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike


class ConvertsToPandas(Protocol):
    """Such as a table of polars or Arrow, or an array of xarray."""

    def to_pandas(self) -> Any: ...


# A row for each object: a DataFrame, an array or a list of rows. A vector is one column.
TableLike: TypeAlias = ArrayLike | Sequence[Sequence[Any]] | ConvertsToPandas
# A `Dist`, or its values as a condensed vector.
DistLike: TypeAlias = ArrayLike
# A number for each object or for each column. A Series is matched by label.
VectorLike: TypeAlias = ArrayLike
# The group of each object, under any names. A Series is matched by label.
GroupsLike: TypeAlias = Iterable[Hashable]
# The same number gives the same result. A Generator is drawn from, and so moves on.
Seed: TypeAlias = int | np.random.Generator | None
# A label for each object.
LabelsLike: TypeAlias = Iterable[Hashable]
