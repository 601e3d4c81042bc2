"""The cells of a table as text, column by column, in little more memory than the file takes."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import compress
from typing import NamedTuple, Self

import numpy as np

from pyhclust.files._cells import Row
from pyhclust.runtime._arrays import Bools, Ints

# No text that was read has this character, so it can end each cell.
END = "\0"
_CELLS_PER_CHUNK = _CHARACTERS_PER_CHUNK = 2**14


class Column(NamedTuple):
    """A Python string for each cell would take ten times the memory, so all are kept as one."""

    name: str  # empty above row labels, as R and pandas write them
    joined: str
    is_quoted: bool = False  # in a file that quotes only its text

    @classmethod
    def of(cls, name: str, cells: Iterable[str]) -> Self:
        return cls(name, "".join(cell.replace(END, " ") + END for cell in cells))

    @property
    def cells(self) -> list[str]:
        return self.joined.split(END)[:-1]

    def chunks(self) -> Iterator[list[str]]:
        """The cells, some thousands at a time."""
        start, last = 0, len(self.joined) - 1
        while start <= last:
            stop = self.joined.index(END, min(start + _CHARACTERS_PER_CHUNK, last))
            yield self.joined[start:stop].split(END)
            start = stop + 1

    def first_cells(self, count: int) -> list[str]:
        return self.joined.split(END, count)[:-1]

    @property
    def counts_rows(self) -> bool:
        first = int(self.joined.startswith("1" + END))
        return all(cell == str(number) for number, cell in enumerate(self.cells, first))

    @property
    def is_blank(self) -> bool:
        return not (self.name or self.joined.strip(END))


class Grid(NamedTuple):
    columns: list[Column]
    lines: Ints  # of the file, for each row
    follows_blank: Bools  # for each row

    def rows_where(self, is_kept: Bools) -> "Grid":
        columns = [
            each._replace(joined=Column.of("", compress(each.cells, is_kept)).joined)
            for each in self.columns
        ]
        return Grid(columns, self.lines[is_kept], self.follows_blank[is_kept])


def as_grid(names: list[str], rows: Iterable[Row]) -> Grid:
    """Every row must have a cell for each name."""
    buffers, lines, follows_blank = [bytearray() for _ in names], array("q"), array("b")
    chunk: list[list[str]] = []

    def store_chunk() -> None:
        for buffer, cells in zip(buffers, zip(*chunk, strict=True), strict=False):
            buffer.extend((END.join(cells) + END).encode(errors="replace"))
        chunk.clear()

    for row in rows:
        chunk.append(row.cells)
        lines.append(row.line)
        follows_blank.append(row.follows_blank)
        if len(chunk) * len(names) >= _CELLS_PER_CHUNK:
            store_chunk()
    store_chunk()
    buffers.reverse()  # so that each can be let go as soon as it is decoded
    columns = [Column(name, buffers.pop().decode()) for name in names]
    return Grid(columns, np.asarray(lines), np.asarray(follows_blank, bool))
