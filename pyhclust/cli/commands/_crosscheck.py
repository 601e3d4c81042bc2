"""The commands that check a result."""

from dataclasses import dataclass, fields
from functools import partial

import click

import pyhclust as ph
from pyhclust.cli._help import PLOT, Option, command
from pyhclust.cli._paths import InputPath
from pyhclust.cli.options._declaring import argument, ignored, option_group
from pyhclust.cli.options._file import File
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import Figure, Output, plot_option, save_figure
from pyhclust.cli.options._reading import read_further
from pyhclust.crosscheck.recipes._names import METRIC_WORDS, TRANSFORM_WORDS
from pyhclust.files.tables._read_groups import groups_in
from pyhclust.files.tables._read_order import order_in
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


def _several(text: str | None) -> list[str] | None:
    return None if text is None else text.replace(",", " ").split()


@command()
@click.option(
    "--order",
    type=InputPath(),
    help="Look for the order of the leaves in this file, which has a label on each line.",
)
@click.option(
    "--heights",
    metavar="H,H,...",
    help="Look for these heights of the last merges. Type them exactly as they were published. "
    "They may be similarities in percent.",
)
@click.option(
    "--tolerance",
    type=float,
    help="Let each height be off by this much, if you read them off an axis.",
)
@click.option(
    "--groups",
    type=InputPath(),
    help="Look for the groups in this file, which has the columns label and group. It may have "
    "only some of the objects.",
)
@click.option("--tree", type=InputPath(), help="Look for the tree that is saved in this file.")
@click.option(
    "--transforms",
    metavar="NAME,...",
    help=f"Try only these transformations, out of: {', '.join(TRANSFORM_WORDS)}.",
)
@click.option(
    "--metrics",
    metavar="NAME,...",
    help=f"Try only these metrics, out of: {', '.join(METRIC_WORDS)}.",
)
@option_group("output", Output)
@option_group("source", File)
def identify(
    source: File,
    output: Output,
    order: str | None,
    heights: str | None,
    tolerance: float | None,
    groups: str | None,
    tree: str | None,
    transforms: str | None,
    metrics: str | None,
) -> None:
    """Find out which transformation, metric and linkage gave a published result.

    FILE is a table with a row for each object, or - for standard input. It prints each recipe that
    gives the result, with its call in R and in Python, or else the ten nearest. What the matches
    share, and what the evidence leaves open, goes to standard error.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust identify - --heights 13.52,7.19,6.46
    """
    if (order, heights, groups, tree) == (None,) * 4:
        raise click.UsageError("Give --order, --heights, --groups or --tree.")
    ignored("raw_labels", since="this command shows no labels")
    data = source.table() if source.is_table else source.proximities()
    axes = [data.labels] if isinstance(data, ph.Dist) else data.axes
    read_order = partial(
        order_in, known=[label for each in axes if each is not None for label in each]
    )
    found = ph.identify(
        data,
        heights=_several(heights),
        groups=None if groups is None else read_further(groups, groups_in, source.encoding),
        tree=None if tree is None else read_further(tree, parse_tree, source.encoding),
        order=None if order is None else read_further(order, read_order, source.encoding),
        tolerance=tolerance,
        transforms=_several(transforms),
        metrics=_several(metrics),
    )
    output.print_table(found[found["match"]] if found["match"].any() else found.head(10))
    if found["match"].any():
        click.echo(found.attrs["summary"], err=True)
