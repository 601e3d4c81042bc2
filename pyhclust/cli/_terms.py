"""How a command words the arguments and the remedies that the package's messages name."""

import shlex
from typing import Any

import click

from pyhclust.messages._terms import Remedy, Terms

# The arguments whose option is not just their own name.
_OPTIONS = {
    "b": "--gap",
    "cell_text": "--cell-format",
    "centers": "-k",
    "cut_height": "--height",
    "h": "--height",
    "distance": "--metric",
    "index": "--nbclust-index",
    "k_max": "--up-to",
    "max_k": "--up-to",
    "max_nc": "--up-to",
    "method_dist": "--metric",
    "method_hclust": "--method",
    "use_cor": "--use",
}
# The options that apply to a file other than FILE.
_OPTIONS_OF_FURTHER_FILES = {
    "column": "--group-column",
    "drop": "--env-drop",
    "labels": "--env-labels",
    "na": "--na",
}
_REMEDIES = {
    Remedy.A_DIST: "a distance matrix",
    Remedy.TRUE_OR_FALSE: "given or left out",
    Remedy.MEASURE_WITH: "the hclust command with --metric {metric}",
    Remedy.LEAVE_BLANK: "To draw those as missing, give them rows with empty cells.",
    Remedy.READ_AS_DISTANCES: "give it as FILE, with --distances",
    Remedy.READ_AS_TABLE: "give it without --distances",
    Remedy.READ_AS_TREE: "give it to compare, or to --tree",
    Remedy.AS_DIST: "--distances",
    Remedy.GIVE_LABELS: "To match by label, give the file a first column of those labels.",
    Remedy.MATCH_BY_COLUMN: "To match by its column {column}, make that the first column.",
    Remedy.MATCH_BY_POSITION: "",
    Remedy.NUMBER_ROWS_AS_R: "Give the table the same row names in R as it has here.",
    Remedy.NAME_THE_ROWS: "If the numbers are right, give their column a name in FILE.",
    Remedy.DROP_CONSTANT_ROW: "Leave it out with --drop-rows.",
    Remedy.DROP_CONSTANT_COLUMN: "Leave it out with --drop.",
    Remedy.SKIP_MISSING: "leave out its row with --drop-rows",
    Remedy.TRANSPOSE: "add --transpose",
    Remedy.CHOOSE_METRIC: "--metric {metric}",
    Remedy.WARD_ON_SQUARES: "leave out --square",
    Remedy.WARD_ON_DISTANCES: "use --method ward.D2",
    Remedy.SQUARE_FIRST: "add --square",
    Remedy.WITH_MATRIX: "leave out --points",
    Remedy.WITHOUT_MATRIX: "hclust --points --method {method} --metric {metric}",
    Remedy.SEE_DIST: "the hclust command",
    Remedy.SEE_OTHER_ORDER: "--show order",
}
# A message speaks of the transposed table, while --drop and --drop-rows apply to the file.
_REMEDIES_IF_TRANSPOSED = _REMEDIES | {
    Remedy.DROP_CONSTANT_ROW: "It is a column of the file, so leave it out with --drop.",
    Remedy.DROP_CONSTANT_COLUMN: "It is a row of the file, so leave it out with --drop-rows.",
    Remedy.SKIP_MISSING: "leave out that column of the file with --drop",
    Remedy.TRANSPOSE: "leave out --transpose",
}


class CommandTerms(Terms):
    def takes(self, argument: str, value: Any = ...) -> bool:
        return self._flag(argument, value) in _flags()

    def name(self, argument: str) -> str:
        usual = "the table" if argument == "x" else argument
        return self._flag(argument) if self.takes(argument) else usual

    def given(self, argument: str, value: Any) -> str:
        flag = self._flag(argument, value)
        if value is ...:
            return " or ".join([flag, *_flags()[flag].secondary_opts])
        if isinstance(value, list) and _flags()[flag].multiple:
            return " ".join(self.given(argument, each) for each in value)
        value = ",".join(value) if isinstance(value, list) else value
        values = () if isinstance(value, bool) else value if isinstance(value, tuple) else [value]
        return shlex.join([flag, *map(str, values)])

    def remedy(self, remedy: Remedy) -> str:
        if remedy is Remedy.SQUARE_FIRST and "--square" not in _flags():
            return "build the tree with hclust --square"
        if remedy in (Remedy.AS_DIST, Remedy.READ_AS_DISTANCES) and needs_a_table():
            return "use " * (remedy is not Remedy.AS_DIST) + "the hclust command, with --distances"
        is_transposed = click.get_current_context().params.get("transpose")
        return (_REMEDIES_IF_TRANSPOSED if is_transposed else _REMEDIES)[remedy]

    def _flag(self, argument: str, value: Any = ...) -> str:
        words = argument.replace("_", "-")
        if value is False:
            return f"--hide-{words}" if f"--hide-{words}" in _flags() else f"--no-{words}"
        return _OPTIONS.get(argument, f"--{words}" if len(words) > 1 else f"-{words}")


class ReadingTerms(CommandTerms):
    """To a reader, labels=False means that FILE has none, and not that a plot shows none."""

    def _flag(self, argument: str, value: Any = ...) -> str:
        is_about_labels = (argument, value) == ("labels", False)
        return "--no-labels" if is_about_labels else super()._flag(argument, value)


class FurtherFileTerms(CommandTerms):
    def _flag(self, argument: str, value: Any = ...) -> str:
        return "" if value is False else _OPTIONS_OF_FURTHER_FILES.get(argument, "")


def needs_a_table() -> bool:
    """Whether the running command refuses --distances."""
    context = click.get_current_context()
    is_kmeans = context.params.get("method") == "kmeans"
    return is_kmeans or context.command.name in ("kmeans", "pvclust", "simprof")


def _flags() -> dict[str, click.Parameter]:
    """Those of the running command."""
    context = click.get_current_context(silent=True)  # another thread has none
    options = context.command.params if context else []
    return {flag: each for each in options for flag in (*each.opts, *each.secondary_opts)}
