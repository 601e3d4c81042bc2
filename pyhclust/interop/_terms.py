"""How R words the arguments and the remedies that the package's messages name."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from pyhclust.messages._r_names import Counterpart, r_functions
from pyhclust.messages._terms import Remedy, Terms

# The others are for problems that a call from R cannot have.
_REMEDIES = {
    Remedy.A_DIST: "a dist",
    Remedy.TRUE_OR_FALSE: "TRUE or FALSE",
    Remedy.MEASURE_WITH: 'py_{function}(x, "{metric}")',
    Remedy.AS_DIST: "as.dist({matrix})",
    Remedy.GIVE_LABELS: "To match by label, give it those labels as names.",
    Remedy.MATCH_BY_POSITION: (
        "To match by position, pass it through unname(), or set a table's rownames to NULL."
    ),
    Remedy.NAME_THE_ROWS: "To match by position, pass only their values, through unname().",
    Remedy.SKIP_MISSING: "pass na.rm = TRUE",
    Remedy.TRANSPOSE: "pass t(x)",
    Remedy.CHOOSE_METRIC: 'method = "{metric}"',
    Remedy.WITHOUT_MATRIX: 'py_hclust_points({table}, "{method}", "{metric}")',
    Remedy.WITH_MATRIX: "use py_dist and py_hclust, which need the matrix",
    Remedy.SEE_DIST: "py_dist(x)",
}


def our_names(function: str, arguments: Iterable[str]) -> dict[str, str]:
    """For the arguments of the R package's py_<function>. One that R lacks has our name already."""
    table = r_functions()
    namesake = table.get(function) or next(
        (e for e in table.values() if e.python == function), None
    )
    listed = namesake.arguments if namesake else {}
    return {each: listed.get(each, Counterpart()).name or each for each in arguments}


class RTerms(Terms):
    def __init__(self, function: str, formals: Sequence[str]) -> None:
        """`formals` are the names of the arguments of the R function that was called."""
        self._has_dots = "..." in formals
        passed_on = ["iter.max"] * self._has_dots  # as by py_clusGap to kmeans
        names = our_names(function, [*formals, *passed_on])
        self._formals = {ours: theirs for theirs, ours in names.items()}

    def takes(self, argument: str, value: Any = ...) -> bool:
        return self._has_dots or argument in self._formals

    def name(self, argument: str) -> str:
        is_only_table = argument == "x" and "y" not in self._formals
        return "the table" if is_only_table else self._formals.get(argument, argument)

    def given(self, argument: str, value: Any) -> str:
        if value is ...:
            return self.name(argument)
        typed = str(value).upper() if isinstance(value, bool) else json.dumps(value)
        return f"{self.name(argument)} = {typed}"

    def remedy(self, remedy: Remedy) -> str:
        return _REMEDIES.get(remedy, remedy.value)
