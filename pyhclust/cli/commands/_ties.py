"""The commands that deal with ties."""

from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.agglomerative._multidendrogram import METHODS
from pyhclust.cli._help import OUTPUT, Option, command
from pyhclust.cli.commands._clustering import HclustMethod
from pyhclust.cli.options._declaring import (
    ignored,
    method_option,
    option_group,
    seed_option,
    show_option,
)
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import Output
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.cli.options._tree_output import TreeOutput
from pyhclust.inputs._labels import Series
from pyhclust.messages._wording import counted, warn
from pyhclust.trees._tree import label_texts


@command()
@method_option("arithmetic", METHODS)
@click.option(
    "--digits",
    type=int,
    metavar="N",
    help="Count two proximities as tied if they are equal to this many decimals.",
)
@click.option(
    "--par-method",
    default=0.0,
    metavar="NUMBER",
    help="Give the power of the mean for the versatile linkage, or beta for the flexible one.",
)
@click.option(
    "--weighted",
    is_flag=True,
    help="Give each merged cluster the same weight, whatever the number of its objects.",
)
@click.option(
    "--square/--no-square",
    default=None,
    help="Let the ward and centroid linkages square the distances, which is the default, "
    "or use them as they are.",
)
@click.option(
    "--describe",
    cls=Option,
    heading=OUTPUT,
    is_flag=True,
    help="Print seven measures of the tree, such as its cophenetic correlation, in place "
    "of the tree.",
)
@option_group("output", TreeOutput)
@option_group("source", Input)
@profiles_option()
def multidendrogram(
    source: Input, output: TreeOutput, describe: bool, **settings: Any
) -> Series | None:
    """Build a tree that joins tied clusters at once, whatever the order of the rows.

    FILE is a table with a row for each object, or - for standard input. With -k or --height it
    prints each object's group, and otherwise the table of merges. -o saves or draws the tree.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust multidendrogram - --scale --digits 3 -k 4
    """
    d = source.dist() if source.is_table else source.proximities(keeps_similarities=True)
    tree = ph.multidendrogram(d, "similarity" if source.similarities else "distance", **settings)
    if len(tree.reversals):
        warn(
            f"The tree has {counted(len(tree.reversals), 'reversal')}. In such an inversion, a "
            "merge or the top of its band stands higher than the merge that takes it in."
        )
    if not describe:
        return output.report(tree, d)
    if (groups := output.cut_and_write(tree, d)) is not None:
        warn("The groups were not printed, since --describe prints in their place.")
    output.print_table(ph.describe(tree, d).rename_axis("measure").reset_index(name="value"))
    return groups


@command()
@option_group("linkage", HclustMethod)
@click.option(
    "-k",
    type=int,
    metavar="GROUPS",
    help="Also count the different partitions into this many groups that the other orders give.",
)
@click.option(
    "--permutations", default=100, metavar="N", help="Try this many random orders of the rows."
)
@seed_option
@show_option(
    report="a report in sentences",
    order="the row order that gives another tree",
    partitions="the partitions",
)
@option_group("output", Output)
@option_group("source", Input)
def ties(source: Input, output: Output, linkage: HclustMethod, show: str, **search: Any) -> None:
    """Say whether another order of the rows would give hclust another tree.

    FILE is a table with a row for each object, or - for standard input. Rounded data have equal
    distances, and hclust then joins whichever pair comes first.

    \b
    Example:
      pyhclust dataset iris | pyhclust ties - --drop Species -k 3 --seed 1
    """
    if show == "partitions" and search["k"] is None:
        raise click.UsageError("--show partitions needs -k.")
    found = ph.ties(**linkage.arguments(source), **search)
    labels = pd.Series(label_texts(found.trees[0]), name="label")
    if show == "report":
        ignored("raw_labels", since="the report is no table")
        click.echo(found)
    elif show == "order":
        rows = labels.iloc[[] if found.row_order is None else found.row_order]
        output.print_table(pd.DataFrame({"row": rows.index + 1, "label": rows}))
    elif found.partitions is not None:
        output.print_labelled(found.partitions.add_prefix("partition_"))
