"""The commands for Roux's methods."""

from typing import Any

import click

import pyhclust as ph
from pyhclust.agglomerative import _agglomerate
from pyhclust.cli._help import command
from pyhclust.cli.options._declaring import ignored, method_option, option_group, seed_option
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import Output
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.cli.options._tree_output import TreeOutput
from pyhclust.divisive.roux import _divide
from pyhclust.inputs._labels import Series

_seed_pairs = click.option(
    "--seed-pairs",
    type=int,
    metavar="N",
    help="For each split, try a random sample of this many pairs of seed objects, and not "
    "all pairs.",
)


@command()
@method_option(None, _divide.METHODS, "Split")
@_seed_pairs
@seed_option
@click.option(
    "--singleton-width",
    default=1,
    metavar="1|0",
    help="For the silhouette method, give an object on its own this width: Roux's 1, or "
    "Rousseeuw's 0.",
)
@option_group("output", TreeOutput)
@option_group("source", Input)
@profiles_option()
def divide(source: Input, output: TreeOutput, **settings: Any) -> Series | None:
    """Build a tree from the top down, by one of Roux's divisive methods.

    FILE is a table with a row for each object, or - for standard input. With -k or --height it
    prints each object's group, and otherwise the table of merges. -o saves or draws the tree. With
    -k and no file to write, it stops splitting at k groups.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust divide - --scale --method silhouette -k 4
    """
    _check_seed(settings["seed_pairs"])
    if not "silhouette".startswith(settings["method"]):
        ignored("singleton_width", since="it applies only to --method silhouette")
    d, k = source.dist(), None if output.writes_files else output.k
    return output.report(ph.divide(d, k=k, **settings), d)


@command()
@method_option(None, _agglomerate.METHODS)
@option_group("output", TreeOutput)
@option_group("source", Input)
@profiles_option()
def agglomerate(source: Input, output: TreeOutput, method: str) -> Series | None:
    """Build a tree from the bottom up, by one of Roux's agglomerative methods.

    FILE is a table with a row for each object, or - for standard input. With -k or --height it
    prints each object's group, and otherwise the table of merges. -o saves or draws the tree.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust agglomerate - --scale --method mollineda -k 4
    """
    d = source.dist()
    return output.report(ph.agglomerate(d, method), d)


@command()
@_seed_pairs
@seed_option
@option_group("output", Output)
@option_group("source", Input)
def rank(source: Input, output: Output, **sample: Any) -> None:
    """Score the trees of all 21 of Roux's methods on your data.

    FILE is a table with a row for each object, or - for standard input. It prints the methods from
    best to worst by gamma, which says how often a tree joins the nearer of two pairs first.
    roux_gamma is the score as in Roux's paper, and cor is the cophenetic correlation.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust rank - --scale
    """
    _check_seed(sample["seed_pairs"])
    ignored("raw_labels", since="this command shows no labels")
    output.print_table(ph.rank_methods(source.dist(), **sample))


def _check_seed(seed_pairs: int | None) -> None:
    if seed_pairs is None:
        ignored("seed", since="nothing is random without --seed-pairs")
