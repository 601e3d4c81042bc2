"""Reading whatever R saved."""

from typing import Any

from pyhclust.errors import InputError
from pyhclust.files._rds import parse_rds
from pyhclust.files._read_from_r import noted_as_rs
from pyhclust.files._signatures import is_rds
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.r_objects._from_r import from_any_r_value


def read_rds(path: PathLike) -> Any:
    """Read what R saved with ``saveRDS``, as pyhclust's type for it. It needs no R.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.

    Returns
    -------
    object
        A tree for ``hclust``, ``agnes``, ``diana`` or a dendrogram, and a `Dist` for a ``dist``. A
        `KMeans`, `Pam`, `ClusGap` or `Pvclust` for those results, and an `RRandom` for
        ``.Random.seed``. A DataFrame for a data frame or a matrix with names, a Series for a vector
        with names, a Categorical for a factor, and otherwise an array or a single value. A list
        becomes a dict of these, or a list if it has no distinct names. Code, such as a function
        or a formula, becomes None.

    See Also
    --------
    compare : Say whether it is the same as a result from here.
    read_table, read_dist, read_tree : Read one kind of object, from any format.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist([0, 1, 4]))
    >>> ph.write_tree(tree, "tree.rds")  # or in R: saveRDS(tree, "tree.rds")
    >>> ph.compare(ph.read_rds("tree.rds"), tree)
    The trees are identical.
    """
    content = read_bytes(path)
    if not is_rds(content):
        raise InputError(
            "The file is not one that R's saveRDS wrote. For other formats, use read_table, "
            "read_dist or read_tree."
        )
    return noted_as_rs(parse_rds(content, from_any_r_value))
