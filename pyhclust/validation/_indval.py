"""Indicator species."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RRandom, RSeed, as_r_random
from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_r_factor, check_several_groups, groups_of_rows
from pyhclust.inputs._kinds import GroupsLike, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._value_checks import as_abundances
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import counted, listed
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._batches import batch_counts
from pyhclust.runtime._progress import Progress, warn_if_long
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, expecting_repeats

# A permutation counts if it falls short by less than this, which R holds in single precision.
_TOLERANCE = float(np.float32(0.0001))
_DRAWS_PER_BATCH = 2**17


@dataclass(frozen=True, eq=False, repr=False)
class Indval:
    """The result of `indval`, with the fields of R's.

    Attributes
    ----------
    indval : DataFrame
        The indicator value of each species, in the rows, for each group. It is 1 if the species is
        in every sample of that group, and in no other.
    relfrq, relabu : DataFrame
        Its two factors: the share of the group's samples that have the species, and the group's
        share of the species' mean abundances.
    maxcls : Series
        The column of each species' greatest value, counted from 1 as in R.
    indcls, pval : Series
        That greatest value, and the chance of one as great in random groups.
    table : DataFrame
        Each species' ``group`` by name, with ``indcls`` and ``pval``. A group's best comes first.
    """

    indval: pd.DataFrame
    relfrq: pd.DataFrame
    relabu: pd.DataFrame
    maxcls: Series
    indcls: Series
    pval: Series

    @property
    def table(self) -> pd.DataFrame:
        columns = {"group": self.indval.columns[self.maxcls - 1], "indcls": self.indcls}
        table = pd.DataFrame(columns | {"pval": self.pval}, self.indval.index)
        return table.iloc[np.lexsort((-self.indcls, self.maxcls))]

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.table.round(4)}"

    def _repr_html_(self) -> str:
        return notebook_html(self._heading(), self.table.round(4))

    def _heading(self) -> str:
        species, groups = self.indval.shape
        return f"Indicator values of {species:,} species for {counted(groups, 'group')}"


@with_hints_for_r
def indval(x: TableLike, groups: GroupsLike, numitr: int = 1000, seed: RSeed = None) -> Indval:
    """Find the indicator species of each group, as R's ``labdsv::indval`` does.

    A good indicator is found in most samples of one group, and is scarce elsewhere. If the groups
    were found in the same table, a p-value only describes them, and is no test.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Abundances, with a row for each sample and a column for each species.
    groups : one entry for each object
        The group of each sample, under any names. A Series is matched by label.
    numitr : int
        The number of permutations for each species, with the real groups counted as one.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives straight after ``set.seed(123)``.

    Returns
    -------
    Indval
        The values for every group. Its ``table`` has each species' best group and its p-value.

    See Also
    --------
    simper : The species that set two groups apart.
    catdes : For variables other than abundances.

    References
    ----------
    Dufrêne, M. and Legendre, P. (1997). Species assemblages and indicator species: the need for a
    flexible asymmetrical approach. *Ecological Monographs*, 67(3), 345–366.

    Examples
    --------
    >>> x = pd.DataFrame({"moss": [9, 7, 1, 0], "fern": [1, 3, 2, 3], "reed": [0, 0, 7, 7]})
    >>> ph.indval(x, ["dry", "dry", "wet", "wet"], seed=1).table["group"].to_dict()
    {'moss': 'dry', 'reed': 'wet', 'fern': 'wet'}
    """
    table, random = as_abundances(x, "indval"), as_r_random(seed)
    (n, width), numitr = table.shape, as_whole_number(numitr, "numitr", 1)
    species = as_index(table.columns, width)
    codes, names = as_r_factor(groups_of_rows(groups, table.labels, table.columns, n))
    check_several_groups(len(names))
    if (is_absent := ~table.values.any(axis=0)).any():
        raise InputError(
            f"The species {listed(species[np.flatnonzero(is_absent)])} is in no sample, so it can "
            "indicate nothing. Drop such species, as in x.loc[:, x.any()]."
        )
    warn_if_long("numitr", numitr, 2e-8 * n * width)
    sizes = np.bincount(codes)
    shares = [_shares(column, codes[:, np.newaxis], sizes) for column in table.values.T]
    relabu, relfrq = np.array(shares)[..., 0].transpose(1, 0, 2)
    values, counts = relabu * relfrq, []
    with Progress("Permuting", width) as progress, expecting_repeats(width):
        for column, observed in zip(table.values.T, values.max(axis=1), strict=True):
            counts.append(_count_as_great(column, codes, observed, numitr - 1, random))
            progress.advance()
    return Indval(
        indval=pd.DataFrame(values, species, names),
        relfrq=pd.DataFrame(relfrq, species, names),
        relabu=pd.DataFrame(relabu, species, names),
        maxcls=pd.Series(values.argmax(axis=1) + 1, species, name="maxcls"),
        indcls=pd.Series(values.max(axis=1), species, name="indcls"),
        pval=pd.Series((np.array(counts) + 1) / numitr, species, name="pval"),
    )


def _shares(abundances: Floats, codes: Ints, sizes: Ints) -> tuple[Floats, Floats]:
    """A species' relative abundance and frequency in each group, for each column of `codes`."""
    (present,), columns = abundances.nonzero(), codes.shape[1]
    cells, size = (codes[present] * columns + np.arange(columns)).ravel(), len(sizes) * columns
    means, frequencies = (
        np.bincount(cells, weights, size).reshape(-1, columns) / sizes[:, np.newaxis]
        for weights in (abundances[present].repeat(columns), None)
    )
    return means / means.cumsum(axis=0)[-1], frequencies


def _count_as_great(
    abundances: Floats, codes: Ints, observed: float, permutations: int, random: RRandom
) -> int:
    n, sizes, count = len(codes), np.bincount(codes), 0
    for batch in batch_counts(permutations, max(1, _DRAWS_PER_BATCH // n)):
        permuted = _permuted(codes, random._uniforms(batch * n).reshape(batch, n))
        greatest = np.multiply(*_shares(abundances, permuted, sizes)).max(axis=0)
        count += int((greatest - observed > -_TOLERANCE).sum())
    return count


@or_plainly
def _permuted(codes: Ints, uniforms: Floats) -> Ints:
    """A column for each row of draws. Each sample takes a code out of those that are left."""
    count, n = uniforms.shape
    left, taken = np.tile(codes, (count, 1)), np.empty((n, count), np.int64)
    if take := _take.compiled_instead_of(n * (8e-6 + 1.5e-8 * count)):
        take(uniforms, left, taken)
        return taken
    rows = np.arange(count)
    for i in range(n):
        places = (uniforms[:, i] * (n - i)).astype(np.int64)
        taken[i], left[rows, places] = left[rows, places], left[:, n - 1 - i]
    return taken


@Kernel
def _take(uniforms: Floats, left: Ints, taken: Ints) -> None:
    count, n = uniforms.shape
    for row in range(count):
        for i in range(n):
            place = int(uniforms[row, i] * (n - i))
            taken[i, row], left[row, place] = left[row, place], left[row, n - 1 - i]
