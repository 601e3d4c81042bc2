"""Moving distances and trees to and from a live R session."""

from typing import Any

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._r_values import RValue
from pyhclust.inputs._rpy2_values import is_from_rpy2, read_rpy2, rpy2_interface
from pyhclust.runtime._extras import import_extra
from pyhclust.trees._r_objects import from_r_object, to_r_object
from pyhclust.trees._tree import Tree


def to_r(obj: Dist | Tree) -> Any:
    """R's ``dist``, ``hclust``, ``agnes`` or ``diana`` object, through rpy2.

    Any other tree becomes an ``hclust``. Labels become text. R has no place for ``squared``.
    """
    value = to_r_object(obj)
    with rpy2_interface() as r:
        return import_extra("rpy2.robjects", "r").default_converter.rpy2py(_built(value, r))


def from_r(obj: Any) -> Dist | Tree:
    """The `Dist` or tree for rpy2's ``dist``, ``hclust``, ``agnes`` or ``diana`` object."""
    import_extra("rpy2.robjects", "r")
    if not is_from_rpy2(obj):
        raise InputError(
            f"Expected an R object, but got Python's {type(obj).__name__}. If a converter such as "
            "pandas2ri has turned it into that, fetch it from R outside that converter's context."
        )
    return from_r_object(read_rpy2(obj))


def _built(value: RValue, r: Any) -> Any:
    if value.kind == "NULL":
        return r.NULL
    if value.kind == "list":
        built = r.ListSexpVector([_built(each, r) for each in value.data])
    elif value.kind == "character":
        built = r.StrSexpVector([r.NA_Character if each is None else each for each in value.data])
    else:
        built = r.baseenv["vector"](value.kind, float(len(value.data)))
        np.asarray(built)[:] = value.data
    for name, attribute in value.attributes.items():
        built = r.baseenv["attr<-"](built, name, _built(attribute, r))
    return built
