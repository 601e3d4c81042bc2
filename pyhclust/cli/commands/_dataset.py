"""The command that prints a shipped table."""

import sys

import click

from pyhclust import datasets
from pyhclust.cli._help import command
from pyhclust.files._csv import write_csv


@command(epilog=f"NAME is one of: {', '.join(datasets.names())}.")
@click.argument("name")
def dataset(name: str) -> None:
    """Print one of the example tables as CSV, to try the other commands on.

    \b
    Example:
      pyhclust dataset USArrests
    """
    write_csv(datasets.load(name).reset_index(names=""), sys.stdout)
