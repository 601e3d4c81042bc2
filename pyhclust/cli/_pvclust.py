"""The command for bootstrap p-values."""

import click

import pyhclust as ph
from pyhclust.cli._file import File, refuse_text
from pyhclust.cli._options import option_group
from pyhclust.cli._output import PlottedTreeFiles
from pyhclust.cli._r_seed import RSeed
from pyhclust.trees._clusters import members
from pyhclust.trees._tree import label_texts


@click.command()
@click.option(
    "--method", default="average", show_default=True, metavar="NAME", help="A method of hclust."
)
@click.option(
    "--metric",
    default="correlation",
    show_default=True,
    metavar="NAME",
    help="correlation, abscor, uncentered, or a method of dist such as euclidean.",
)
@click.option(
    "--use",
    default="pairwise.complete.obs",
    show_default=True,
    metavar="RULE",
    help="How a correlation treats missing values.",
)
@click.option("--scale", is_flag=True, help="Standardise columns, as R's scale does.")
@click.option(
    "--nboot", default=1000, show_default=True, metavar="N", help="Replicates at each sample size."
)
@click.option(
    "--alpha", type=float, metavar="P", help="Print only the largest clusters whose au reaches P."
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
    nboot: int,
    alpha: float | None,
) -> None:
    """Bootstrap p-values for the clusters of the COLUMNS, as R's pvclust.

    Prints a row for each cluster, with its p-values and its members. The rows of the table are
    resampled. To cluster the rows instead, add --transpose.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust pvclust - --nboot 100 --seed 123
    """
    if not source.is_table:
        raise click.UsageError("pvclust resamples the rows of a table, so it cannot use distances.")
    if alpha is not None and not 0 <= alpha <= 1:
        raise click.UsageError("--alpha must be from 0 to 1, such as 0.95.")
    refuse_text(x := source.table())
    found = ph.pvclust(
        ph.scale(x) if scale else x, method, metric, use, nboot, seed=random.stream()
    )
    boxes = {} if alpha is None else {"alpha": alpha, "boxes": True}
    output.write(found.hclust, None, tree=found, **boxes)
    tree, labels = found.hclust._hierarchy, label_texts(found.hclust)
    clusters = (sorted(tree.layout.leaves[members(tree, tree.n + i)]) for i in range(tree.n - 1))
    table = found.edges.assign(members=["; ".join(labels[j] for j in each) for each in clusters])
    table.insert(0, "height", tree.heights)
    table = table if alpha is None else table.loc[ph.pvpick(found, alpha).edges]
    output.print_table(table.reset_index())
