"""The command for bootstrap p-values."""

import click

import pyhclust as ph
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.cli._help import command
from pyhclust.cli.options._declaring import ignored, method_option, option_group
from pyhclust.cli.options._file import File, refuse_text
from pyhclust.cli.options._r_seed import RSeed
from pyhclust.cli.options._tree_output import PlottedTreeFiles
from pyhclust.resampling._column_distances import BY_CORRELATION
from pyhclust.trees._clusters import members
from pyhclust.trees._tree import label_texts


@command()
@method_option("average", LINKAGES)
@click.option(
    "--metric",
    default="correlation",
    metavar="NAME",
    help="Compare the columns by correlation, abscor, uncentered, or a metric of R's dist "
    "such as euclidean.",
)
@click.option(
    "--use",
    default="pairwise.complete.obs",
    metavar="RULE",
    help="Say how a correlation treats missing values, by one of the rules of R's cor.",
)
@click.option(
    "--scale",
    is_flag=True,
    help="Standardise each object that is clustered, as pvclust(scale(x)) does in R. With "
    "--transpose, that is pvclust(scale(t(x))).",
)
@click.option(
    "--scale-variables",
    is_flag=True,
    help="Standardise each variable that is resampled. With --transpose, that is R's usual "
    "pvclust(t(scale(x))), and without it, pvclust(t(scale(t(x)))).",
)
@click.option(
    "--nboot",
    default=1000,
    metavar="N",
    help="Draw this many bootstrap replicates at each of the ten sample sizes.",
)
@click.option(
    "--alpha",
    type=float,
    metavar="P",
    help="Print only the largest clusters whose AU p-value reaches this, and box them in the plot.",
)
@option_group("random", RSeed)
@option_group("output", PlottedTreeFiles)
@option_group("source", File)
def pvclust(
    source: File,
    output: PlottedTreeFiles,
    random: RSeed,
    method: str,
    metric: str,
    use: str,
    scale: bool,
    scale_variables: bool,
    nboot: int,
    alpha: float | None,
) -> None:
    """Give each cluster of the columns a bootstrap p-value, as R's pvclust does.

    FILE is a table, or - for standard input. As in R, its COLUMNS are clustered and its rows are
    resampled. To cluster the rows instead, add --transpose. It prints a row for each cluster, with
    its p-values and its members. An au of 0.95 or more is strong support.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust pvclust - --nboot 100 --seed 123
    """
    if not source.is_table:
        raise click.UsageError("pvclust resamples the rows of a table, so it cannot use distances.")
    if alpha is not None and not 0 <= alpha <= 1:
        raise click.UsageError("--alpha must be from 0 to 1, such as 0.95.")
    if scale and scale_variables:
        raise click.UsageError("Give --scale or --scale-variables, not both.")
    if not any(name.startswith(metric) for name in BY_CORRELATION):
        ignored("use", since="it applies only to a correlation")
    refuse_text(table := source.table())
    x = ph.scale(table.T).T if scale_variables else ph.scale(table) if scale else table
    found = ph.pvclust(x, method, metric, use, nboot, seed=random.stream())
    boxes = {} if alpha is None else {"alpha": alpha, "boxes": True}
    output.write(found.hclust, None, tree=found, **boxes)
    tree, labels = found.hclust._hierarchy, label_texts(found.hclust)
    clusters = (sorted(tree.layout.leaves[members(tree, tree.n + i)]) for i in range(tree.n - 1))
    table = found.edges.assign(members=["; ".join(labels[j] for j in each) for each in clusters])
    table.insert(0, "height", tree.heights)
    table = table if alpha is None else table.loc[ph.pvpick(found, alpha).edges]
    output.print_table(table.reset_index())
