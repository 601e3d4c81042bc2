"""The Python half of the R package.

reticulate loses attributes and NAs, and its older versions cannot convert arrays under NumPy 2. So
only bytes cross, in pieces, and both halves take values apart and put them together themselves.
"""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import pyhclust
from pyhclust.distances._dist import Dist
from pyhclust.inputs._r_values import NULL, STORAGE, RValue, to_r_value
from pyhclust.interop._r_functions import FOR_R
from pyhclust.interop._terms import RTerms, our_names
from pyhclust.messages._terms import in_terms
from pyhclust.r_objects._from_r import from_any_r_value
from pyhclust.r_objects._trees import to_r_object
from pyhclust.trees._tree import Tree


def r_bridge() -> str:
    """The path of the R file that lets R call pyhclust through reticulate.

    In R, ``source(reticulate::import("pyhclust")$r_bridge())`` defines ``py_hclust``, ``py_dist``
    and the other functions of the R package pyhclust, for those who have not installed that.

    Returns
    -------
    str
        The path.

    See Also
    --------
    to_r, from_r : For calling R from Python instead.
    """
    return str(Path(__file__).with_name("bridge.R"))


def r_sources() -> list[str]:
    """A wheel carries the R package's sources, and in a clone they are in their own place."""
    here = Path(__file__).parent
    folder = here / "R" if (here / "R").is_dir() else here.parents[1] / "r-package" / "R"
    return [str(path) for path in sorted(folder.glob("*.R")) if path.name != "install.R"]


class Buffer:
    """A vector that R fills or reads piece by piece, since its raw vectors stop at 2 GiB."""

    def __init__(self, array: NDArray[Any]) -> None:
        self.array = array

    def put(self, start: float, piece: bytearray) -> None:
        values = np.frombuffer(piece, self.array.dtype)
        self.array[int(start) : int(start) + len(values)] = values

    def get(self, start: float, stop: float) -> bytearray:
        return bytearray(self.array[int(start) : int(stop)].tobytes())

    def release(self) -> None:
        """R's garbage collector does not know how large this is, and so is in no hurry."""
        self.array = np.empty(0)


def new_buffer(kind: str, length: float) -> Buffer:
    return Buffer(np.empty(int(length), STORAGE[kind]))


def call(name: str, arguments: dict[str, Any], formals: list[str]) -> dict[str, Any]:
    """The arguments have R's names. Errors and warnings come back as data, for R to signal."""
    with warnings.catch_warnings(record=True) as caught, in_terms(RTerms(name, formals)):
        warnings.simplefilter("always", pyhclust.InputWarning)
        try:
            function = FOR_R.get(name) or getattr(pyhclust, name)
            names = our_names(name, arguments)
            given = {names[key]: _as_argument(each) for key, each in arguments.items()}
            answer = {"value": _encoded(_as_r(function(**given)))}
        except Exception as error:
            answer = {"error": _condition(error)}
    return answer | {"warnings": [_condition(each.message) for each in caught]}


def _condition(problem: Exception | str) -> dict[str, Any]:
    classes = [
        kind.__name__ for kind in type(problem).__mro__ if kind.__module__ == "pyhclust.errors"
    ]
    return _encoded(to_r_value({"message": str(problem), "class": [*classes, "pyhclust"]}))


def _as_argument(sent: dict[str, Any]) -> Any:
    if sent["kind"] != "function":
        return _as_python(_decoded(sent))

    def in_r(question: dict[str, Any]) -> dict[str, Any]:
        answer = _decoded(sent["data"](_encoded(to_r_value(question))))
        return {name: _as_python(answer.field(name)) for name in answer.attribute("names").data}

    return in_r


def _as_python(value: RValue) -> Any:
    given = from_any_r_value(value)
    if isinstance(given, Dist) and given.labels is None:  # so that messages count rows as R does
        return Dist(given.values, pd.RangeIndex(1, given.size + 1), given.method)
    if isinstance(given, np.ndarray) and given.ndim == 2:
        rows, columns = (pd.RangeIndex(1, length + 1) for length in given.shape)
        return pd.DataFrame(given, rows, columns, copy=False)
    return given


def _as_r(result: Any) -> RValue:
    return to_r_object(result) if isinstance(result, Dist | Tree) else to_r_value(result)


def _decoded(sent: dict[str, Any]) -> RValue:
    kind, data = sent["kind"], sent["data"]
    if kind == "function":  # inside another value, such as a call, where nothing reads it
        return NULL
    if kind in STORAGE:
        data, buffer = data.array, data
        buffer.release()
    elif kind == "character":
        texts = data.decode(errors="replace").split("\0")[:-1]
        data = [None if gap else text for text, gap in zip(texts, sent["missing"], strict=True)]
    else:
        data = [_decoded(each) for each in data]
    attributes = dict(sent["attributes"])
    return RValue(kind, data, {name: _decoded(each) for name, each in attributes.items()})


def _encoded(value: RValue) -> dict[str, Any]:
    attributes = {name: _encoded(each) for name, each in value.attributes.items()}
    sent = {"kind": value.kind, "length": float(len(value.data)), "attributes": attributes}
    if value.kind in STORAGE:
        return sent | {"data": Buffer(value.data)}
    if value.kind == "character":
        texts = "".join(f"{each or ''}\0" for each in value.data).encode(errors="replace")
        return sent | {
            "data": bytearray(texts),
            "missing": bytearray(e is None for e in value.data),
        }
    return sent | {"data": [_encoded(each) for each in value.data]}
