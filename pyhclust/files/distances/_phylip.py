"""PHYLIP's matrices, which mothur, mash, scikit-bio and many tree programs write too.

The first line counts the objects. Each then has a name and its row of a square or a triangle, which
may be wrapped over several lines. Nothing says which shape it is, or where a name ends, so each
reading is tried, and must account for every line.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice, product

import numpy as np
import pandas as pd

from pyhclust.distances._by_label import Square, empty_square
from pyhclust.files._cells import Row, Text
from pyhclust.files._header import warn_of_title
from pyhclust.files._numbers import is_number, parse_numbers
from pyhclust.files.distances._lines import Line

_COUNT = re.compile(r"\s*([0-9]{1,7})\s*")
_ENDS_IN_DECIMAL = re.compile(r"\s-?[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?$")
# No name has a tab in it, or is several numbers.
_HOLDS_A_VALUE = re.compile(r"\t|^[0-9]+[ ;,][-+.,; 0-9]+$")
_STRICT_NAME = 10

# Which columns row i of n has: a square, and then each triangle without and with its diagonal.
_SHAPES: list[Callable[[int, int], range]] = [
    lambda i, n: range(n),
    lambda i, n: range(i),
    lambda i, n: range(i + 1),
    lambda i, n: range(i + 1, n),
    lambda i, n: range(i, n),
]


def stated_count(text: Text) -> int | None:
    """The number on a first line that has nothing else."""
    count = _COUNT.fullmatch(next(_filled_lines(text), ""))
    return int(count[1]) if count and int(count[1]) > 1 else None


def parse_phylip(text: Text) -> Square | None:
    """None if no reading fits. Without the count, only a wrapped matrix is taken for PHYLIP's."""
    n = stated_count(text)
    if n is None and not _is_wrapped(text):
        return None
    lines = list(_filled_lines(text))[n is not None :]
    n = n or sum(not line[0].isspace() for line in lines)
    if not 1 < n <= len(lines) or n * (n - 1) > len(text.whole):  # each value takes two characters
        return None
    for split, shape in product((_at_tab, _at_space, _strictly, _before_the_values), _SHAPES):
        if (square := _read_as(iter(lines), n, split, shape)) is not None:
            return square
    return None


def without_count(lines: list[Line], may_have_title: bool) -> list[Line]:
    """For such a matrix in a spreadsheet, or under a title or a comment."""
    top, *below = lines
    if _is_count(top, below):
        return below
    is_title = may_have_title and top.first is None and below and below[0].cells[0] not in top.cells
    if is_title and _is_count(below[0], below[1:]):
        warn_of_title(f"line {top.number}", Row(top.number, top.cells))
        return below[1:]
    return lines


def _is_count(line: Line, body: list[Line]) -> bool:
    """It could also be the first row of a triangle, whose label happens to be that number."""
    if line.cells[0] != str(len(body)) or all(each.first is not None for each in body):
        return False
    if line.width > 1:  # some programs add the length of the sequences
        return line.width == 2 and line.cells[1].isdecimal() and body[0].width != 3
    edge = [each.rest[-1] for each in body if each.rest is not None and len(each.rest)]
    return body[0].width != 2 or len(np.unique(edge)) == 1


def _filled_lines(text: Text) -> Iterator[str]:
    return (line.rstrip() for _, line in text.lines() if line.strip())


def _is_wrapped(text: Text) -> bool:
    lines = list(islice(_filled_lines(text), 50))
    indented = [line for line in lines if line[0] == " "]
    is_named = bool(lines) and lines[0][0] != " " and not is_number(lines[0].split()[0])
    return (
        is_named and bool(indented) and all(all(map(is_number, each.split())) for each in indented)
    )


def _read_as(
    lines: Iterator[str],
    n: int,
    split: Callable[[str, int], tuple[str, str]],
    shape: Callable[[int, int], range],
) -> Square | None:
    names, rows = [], []
    for i in range(n):
        count = len(shape(i, n))
        name, rest = split(next(lines, ""), count)
        cells = rest.split()
        while len(cells) < count and (line := next(lines, "")):
            cells += line.split()
        values = parse_numbers(cells, "," if "," in rest else ".") if len(cells) == count else None
        if values is None or not name.strip() or _HOLDS_A_VALUE.search(name.strip()):
            return None
        names.append(re.sub("^'(.+)'$", r"\1", name.strip()).strip('"'))
        rows.append(values)
    if next(lines, None) is not None:
        return None
    square = empty_square(n)
    for i, values in enumerate(rows):
        square[i, shape(i, n).start : shape(i, n).stop] = values
    # Were the end of each name, as in "Strain 7", taken for a value, the diagonal would vary.
    is_steady = len(np.unique(square.diagonal())) == 1
    is_plain_square = shape is _SHAPES[0] and len(set(names)) == n
    return Square(square, pd.Index(names)) if is_steady or is_plain_square else None


def _at_tab(line: str, count: int) -> tuple[str, str]:
    name, tab, rest = line.partition("\t")
    return (name, rest) if tab or count == 0 else ("", "")


def _at_space(line: str, _: int) -> tuple[str, str]:
    name, *rest = line.split(maxsplit=1) or [""]
    return name, "".join(rest)


def _strictly(line: str, _: int) -> tuple[str, str]:
    """PHYLIP's own rule: ten characters, which may hold spaces and may touch the first value."""
    return line[:_STRICT_NAME], line[_STRICT_NAME:]


def _before_the_values(line: str, count: int) -> tuple[str, str]:
    name, *values = line.rsplit(maxsplit=count) or [""]
    # A name may end in a whole number, as "Strain 7" does, but a decimal there is a value.
    return "" if _ENDS_IN_DECIMAL.search(name) else name, " ".join(values)
