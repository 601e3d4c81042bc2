"""R's `.rds` files, through rdata."""

import codecs
import gzip
import struct
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from pyhclust.errors import InputError
from pyhclust.inputs._r_values import NA_INTEGER, NA_REAL, NULL, STORAGE, RValue
from pyhclust.messages._extras import import_extra
from pyhclust.messages._wording import shown
from pyhclust.runtime._memory import require

_Result = TypeVar("_Result")

ANY_RESULT = "In Python, read_rds reads any of R's results."
_TYPES = {"double": "REAL", "integer": "INT", "logical": "LGL", "character": "STR", "list": "VEC"}
_KINDS = {name: kind for kind, name in _TYPES.items()}
# The codes within bytecode. A cell has a tag, and those of the last two kinds have attributes too.
_BYTECODE, _SHARED_AGAIN, _SHARED_CELL, _CELLS = 21, 243, 244, (2, 6, 239, 240)
_OBJECTS_IN = {_SHARED_AGAIN: 0, 239: 2, 240: 2}
_IS_LATIN1, _IS_UTF8 = 4, 8


def parse_rds(content: bytes, convert: Callable[[RValue], _Result]) -> _Result:
    """`convert` turns R's value into what is wanted. A damaged file can fail there too."""
    parser = import_extra("rdata.parser", "files")
    default = parser.DEFAULT_ALTREP_MAP
    ours = {b"compact_intseq": _sequence, b"deferred_string": _numbers_as_text}
    expanders = {**default, **{name: partial(each, default[name]) for name, each in ours.items()}}
    try:
        if content.startswith(b"X\n"):  # as saveRDS writes, unless it is told otherwise
            reader = _parser_type()(
                memoryview(content)[2:], expand_altrep=True, altrep_constructor_dict=expanders
            )
            parsed = reader.parse_all()
            reader.check_complete()
        else:
            parsed = parser.parse_data(content, extension=".rds", altrep_constructor_dict=expanders)
        return convert(_read(parsed.object, _native_encoding(parsed.extra.encoding)))
    except InputError:
        raise
    except RecursionError:
        raise InputError(
            "The .rds file is nested too deeply to be read, as a dendrogram with a chain of "
            "hundreds of merges is. In R, save it with saveRDS(as.hclust(x), path)."
        ) from None
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(
            f"The file cannot be read as .rds: {shown(error)}. If R can read it, write it out "
            "there with write.csv, or for a tree with saveRDS(as.hclust(x), path)."
        ) from None


def rds_bytes(value: RValue) -> bytes:
    to_r = import_extra("rdata.conversion.to_r", "files")
    data = to_r.convert_python_to_r_data(None)
    data.object = _built(value, to_r)
    serialised: bytes = import_extra("rdata.unparser", "files").unparse_data(data)
    return gzip.compress(serialised, compresslevel=6, mtime=0)


def _parser_type() -> Any:
    class Parser(import_extra("rdata.parser._xdr", "files").ParserXDR):  # type: ignore[misc]
        def parse_int(self) -> Any:
            """rdata makes an array for each, which is slow for a table of many columns."""
            return struct.unpack(">i", self.parse_string(4))[0]

        def _parse_bytecode(self, references: Any, _: Any = None) -> None:
            """rdata loses its place in some compiled functions, as in the result of clusGap."""
            self.parse_int()  # how many of its cells are shared
            kind, waiting = _BYTECODE, 1  # constants and cells, each of which begins with its kind
            while True:
                if kind == _SHARED_CELL:
                    self.parse_int()
                    kind = self.parse_int()
                if kind == _SHARED_AGAIN:
                    self.parse_int()
                for _ in range(_OBJECTS_IN.get(kind, 1)):
                    self.parse_R_object(references)
                waiting += self.parse_int() if kind == _BYTECODE else 2 * (kind in _CELLS)
                if not (waiting := waiting - 1):
                    return
                kind = self.parse_int()

    return Parser


