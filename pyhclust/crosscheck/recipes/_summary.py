"""Saying what the matches share, and what the evidence leaves open."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from pyhclust.crosscheck.recipes._names import METRIC_WORDS, TRANSFORM_WORDS
from pyhclust.crosscheck.recipes._search import Evidence, Found
from pyhclust.messages._wording import counted
from pyhclust.trees._hierarchy import Hierarchy

# The evidence is weak if this many different trees fit it, or if chance so often gives a match.
_MANY_TREES, _OFTEN = 4, 0.01
_MOST_NAMED, _MOST_TREES_SHOWN, _WIDTH = 5, 4, 100
_LINKAGES = {
    "mcquitty": "McQuitty's linkage",
    "gaverage": "the generalised average of agnes",
    "diana": "diana",
}
_WARD = {
    1: "Ward's method",
    0: "ward.D",
    -1: "ward.D after a root",
    2: "Ward's method after squaring",
}


def is_weak(trees: Sequence[Sequence[Found]], chance: float) -> bool:
    return len(trees) >= _MANY_TREES or (bool(trees) and chance > _OFTEN)


def summary_of(
    trees: Sequence[Sequence[Found]], nearest: Found, evidence: Evidence, chance: float, loose: int
) -> str:
    """`trees` has the best matches, in a list for each different tree.

    `loose` counts the other matches, which give the order of the leaves only if they are rotated.
    """
    if not trees:
        has_labels = bool(evidence.of_shape)
        hint = "" if has_labels else "\nIf the paper clustered the columns, transpose the table."
        return f"No recipe matches the evidence. The nearest is:\n  {_call(nearest)}{hint}"
    lines = [textwrap.fill(each, _WIDTH) for each in _sentences(trees, evidence, chance)]
    for number, (first, *others) in enumerate(trees[:_MOST_TREES_SHOWN], 1):
        more = f", and by {counted(len(others), 'other recipe')}" if others else ""
        lines.append(f"Tree {number} is given by this{more}:\n  {_call(first)}")
    if loose:
        lines.append(f"If the authors rotated the branches, {loose:,} more would fit.")
    return "\n".join(lines)


def _call(found: Found) -> str:
    return found.recipe.r or found.recipe.python


def _sentences(
    trees: Sequence[Sequence[Found]], evidence: Evidence, chance: float
) -> Iterator[str]:
    matches = [each for tree in trees for each in tree]
    given = "the same tree" if len(trees) == 1 else f"{len(trees):,} different trees"
    if len(matches) == 1:
        yield "One recipe fits the evidence."
    else:
        yield f"{len(matches):,} recipes fit the evidence, and give {given}."
    if len(trees) >= _MANY_TREES:
        yield "The evidence is weak, since so many trees fit it."
    elif is_weak(trees, chance):
        yield "The evidence is weak, since among so many recipes one often fits as well by chance."
    aspects = _aspects(matches)
    yield _shared_and_open(aspects)
    on_roots = (each.trial.method.formula for each in matches if each.trial.method.power < 0)
    if len(aspects["linkage"]) <= _MOST_NAMED and ("ward.D", 0) in on_roots:
        yield "ward.D gives the same tree as Ward's method on the square roots of the distances."
    yield from _about_programs(matches, evidence)
    is_open = len(trees) > 1 or any(len(options) > 1 for options in aspects.values())
    if further := _further_evidence(matches, evidence) if is_open else []:
        yield f"To tell them apart, add {_any_of(further)}."
    elif is_weak(trees, chance):
        order = "" if evidence.order or evidence.clusters else "the order of the leaves, or "
        heights = "more heights with more digits" if evidence.heights else "the greatest heights"
        yield f"To be sure, add {order}{heights}."


def _linkage(found: Found) -> str:
    name, squarings = found.trial.method.formula
    if name == "ward.D":
        return _WARD[squarings]
    usual = 1 if name in ("centroid", "median") else 0  # these two are meant for squares
    how = " without squaring" if squarings < usual else " after squaring" * (squarings > usual)
    return _LINKAGES.get(name, f"{name} linkage") + how


def _aspects(matches: Sequence[Found]) -> dict[str, list[str]]:
    choices = [each.recipe.choices for each in matches]
    metrics = (str(each["metric"]).removeprefix("sqrt(").removesuffix(")") for each in choices)
    aspects = {
        "linkage": _distinct(map(_linkage, matches)),
        "metric": _distinct(METRIC_WORDS.get(each, each) for each in metrics),
        "transformation": _distinct(
            TRANSFORM_WORDS.get(c["transform"], c["transform"]) for c in choices
        ),
    }
    if choices[0]["transform"] is None:  # the distances were given
        del aspects["metric"], aspects["transformation"]
    return aspects


def _shared_and_open(aspects: dict[str, list[str]]) -> str:
    clauses, rest = [], dict(aspects)
    if len(rest["linkage"]) == len(rest.get("metric", ())) == 1:
        clauses.append(f"{rest.pop('linkage')[0]} on {rest.pop('metric')[0]}")
    for name, options in rest.items():
        if len(options) > _MOST_NAMED:
            clauses.append(f"the {name} is any of {len(options)}")
        elif options == ["none"]:
            clauses.append("the table is not transformed")
        else:
            clauses.append(f"the {name} is {'either ' * (len(options) == 2)}{_any_of(options)}")
    sentence = "; ".join(clauses) + "."
    is_a_name_of_rs = sentence.startswith(("ward", "diana"))
    return sentence if is_a_name_of_rs else sentence[0].upper() + sentence[1:]


def _about_programs(matches: Sequence[Found], evidence: Evidence) -> Iterator[str]:
    if not any(each.trial.method.function == "hclust" for each in matches) and any(
        each.trial.has_scipys_ties for each in matches
    ):
        yield (
            "The tree has SciPy's ties, and not those of R's hclust. In R, library(fastcluster) "
            "and library(WGCNA) replace hclust with one that mostly breaks ties as SciPy does."
        )
    rotations = _distinct(each.recipe.choices.get("rotation", "") for each in matches)
    if evidence.order and not matches[0].is_exact:
        yield "No recipe gives the very order of the leaves, so the branches were rotated."
    elif all(rotations):
        yield f"The leaves stand as {_any_of(rotations)} puts them."


def _further_evidence(matches: Sequence[Found], evidence: Evidence) -> list[str]:
    """Whatever the paper may show that is not the same for all the matches."""
    found = []
    trees = [(each.trial.convention, each.trial.tree) for each in matches if each.trial.tree]
    if (
        evidence.order is None
        and evidence.clusters is None
        and len({tree.layout.leaves.tobytes() for _, tree in trees}) > 1
    ):
        found.append("the order of the leaves")
    if evidence.clusters is None:
        tops = np.array([np.sort(convention.run(tree.heights))[::-1] for convention, tree in trees])
        (differing,) = np.nonzero(np.ptp(tops, axis=0) > 1e-3 * np.abs(tops).max(axis=0))
        if len(differing) and evidence.heights and differing[0] < len(evidence.heights.values):
            found.append("more digits of the heights")
        elif len(differing):
            found.append(
                f"the {differing[0] + 1} greatest heights"
                if differing[0]
                else "the greatest height"
            )
        if k := _first_differing_cut([tree for _, tree in trees]):
            found.append(f"the groups of a cut into {k}")
    return found


def _first_differing_cut(trees: Sequence[Hierarchy]) -> int | None:
    def cut(tree: Hierarchy, k: int) -> bytes:
        runs = np.append(0, np.cumsum(tree.layout.joins >= tree.n - k))[
            tree.layout.starts[: tree.n]
        ]
        return bytes(np.unique(runs, return_index=True)[1][runs])

    ks = range(2, min(trees[0].n, 21))
    return next(
        (k for k in ks if any(cut(each, k) != cut(trees[0], k) for each in trees[1:])), None
    )


def _distinct(options: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(options))


def _any_of(options: Sequence[str]) -> str:
    return f"{', '.join(options[:-1])} or {options[-1]}" if len(options) > 1 else options[0]
