"""The commands that divide the rows into a given number of groups, and that choose that number."""

from dataclasses import replace
from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._help import command
from pyhclust.cli.options._declaring import (
    ignored,
    is_given,
    method_option,
    option_group,
    show_option,
    stand_option,
)
from pyhclust.cli.options._input import Input
from pyhclust.cli.options._output import Figure, Output, plot_option, save_figure
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.cli.options._r_seed import RSeed
from pyhclust.distances.metrics._dist_formulas import METRICS_OF_R
from pyhclust.inputs._labels import Series
from pyhclust.resampling._choose_k import FACTOEXTRAS_SEED
from pyhclust.resampling._partitioner import METHODS

_k = click.option(
    "-k",
    type=int,
    required=True,
    metavar="GROUPS",
    help="Divide the objects into this many groups.",
)
_nstart = click.option(
    "--nstart",
    default=1,
    metavar="N",
    help="Run k-means from this many random starts, and keep the best run.",
)
_iter_max = click.option(
    "--iter-max",
    default=10,
    metavar="N",
    help="Let each run of k-means take at most this many iterations.",
)


@command()
@_k
@_nstart
@_iter_max
@click.option(
    "--algorithm",
    default="Hartigan-Wong",
    metavar="NAME",
    help="Use this algorithm: Hartigan-Wong, Lloyd or MacQueen.",
)
@show_option(groups="each row's group", centers="each group's size, sum of squares and centre")
@plot_option("the groups on the first two principal components")
@option_group("figure", Figure)
@option_group("random", RSeed)
@option_group("output", Output)
@option_group("source", Input)
@profiles_option()
def kmeans(
    source: Input,
    output: Output,
    random: RSeed,
    figure: Figure,
    plot: str | None,
    k: int,
    nstart: int,
    iter_max: int,
    algorithm: str,
    show: str,
) -> Series | None:
    """Divide the objects into k groups around means, as R's kmeans does.

    FILE is a table with a row for each object, or - for standard input. It prints each object's
    group.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust kmeans - --scale -k 4 --nstart 25 --seed 123
    """
    x = _euclidean_table(source)
    found = ph.kmeans(x, k, iter_max, nstart, algorithm, random.stream())
    if plot:
        save_figure(ph.plot_clusters(x, found, **figure.looks()), plot)
    if show == "groups":
        output.print_labelled(found.cluster)
    else:
        about = {"group": found.centers.index, "size": found.size, "withinss": found.withinss}
        centres = found.centers.rename(
            columns=lambda name: f"mean {name}" if name in about else name
        )
        output.print_table(pd.concat([pd.DataFrame(about, centres.index), centres], axis=1))
    return found.groups


@command()
@_k
@stand_option
@click.option(
    "--nstart",
    type=int,
    metavar="N",
    help="Start from this many random sets of medoids. By default nothing is random.",
)
@show_option(
    groups="each row's group",
    clusters="each cluster's medoid and spread",
    silhouette="each row's silhouette",
)
@plot_option("the groups on the first two principal axes, or with --show silhouette the widths,")
@option_group("figure", Figure)
@option_group("random", RSeed)
@option_group("output", Output)
@option_group("source", Input)
@profiles_option()
def pam(
    source: Input,
    output: Output,
    random: RSeed,
    figure: Figure,
    plot: str | None,
    k: int,
    stand: bool,
    nstart: int | None,
    show: str,
) -> Series | None:
    """Divide the objects into k groups around medoids, as R's cluster::pam does.

    FILE is a table with a row for each object, or - for standard input. It prints each object's
    group. Unlike k-means, it works with any metric.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust pam - --scale -k 4 --show clusters
    """
    x, metric = source.table_or_dist(stand)
    found = ph.pam(x, k, metric, stand, nstart=nstart, seed=random.stream())
    if nstart is None:
        ignored("seed", since="nothing is random without --nstart")
    if plot and show == "silhouette":
        save_figure(ph.plot_silhouette(found, **figure.looks()), plot)
    elif plot:
        d = x if isinstance(x, ph.Dist) else ph.daisy(x, metric, stand)
        save_figure(ph.plot_clusters(d, found, **figure.looks()), plot)
    labels = found.clustering.index
    is_numbered = isinstance(labels, pd.RangeIndex)
    if show == "groups":
        output.print_labelled(found.clustering)
    elif show == "clusters":
        medoids = found.id_med if is_numbered else labels[found.id_med - 1]
        table = found.clusinfo.assign(isolation=found.isolation)
        table.insert(0, "medoid", medoids)
        output.print_table(table.rename_axis("group").reset_index())
    elif found.silinfo is None:
        raise click.UsageError("A silhouette needs at least two groups.")
    else:
        widths = found.silinfo.widths
        widths = widths.set_axis(widths.index + 1) if is_numbered else widths
        output.print_table(widths.rename_axis("label").reset_index())
    return found.groups


