"""The command for consensus clustering."""

import click

import pyhclust as ph
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.cli._help import command
from pyhclust.cli.options._declaring import ignored, method_option, option_group
from pyhclust.cli.options._file import File, refuse_text
from pyhclust.cli.options._output import Output, plot_option, save_figure
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.cli.options._r_seed import RSeed
from pyhclust.inputs._labels import Series


@command()
@method_option("average", [*LINKAGES, "pam", "kmeans"])
@click.option(
    "--final-method",
    default="average",
    type=click.Choice(list(LINKAGES)),
    help="Cluster the consensus by this linkage.",
)
@click.option(
    "--metric",
    default="pearson",
    metavar="NAME",
    help="Compare the columns by pearson, spearman, or a metric of R's dist such as euclidean.",
)
@click.option("--up-to", default=6, metavar="K", help="Try from 2 up to this many groups.")
@click.option("-k", type=int, metavar="K", help="Print each object's group, for this many groups.")
@click.option("--reps", default=1000, metavar="N", help="Draw this many resamples.")
@click.option("--p-item", default=0.8, help="Take this share of the objects in each resample.")
@click.option("--p-feature", default=1.0, help="Take this share of the rows in each resample.")
@plot_option("the curves for choosing k, or with -k the consensus matrix,")
@option_group("random", RSeed)
@option_group("output", Output)
@option_group("source", File)
@profiles_option(of_columns=True)
def consensus(
    source: File,
    output: Output,
    random: RSeed,
    method: str,
    final_method: str,
    metric: str,
    up_to: int,
    k: int | None,
    reps: int,
    p_item: float,
    p_feature: float,
    plot: str | None,
) -> Series | None:
    """Find stable groups of the columns, as R's ConsensusClusterPlus does.

    FILE is a table, or - for standard input. As in R, its COLUMNS are clustered. To cluster the
    rows instead, add --transpose. It prints a row for each number of groups, in which a low pac
    speaks for that number. The method finds clusters in noise too, so test with simprof first.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust consensus - --up-to 4 --reps 100 --seed 123
    """
    if source.is_table:
        refuse_text(table := source.table())
    if method == "kmeans" or not source.is_table:
        ignored("metric", since="k-means has its own" if source.is_table else "FILE has distances")
    if k is None:
        ignored("raw_labels", since="no labels are printed without -k")
    elif not 2 <= k <= up_to:
        raise click.UsageError(f"-k must be from 2 to --up-to, which is {up_to}.")
    found = ph.consensus_cluster(
        table if source.is_table else source.proximities(),
        up_to,
        reps,
        p_item,
        p_feature,
        {"pam": "pam", "kmeans": "km"}.get(method, "hc"),
        method if method in LINKAGES else "average",
        final_method,
        metric,
        random.stream(),
    )
    if plot:
        save_figure(ph.plot_consensus(found, k), plot)
    if k is None:
        output.print_table(found.table.reset_index())
        return None
    output.print_labelled(found[k].consensus_class)
    return found[k].consensus_class
