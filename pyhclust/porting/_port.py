"""Writing the first draft of a port."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from pyhclust.errors import InputError
from pyhclust.files._rds import rds_bytes
from pyhclust.files._source import PathLike, as_path
from pyhclust.files._target import extension_of, replacing, replacing_text
from pyhclust.inputs._r_values import RValue
from pyhclust.porting._check import report_of
from pyhclust.porting._draft import Draft
from pyhclust.porting._record import recording_of, refuse_existing
from pyhclust.porting._report import PortReport
from pyhclust.porting._script import script_of
from pyhclust.porting._variables import variables_of


def port(
    reference: PathLike,
    output: PathLike | None = None,
    *,
    args: Sequence[str] = (),
    overwrite: bool = False,
) -> PortReport:
    """Write the first draft of a Python script that gives an R analysis's results, and check it.

    **This runs the R script, and then the Python.** It does not translate R. The draft has a line
    for each call that pyhclust covers, with R's names and seeds, and reads your files where R did.
    Any value that R made in another way is saved beside the script, in a folder such as
    ``analysis_from_r``, and is listed as left to do by hand.

    Parameters
    ----------
    reference : str or path
        An R script, an ``.Rmd`` or ``.qmd`` document, or a recording of one, which needs no R.
    output : str or path, optional
        The script to write. The default for ``analysis.R`` is ``analysis.py``, beside it.
    args : sequence of str
        The arguments that the R script finds in ``commandArgs(TRUE)``.
    overwrite : bool
        Whether to replace the script and its saved values if they exist.

    Returns
    -------
    PortReport
        The check of the draft, with the script in ``code``, and what is left to do in ``left``.

    See Also
    --------
    check_port : Check the script again when you have changed it.
    record : Save the R side once.

    Examples
    --------
    >>> print(ph.port("analysis.R").code)  # doctest: +SKIP
    """
    script = as_path(reference).with_suffix(".py") if output is None else as_path(output)
    extension_of(script, [".py"])
    refuse_existing(script, overwrite)
    recording = recording_of(reference, args)
    draft = Draft(recording, script, with_figures=True)
    if not draft.lines:
        why = next((f" {step.call.code}: {step.problem}" for step in draft.steps), "")
        raise InputError(f"There is nothing to port: R made no call that pyhclust covers.{why}")
    left = list(dict.fromkeys(_left_to_do(draft)))
    code = script_of(draft, left)
    _save_values(draft, script.parent / draft.saved_in, overwrite)
    with replacing_text(script) as file:
        file.write(code)
    variables = variables_of(script, ())
    return replace(report_of(draft, variables), left=left, code=code)


def _save_values(draft: Draft, folder: Path, overwrite: bool) -> None:
    values = {
        folder / f"{line.variable}.rds": RValue("list", line.saved, {})
        if line.is_list
        else line.saved[0]
        for line in draft.lines
        if line.saved
    }
    if values:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make the folder {str(folder)!r}: {error.strerror}.") from None
    for path in values:
        refuse_existing(path, overwrite)
    for path, value in values.items():
        with replacing(path) as file:
            file.write(rds_bytes(value))


def _left_to_do(draft: Draft) -> Iterator[str]:
    yield from (line.comment for line in draft.lines if line.saved)
    for step in draft.steps:
        where = f"{step.call.code}, at {step.call.statement.place},"
        if step.line is None:
            yield f"{where} was not ported. {step.problem}"
        elif step.translation and step.translation.left_out and not step.call.by_package:
            yield f"{where} was ported without {', '.join(step.translation.left_out)}."
    drawn = {s.call.statement for s in draft.steps if s.call.is_figure}
    for statement in draft.recording.statements:
        if statement.draws and statement not in drawn:
            yield f"The figure at {statement.place} was not ported: {statement.code}"
