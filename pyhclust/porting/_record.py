"""Running an R script or document under the recorder."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from pyhclust.errors import InputError
from pyhclust.files._encodings import decode
from pyhclust.files._source import PathLike, as_path, read_bytes
from pyhclust.files._target import extension_of, replacing
from pyhclust.interop._bridge import r_sources
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._extras import import_extra
from pyhclust.messages._terms import WithoutArguments, advice, in_terms, named
from pyhclust.messages._wording import warn
from pyhclust.porting._recording import Recording, read_recording

_SCRIPTS = (".r", ".rmd", ".qmd")
# Paths go by the environment, so that the script's own arguments are all that R gets.
_STARTER = """local({
  functions <- new.env(parent = baseenv())
  for (file in strsplit(Sys.getenv("PYHCLUST_SOURCES"), "\\n")[[1]]) sys.source(file, functions)
  beside <- function(name) file.path(Sys.getenv("PYHCLUST_FOLDER"), name)
  text <- readLines(beside("text"), warn = FALSE, encoding = "UTF-8")
  functions$record_file(Sys.getenv("PYHCLUST_SCRIPT"), text, beside("made.rds"), beside("problem"))
})
"""
_LAST_LINES_SHOWN = 5


def record(
    script: PathLike,
    output: PathLike | None = None,
    *,
    args: Sequence[str] = (),
    overwrite: bool = False,
) -> Path:
    """Run an R script, and save each of its clustering calls, to check a port against them.

    **This runs the script**, with the ``Rscript`` on your PATH, in the current folder, and without
    showing what it prints. Like R's console, it goes on after an error, which becomes a warning
    here. It skips ``install.packages``, ``View``, and a ``setwd`` to a folder that is not there.

    Parameters
    ----------
    script : str or path
        An R script, or an ``.Rmd`` or ``.qmd`` document, which is knitted in its own folder.
    output : str or path, optional
        The ``.rds`` file to write. The default for ``analysis.R`` is ``analysis.rds``, beside it.
    args : sequence of str
        The arguments that the script finds in ``commandArgs(TRUE)``.
    overwrite : bool
        Whether to replace the output if it exists.

    Returns
    -------
    Path
        The recording. It holds the data and the code of the analysis, and is read without R.

    See Also
    --------
    check_port : Say whether a Python script gives the same results.
    port : Write the first draft of one.

    Examples
    --------
    >>> ph.record("analysis.R")  # doctest: +SKIP
    PosixPath('analysis.rds')
    """
    extension_of(script, _SCRIPTS)
    target = as_path(script).with_suffix(".rds") if output is None else as_path(output)
    extension_of(target, [".rds"])
    refuse_existing(target, overwrite)
    with tempfile.TemporaryDirectory() as folder:
        made, recording = _run(as_path(script), args, Path(folder))
        refuse_existing(target, overwrite)  # the script may have written it
        with replacing(target) as file, made.open("rb") as content:
            shutil.copyfileobj(content, file)
    for statement in recording.statements:
        if statement.error:
            warn(f"R failed at {statement.place}, and went on: {statement.error}")
    for remark in recording.remarks():
        warn(remark)
    return target


def recording_of(reference: PathLike, args: Sequence[str]) -> Recording:
    """Of a script, which is run for it, or from the file of a recording."""
    if as_path(reference).suffix.lower() not in _SCRIPTS:
        return read_recording(reference)
    with tempfile.TemporaryDirectory() as folder:
        return _run(as_path(reference), args, Path(folder))[1]


def as_arguments(args: Any) -> list[str]:
    if isinstance(args, str):
        raise InputError(f"{named('args')} must be a list, such as [{args!r}].")
    return list(map(str, args))


def refuse_existing(path: Path, overwrite: bool) -> None:
    if not as_flag(overwrite, "overwrite") and os.path.lexists(path):
        remedy = advice("Give another {output}, or {overwrite} to replace it.", overwrite=True)
        raise InputError(f"{str(path)!r} exists already. {remedy.replace('output=', 'output')}")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {str(path)!r}: there is no such folder.")


def _run(script: Path, args: Sequence[str], folder: Path) -> tuple[Path, Recording]:
    with in_terms(WithoutArguments()):
        (folder / "text").write_text(decode(read_bytes(script), None), "utf-8", newline="")
    import_extra("rdata", "files")
    if (rscript := shutil.which("Rscript")) is None:
        raise InputError(
            "Running an R script needs R, and there is no Rscript on the PATH. Install R, or make "
            "a recording on a machine that has R, and give that in place of the script."
        )
    starter, log, made = (folder / name for name in ("start.R", "log", "made.rds"))
    starter.write_text(_STARTER)
    settings = {
        "PYHCLUST_SOURCES": "\n".join(p for p in r_sources() if Path(p).name.startswith("record")),
        "PYHCLUST_SCRIPT": str(script.resolve()),
        "PYHCLUST_FOLDER": str(folder),
    }
    with log.open("wb") as printed:
        _wait_for([rscript, str(starter), *as_arguments(args)], os.environ | settings, printed)
    if (folder / "problem").exists():
        raise InputError(f"R cannot run {script.name}: {_last_lines(folder / 'problem')}")
    if not made.exists():
        raise InputError(f"R ended before it had saved the recording. It said: {_last_lines(log)}")
    recording = read_recording(made)._replace(folder=script.resolve().parent)
    failed = next((each for each in recording.statements if each.error), None)
    if failed and all(call.result is None for call in recording.calls):
        raise InputError(f"Nothing was recorded, since R failed at {failed.place}: {failed.error}")
    return made, recording


def _wait_for(command: list[str], environment: dict[str, str], printed: Any) -> None:
    with psutil.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, stdout=printed, stderr=printed
    ) as process:
        try:
            process.wait()
        except BaseException:  # such as Ctrl-C
            with suppress(psutil.Error):
                for each in [*process.children(recursive=True), process]:
                    with suppress(psutil.Error):
                        each.kill()
            raise


def _last_lines(path: Path) -> str:
    return "\n".join(path.read_text("utf-8", "replace").splitlines()[-_LAST_LINES_SHOWN:])
