"""Tables of four kinds, and trees of them as authors make them in R, for testing `identify`."""

import numpy as np
import pandas as pd

import pyhclust as ph

TRANSFORMS = {
    "none": "x",
    "scale": "scale(x)",
    "range": "decostand(x, 'range')",
    "scale-rows": "t(scale(t(x)))",
}
OF_ABUNDANCES = {
    "square-root": "sqrt(x)",
    "fourth-root": "x^0.25",
    "log1p": "log1p(x)",
    "log2": "log2(x + 1)",
    "log10": "log10(x + 1)",
    "log2-scale": "scale(log2(x + 1))",
    "log2-scale-rows": "t(scale(t(log2(x + 1))))",
    "presence": "decostand(x, 'pa')",
    "total": "decostand(x, 'total')",
    "hellinger": "decostand(x, 'hellinger')",
    "wisconsin": "wisconsin(x)",
}
METRICS = {
    **{name: f"dist(y, '{name}')" for name in ("euclidean", "manhattan", "maximum", "canberra")},
    **{n: f"as.dist(1 - cor(t(y), method = '{n}'))" for n in ("pearson", "spearman", "kendall")},
    "abs-pearson": "as.dist(1 - abs(cor(t(y))))",
    "dist-of-cor": "dist(cor(t(y)))",
    "chord": "vegdist(y, 'chord')",
    "cosine": "as.dist(1 - outer(1:nrow(y), 1:nrow(y), Vectorize(function(i, j) "
    "min(1, dot(i, j) / sqrt(dot(i, i) * dot(j, j))))))",
}
FOR_ABUNDANCES = {
    "bray": "vegdist(y)",
    "jaccard": "vegdist(y, 'jaccard')",
    "binary": "dist(y, 'binary')",
}
LINKAGES = ["ward.D", "ward.D2", "single", "complete", "average", "mcquitty"]
# The code, and the result's function, method and squared.
METHODS = [
    *((f"hclust(d, '{name}')", "hclust", name, False) for name in LINKAGES),
    *(
        (f"hclust(d^2, '{name}')", "hclust", name, True)
        for name in ("ward.D", "centroid", "median")
    ),
    ("hclust(sqrt(d), 'ward.D2')", "hclust", "ward.D2", False),
    *((f"agnes(d, method = '{name}')", "agnes", name, False) for name in ("average", "ward")),
    ("fastcluster::hclust(d, 'complete')", "scipy", "complete", False),
    ("diana(d)", "diana", "-", False),
]
KINDS = ("measurements", "counts", "expression", "scores")


def table(kind, random, n=18, p=12):
    groups = random.integers(3, size=n)
    means = random.normal(size=(3, p))[groups]
    values = {
        "measurements": lambda: (np.exp(means / 2) * random.gamma(9, size=(n, p))).round(1),
        "counts": lambda: random.poisson(np.exp(1.5 * means)) + np.eye(n, p) + np.eye(n, p, p - n),
        "expression": lambda: means + random.normal(size=(n, p)),
        "scores": lambda: (3 + means + random.normal(size=(n, p))).round().clip(1, 5),
    }[kind]()
    return pd.DataFrame(values * 1.0).add_prefix("s", axis=0).add_prefix("v")


def pick(random, options):
    return list(options)[random.integers(len(options))]


def recipe(random, x):
    """R code that makes `tree` from `x`, and the row of `identify` that stands for it."""
    transforms = TRANSFORMS | (OF_ABUNDANCES if (x >= 0).all(axis=None) else {})
    transform = pick(random, transforms)
    has_signs = (x < 0).any(axis=None) or "scale" in transform
    metrics = METRICS | (FOR_ABUNDANCES if transform == "range" or not has_signs else {})
    metric, (call, function, method, squared) = pick(random, metrics), pick(random, METHODS)
    code = f"""library(cluster); library(vegan); y <- as.matrix({transforms[transform]}) + 0
        dot <- function(i, j) Reduce(`+`, y[i, ] * y[j, ])
        d <- {metrics[metric]}; tree <- as.hclust({call})"""
    metric = f"sqrt({metric})" if "sqrt(d)" in call else metric
    return code, (transform, metric, squared, function, method)


def unrelated(seed):
    """A table, and one kind of evidence from the tree of another table of its kind."""
    random = np.random.default_rng(seed)
    x, other = (table(KINDS[seed // 4 % 4], random) for _ in range(2))
    scaled = ph.scale(other) if random.random() < 0.5 else other
    d = ph.dist(scaled, pick(random, ["euclidean", "manhattan", "pearson"]))
    tree = ph.hclust(d, pick(random, LINKAGES), check_squaring=False)
    top, digits = np.sort(tree.height)[-random.integers(1, 4) :], random.integers(2, 5)
    options = [
        {"order": other.index[tree.leaves]},
        {"heights": [f"{each:#.{digits}g}" for each in top]},
        {"groups": ph.cutree(tree, random.integers(2, 6))},
        {"groups": ph.cutree(tree, 4).sample(9, random_state=seed)},
    ]
    return x, options[seed % 4]
