"""The commands for PRIMER's methods."""

from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.agglomerative._linkages import match_method
from pyhclust.cli._help import OUTPUT, command
from pyhclust.cli._paths import InputPath
from pyhclust.cli.options._declaring import (
    REPEATABLE,
    ignored,
    option,
    option_group,
    shared,
    show_option,
)
from pyhclust.cli.options._input import Input, metric_option
from pyhclust.cli.options._output import Output, plot_option, save_figure
from pyhclust.cli.options._profiles import profiles_option
from pyhclust.cli.options._reading import read_further
from pyhclust.cli.options._tree_output import PlottedTreeFiles, TreeFiles
from pyhclust.files.tables._read_groups import groups_in
from pyhclust.files.trees._read_tree import parse_tree
from pyhclust.inputs._labels import Series
from pyhclust.primer._samples import FIRST_METHODS, METHODS, as_samples

_OF_TESTS = ("permutations", "alpha", "go_on")


@dataclass(frozen=True)
class _Community(Input):
    metric: str = metric_option("bray")

    def arguments(self, is_tested: bool = True) -> tuple[Any, str]:
        """The table where SIMPROF can permute it, and otherwise the dissimilarities."""
        if not self.is_table:
            ignored("simprof", *_OF_TESTS, since="SIMPROF needs the table, so no group is tested")
        elif not is_tested:
            ignored(*_OF_TESTS, since="no group is tested here")
        permutable = [name for name in METHODS if name != "gower"]  # here that is daisy's
        if self.is_table and is_tested and self.metric not in permutable:
            raise click.UsageError(
                f"SIMPROF needs --metric {', '.join(permutable)}, not {self.metric}."
            )
        if not self.is_table or not (is_tested or self.metric in FIRST_METHODS):
            return self.dist(), "bray"
        table = self.observations()
        if self.binary:  # a missing value must not pass for an absence
            table = (table > 0).astype(float).where(table.notna())
        return table, self.metric


@dataclass(frozen=True)
class _Tests:
    seed: int | None = option(type=int, metavar="N", help=REPEATABLE)
    permutations: int = option(
        default=999, metavar="N", help="Use this many permutations in each SIMPROF test."
    )
    alpha: float = option(
        default=0.05,
        metavar="P",
        help="Count a group as having structure if its p-value is at most this.",
    )


@dataclass(frozen=True)
class _Rules:
    min_group_size: int = option(
        default=1, metavar="N", help="Make no split that leaves fewer samples than this on a side."
    )
    min_split_size: int = option(
        default=2, metavar="N", help="Do not split a group of fewer samples than this."
    )
    min_r: float | None = option(
        type=float, metavar="R", help="Make no split whose ANOSIM R is below this."
    )
    simprof: bool = option(
        "--simprof/--no-simprof",
        default=True,
        help="Test each group by SIMPROF before it is split, which is the default, or split "
        "without testing.",
    )
    go_on: bool = option(
        "--go-on/--stop",
        default=True,
        help="Where a group has no structure, go on splitting it untested, which is the "
        "default, or stop there.",
    )
    heights: str = option(
        default="B%",
        metavar="A%|B%",
        help="Draw each split at its B%, the mean rank of the dissimilarities between its "
        "sides, or at A%, which spaces the levels equally.",
    )


@dataclass(frozen=True)
class _SplitOutput(PlottedTreeFiles):
    HEADING = OUTPUT

    show: str = shared(
        show_option(
            groups="each sample's group", splits="a row for each split with its R and its test"
        )
    )

    def report(self, tree: "ph.SplitTree") -> Series:
        self.write(tree, None)
        if self.show == "splits":
            self.print_table(tree.splits)
        else:
            self.print_labelled(tree.groups)
        return tree.groups


_restarts = click.option(
    "--restarts",
    default=200,
    metavar="N",
    help="Start the search from this many random partitions.",
)


@command()
@click.option(
    "--groups",
    required=True,
    type=InputPath(),
    help="Read the groups from this file, which has the columns label and group.",
)
@click.option(
    "--group-column",
    metavar="COLUMN",
    help="Take the groups from this column of that file, and the labels from its first column.",
)
@option_group("source", _Community)
def anosim(source: _Community, groups: str, group_column: str | None) -> None:
    """Measure how well given groups of samples are separated, by ANOSIM's R.

    FILE is a table with a row for each sample and a column for each species, or - for standard
    input. It prints R, which is 1 if all samples are nearer within their groups than between them,
    and about 0 if the groups mean nothing.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust hclust - -k 3 > groups.csv
      pyhclust dataset mtcars | pyhclust anosim - --transform log --groups groups.csv
    """
    read = partial(groups_in, column=group_column)
    click.echo(ph.anosim_r(read_further(groups, read, source.encoding), source.dist()))


