"""`identify` on 200 recipes that were drawn at random and run in R."""

import numpy as np
import pandas as pd
import pytest
import scipy

import pyhclust as ph
from tests.crosscheck import papers
from tests.sweeps import long

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")

EVIDENCE = ("order", "rotated", "heights", "axis", "groups", "some groups", "heatmap")
# Of a dendrogram only the order counts, so any tree with that order stands for it.
SHOWN = """if (inherits(tree, "dendrogram")) {
        order <- order.dendrogram(tree); i <- seq_along(order[-1])
        list(order = order, height = i, merge = cbind(c(-order[1], head(i, -1)), -order[-1]))
    } else as.hclust(tree)[c("order", "height", "merge")]"""


def tree_of(shown):
    """With R's merges, and rotated into R's order."""
    merge = np.asarray(shown["merge"], int)
    n, sizes = len(merge) + 1, [1] * (len(merge) + 1)
    nodes = np.where(merge < 0, -merge - 1, merge + n - 1)
    for a, b in nodes:
        sizes.append(sizes[a] + sizes[b])
    tree = ph.from_linkage(np.column_stack([nodes, shown["height"], sizes[n:]]))
    return ph.reorder(tree, np.argsort(shown["order"]), "mean")


def evidence_of(kind, tree, labels, random):
    heights = np.sort(tree.height)[-3:]
    if kind in ("heights", "axis"):
        slack = heights[-1] / 200
        off_an_axis = {"heights": heights + random.uniform(-slack, slack, 3), "tolerance": slack}
        return (
            {"heights": [f"{each:.4g}" for each in heights]} if kind == "heights" else off_an_axis
        )
    if "groups" in kind:
        groups = ph.cutree(tree, 6).set_axis(labels)
        return {"groups": groups if kind == "groups" else groups.sample(13, random_state=0)}
    drawn = ph.reorder(tree, random.random(len(labels))) if kind == "rotated" else tree
    return {"order": labels[drawn.leaves][:: random.choice([1, -1])].tolist()}


def fits(tree, evidence, labels, match):
    """Stated plainly, and without the code under test."""
    if "heights" in evidence:
        published = np.sort(np.array(evidence["heights"], float))
        rising = np.sort(tree.height)
        ours = rising[:3] if match.heights == "percent similarity" else rising[-3:]
        digits = [len(f"{each}.".split("e")[0].split(".")[1]) for each in evidence["heights"]]
        powers = [int(f"{each}e0".split("e")[1]) for each in evidence["heights"]]
        tolerance = evidence.get("tolerance", 0.5 * 10.0 ** np.subtract(powers, digits))
        return (np.abs(ours - published) <= tolerance + 2e-9 * published.max()).all()
    if "groups" in evidence:
        known = evidence["groups"]
        cuts = ph.cutree(tree, range(1, len(labels) + 1)).set_axis(labels).loc[known.index]
        return any((pd.factorize(cuts[k])[0] == pd.factorize(known)[0]).all() for k in cuts)
    order = labels.get_indexer(evidence["order"])
    if match.order == "loose":
        tree = ph.reorder(tree, np.argsort(order), "mean")
    return tree.leaves.tolist() in (order.tolist(), order[::-1].tolist())


@pytest.mark.parametrize("seed", [seed if seed < 7 else long(seed) for seed in range(200)])
def test_the_true_recipe_is_found_and_every_match_fits(live_r, seed):
    random, kind = np.random.default_rng(seed), EVIDENCE[seed % len(EVIDENCE)]
    x = papers.table(papers.KINDS[seed % 4], random)
    while True:  # a row can be constant, and then has no correlations
        code, truth = papers.recipe(random, x)
        if kind == "heatmap" and truth[3] == "hclust":
            code += "; tree <- reorder(as.dendrogram(tree), rowMeans(y))"
        attempt = f"suppressWarnings(tryCatch({{ {code}; {SHOWN} }}, error = function(e) 0))"
        if isinstance(shown := live_r(attempt, x=x), dict):
            break
    evidence = evidence_of(kind, tree_of(shown), x.index, random)

    matches = ph.identify(x, **evidence).query("match")
    named = matches[["transform", "metric", "squared", "function", "method"]].fillna("-")
    is_true = [each == truth for each in named.itertuples(index=False, name=None)]
    assert any(is_true)
    if kind in ("order", "heatmap"):
        assert "exact" in matches["order"][is_true].tolist()
    names, seen = {"ph": ph, "np": np, "scipy": scipy, "x": x}, set()

    def check(call, match, fields, make_tree):
        key = (
            match.heights,
            getattr(match, "order", ""),
            *(np.asarray(each).tobytes() for each in fields),
        )
        assert key in seen or fits(make_tree(), evidence, x.index, match), call
        seen.add(key)

    for match in matches.itertuples():
        tree = ph.as_hclust(eval(match.python, names))
        check(
            match.python,
            match,
            (tree.merge, tree.order, tree.height * ("heights" in evidence)),
            lambda t=tree: t,
        )
    with_r = matches.dropna(subset="r")
    each_in_r = f"""setNames(nm = seq_along(calls), lapply(calls, function(call) {{
        tree <- suppressWarnings(eval(str2lang(call))); {SHOWN} }}))"""
    in_r = live_r(each_in_r, x=x, calls=with_r["r"].tolist()).values()
    for match, shown in zip(with_r.itertuples(), in_r, strict=True):
        fields = shown["merge"], shown["order"], shown["height"] * ("heights" in evidence)
        check(match.r, match, fields, lambda s=shown: tree_of(s))
