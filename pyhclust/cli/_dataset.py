"""The command that prints a shipped table."""

import sys

import click

from pyhclust import datasets
from pyhclust.files._csv import write_csv


@click.command(epilog=f"NAME is one of: {', '.join(datasets.names())}.")
@click.argument("name")
def dataset(name: str) -> None:
    """Print one of the shipped tables as CSV.

    \b
    Example:
      pyhclust dataset USArrests
    """
    write_csv(datasets.load(name).reset_index(names=""), sys.stdout)