@command()
@click.option(
    "--linkage",
    metavar="METHOD",
    callback=lambda _, __, name: name and match_method(name, "linkage"),
    help="Build a tree by this linkage of hclust, such as average, and test it from the root down.",
)
@click.option(
    "--tree", type=InputPath(), help="Test the tree that is saved in this file, from the root down."
)
@show_option(groups="each sample's group in the tree", tests="a row for each test of the tree")
@plot_option("the profile of all the samples")
@option_group("tests", _Tests)
@option_group("output", TreeFiles)
@option_group("source", _Community)
@profiles_option()
def simprof(
    source: _Community,
    output: TreeFiles,
    plot: str | None,
    tests: _Tests,
    linkage: str | None,
    tree: str | None,
    show: str,
) -> Series | None:
    """Test whether the samples have any structure, by PRIMER's SIMPROF.

    FILE is a table with a row for each sample and a column for each species, or - for standard
    input. It prints the statistic pi and its p-value. With --linkage or --tree, it tests a tree
    from the root down, and prints the groups in which no structure is left.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust simprof - --transform log --linkage average --seed 1
    """
    if not (linkage or tree):
        if output.writes_files:
            raise click.UsageError("There is no tree to write without --linkage or --tree.")
        ignored("show", "alpha", since="it applies only with --linkage or --tree")
    if plot and not output.draws_tree:
        ignored("hide_labels", since="the profile has no labels")
    if linkage and tree:
        raise click.UsageError("Give --linkage or --tree, not both.")
    x, method = source.arguments()
    chosen = read_further(tree, parse_tree, source.encoding) if tree else None
    d = as_samples(x, method).d if linkage or output.needs_dist else None
    chosen = ph.hclust(d, linkage) if d is not None and linkage else chosen
    found = ph.simprof(x, chosen, method, **asdict(tests))
    if plot:
        save_figure(ph.plot_simprof(found, figsize=output.figsize), plot)
    if chosen is not None:
        output.write(chosen, d, simprof=found)
    if found.groups is None or found.tests is None:
        output.print_table(pd.DataFrame({"pi": [found.pi], "p_value": [found.p_value]}))
    elif show == "tests":
        output.print_table(found.tests.reset_index())
    else:
        output.print_labelled(found.groups)
    return found.groups


@command()
@_restarts
@option_group("rules", _Rules)
@option_group("tests", _Tests)
@option_group("output", _SplitOutput)
@option_group("source", _Community)
@profiles_option()
def unctree(
    source: _Community, output: _SplitOutput, tests: _Tests, rules: _Rules, restarts: int
) -> Series | None:
    """Split the samples for as long as they have structure, by PRIMER's UNCTREE.

    FILE is a table with a row for each sample and a column for each species, or - for standard
    input. Each split is the one with the greatest ANOSIM R. It prints each sample's group.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust unctree - --transform fourth-root --seed 1
    """
    x, method = source.arguments(rules.simprof)
    return output.report(ph.unctree(x, method, restarts=restarts, **asdict(tests), **asdict(rules)))


@command()
@click.option(
    "--env",
    required=True,
    type=InputPath(),
    help="Read the environmental variables from this table, which has a row for each sample.",
)
@click.option(
    "--env-labels",
    metavar="COLUMN",
    help="Take the labels of the samples from this column of the --env file.",
)
@click.option(
    "--env-drop",
    multiple=True,
    metavar="COLUMN",
    help="Leave out this column of the --env file. Repeat the option for more columns.",
)
@option_group("rules", _Rules)
@option_group("tests", _Tests)
@option_group("output", _SplitOutput)
@option_group("source", _Community)
@profiles_option()
def linktree(
    source: _Community,
    output: _SplitOutput,
    tests: _Tests,
    rules: _Rules,
    env: str,
    env_labels: str | None,
    env_drop: tuple[str, ...],
) -> Series | None:
    """Split the samples at thresholds of the environment, by PRIMER's LINKTREE.

    FILE is a table with a row for each sample and a column for each species, or - for standard
    input. It prints each sample's group. --show splits prints the thresholds.

    \b
    Example:
      pyhclust dataset mtcars > cars.csv
      pyhclust linktree cars.csv --env cars.csv --transform log --seed 1 --show splits
    """
    x, method = source.arguments(rules.simprof)
    if not (rules.simprof and source.is_table):
        ignored("seed", since="nothing is random without SIMPROF")
    variables = source.variables_in(env, env_labels, env_drop, must_be_numbers=True)
    return output.report(ph.linktree(x, variables, method, **asdict(tests), **asdict(rules)))


@command()
@click.option(
    "-k",
    type=int,
    metavar="GROUPS",
    help="Find this many groups. By default, groups are added until SIMPROF finds "
    "structure in none.",
)
@_restarts
@option_group("tests", _Tests)
@option_group("output", Output)
@option_group("source", _Community)
@profiles_option()
def krcluster(
    source: _Community, output: Output, tests: _Tests, k: int | None, restarts: int
) -> Series | None:
    """Find the groups of samples with the greatest ANOSIM R, by PRIMER's k-R clustering.

    FILE is a table with a row for each sample and a column for each species, or - for standard
    input. It prints each sample's group.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust krcluster - --transform square-root -k 3 --seed 1
    """
    x, method = source.arguments(k is None)
    groups = ph.krcluster(x, k, method, restarts=restarts, **asdict(tests)).groups
    output.print_labelled(groups)
    return groups
