"""The commands that check a result."""

from dataclasses import dataclass, fields

import click

import pyhclust as ph
from pyhclust.cli._help import PLOT, Option, command
from pyhclust.cli._paths import InputPath
from pyhclust.cli.options._declaring import argument, ignored, option_group
from pyhclust.cli.options._file import File
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import Figure, Output, plot_option, save_figure
from pyhclust.cli.options._reading import read_further
from pyhclust.files.tables._read_groups import groups_in
from pyhclust.files.trees._read_tree import parse_tree


@dataclass(frozen=True)
class _OptionalInput(Input):
    file: str = argument(type=InputPath(), required=False)


@command()
@click.argument("first", type=InputPath())
@click.argument("second", type=InputPath())
@plot_option("the trees face to face")
@click.option(
    "--rotate/--no-rotate",
    cls=Option,
    heading=PLOT,
    default=True,
    help="In the plot, rotate the second tree to follow the first, which is the default, "
    "or leave both as they are.",
)
@option_group("figure", Figure)
@option_group("source", _OptionalInput)
def compare(
    first: str, second: str, source: Input, plot: str | None, rotate: bool, figure: Figure
) -> None:
    """Say how two saved trees of the same objects differ.

    FIRST and SECOND are trees that were saved with -o, or in R with saveRDS. If you also give the
    data as FILE, it says whether a tie between distances explains the difference.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust hclust - --method average > a.csv
      pyhclust dataset mtcars | pyhclust diana - > b.csv
      pyhclust compare a.csv b.csv
    """
    if source.file is None:  # the encoding is that of the trees too
        of_file = [each.name for each in fields(source) if each.name != "encoding"]
        ignored(*of_file, since="there is no FILE")
    a, b = (read_further(path, parse_tree, source.encoding) for path in (first, second))
    click.echo(ph.compare(a, b, source.dist() if source.file else None))
    if plot:
        save_figure(ph.plot_tanglegram(a, b, rotate=rotate, **figure.looks()), plot)


@command()
@click.option(
    "--heights",
    metavar="H,H,...",
    help="Look for these greatest heights of the tree. Type them exactly as they were published.",
)
@click.option(
    "--groups",
    type=InputPath(),
    help="Look for the groups in this file, which has the columns label and group.",
)
@click.option("--tree", type=InputPath(), help="Look for the tree that is saved in this file.")
@option_group("output", Output)
@option_group("source", File)
def identify(
    source: File, output: Output, heights: str | None, groups: str | None, tree: str | None
) -> None:
    """Find out which standardisation, metric and linkage gave a published result.

    FILE is a table with a row for each object, or - for standard input. It prints each recipe that
    gives the result, with its call in R and in Python. If none does, it prints the ten nearest.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust identify - --heights 13.52,7.19,6.46
    """
    if (heights, groups, tree) == (None, None, None):
        raise click.UsageError("Give --heights, --groups or --tree.")
    ignored("raw_labels", since="this command shows no labels")
    found = ph.identify(
        source.table() if source.is_table else source.proximities(),
        heights=None if heights is None else heights.replace(",", " ").split(),
        groups=None if groups is None else read_further(groups, groups_in, source.encoding),
        tree=None if tree is None else read_further(tree, parse_tree, source.encoding),
    )
    output.print_table(found[found["match"]] if found["match"].any() else found.head(10))
