"""What to suggest when the distance matrix will not fit."""

from pyhclust.messages._terms import Remedy

# For each metric that `hclust_points` takes.
USUAL_METHODS = {"euclidean": "ward.D2"} | dict.fromkeys(
    ("pearson", "spearman", "cosine"), "average"
)


def tree_without_matrix(metric: str, table: str = "x") -> str:
    if metric not in USUAL_METHODS:
        return ""
    call = Remedy.WITHOUT_MATRIX.format(table=table, method=USUAL_METHODS[metric], metric=metric)
    return f"If the aim is a tree, {call} needs no matrix."
