"""The commands that run R's own clustering functions."""

import click

import pyhclust as ph
from pyhclust.agglomerative._hclust import LINKAGES, match_method
from pyhclust.cli._input import Input
from pyhclust.cli._options import option_group
from pyhclust.cli._output import TreeOutput


@click.command()
@click.option(
    "--method", default="complete", show_default=True, metavar="NAME", help=", ".join(LINKAGES)
)
@click.option("--square", is_flag=True, help="Cluster the squared distances: R's d^2.")
@click.option("--no-check-squaring", is_flag=True, help="Do not warn about squaring.")
@option_group("output", TreeOutput)
@option_group("source", Input)
def hclust(
    source: Input, output: TreeOutput, method: str, square: bool, no_check_squaring: bool
) -> None:
    """Agglomerative clustering, as R's hclust.

    Prints each row's group for -k or --height, and otherwise the merge table. FILE is a table
    with a row for each object, or - for standard input.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust hclust - --method ward.D2 --scale -k 4
    """
    method = match_method(method)
    d = source.dist() ** 2 if square else source.dist()
    output.report(ph.hclust(d, method, check_squaring=not no_check_squaring))
