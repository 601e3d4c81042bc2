"""Sweeps, of which `make test` runs each kind of case, and `make test-long` the repeats."""

import pytest


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


def only_long_but(kept, values):
    assert set(kept) <= set(values)
    return [each if each in kept else long(each) for each in values]


def over_seeds(count):
    """Give a test the first fifth of the `seeds`, and in `make test-long` the rest."""
    first = count // 5
    return pytest.mark.parametrize("seeds", [range(first), long(range(first, count))], ids=str)
