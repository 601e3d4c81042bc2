"""The commands that record an R analysis, check a port of it, and write one."""

from collections.abc import Callable
from typing import Any

import click

import pyhclust as ph
from pyhclust.cli._help import OUTPUT, Option, command
from pyhclust.cli._paths import InputPath, OutputPath

_arguments = click.argument("args", nargs=-1, type=click.UNPROCESSED)
_overwrite = click.option(
    "--overwrite", cls=Option, heading=OUTPUT, is_flag=True, help="Replace the files if they exist."
)


def _output(what: str, extension: str) -> Callable[[Any], Any]:
    return click.option(
        "-o",
        "--output",
        cls=Option,
        heading=OUTPUT,
        type=OutputPath([extension]),
        help=f"Write {what} to this file. By default it is analysis{extension} for analysis.R.",
    )


def _conclude(report: ph.PortReport) -> None:
    click.echo(str(report))
    if not report.ok:
        raise SystemExit(1)


@command()
@click.argument("script", type=InputPath())
@_arguments
@_output("the recording", ".rds")
@_overwrite
def record(script: str, args: tuple[str, ...], output: str | None, overwrite: bool) -> None:
    """Run an R script, and save its clustering calls with their results.

    This runs SCRIPT with Rscript, or knits it if it is an .Rmd or a .qmd. ARGS go to the script;
    put -- before them if one starts with a dash. The commands check and port read the recording on
    any machine, without R.

    \b
    Example:
      echo 'tree <- hclust(dist(USArrests))' > analysis.R
      pyhclust record analysis.R
    """
    click.echo(ph.record(script, output, args=args, overwrite=overwrite))


@command()
@click.argument("reference", type=InputPath())
@click.argument("python", type=InputPath())
@_arguments
def check(reference: str, python: str, args: tuple[str, ...]) -> None:
    """Say whether a Python script gives the results of an R script.

    This runs both scripts, with ARGS. REFERENCE is an R script, an .Rmd, a .qmd or a recording. It
    prints a verdict for each step, and names the first at which the two part, and why. The exit
    status is 0 only if every final result was found and agrees.

    \b
    Example:
      echo 'd <- dist(c(0, 1, 4))' > analysis.R
      echo 'import pyhclust as ph; d = ph.dist([0, 1, 4])' > analysis.py
      pyhclust check analysis.R analysis.py
    """
    _conclude(ph.check_port(reference, python, args=args))


@command()
@click.argument("reference", type=InputPath())
@_arguments
@_output("the Python", ".py")
@_overwrite
def port(reference: str, args: tuple[str, ...], output: str | None, overwrite: bool) -> None:
    """Write the first draft of an R script's port to Python, and check it.

    This runs the R script, with ARGS, and then the draft. REFERENCE is an R script, an .Rmd, a .qmd
    or a recording. A value that the draft cannot make is saved beside it, and is listed as left to
    do by hand. The exit status is that of check.

    \b
    Example:
      echo 'tree <- hclust(dist(USArrests))' > analysis.R
      pyhclust port analysis.R
    """
    _conclude(ph.port(reference, output, args=args, overwrite=overwrite))
