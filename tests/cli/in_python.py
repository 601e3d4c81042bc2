"""What each command prints and saves, written as the Python calls that a user would make."""

from pathlib import Path
from types import SimpleNamespace

import pandas as pd

import pyhclust as ph
from pyhclust.cli.options._output import save_figure
from pyhclust.files.trees._merge_table import merge_table


def settings(*layers):
    """Later layers add to the dicts of earlier ones, and replace anything else."""
    merged = {name: {} for name in ("read", "call", "cut", "looks", "write")}
    merged |= dict.fromkeys(["read_dist", "prepare", "metric", "measure", "dynamic", "show", "to"])
    for layer in layers:
        for name, value in layer.items():
            merged[name] = (merged.get(name) or {}) | value if isinstance(value, dict) else value
    if "stream" in merged:
        merged["call"]["seed"] = merged["stream"]()
    return SimpleNamespace(**merged)


def table(s):
    x = ph.read_table(s.file, **s.read)
    x = x.set_axis((x.index + 1).map(str)) if isinstance(x.index, pd.RangeIndex) else x
    return s.prepare(x) if s.prepare else x


def dist(s, default=ph.dist):
    if s.read_dist is None:
        return (s.measure or default)(table(s))
    d = ph.read_dist(s.file, **s.read_dist)
    return ph.as_dist(d, [str(i + 1) for i in range(d.size)]) if d.labels is None else d


def table_or_dist(s):
    return table(s) if s.read_dist is None else dist(s)


def for_cluster(s):
    """The arguments of agnes, diana and pam."""
    if s.read_dist is None and s.metric in (None, "manhattan"):
        return {"x_or_d": table(s), "metric": s.metric or "euclidean"} | s.call
    return {"x_or_d": dist(s)} | s.call


def for_primer(s):
    if s.read_dist is None and s.metric in (None, "manhattan"):
        return {"x_or_d": table(s), "method": s.metric or "bray"} | s.call
    if s.metric == "binary bray":
        return {"x_or_d": (table(s) > 0) * 1.0} | s.call
    return {"x_or_d": dist(s)} | s.call


def labelled(values):
    return pd.DataFrame(values).rename_axis("label").reset_index()


def draw(s, plot, *arguments, **keywords):
    if s.to:
        save_figure(plot(*arguments, **keywords, **s.looks), s.to)


def save_tree(s, tree, /, **drawn):
    if s.to == "cophenetic.csv":
        ph.cophenetic(tree).to_frame().to_csv(s.to)
    elif s.to == "banner.png":
        draw(s, ph.plot_banner, tree)
    elif s.to and Path(s.to).suffix != ".png":
        ph.write_tree(tree, s.to, **s.write)
    else:
        draw(s, ph.plot, **{"tree": tree} | s.cut | drawn)


def report(s, tree):
    save_tree(s, tree)
    if s.dynamic is not None:
        return labelled(ph.cutree_dynamic(tree, dist(s), **s.dynamic))
    if s.cut:
        return labelled(ph.cutree(tree, **s.cut))
    return merge_table(tree) if s.to in (None, "banner.png") else None


def hclust(s):
    if s.show == "from points":
        return report(s, ph.hclust_points(table(s), **s.call))
    return report(s, ph.hclust(dist(s), **s.call))


def multidendrogram(s):
    if s.read_dist == {"similarities": True}:
        s.read_dist, s.call = {"similarities": False}, {"type_prox": "similarity"}
    tree = ph.multidendrogram(dist(s), **s.call)
    return pd.DataFrame({"value": ph.describe(tree, dist(s))}) if s.show else report(s, tree)


def kmeans(s):
    found = ph.kmeans(table(s), **s.call)
    draw(s, ph.plot_clusters, table(s), found)
    return found.centers.assign(withinss=found.withinss) if s.show else labelled(found.cluster)


def pam(s):
    found = ph.pam(**for_cluster(s))
    draw(s, ph.plot_clusters, dist(s, ph.daisy), found)
    return found.clusinfo if s.show else labelled(found.clustering)


def choose_k(s):
    if s.show:
        found = ph.nb_clust(table(s), max_nc=s.call["k_max"], method="ward.D2", index=s.show)
        return found.votes.reset_index()
    gap = s.call.pop("b", None)
    found = ph.choose_k(table(s) if s.call.get("method") == "kmeans" else dist(s), **s.call)
    if gap:
        found = found.join(ph.clus_gap(table(s), b=gap, seed=123, **s.call).table[["gap"]])
    draw(s, ph.plot_choose_k, found)
    return found


