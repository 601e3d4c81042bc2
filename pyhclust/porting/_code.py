"""Making Python code. A user's text enters it only as a literal, a checked name or a comment."""

import ast
import io
import json
import keyword
import re
import tokenize
import unicodedata
from functools import lru_cache
from typing import Any

import numpy as np

from pyhclust.inputs._r_values import RValue, as_r_vector
from pyhclust.messages._wording import printable

_MOST_NUMBERS, _MOST_WORDS = 12, 100
# The script needs these itself, and linters refuse the last three.
_RESERVED = {"ph", "np", "pd", "plt", "Path", "HERE", "random", "range", "zip", "l", "I", "O"}


@lru_cache(4096)
def filled(template: str, **parts: str) -> str:
    """`filled("1 - X", X="a + b")` is "1 - (a + b)"."""

    class Filler(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.AST:
            return ast.parse(parts[node.id], mode="eval").body if node.id in parts else node

    return ast.unparse(Filler().visit(ast.parse(template)))


def styled(code: str) -> str:
    """One line, with the quotes and spaces that formatters choose."""
    tokens = list(tokenize.generate_tokens(io.StringIO(code).readline))
    for token in reversed(tokens):
        (_, start), (_, end) = token.start, token.end
        if token.type == tokenize.STRING:
            code = code[:start] + literal(ast.literal_eval(token.string)) + code[end:]
        elif token.string == "**":
            code = f"{code[:start].rstrip()}**{code[end:].lstrip()}"
    return code


def literal(value: Any) -> str:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False) if value.isprintable() else ascii(value)
    if isinstance(value, float):
        if not np.isfinite(value):
            return "np.nan" if np.isnan(value) else f"{'-' * (value < 0)}np.inf"
        return repr(int(value) if value.is_integer() and abs(value) < 1e15 else value)
    if isinstance(value, dict):
        return f"{{{', '.join(f'{literal(k)}: {literal(v)}' for k, v in value.items())}}}"
    if isinstance(value, list):
        return as_range(value) or f"[{', '.join(map(literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))})"
    return repr(value if isinstance(value, int) else None)


def as_range(values: list[Any], least: int = 4) -> str | None:
    if len(values) < least or not all(type(v) in (int, float) and v % 1 == 0 for v in values):
        return None
    first, step = int(values[0]), int(values[1] - values[0])
    if not step or values != list(run := range(first, first + step * len(values), step)):
        return None
    return repr(run).replace("range(0, ", "range(", step == 1)


class NoLiteralError(Exception):
    """The value is too long to type, or is more than numbers and text."""


def typed_value(value: RValue) -> Any:
    """As Python's own numbers, text, lists and dicts."""
    names = value.attribute("names").data
    if value.kind == "NULL":
        return None
    if value.attributes.keys() - {"names"} or value.kind == "S4":
        raise NoLiteralError
    items = (
        list(map(typed_value, value.data)) if value.kind == "list" else as_r_vector(value).tolist()
    )
    if names and value.kind in ("list", "character"):
        return dict(zip(names, items, strict=True))
    if len(items) == 1 and value.kind != "list":
        return items[0]
    most = _MOST_WORDS if value.kind == "character" else _MOST_NUMBERS
    if names or (len(items) > most and not as_range(items)):
        raise NoLiteralError
    return items


def as_identifier(name: str) -> str:
    """hc.ward becomes hc_ward."""
    name = "".join(
        c if f"_{c}".isidentifier() else "_" for c in unicodedata.normalize("NFKC", name)
    )
    name = name.lstrip("_")[:60] or "value"
    if not name.isidentifier():
        return f"x{name}"
    return f"{name}_" if keyword.iskeyword(name) or name in _RESERVED else name


def one_line(text: str) -> str:
    return re.sub(r"\s+", " ", printable(text)).strip()
