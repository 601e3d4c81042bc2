"""Which clusterings need no distance matrix, and how to say so when a matrix will not fit."""

from pyhclust.runtime._messages import worded

_ON_DIRECTIONS = ("average", "ward.D", "mcquitty", "single", "centroid", "median")
# The most usual method comes first.
METHODS_WITHOUT_MATRIX = {
    "euclidean": ("ward.D2", "single", "centroid", "median"),
    "pearson": _ON_DIRECTIONS,
    "spearman": _ON_DIRECTIONS,
    "cosine": _ON_DIRECTIONS,
}


def call_without_matrix(metric: str | None, method: str, is_squared: bool = False) -> str | None:
    """The call that gives the tree of `hclust(d, method)` from the table x, if there is one."""
    if metric not in METHODS_WITHOUT_MATRIX:
        return None
    if metric != "euclidean":
        is_possible = method in METHODS_WITHOUT_MATRIX[metric] and not is_squared
        return f"hclust_points(x, {method!r}, metric={metric!r})" if is_possible else None
    if is_squared and method in ("ward.D", "single", "centroid", "median"):
        return f"hclust_points(x, {method.replace('ward.D', 'ward.D2')!r}).to_squared()"
    is_possible = method in ("ward.D2", "single") and not is_squared
    return f"hclust_points(x, {method!r})" if is_possible else None


def advice_before_the_method_is_known(metric: str, table: str = "x") -> str:
    if metric not in METHODS_WITHOUT_MATRIX:
        return ""
    first, *others = METHODS_WITHOUT_MATRIX[metric]
    named = "" if metric == "euclidean" else f", metric={metric!r}"
    call = worded(f"hclust_points({table}, {first!r}{named})", f"hclust --points --method {first}")
    return (
        f"If the aim is a tree, {call} needs no matrix. Its "
        f"other methods for this metric are {', '.join(map(repr, others))}."
    )
