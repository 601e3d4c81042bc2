"""The command for the dendrite method."""

import click

import pyhclust as ph
from pyhclust.cli._help import command
from pyhclust.cli.options._declaring import ignored, option_group, show_option
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import Figure, Output, plot_option, save_figure
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.inputs._labels import Series
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._wording import warn


@command()
@click.option(
    "-k",
    type=int,
    metavar="GROUPS",
    help="Cut the dendrite into this many groups, and print each object's group.",
)
@click.option(
    "--up-to",
    type=int,
    metavar="K",
    help="Try every number of groups from 2 up to this one. The default is 10.",
)
@show_option(
    table="the criterion for each number of groups",
    groups="each object's group",
    edges="the edges of the minimum spanning tree",
    has_default=False,
)
@plot_option("the dendrite and its criterion")
@option_group("figure", Figure)
@option_group("output", Output)
@option_group("source", Input)
@profiles_option()
def dendrite(
    source: Input,
    output: Output,
    k: int | None,
    up_to: int | None,
    show: str | None,
    plot: str | None,
    figure: Figure,
) -> Series | None:
    """Find groups by cutting the minimum spanning tree, after Caliński and Harabasz.

    FILE is a table with a row for each object, or - for standard input. For each number of groups
    it prints the sums of squares within and between the groups (wgss, bgss), and their variance
    ratio (vrc), whose first peak marks the best number.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust dendrite - --scale --up-to 5
    """
    if k is not None and up_to is not None:
        raise click.UsageError("Give -k or --up-to, not both.")
    d = source.dist()
    found = ph.dendrite(
        d, k if up_to is None else range(2, as_whole_number(up_to, "up_to", 2, d.size - 1) + 1)
    )
    if plot:
        save_figure(ph.plot_dendrite(found, k, **figure.looks()), plot)
    show = show or ("table" if k is None else "groups")
    if show == "table":
        ignored("raw_labels", since="this table shows no labels")
        output.print_table(found.table.assign(best=found.table.index == found.best_k).reset_index())
    elif show == "edges":
        ignored(*["k", "up_to"] * (not plot), since="the edges are the same for any k")
        output.print_table(found.edges)
    else:
        if not found.table["exact"].all():
            warn(
                "The search was not exact, so there may be better groups. --show table says where."
            )
        output.print_labelled(
            found.groups.add_prefix("k") if k is None else found.groups[k].rename("group")
        )
    return None if k is None else found.groups[k]
