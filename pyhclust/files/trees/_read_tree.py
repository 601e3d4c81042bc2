"""Reading a tree in any format."""

import re

from pyhclust.errors import InputError
from pyhclust.files._encodings import decode
from pyhclust.files._frames import holds_a_frame
from pyhclust.files._rds import ANY_RESULT, parse_rds
from pyhclust.files._read_from_r import noted_as_rs
from pyhclust.files._signatures import is_rds, is_workbook
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.files.trees._json import parse_json
from pyhclust.files.trees._merge_table import parse_merge_table
from pyhclust.files.trees._newick import parse_newick
from pyhclust.files.trees._nexus import is_nexus, parse_nexus
from pyhclust.inputs._r_values import RValue
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import Remedy, WithoutArguments, in_terms
from pyhclust.r_objects._dendrogram import from_r_dendrogram
from pyhclust.r_objects._trees import from_r_object, is_r_object
from pyhclust.trees._tree import Tree

# Such as "Newick:" or "tree1 =", which some programs print in front.
_NEWICK_AFTER_A_WORD = re.compile(r"[\w .-]+[:=]?\s*(\(.*[);])", re.DOTALL)


def read_tree(path: PathLike, *, halve: bool = True, encoding: str | None = None) -> Tree:
    """Read a tree that was saved here, by R's ``saveRDS``, or by another program.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input. It may hold our JSON, Newick, NEXUS, a table of merges,
        or R's ``hclust``, ``agnes``, ``diana`` or ``dendrogram`` object. The format is found from
        the content.
    halve : bool
        Whether the heights in a Newick file were halved, as ape and `to_newick` halve them.
    encoding : str, optional
        The encoding of the text, such as "cp1251". Unicode is recognised without it.

    Returns
    -------
    Tree
        The tree, of the type that was saved.

    See Also
    --------
    write_tree : Save a tree.

    Examples
    --------
    >>> _ = Path("tree.nwk").write_text("(c:4.5,(a:1,b:1):3.5);")
    >>> ph.read_tree("tree.nwk").height
    array([2., 9.])
    """
    return parse_tree(read_bytes(path), encoding, halve)


def parse_tree(content: bytes, encoding: str | None, halve: bool = True) -> Tree:
    if is_rds(content):
        return noted_as_rs(parse_rds(content, _from_r_value))
    if holds_a_frame(content) or is_workbook(content):
        raise InputError("The file holds a table, and not a tree. Save a merge table as CSV.")
    text = decode(content, encoding).lstrip()
    if text.startswith("{"):
        return parse_json(text)
    if is_nexus(text):
        return parse_nexus(text, as_flag(halve, "halve"))
    if text.startswith(("(", "[")):
        return parse_newick(text, as_flag(halve, "halve"))
    if after_word := _NEWICK_AFTER_A_WORD.fullmatch(text.rstrip()):
        return parse_newick(after_word[1].removesuffix(";") + ";", as_flag(halve, "halve"))
    with in_terms(WithoutArguments()):  # it is split like any table, but has no `sep` or `skip`
        return parse_merge_table(text)


def _from_r_value(value: RValue) -> Tree:
    try:
        tree = from_r_dendrogram(value) if "dendrogram" in value.classes else from_r_object(value)
    except InputError as error:
        if is_r_object(value) or "dendrogram" in value.classes:
            raise
        raise InputError(f"{error} {ANY_RESULT}") from None
    if not isinstance(tree, Tree):
        raise InputError(
            "The file holds R's dist, and not a tree. "
            f"To cluster those distances, {Remedy.READ_AS_DISTANCES}."
        )
    return tree
