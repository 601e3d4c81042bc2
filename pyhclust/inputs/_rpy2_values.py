"""Reading rpy2's objects into the neutral form of R's values."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from pyhclust.inputs._r_values import NULL, STORAGE, RValue
from pyhclust.messages._extras import import_extra

_READABLE = ("VECSXP", "STRSXP", "REALSXP", "INTSXP", "LGLSXP")


def is_from_rpy2(given: Any) -> bool:
    return type(given).__module__.startswith("rpy2.")


def is_r_dist(given: Any) -> bool:
    return is_from_rpy2(given) and "dist" in getattr(given, "rclass", ())


def import_rpy2() -> Any:
    try:
        return import_extra("rpy2.robjects", "r")
    except Exception as error:  # its type depends on how rpy2 was built
        if not re.search(r"symbol\W+R_\w+", str(error)):
            raise
        raise ImportError(
            "This rpy2 needs a newer R than the one that is installed, as rpy2 3.6 needs R 4.5. "
            'Upgrade R, or run: pip install "rpy2==3.5.17"'
        ) from error


@contextmanager
def rpy2_interface() -> Iterator[Any]:
    """rpy2's low level, with the caller's converters held off: they would drop R's attributes."""
    robjects = import_rpy2()
    with robjects.default_converter.context():
        yield robjects.rinterface


def read_rpy2(given: Any) -> RValue:
    with rpy2_interface() as r:
        return _read(given, r)


def _read(given: Any, r: Any) -> RValue:
    if not isinstance(given, r.Sexp):
        return RValue(f"Python's {type(given).__name__}", [], {})
    if given.typeof.name not in _READABLE:
        return NULL
    data: Any
    plain = r.baseenv["identity"](given)
    kind = r.baseenv["typeof"](plain)[0]
    if kind in STORAGE:
        data = np.array(plain, STORAGE[kind]).ravel(order="F")
    elif kind == "list":
        data = [_read(each, r) for each in plain]
    else:
        data = [None if each is r.NA_Character else each for each in plain]
    return RValue(kind, data, {name: _read(plain.do_slot(name), r) for name in plain.list_attrs()})