@command("choose-k")
@method_option("ward.D2", METHODS, "Make")
@click.option(
    "--up-to", default=10, metavar="K", help="Try every number of groups from 1 up to this one."
)
@click.option(
    "--gap",
    type=int,
    metavar="B",
    help="Add the gap statistic, computed from this many random reference tables.",
)
@click.option(
    "--nbclust",
    is_flag=True,
    help="Print the votes of the 26 indices of R's NbClust in place of the usual criteria. Its own "
    "default for --up-to is 15.",
)
@click.option(
    "--nbclust-index",
    metavar="NAME,...",
    help="Let only these of NbClust's indices vote, such as ch,silhouette.",
)
@_nstart
@_iter_max
@plot_option("the curve of each criterion")
@option_group("figure", Figure)
@option_group("random", RSeed)
@option_group("output", Output)
@option_group("source", Input)
def choose_k(
    source: Input,
    output: Output,
    random: RSeed,
    figure: Figure,
    plot: str | None,
    method: str,
    up_to: int,
    gap: int | None,
    nbclust: bool,
    nbclust_index: str | None,
    nstart: int,
    iter_max: int,
) -> None:
    """Score each number of groups, to help you choose one.

    FILE is a table with a row for each object, or - for standard input. For each k it prints the
    sum of squares within groups (wss), the mean silhouette width and the Caliński-Harabasz index.
    Look for the elbow in the first, and the greatest value of the others. Without --seed it uses
    123, as fviz_nbclust did before factoextra 2.0.

    \b
    Example:
      pyhclust dataset USArrests | pyhclust choose-k - --scale --up-to 6 --gap 50 --seed 123
    """
    ignored("raw_labels", *["hide_labels"] * bool(plot), since="this command shows no labels")
    if nbclust or nbclust_index:
        ignored(
            "gap", "nstart", "iter_max", "seed", "sample_kind", since="NbClust has no use for it"
        )
        votes = _nbclust(source, method, up_to if is_given("up_to") else 15, nbclust_index or "all")
        if plot:
            save_figure(ph.plot_choose_k(votes, figsize=figure.figsize), plot)
        output.print_table(votes.reset_index())
        return
    is_kmeans = "kmeans".startswith(method)
    if gap is not None and (not source.is_table or source.metric_options()):
        raise click.UsageError(
            "The gap statistic draws random tables, so it needs a table, and a --metric with no "
            "further options. Leave out --gap to get the other criteria."
        )
    takes_table = is_kmeans or (gap is not None and source.metric == "euclidean")
    x = _euclidean_table(source) if takes_table else source.dist()
    random = random if random.seed is not None else replace(random, seed=FACTOEXTRAS_SEED)
    starts: dict[str, Any] = {"nstart": nstart, "iter_max": iter_max}
    table = ph.choose_k(x, method, up_to, random.stream() if is_kmeans else None, **starts)
    if gap is not None:
        x, seed = x if takes_table else source.observations(), random.stream()
        found = ph.clus_gap(x, method, up_to, gap, seed=seed, metric=source.metric, **starts)
        table = table.join(found.table[["gap", "SE.sim"]])
    elif not is_kmeans:
        ignored("seed", "sample_kind", since="only --method kmeans and --gap draw random numbers")
    if plot:
        save_figure(ph.plot_choose_k(table, figsize=figure.figsize), plot)
    output.print_table(table.reset_index())


def _nbclust(source: Input, method: str, up_to: int, index: str) -> pd.DataFrame:
    x = source.observations(takes_any_metric=False) if source.is_table else None
    is_of_r = x is not None and source.metric in METRICS_OF_R and not source.metric_options()
    d, metric = (None, source.metric) if is_of_r else (source.dist(), None)
    found = ph.nb_clust(x, d, metric, max_nc=up_to, method=method, index=index.split(","))
    picks, votes = found.best_nc.iloc[0], found.votes.to_frame()
    indices = [" ".join(picks.index[picks == k]) for k in votes.index]
    return votes.assign(best=votes.index == found.best_k, indices=indices)


def _euclidean_table(source: Input) -> pd.DataFrame:
    if not source.is_table or source.metric != "euclidean":
        raise click.UsageError(
            "k-means needs a table and the Euclidean metric. For any other dissimilarity, use pam."
        )
    return source.observations(takes_any_metric=False)
