"""Leaving out comments, and saying so where one may have been data."""

from collections.abc import Callable, Iterable, Iterator

from pyhclust.files._cells import Row
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown, warn


def without_comments(
    rows: Iterable[Row], is_comment: Callable[[Row], bool], may_be_data: Callable[[Row], bool]
) -> Iterator[Row]:
    doubtful: dict[int, str] = {}
    for row in rows:
        if not is_comment(row):
            yield row
        elif may_be_data(row):
            doubtful[row.line] = row.cells[0]
    if doubtful:
        warn(
            f"Line {listed(doubtful)} was skipped as a comment, though it may be the data of "
            f"{shown(next(iter(doubtful.values())))}. "
            + advice(
                "{comments} reads lines that start with # like any other, and {drop_lines} leaves "
                "one out.",
                "If it is, put its label in double quotes.",
                comments=False,
            )
        )
