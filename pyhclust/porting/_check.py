"""Checking a port against R."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._source import PathLike, as_path, read_bytes
from pyhclust.messages._r_names import r_functions
from pyhclust.porting._draft import Draft
from pyhclust.porting._record import as_arguments, recording_of
from pyhclust.porting._recording import Recording, Statement
from pyhclust.porting._report import COLUMNS, PortReport
from pyhclust.porting._variables import Variables, variables_of
from pyhclust.porting._verdicts import Judge
from pyhclust.porting._workspace import quietly


def check_port(
    reference: PathLike, python: PathLike | Mapping[str, Any], *, args: Sequence[str] = ()
) -> PortReport:
    """Say whether a Python analysis gives R's results, and if not, at which step they part and why.

    **This runs the scripts that it is given**, in the current folder, and without showing what
    they print. It looks for each of R's results among Python's variables, also inside lists and
    dicts. They may be pyhclust's, NumPy's or pandas', SciPy's linkage matrices, or scikit-learn's
    fitted estimators. A step that is in no variable is fine if a later step that uses it agrees.

    Parameters
    ----------
    reference : str or path
        An R script, an ``.Rmd`` or ``.qmd`` document, or a recording of one, which needs no R.
    python : str, path or mapping
        The Python script, or its variables, such as ``globals()`` in a notebook.
    args : sequence of str
        The command-line arguments for both scripts.

    Returns
    -------
    PortReport
        A verdict for each step. Its ``ok`` says whether the port gives R's results.

    See Also
    --------
    record : Save the R side once, to check against it many times.
    port : Write the first draft of the Python.
    compare : Compare two single results.

    Examples
    --------
    >>> report = ph.check_port("analysis.R", "analysis.py")  # doctest: +SKIP
    >>> assert report.ok, report  # doctest: +SKIP
    """
    args = as_arguments(args)
    if not isinstance(python, Mapping):
        if as_path(python).suffix.lower() in (".ipynb", ".r", ".rmd", ".qmd", ".rds"):
            raise InputError(
                f"{str(python)!r} is not a Python script. Give the R side first, and the script "
                "second. In a notebook, call check_port(recording, globals())."
            )
        read_bytes(python)  # before R has run for an hour
    recording = recording_of(reference, args)
    if isinstance(python, Mapping):
        variables = [(str(name), value) for name, value in python.items()]
    else:
        variables = variables_of(as_path(python), args)
    return report_of(Draft(recording, Path("port.py"), with_figures=False), variables)


def report_of(draft: Draft, variables: list[tuple[str, Any]]) -> PortReport:
    with quietly():
        recording, verdicts = draft.recording, Judge(draft, Variables(variables)).verdicts
    by_statement = defaultdict(list)
    for step in verdicts:
        by_statement[step.call.statement].append(step)
    stale = _stale_uses(recording)

    def rows() -> Iterator[tuple[Any, ...]]:
        for statement in recording.statements:
            line, file, left_by = statement.line, statement.file, stale.get(statement)
            for step in by_statement[statement]:
                word, reason, held, fails = vars(verdicts[step]).values()
                if left_by:
                    reason += f" R used an older value here, since {left_by.place} failed."
                variable = held.name if held else ""
                yield line, step.call.code, step.python, word, reason.strip(), variable, file, fails
            if statement.error:
                # At the console, the user saw the error, and went on as they saw fit.
                fails = file != "console" and (bool(statement.assigns) or _names_a_step(statement))
                yield line, statement.code, "", "failed in R", statement.error, "", file, fails

    steps = pd.DataFrame(rows(), columns=COLUMNS).astype({"line": int, "fails": bool})
    return PortReport(steps, _remarks=list(recording.remarks()))


def _names_a_step(statement: Statement) -> bool:
    return any(
        {name, name.removesuffix(".default")} & statement.uses
        for name, entry in r_functions().items()
        if not entry.python.startswith(("plot", "RRandom", "to_newick"))
    )


def _stale_uses(recording: Recording) -> dict[Statement, Statement]:
    """Each statement that uses a variable whose assignment had failed, and the one that failed."""
    stale: dict[str, Statement] = {}
    found = {}
    for statement in recording.statements:
        read = [stale[name] for name in sorted(statement.uses) if name in stale]
        if read:
            found[statement] = read[0]
        cause = statement if statement.error else found.get(statement)
        for name in statement.assigns:
            stale.pop(name, None)
            stale |= {name: cause} if cause else {}
    return found
