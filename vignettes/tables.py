"""The tables of the manual that are written from data. A comment in the page names each."""

import re
from collections.abc import Iterable, Iterator

from r_reference.changes import CHANGES

_MARKED_TABLE = re.compile(r"^(<!-- table: (\w+) ?(.*) -->\n\n)(?:\|.*\n)*", re.MULTILINE)


def with_current_tables(page: str) -> str:
    return _MARKED_TABLE.sub(lambda m: m[1] + _markdown(_TABLES[m[2]](*m[3].split())), page)


def _markdown(rows: Iterable[tuple[str, ...]]) -> str:
    header, *body = (f"| {' | '.join(row)} |\n" for row in rows)
    return "".join([header, "|---" * header.count(" |") + "|\n", *body])


def _changes() -> Iterator[tuple[str, ...]]:
    yield "Case", "Changed by", "R's result since then", "pyhclust"
    for each in CHANGES.values():
        kept = "Keeps the older result" + ", and warns" * ("warning" in each)
        yield each["case"], each["since"], each["change"], "The same" if each["follows"] else kept


_TABLES = {"changes": _changes}
