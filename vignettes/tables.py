"""What is written from data: the manual's tables, each named by a comment, and a list for R."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator

from pyhclust.messages._r_names import r_functions, with_underscores
from r_reference.changes import CHANGES

_MARKED_TABLE = re.compile(r"^(<!-- table: (\w+) ?(.*) -->\n\n)(?:\|.*\n)*", re.MULTILINE)


def with_current_tables(page: str) -> str:
    return _MARKED_TABLE.sub(lambda m: m[1] + _markdown(_TABLES[m[2]](*m[3].split())), page)


def watched_functions() -> str:
    """The R package's list of what to record, since it may not start Python to read the table."""
    by_package = defaultdict(list)
    for name, entry in r_functions().items():
        for package in (entry.package, *entry.masked_by):
            by_package[package].append(f'"{name}"')
    lines = (f"{package} = c({', '.join(names)})" for package, names in by_package.items())
    wrapped = (
        textwrap.fill(each, 100, initial_indent="  ", subsequent_indent="    ") for each in lines
    )
    heading = "# Written by `make vignettes` from pyhclust/messages/r_names.toml."
    return "{}\n\nwatched_functions <- list(\n{})\n".format(heading, ",\n".join(wrapped))


def _markdown(rows: Iterable[tuple[str, ...]]) -> str:
    header, *body = (f"| {' | '.join(row)} |\n" for row in rows)
    return "".join([header, "|---" * header.count(" |") + "|\n", *body])


def _changes() -> Iterator[tuple[str, ...]]:
    yield "Case", "Changed by", "R's result since then", "pyhclust"
    for each in CHANGES.values():
        kept = "Keeps the older result" + ", and warns" * ("warning" in each)
        yield each["case"], each["since"], each["change"], "The same" if each["follows"] else kept


def _arguments(*functions: str) -> Iterator[tuple[str, ...]]:
    """Side by side, for functions of R's that share one of ours."""
    yield *(f"In `{each}`" for each in functions), "Here"
    rows = defaultdict(lambda: {each: [] for each in functions})
    notes = {}
    for function in functions:
        for theirs, ours in r_functions()[function].arguments.items():
            if ours.name:
                rows[ours.name][function].append(theirs)
                notes[ours.name] = notes.get(ours.name) or ours.note
    for name, row in rows.items():
        yield *map(_as_code, row.values()), f"`{name}`. {notes[name]}".removesuffix(". ")


def _renamed() -> Iterator[tuple[str, ...]]:
    """For the functions that draw nothing."""
    yield "In R", "Arguments and `$fields` with other names", "Arguments that are not offered"
    for function, entry in r_functions().items():
        named = entry.arguments | {f"${name}": each for name, each in entry.fields.items()}
        renamed = [
            f"`{theirs}` is `{ours.name}`"
            for theirs, ours in named.items()
            if ours.name and ours.name != with_underscores(theirs.lstrip("$"))
        ]
        lacking = [name for name, ours in entry.arguments.items() if ours.note and not ours.name]
        if (renamed or lacking) and not entry.python.startswith(("plot", "heatmap")):
            name = re.sub(r"\.(default|dendrogram)$", "", function)
            yield f"`{name}`", ", ".join(renamed), _as_code(lacking)


def _as_code(names: list[str]) -> str:
    return ", ".join(f"`{each}`" for each in names)


_TABLES = {"changes": _changes, "arguments": _arguments, "renamed": _renamed}
