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
