"""Reading a tree in any format."""

from pyhclust.files._read_results import parse_merge_table
from pyhclust.files._source import PathLike, decode, read_bytes
from pyhclust.trees._tree import Tree


def read_tree(path: PathLike, *, encoding: str | None = None) -> Tree:
    return parse_merge_table(decode(read_bytes(path), encoding))