def pvclust(s):
    alpha = s.call.pop("alpha", None)
    found = ph.pvclust(table(s), **s.call)
    save_tree(s, found.hclust, tree=found)
    edges = found.edges.assign(height=found.hclust.height)
    return edges.loc[ph.pvpick(found, alpha).edges] if alpha else edges


def consensus(s):
    k = s.call.pop("k", None)
    found = ph.consensus_cluster(table_or_dist(s), **s.call)
    draw(s, ph.plot_consensus, found, k)
    return labelled(found[k].consensus_class) if k else found.table


def dendrite(s):
    found = ph.dendrite(dist(s), **s.call)
    draw(s, ph.plot_dendrite, found)
    if isinstance(s.call.get("k"), int):
        return labelled(found.groups[s.call["k"]].rename("group"))
    return found.edges if s.show else found.table


def heatmap(s):
    metric = {"metric": s.metric} if s.metric else {}
    saved = {name: read(path) for name, (read, path) in getattr(s, "further", {}).items()}
    found = ph.heatmap(table_or_dist(s), **metric, **s.call, **s.looks, **saved)
    save_figure(found, s.to)
    return pd.DataFrame({"label": found.data.columns if s.show else found.data.index})


def anosim(s):
    groups = pd.read_csv(s.groups, index_col=0)[s.column]
    return str(ph.anosim_r(groups.to_numpy(), dist(s, ph.vegdist)))


def simprof(s):
    arguments = for_primer(s)
    x, linkage = arguments.pop("x_or_d"), arguments.pop("linkage", None)
    tree = ph.hclust(dist(s, ph.vegdist), linkage) if linkage else arguments.pop("tree", None)
    tree = ph.read_tree(tree) if isinstance(tree, str) else tree
    found = ph.simprof(x, tree, **arguments)
    if tree is None:
        draw(s, ph.plot_simprof, found)
        return pd.DataFrame({"pi": [found.pi], "p_value": [found.p_value]})
    save_tree(s, tree, simprof=found)
    return found.tests[["pi", "p_value"]] if s.show else labelled(found.groups)


def splits(s, tree):
    save_tree(s, tree)
    return tree.splits.select_dtypes("float") if s.show else labelled(tree.groups)


def linktree(s):
    return splits(s, ph.linktree(env=ph.read_table(**s.env), **for_primer(s)))


def ties(s):
    found = ph.ties(dist(s), **s.call)
    return (
        labelled(found.partitions.add_prefix("partition_"))
        if s.show
        else str(found).replace("row_order", "--show order")
    )


def compare(s):
    a, b = map(ph.read_tree, s.trees)
    draw(s, ph.plot_tanglegram, a, b)
    return str(ph.compare(a, b, dist(s)))


def identify(s):
    saved = {name: read(path) for name, (read, path) in getattr(s, "further", {}).items()}
    found = ph.identify(table_or_dist(s), **s.call, **saved)
    return found[found["match"]] if found["match"].any() else found.head(10)


IN_PYTHON = {
    "agglomerate": lambda s: report(s, ph.agglomerate(dist(s), **s.call)),
    "agnes": lambda s: report(s, ph.agnes(**for_cluster(s))),
    "anosim": anosim,
    "choose-k": choose_k,
    "compare": compare,
    "consensus": consensus,
    "dendrite": dendrite,
    "diana": lambda s: report(s, ph.diana(**for_cluster(s))),
    "divide": lambda s: report(s, ph.divide(dist(s), **s.call)),
    "hclust": hclust,
    "heatmap": heatmap,
    "identify": identify,
    "kmeans": kmeans,
    "krcluster": lambda s: labelled(ph.krcluster(**for_primer(s)).groups),
    "linktree": linktree,
    "multidendrogram": multidendrogram,
    "pam": pam,
    "pvclust": pvclust,
    "rank": lambda s: ph.rank_methods(dist(s), **s.call).drop(columns="seconds"),
    "simprof": simprof,
    "ties": ties,
    "unctree": lambda s: splits(s, ph.unctree(**for_primer(s))),
}
