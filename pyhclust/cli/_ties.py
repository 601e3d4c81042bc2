"""The commands that deal with ties."""

from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.agglomerative._multidendrogram import METHODS
from pyhclust.cli._clustering import HclustMethod
from pyhclust.cli._input import Input
from pyhclust.cli._options import option_group, seed_option
from pyhclust.cli._output import Output, TreeOutput
from pyhclust.runtime._messages import counted, warn
from pyhclust.trees._tree import label_texts


@click.command()
@click.option(
    "--method", default="arithmetic", show_default=True, metavar="NAME", help=", ".join(METHODS)
)
@click.option("--digits", type=int, metavar="N", help="Decimals at which proximities are tied.")
@click.option("--par-method", default=0.0, metavar="NUMBER", help="For versatile and flexible.")
@click.option("--weighted", is_flag=True, help="Weigh children alike, rather than objects.")
@click.option(
    "--square/--no-square", default=None, help="Whether ward and centroid work on squares."
)
@click.option("--describe", is_flag=True, help="Print the seven measures instead.")
@option_group("output", TreeOutput)
@option_group("source", Input)
def multidendrogram(source: Input, output: TreeOutput, describe: bool, **settings: Any) -> None:
    """Agglomerative clustering that merges tied clusters together, whatever the row order.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust multidendrogram - --scale --digits 3 -k 4
    """
    d = source.dist() if source.is_table else source.proximities(keeps_similarities=True)
    tree = ph.multidendrogram(d, "similarity" if source.similarities else "distance", **settings)
    if len(tree.reversals):
        warn(f"The tree has {counted(len(tree.reversals), 'reversal')}, of a height or a band.")
    if describe:
        output.write(tree, lambda: d, output.cut)
        output.print_table(ph.describe(tree, d).rename_axis("measure").reset_index(name="value"))
    else:
        output.report(tree, lambda: d)


@click.command()
@option_group("linkage", HclustMethod)
@click.option("-k", type=int, metavar="GROUPS", help="Count the partitions that shuffles give.")
@click.option("--permutations", default=100, show_default=True, metavar="N", help="Orders to try.")
@seed_option
@click.option(
    "--show",
    type=click.Choice(["report", "order", "partitions"]),
    default="report",
    help="A few sentences (the default), or as CSV the other row order or the partitions.",
)
@option_group("output", Output)
@option_group("source", Input)
def ties(source: Input, output: Output, linkage: HclustMethod, show: str, **search: Any) -> None:
    """Say whether another order of the rows would give hclust another tree.

    \b
    Example:
      pyhclust dataset iris | pyhclust ties - --drop Species -k 3 --seed 1
    """
    if show == "partitions" and search["k"] is None:
        raise click.UsageError("--show partitions needs -k.")
    found = ph.ties(**linkage.arguments(source), **search)
    labels = pd.Series(label_texts(found.trees[0]), name="label")
    if show == "report":
        click.echo(repr(found).replace("row_order gives", "--show order gives"))
    elif show == "order":
        rows = labels.iloc[[] if found.row_order is None else found.row_order]
        output.print_table(pd.DataFrame({"row": rows.index + 1, "label": rows}))
    elif found.partitions is not None:
        output.print_labelled(found.partitions.add_prefix("partition_"))
