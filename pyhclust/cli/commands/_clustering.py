"""The commands that run R's own clustering functions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import click

import pyhclust as ph
from pyhclust.agglomerative._agnes import FORMULAS
from pyhclust.agglomerative._linkages import LINKAGES, advice_on_memory, match_method
from pyhclust.cli._help import PLOT, Option, command
from pyhclust.cli._paths import IMAGES, OutputPath
from pyhclust.cli.options._declaring import (
    flag,
    ignore_check_of_squaring,
    ignored,
    is_given,
    method_option,
    option,
    option_group,
    shared,
    stand_option,
)
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import save_figure
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.cli.options._tree_output import TreeOutput
from pyhclust.distances._without_matrix import USUAL_METHODS
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana
from pyhclust.inputs._labels import Series
from pyhclust.messages._wording import warn
from pyhclust.runtime._memory import OutOfMemoryError


@dataclass(frozen=True)
class HclustMethod:
    method: str = shared(
        method_option("complete", LINKAGES, callback=lambda _, __, name: match_method(name))
    )
    square: bool = flag("Square the distances before clustering, as in R's hclust(d^2).")
    quiet: bool = option(
        "--no-check-squaring",
        is_flag=True,
        help="Do not warn when a linkage that usually gets squared distances gets plain ones, "
        "or the reverse.",
    )

    def arguments(self, source: Input) -> dict[str, Any]:
        ignore_check_of_squaring("quiet", self.method)
        d = source.dist() ** 2 if self.square else source.dist()
        return {"d": d, "method": self.method, "check_squaring": not self.quiet}


@command()
@option_group("linkage", HclustMethod)
@click.option(
    "--points",
    is_flag=True,
    help="Cluster without the distance matrix, for tables of very many rows. It takes "
    "ward.D2 or single on euclidean, and average on pearson, spearman or cosine, "
    "among others.",
)
@option_group("output", TreeOutput)
@option_group("source", Input)
@profiles_option()
def hclust(source: Input, output: TreeOutput, linkage: HclustMethod, points: bool) -> Series | None:
    """Build a tree by joining the nearest clusters, as R's hclust does.

    FILE is a table with a row for each object, or - for standard input. With -k or --height it
    prints each object's group, and otherwise the table of merges. -o saves or draws the tree.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust hclust - --method ward.D2 --scale -k 4
    """
    if points:
        if not source.is_table or linkage.square:
            raise click.UsageError("--points needs a table, and cannot be used with --square.")
        if not is_given("method"):
            usual = USUAL_METHODS.get(source.metric, "ward.D2")
            raise click.UsageError(
                f"--points needs a --method, such as {usual}. The default, complete linkage, "
                "cannot be done without the distance matrix."
            )
        if output.dynamic == "hybrid":
            warn(
                "--dynamic hybrid needs the distance matrix, which --points does without, so "
                "--dynamic tree was used. For the hybrid cut, leave out --points."
            )
            output = replace(output, dynamic="tree")
        ignored("quiet", since="--points squares for itself where the linkage needs it")
        ignored("use", since="--points takes no missing values")
        x = source.observations(takes_any_metric=False)
        return output.report(ph.hclust_points(x, linkage.method, metric=source.metric), None)
    try:
        arguments = linkage.arguments(source)
        tree = ph.hclust(**arguments, overwrite=not output.needs_dist)
    except OutOfMemoryError as error:
        metric = source.metric if source.is_table and not linkage.square else None
        raise error.with_remedy(advice_on_memory(metric, linkage.method)) from None
    return output.report(tree, arguments["d"] if output.needs_dist else None)


_banner = click.option(
    "--banner",
    cls=Option,
    heading=PLOT,
    type=OutputPath(IMAGES),
    help="Draw the banner plot to this image file.",
)


@command()
@method_option("average", FORMULAS)
@click.option(
    "--par-method",
    type=float,
    multiple=True,
    metavar="NUMBER",
    help="Give the coefficients of the flexible or gaverage linkage, such as 0.625. Use "
    "the option once, three times or four times.",
)
@stand_option
@_banner
@option_group("output", TreeOutput)
@option_group("source", Input)
@profiles_option()
def agnes(
    source: Input,
    output: TreeOutput,
    method: str,
    par_method: tuple[float, ...],
    stand: bool,
    banner: str | None,
) -> Series | None:
    """Build a tree by agglomerative nesting, as R's cluster::agnes does.

    FILE is a table with a row for each object, or - for standard input. With -k or --height it
    prints each object's group, and otherwise the table of merges. -o saves or draws the tree.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust agnes - --method ward --stand -k 4
    """
    build = partial(ph.agnes, method=method, par_method=par_method or None)
    return _report(build, source, stand, output, banner)


@command()
@stand_option
@_banner
@option_group("output", TreeOutput)
@option_group("source", Input)
@profiles_option()
def diana(source: Input, output: TreeOutput, stand: bool, banner: str | None) -> Series | None:
    """Build a tree by splitting the widest cluster, as R's cluster::diana does.

    FILE is a table with a row for each object, or - for standard input. With -k or --height it
    prints each object's group, and otherwise the table of merges. -o saves or draws the tree.

    \b
    Example:
      pyhclust dataset iris | pyhclust diana - --metric gower -k 3
    """
    return _report(ph.diana, source, stand, output, banner)


def _report(
    build: Callable[..., "ph.Tree"],
    source: Input,
    stand: bool,
    output: TreeOutput,
    banner: str | None,
) -> Series | None:
    x, metric = source.table_or_dist(stand)
    tree = build(x, metric=metric, stand=stand)
    if banner:
        save_figure(ph.plot_banner(tree, **output.looks()), banner)
    d = dist_for_agnes_or_diana(x, metric, stand, None)[0] if output.needs_dist else None
    return output.report(tree, d)