def _sequence(expand: Callable[[Any], Any], state: Any) -> Any:
    """R stores 6:1 as a length, a start and a step, and rdata cuts a falling one short."""
    count, start, step = map(int, state.value)
    require(count, f"A sequence of {count:,} numbers")
    info, _ = expand(replace(state, value=np.array([1, start, 1])))
    return info, (start + step * np.arange(count)).astype(np.int32)


def _numbers_as_text(expand: Callable[[Any], Any], state: Any) -> Any:
    """R saves names that it made from numbers as those numbers, and rdata prints them otherwise."""
    numbers, scipen = state.value
    info, (text,) = expand(replace(state, value=[replace(numbers, value=[0.0]), scipen]))
    values = np.ma.filled(numbers.value, NA_INTEGER).tolist()
    return info, [replace(text, value=_as_character(each, scipen.value[0])) for each in values]


def _as_character(number: float, scipen: int) -> bytes | None:
    """To 15 digits, with an exponent if that is shorter. None is NA."""
    if isinstance(number, int):
        return None if number == NA_INTEGER else b"%d" % number
    if not np.isfinite(number):
        is_na = np.float64(number).view(np.uint64) % 2**32 == NA_REAL.view(np.uint64) % 2**32
        return None if is_na else str(number).title().replace("Nan", "NaN").encode()
    rounded = float(f"{number:.15g}") + 0.0
    fixed = (
        f"{number:.0f}" if abs(number) >= 1e15 else np.format_float_positional(rounded, trim="-")
    )
    scientific = np.format_float_scientific(rounded, trim="-")
    return (fixed if len(fixed) <= len(scientific) + scipen else scientific).encode()


def _native_encoding(recorded: str | None) -> str:
    """R on Windows before 4.2 saved text in the machine's code page, and recorded which."""
    try:
        name = codecs.lookup(recorded or "utf-8").name
    except LookupError:
        return "utf-8"
    return "utf-8" if name == "ascii" else name


def _read(node: Any, native: str) -> RValue:
    kind = _KINDS.get(node.info.type.name)
    data: Any
    if kind is None and node.info.type.name != "S4":
        return NULL
    if kind is None:  # only its class can be told
        kind, data = "S4", []
    elif kind in STORAGE:
        data = np.ma.filled(node.value.astype(STORAGE[kind]), NA_INTEGER)
    else:
        data = [(_read if kind == "list" else _text)(each, native) for each in node.value]
    attributes, rest = {}, node.attributes
    while rest is not None and rest.info.type.name == "LIST":
        symbol = rest.tag.referenced_object or rest.tag
        attributes[str(_text(symbol.value, native))] = _read(rest.value[0], native)
        rest = rest.value[1]
    return RValue(kind, data, attributes)


def _text(node: Any, native: str) -> str | None:
    marks = node.info.gp
    encoding = "cp1252" if marks & _IS_LATIN1 else "utf-8" if marks & _IS_UTF8 else native
    return None if node.value is None else str(node.value, encoding)


def _built(value: RValue, to_r: Any) -> Any:
    def node(name: str, **fields: Any) -> Any:
        return to_r.build_r_object(to_r.RObjectType[name], **fields)

    def text(given: str | None) -> Any:
        if given is None:
            return node("CHAR")
        return node("CHAR", value=given.encode(), gp=_IS_UTF8)

    if value.kind == "NULL":
        return node("NILVALUE")
    if value.kind == "list":
        data = [_built(each, to_r) for each in value.data]
    else:
        data = list(map(text, value.data)) if value.kind == "character" else value.data
    pairs = [
        (node("SYM", value=text(name)), _built(each, to_r))
        for name, each in value.attributes.items()
    ]
    attributes = to_r.build_r_list(pairs) if pairs else None
    return node(
        _TYPES[value.kind], value=data, attributes=attributes, is_object=bool(value.classes)
    )
