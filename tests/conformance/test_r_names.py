"""The table of R's names, against live R and against our signatures."""

import inspect
import re
from operator import attrgetter

import pytest

import pyhclust as ph
from pyhclust.messages._r_names import r_functions, with_underscores
from tests.equality import assert_equal

TABLE = r_functions()
X = ph.scale(ph.datasets.load("USArrests"))
D = ph.dist(X)
# A call of each function whose fields are listed, in R and here.
RESULTS = {
    "hclust": ("(d)", lambda: ph.hclust(D)),
    "kmeans": ("(x, 2)", lambda: ph.kmeans(X, 2)),
    "agnes": ("(x)", lambda: ph.agnes(X)),
    "diana": ("(x)", lambda: ph.diana(X)),
    "pam": ("(x, 2)", lambda: ph.pam(X, 2)),
    "clara": ("(x, 2)", lambda: ph.clara(X, 2)),
    "clusGap": ("(x, kmeans, 2, 2)", lambda: ph.clus_gap(X, "pam", 2, 2)),
    "pvclust": ("(x, nboot = 2, quiet = TRUE)", lambda: ph.pvclust(X, nboot=2)),
    "cluster.stats": ("(d, rep(1:2, 25))", lambda: ph.cluster_stats(D, [1, 2] * 25)),
    "NbClust": ("(x, method = 'ward.D2')", lambda: ph.nb_clust(X, max_nc=5, method="ward.D2")),
    "pheatmap": ("(x, silent = TRUE)", lambda: ph.heatmap(X)),
    "heatmap": ("(x)", lambda: ph.heatmap(X, "heatmap")),
    "heatmap.2": ("(x)", lambda: ph.heatmap(X, "heatmap.2")),
}
every_function = pytest.mark.parametrize("name", TABLE)


def our_function(name):
    return attrgetter(TABLE[name].python)(ph)


def parameters(name):
    return set(inspect.signature(our_function(name)).parameters) - {"self"}


@every_function
def test_it_lists_the_arguments_that_r_has(any_live_r, name):
    entry = TABLE[name]
    code = "setdiff(names(formals(get(name, loadNamespace(package)))), '...')"
    formals = set(any_live_r(code, name=name, package=entry.package))
    assert formals | set(entry.not_in_formals) == set(entry.arguments)


@every_function
def test_it_lists_the_arguments_that_we_have(name):
    siblings = [each for each in TABLE.values() if each.python == TABLE[name].python]
    from_r = {ours.name for each in siblings for ours in each.arguments.values()} - {None}
    only_ours = {ours for each in siblings for ours in each.only_ours}
    assert from_r | only_ours == parameters(name)


@pytest.mark.parametrize("name", [name for name in TABLE if TABLE[name].fields])
def test_it_lists_the_fields_of_both_results(any_live_r, name):
    (arguments, make), entry = RESULTS[name], TABLE[name]
    call = f"""pdf(NULL); d <- dist(x <- as.matrix(x))
        f <- {entry.package}::{name}{arguments}; dev.off();"""
    assert set(any_live_r(f"{call} names(f)", x=X)) == set(entry.fields)
    result = make()
    for theirs, ours in entry.fields.items():
        value = ours.name and getattr(result, ours.name)
        if ours.conversion != "{}":
            converted = eval(ours.conversion.format("value"), {"value": value})
            assert_equal(converted, any_live_r(f"{call} f${theirs}", x=X))


@every_function
def test_each_of_rs_arguments_works_or_says_what_to_do(name):
    for theirs, ours in TABLE[name].arguments.items():
        for spelling in {theirs, theirs.replace(".", "_"), with_underscores(theirs)} - parameters(
            name
        ):
            with pytest.raises(TypeError, match="has no argument") as refusal:
                our_function(name)(**{spelling: 1})
            advice = f"use {ours.name}." if ours.name else ours.note or "does not affect the result"
            assert advice in str(refusal.value)


@pytest.mark.parametrize(
    ("function", "argument", "hint"),
    [
        (ph.heatmap, "cutree_cols", "For R's cutree_cols, use col_k."),
        (ph.heatmap, "cutree_rows", "For R's cutree_rows, use row_k."),
        (ph.heatmap, "width", "For width of pheatmap, use figsize.* of Heatmap, use cell_size."),
        (ph.heatmap, "kmeans_k", r"Draw kmeans\(x, k\).centers"),
        (ph.dist, "upper", "Leave out R's upper"),
        (ph.pam, "keep_diss", "Leave out R's keep.diss"),
        (ph.clus_gap, "K_max", "For R's K.max, use k_max."),
        (ph.kmeans, "restarts", "unexpected keyword argument"),
    ],
)
def test_some_hints_in_full(function, argument, hint):
    with pytest.raises(TypeError, match=hint):
        function(X, **{argument: 2})


def test_an_argument_that_means_something_else_here_gets_its_hint_too():
    with pytest.raises(TypeError, match="The result has a column for 'wss'"):
        ph.choose_k(X, "kmeans", method="wss")
    with pytest.raises(ph.InputError, match="For 'gap_stat', use clus_gap"):
        ph.choose_k(X, method="gap_stat")


def test_no_row_argument_leads_to_a_column_argument_or_back():
    for function in ("pheatmap", "Heatmap", "heatmap", "heatmap.2"):
        for theirs, ours in TABLE[function].arguments.items():
            if (ours.name or "")[:4] in ("row_", "col_") and re.search("row|col", theirs, re.I):
                assert ("row" in theirs.lower()) == ours.name.startswith("row"), theirs


@pytest.mark.parametrize(
    ("name", "theirs", "value", "ours"),
    [
        ("plot.dendrogram", "horiz", True, "left"),
        ("plot.dendrogram", "leaflab", "none", False),
        ("plot.hclust", "cex", 0.5, 6),
        ("hclust.vector", "method", "ward", "ward.D2"),
        ("fviz_cluster", "ellipse.type", "norm", True),
        ("heatmap.2", "symbreaks", True, 0),
    ],
)
def test_the_conversion_of_a_value(name, theirs, value, ours):
    assert eval(TABLE[name].arguments[theirs].conversion.format(repr(value))) == ours
