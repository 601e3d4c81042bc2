"""How R words the arguments and the remedies that the package's messages name."""

import json
import re
from collections.abc import Sequence
from typing import Any

from pyhclust.messages._terms import Remedy, Terms

# The others are for problems that a call from R cannot have.
_REMEDIES = {
    Remedy.AS_DIST: "as.dist({matrix})",
    Remedy.GIVE_LABELS: "To match by label, give it those labels as names.",
    Remedy.MATCH_BY_POSITION: "To match by position, pass it through unname().",
    Remedy.SKIP_MISSING: "pass na.rm = TRUE",
    Remedy.TRANSPOSE: "pass t(x)",
    Remedy.CHOOSE_METRIC: 'method = "{metric}"',
    Remedy.WITHOUT_MATRIX: 'py_hclust_points({table}, "{method}", "{metric}")',
    Remedy.WITH_MATRIX: "use py_dist and py_hclust, which need the matrix",
    Remedy.SEE_DIST: "py_dist(x)",
}
# Arguments whose names differ by more than dots and capitals.
_IN_PYTHON = {"distM": "d"}


class RTerms(Terms):
    def __init__(self, formals: Sequence[str]) -> None:
        """`formals` are the names of the arguments of the R function that was called."""
        self._has_dots = "..." in formals
        passed_on = ["iter.max"] * self._has_dots  # as by py_clusGap to kmeans
        self._formals = {
            _letters(_IN_PYTHON.get(name, name)): name for name in [*formals, *passed_on]
        }

    def takes(self, argument: str, value: Any = ...) -> bool:
        return self._has_dots or _letters(argument) in self._formals

    def name(self, argument: str) -> str:
        return self._formals.get(_letters(argument), argument)

    def given(self, argument: str, value: Any) -> str:
        if value is ...:
            return self.name(argument)
        typed = str(value).upper() if isinstance(value, bool) else json.dumps(value)
        return f"{self.name(argument)} = {typed}"

    def remedy(self, remedy: Remedy) -> str:
        return _REMEDIES.get(remedy, remedy.value)


def _letters(name: str) -> str:
    """What iter.max and iter_max have in common, and minClusterSize and min_cluster_size."""
    return re.sub(r"[._]", "", name).lower()
