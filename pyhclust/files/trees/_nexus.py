"""The tree in a NEXUS file, as BEAST, MrBayes, PAUP* and ape write it."""

import re
from dataclasses import replace
from itertools import chain

from pyhclust.errors import InputError
from pyhclust.files.trees._newick import parse_newick
from pyhclust.messages._wording import counted
from pyhclust.trees._tree import Tree

# An apostrophe within a word, as ape writes O'Neil or 5'_UTR, opens no quotation.
_WITHIN_WORD = r"(?<=[^\s(),:;=\]])'"
# The groups are atomic, (?>...), since before Python 3.11.5 a possessive *+ on a group goes wrong.
_QUOTED = rf"(?!{_WITHIN_WORD})'(?>(?:[^']+|'')*)'"
_QUOTED_OR_COMMENT, _BRACKET = re.compile(rf"{_QUOTED}|\["), re.compile(r"[\[\]]")
_COMMAND = re.compile(rf"\s*+(\w*+)((?>(?:{_QUOTED}|{_WITHIN_WORD}|[^';]+)*))(?:;|'|$)")
# ape leaves a label unquoted though it has spaces, or a comma with no entry after it.
_BARE = r"(?>(?:[^,]+|,(?!\s*+(?:$|'|[^\s,]++\s++[^\s,])))+)"
_ENTRY = re.compile(rf"({_QUOTED}|[^\s,']++)\s++({_QUOTED}|{_BARE})")
_TAXON = re.compile(rf'{_QUOTED}|"[^"]*"|\S+')
_NAMED_TREE = re.compile(rf"(?>(?:{_QUOTED}|[^'=]+)*)=(.*)", re.DOTALL)


def is_nexus(text: str) -> bool:
    return text[:6].upper() == "#NEXUS"


def parse_nexus(text: str, halve: bool) -> Tree:
    """The file is a series of commands. `translate` gives the labels behind a tree's numbers."""
    body = _without_comments(text[len("#NEXUS") :])
    commands = [(name.lower(), rest) for name, rest in _COMMAND.findall(body)]
    trees = [_NAMED_TREE.match(rest) for name, rest in commands if name in ("tree", "utree")]
    if len(trees) != 1 or trees[0] is None:
        raise InputError(
            f"This NEXUS file holds {counted(len(list(filter(None, trees))), 'tree')}, and one is "
            "needed. In R, ape::write.tree(ape::read.nexus(path)[[1]], out) writes the first of "
            "several."
        )
    entries = (_ENTRY.findall(rest) for name, rest in commands if name == "translate")
    labels = {_unquoted(key): _unquoted(label) for key, label in chain.from_iterable(entries)}
    tree = parse_newick(f"{trees[0][1]};", halve)
    assert tree.labels is not None
    taxa = (_TAXON.findall(rest) for name, rest in commands if name == "taxlabels")
    names = [_unquoted(each.strip('"')) for each in chain.from_iterable(taxa)]
    numbered = {str(number): name for number, name in enumerate(names, start=1)}
    if (
        not (labels or tree.labels.isin(names).all())
        and tree.labels.isin([*numbered, *names]).all()
    ):
        labels = numbered
    return replace(tree, labels=tree.labels.map(lambda label: labels.get(label, label)))


def _without_comments(text: str) -> str:
    """A comment stands in square brackets, and may hold others."""
    kept, start, position = [], 0, 0
    while found := _QUOTED_OR_COMMENT.search(text, position):
        position, depth = found.end(), int(found[0] == "[")
        while depth and (bracket := _BRACKET.search(text, position)):
            position, depth = bracket.end(), depth + (1 if bracket[0] == "[" else -1)
        if found[0] == "[":
            kept.append(text[start : found.start()])
            start = position
    return "".join([*kept, text[start:]])


def _unquoted(word: str) -> str:
    word = word.strip()
    return word[1:-1].replace("''", "'") if word.startswith("'") else word
