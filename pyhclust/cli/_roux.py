"""The commands for Roux's methods."""

from typing import Any

import click

import pyhclust as ph
from pyhclust.agglomerative import _agglomerate
from pyhclust.cli._input import Input
from pyhclust.cli._options import option_group, seed_option
from pyhclust.cli._output import Output, TreeOutput
from pyhclust.divisive.roux import _divide

_seed_pairs = click.option(
    "--seed-pairs", type=int, metavar="N", help="Try a sample of this many pairs for each split."
)


@click.command()
@click.option("--method", required=True, metavar="NAME", help=", ".join(_divide.METHODS))
@_seed_pairs
@seed_option
@click.option("--singleton-width", default=1, metavar="1|0", help="For silhouette; 1 by default.")
@option_group("output", TreeOutput)
@option_group("source", Input)
def divide(source: Input, output: TreeOutput, **settings: Any) -> None:
    """Divisive clustering by one of Roux's methods. With -k and no -o, it stops at k groups.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust divide - --scale --method silhouette -k 4
    """
    k = None if output.writes_files else output.k
    output.report(ph.divide(source.dist(), k=k, **settings), source.dist)


@click.command()
@click.option("--method", required=True, metavar="NAME", help=", ".join(_agglomerate.METHODS))
@option_group("output", TreeOutput)
@option_group("source", Input)
def agglomerate(source: Input, output: TreeOutput, method: str) -> None:
    """Agglomerative clustering by one of Roux's methods.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust agglomerate - --scale --method mollineda -k 4
    """
    output.report(ph.agglomerate(source.dist(), method), source.dist)


@click.command()
@_seed_pairs
@seed_option
@option_group("output", Output)
@option_group("source", Input)
def rank(source: Input, output: Output, **sample: Any) -> None:
    """Score all 21 of Roux's methods on this data, best first.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust rank - --scale
    """
    output.print_table(ph.rank_methods(source.dist(), **sample))
