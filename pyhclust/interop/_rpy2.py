"""Moving distances and trees to and from a live R session."""

from typing import Any

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.inputs._r_values import NULL, STORAGE, RValue
from pyhclust.runtime._extras import import_extra
from pyhclust.trees._r_objects import from_r_object, to_r_object
from pyhclust.trees._tree import Tree


def to_r(obj: Dist | Tree) -> Any:
    """R's ``dist``, ``hclust``, ``agnes`` or ``diana`` object, through rpy2.

    Any other tree becomes an ``hclust``. Labels become text. R has no place for ``squared``.
    """
    value = to_r_object(obj)
    robjects = import_extra("rpy2.robjects", "r")
    return robjects.default_converter.rpy2py(_built(value, robjects.rinterface))


def from_r(obj: Any) -> Dist | Tree:
    """The `Dist` or tree for rpy2's ``dist``, ``hclust``, ``agnes`` or ``diana`` object."""
    rinterface = import_extra("rpy2.robjects", "r").rinterface
    return from_r_object(_read(obj, rinterface))


def _built(value: RValue, r: Any) -> Any:
    """Uses rpy2's low level throughout, so that no converter of the caller's can step in."""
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


def _read(obj: Any, r: Any) -> RValue:
    if not isinstance(obj, r.Sexp):
        return RValue(f"Python's {type(obj).__name__}", [], {})
    if obj.typeof not in (
        r.RTYPES.VECSXP,
        r.RTYPES.STRSXP,
        r.RTYPES.REALSXP,
        r.RTYPES.INTSXP,
        r.RTYPES.LGLSXP,
    ):
        return NULL
    data: Any
    plain = r.baseenv["identity"](obj)
    kind = r.baseenv["typeof"](plain)[0]
    if kind in STORAGE:
        data = np.array(plain, STORAGE[kind]).ravel(order="F")
    elif kind == "list":
        data = [_read(each, r) for each in plain]
    else:
        data = [None if each is r.NA_Character else each for each in plain]
    return RValue(kind, data, {name: _read(plain.do_slot(name), r) for name in plain.list_attrs()})
