"""How a message names an argument or a remedy, in the terms of whoever will read it.

`Terms` are Python's. The commands and the R bridge each have a subclass, which they put in force
while they call the package.
"""

from contextlib import AbstractContextManager
from contextvars import ContextVar
from enum import Enum, unique
from string import Formatter
from typing import Any

from pyhclust.messages._context import setting


@unique
class Remedy(Enum):
    """Advice that takes more than an argument's name. Each value is its wording for Python."""

    # Words that differ between the front ends
    A_DIST = "a Dist"
    TRUE_OR_FALSE = "True or False"
    # Reading a file as something else
    READ_AS_DISTANCES = "read it with read_dist"
    READ_AS_TABLE = "read it with read_table"
    READ_AS_TREE = "read it with read_tree"
    AS_DIST = "as_dist({matrix})"
    # Matching values to objects
    GIVE_LABELS = (
        "If the order is right, pass {by_position}. If not, give it an index of those labels, for "
        "example with set_index."
    )
    MATCH_BY_COLUMN = "To match by its column {column}, pass {argument}.set_index({column})."
    LEAVE_BLANK = "To draw those as missing, pass {argument}.reindex(labels), with all the labels."
    MATCH_BY_POSITION = "To match by position, pass {by_position}."
    NAME_THE_ROWS = (
        "Give the rows names of their own in both. Or if the numbers are right, name the index of "
        "either, as by rename_axis('id')."
    )
    NUMBER_ROWS_AS_R = (
        "If the rows are in the same order, number yours alike before you cluster them, with "
        "x.index = range(1, len(x) + 1)."
    )
    # Changing the table
    DROP_CONSTANT_ROW = "In a DataFrame, keep only the others with x[x.nunique(axis=1) > 1]."
    DROP_CONSTANT_COLUMN = "In a DataFrame, keep only the others with x.loc[:, x.nunique() > 1]."
    SKIP_MISSING = "pass na_rm=True"
    TRANSPOSE = "pass x.T"
    # Choosing the distances and the linkage
    CHOOSE_METRIC = "method={metric!r}"
    MEASURE_WITH = "{function}(x, {metric!r})"
    WARD_ON_SQUARES = (
        "use hclust(d, 'ward.D') on these squares, or 'ward.D2' on the unsquared distances"
    )
    WARD_ON_DISTANCES = "use hclust(d, 'ward.D2') or hclust(d ** 2, 'ward.D')"
    SQUARE_FIRST = "use hclust(d ** 2, {method!r}).to_unsquared()"
    WITH_MATRIX = "use dist and hclust, which need the matrix"
    WITHOUT_MATRIX = "hclust_points({table}, {method!r}, metric={metric!r})"
    # Looking further
    SEE_DIST = "dist(x)"
    SEE_OTHER_ORDER = "row_order"

    def format(self, **fields: Any) -> str:
        return _IN_FORCE.get().remedy(self).format(**fields)

    __str__ = format


class Terms:
    def takes(self, argument: str, value: Any = ...) -> bool:
        """Whether the reader has a way to give this argument, with this value."""
        return True

    def name(self, argument: str) -> str:
        return argument

    def given(self, argument: str, value: Any) -> str:
        """The argument as it is typed. The value is `...` if the reader must choose one."""
        return f"{argument}={'' if value is ... else repr(value)}"

    def remedy(self, remedy: Remedy) -> str:
        return remedy.value


class WithoutArguments(Terms):
    """For a file to which none of the readers' arguments can be applied."""

    def takes(self, argument: str, value: Any = ...) -> bool:
        return False


_IN_FORCE = ContextVar("terms", default=Terms())  # noqa: B039 - it has no state


def in_terms(terms: Terms) -> AbstractContextManager[None]:
    return setting(_IN_FORCE, terms)


def named(argument: str) -> str:
    """`named("iter_max")` is iter_max in Python, iter.max in R, and an option in a command."""
    return _IN_FORCE.get().name(argument)


def advice(*choices: str, **values: Any) -> str:
    """The first of the choices whose arguments the reader can give, or nothing.

    In Python, `advice("Use {header}.", "Add a header.", header=True)` is "Use header=True." A
    choice is a template, so it must not hold a user's text.
    """
    terms = _IN_FORCE.get()
    for choice in choices:
        fields = [field for _, field, _, _ in Formatter().parse(choice) if field]
        arguments = {field: values.get(field, ...) for field in fields}
        if all(terms.takes(*each) for each in arguments.items()):
            return choice.format_map({a: terms.given(a, value) for a, value in arguments.items()})
    return ""
