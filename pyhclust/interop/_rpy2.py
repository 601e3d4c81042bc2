"""Moving distances and trees to and from a live R session."""

from typing import Any

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._r_values import RValue
from pyhclust.inputs._rpy2_values import import_rpy2, is_from_rpy2, read_rpy2, rpy2_interface
from pyhclust.r_objects._trees import from_r_object, to_r_object
from pyhclust.trees._tree import AnyTree, Tree


def to_r(obj: Dist | AnyTree) -> Any:
    """Convert a `Dist` or a tree to R's own object, for R code that runs through rpy2.

    Labels become text. R has no place for the field ``squared``, so that is lost.

    Parameters
    ----------
    obj : Dist or Tree
        The object to convert.

    Returns
    -------
    rpy2 object
        R's ``dist``, ``agnes`` or ``diana``, or for any other tree an ``hclust``.

    See Also
    --------
    from_r : The other way round.
    write_tree : Save a tree for R, with no rpy2.
    """
    value = to_r_object(obj)
    with rpy2_interface() as r:
        return import_rpy2().default_converter.rpy2py(_built(value, r))


def from_r(obj: Any) -> Dist | Tree:
    """Convert R's ``dist``, ``hclust``, ``agnes`` or ``diana`` object, as rpy2 holds it.

    Parameters
    ----------
    obj : rpy2 object
        The object to convert.

    Returns
    -------
    Dist or Tree
        The same distances or tree, with R's labels.

    See Also
    --------
    to_r : The other way round.
    read_tree : Read a tree that R has saved, with no rpy2.
    """
    import_rpy2()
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
