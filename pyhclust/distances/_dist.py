"""`Dist`, the dissimilarities between every two objects."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike, NDArray

from pyhclust.arithmetic.extended._numbers import refined_means
from pyhclust.distances._condensed import object_count, row_span, square_of
from pyhclust.distances._squaring import Squaring, squaring_after
from pyhclust.distances._subset import among, block_of
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, as_index, same_labels
from pyhclust.inputs._table import Pairwise
from pyhclust.messages._wording import counted, listed
from pyhclust.runtime._arrays import Floats, read_only

_MOST_PRINTED_WHOLE, _PRINTED_OF_MORE, _LINE_WIDTH = 12, 5, 100


@dataclass(frozen=True, eq=False, repr=False)
class Dist(Pairwise, NDArrayOperatorsMixin):
    """The dissimilarities between every two objects, as in R's class ``dist``.

    Make one with `dist` or `as_dist`. It is immutable. Element-wise arithmetic gives another
    `Dist`, and keeps track of squaring; comparisons give arrays, as they do in R. `loc` and `iloc`
    give the `Dist` of some of the objects, and ``d[...]`` picks from `values`.

    Attributes
    ----------
    values : ndarray
        The pairs (0,1), (0,2), ..., (1,2), ..., which is the order of both R and SciPy.
    labels : pandas.Index or None
        The label of each object.
    method : str or None
        The metric. As in R, arithmetic leaves it unchanged.
    size : int
        The number of objects.
    squared : bool
        Whether the values are squares.

    Examples
    --------
    >>> d = ph.dist([0, 3, 7])
    >>> (d**2).values
    array([ 9., 49., 16.])
    >>> d.squared, (d**2).squared, np.sqrt(d**2).squared
    (False, True, False)
    """

    values: Floats
    labels: Labels = None
    method: str | None = None
    _squaring: Squaring = field(default_factory=Squaring)

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", read_only(self.values))

    def __reduce__(self) -> tuple[Any, ...]:
        return Dist, (self.values, self.labels, self.method, self._squaring)

    @cached_property
    def size(self) -> int:
        return object_count(len(self.values))

    @property
    def squared(self) -> bool:
        return self._squaring.times > 0

    def to_frame(self) -> pd.DataFrame:
        """The full square matrix, as R's ``as.matrix`` gives it."""
        index = as_index(self.labels, self.size)
        return pd.DataFrame(square_of(self.values), index=index, columns=index.copy(), copy=False)

    @property
    def loc(self) -> "_Chooser":
        """``d.loc[labels]`` or ``d.loc[mask]`` is the `Dist` of those objects, in that order."""
        return _Chooser(self, "loc")

    @property
    def iloc(self) -> "_Chooser":
        """``d.iloc[positions]`` is the `Dist` of the objects at those positions, counted from 0."""
        return _Chooser(self, "iloc")

    def min(self, **numpy_options: Any) -> Any:
        """The least dissimilarity. As in R, it is NaN if any is missing."""
        return self.values.min(**numpy_options)

    def max(self, **numpy_options: Any) -> Any:
        """The greatest dissimilarity. As in R, it is NaN if any is missing."""
        return self.values.max(**numpy_options)

    def mean(self, **numpy_options: Any) -> Any:
        """R's ``mean(d)``, to the last bit. ``np.mean(d)`` comes here too, and stays NumPy's."""
        if numpy_options or len(self) == 0 or not np.isfinite(self.values).all():
            return self.values.mean(**numpy_options)
        return refined_means(self.values)[()]

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, key: Any) -> Any:
        return self.values[key]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, /, *inputs: Any, **options: Any) -> Any:
        out = options.pop("out", ())
        if any(isinstance(each, Dist) for each in out) or (method == "at" and inputs[0] is self):
            raise TypeError("A Dist is immutable, so it cannot receive a result.")
        for other in inputs:
            if isinstance(other, Dist):
                self._check_same_objects(other)
        # np.power takes shortcuts and vector routines that differ from R's pow in the last bit.
        if ufunc is np.power:
            is_square = np.ndim(inputs[1]) == 0 and inputs[1] == 2
            ufunc, inputs = (np.square, inputs[:1]) if is_square else (np.float_power, inputs)
        elif ufunc is np.multiply and method == "__call__" and inputs[0] is inputs[1]:
            ufunc, inputs = np.square, inputs[:1]
        arrays = [each.values if isinstance(each, Dist) else each for each in inputs]
        result = getattr(ufunc, method)(*arrays, **options, **({"out": out} if out else {}))
        if out or method != "__call__" or not self._could_hold(result):
            return result
        operands = [each._squaring if isinstance(each, Dist) else each for each in inputs]
        return Dist(result, self.labels, self.method, squaring_after(ufunc, operands))

    # A Dist is immutable, so `d *= 2` must make a new one.
    __iadd__, __isub__ = NDArrayOperatorsMixin.__add__, NDArrayOperatorsMixin.__sub__
    __imul__, __itruediv__ = NDArrayOperatorsMixin.__mul__, NDArrayOperatorsMixin.__truediv__
    __ipow__ = NDArrayOperatorsMixin.__pow__

    def _could_hold(self, result: Any) -> bool:
        return (
            isinstance(result, np.ndarray)
            and result.shape == self.values.shape
            and result.dtype == np.float64
        )

    def _check_same_objects(self, other: "Dist") -> None:
        if other.size != self.size:
            raise InputError(
                f"Cannot combine the distances of {self.size:,} objects with those of "
                f"{other.size:,}."
            )
        if self.labels is None or other.labels is None or same_labels(self.labels, other.labels):
            return
        raise InputError(
            f"Cannot combine distances whose labels differ: {listed(self.labels)} against "
            f"{listed(other.labels)}. Put the rows in one order, or use .values to ignore labels."
        )

    def __repr__(self) -> str:
        kind = " ".join(filter(None, ["squared" * self.squared, self.method, "dissimilarities"]))
        heading = f"Dist: {kind} between {counted(self.size, 'object')}"
        if self.labels is None or self.size < 2:
            return f"{heading}\n{np.array2string(self.values, threshold=10, separator=', ')}"
        return f"{heading}\n{self._corner()}"

    def _corner(self) -> str:
        """The lower triangle, as R prints it, as far as the first few objects."""
        n = self.size
        shown = n if n <= _MOST_PRINTED_WHOLE else _PRINTED_OF_MORE
        cells = np.full((shown - 1, shown - 1), "", object)
        for i in range(shown - 1):
            column = self.values[row_span(n, i)][: shown - 1 - i]
            cells[i:, i] = [f"{value:.7g}" for value in column]
        names = [str(label) for label in as_index(self.labels, n)[:shown]]
        text = pd.DataFrame(cells, names[1:], names[:-1]).to_string(line_width=_LINE_WIDTH)
        lines = [line.rstrip(" \\") for line in text.splitlines()]
        more = [f"... and {n - shown:,} more objects: to_frame() has them all."] * (shown < n)
        return "\n".join(lines + more)


@dataclass(frozen=True)
class _Chooser:
    d: Dist
    indexer: str  # that of pandas whose rules hold

    def __getitem__(self, key: Any) -> Dist:
        d, call = self.d, f"d.{self.indexer}"
        positions = pd.Series(np.arange(d.size), as_index(d.labels, d.size))
        try:
            chosen = getattr(positions, self.indexer)[key]
        except (LookupError, TypeError, ValueError, pd.errors.IndexingError) as error:
            raise InputError(f"{call} cannot choose these objects: {error}") from None
        if np.ndim(chosen) == 0 or len(chosen) == 0:
            raise InputError(
                f"{call} needs a list of objects, or a mask that is true for some. For the "
                "distances of a single object, use d.to_frame()."
            )
        objects = chosen.to_numpy()
        if chosen.is_unique:
            values = among(d.values, d.size, objects)
        else:  # as in a bootstrap
            values = block_of(d.values, d.size, objects, objects)[np.triu_indices(len(objects), 1)]
        return Dist(values, chosen.index, d.method, d._squaring)
