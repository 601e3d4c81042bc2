import numpy as np


def assert_equal(ours, theirs):
    """The same shape and the same values, with no tolerance. NaN equals NaN."""
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    assert ours.shape == theirs.shape
    np.testing.assert_array_equal(ours, theirs)


def assert_same_tree(tree, fields):
    """`fields` is R's object, or anything else with merge, height and order."""
    for name in ("merge", "height", "order"):
        assert_equal(getattr(tree, name), fields[name])


def clusters_of(tree, names=None):
    """The members of each merge, as sets of positions or of `names`."""
    clusters = []
    for children in tree.merger if hasattr(tree, "merger") else tree.merge:
        leaves = {-j - 1 if names is None else names[-j - 1] for j in children.tolist() if j < 0}
        clusters.append(frozenset(leaves).union(*(clusters[j - 1] for j in children if j > 0)))
    return clusters


def nodes_of(tree, names=None):
    """Each cluster of a multidendrogram, with its height and range."""
    extents = zip(tree.height.tolist(), tree.range.tolist(), strict=True)
    return dict(zip(clusters_of(tree, names), extents, strict=True))
