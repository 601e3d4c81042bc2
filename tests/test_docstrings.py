"""The docstrings, from which the site's reference is built, agree with the code."""

import inspect

import pytest
from numpydoc.docscrape import NumpyDocString

import pyhclust as ph

FUNCTIONS = {name: each for name in ph.__all__ if inspect.isfunction(each := getattr(ph, name))}
OTHERS = [ph.datasets.load, ph.datasets.names, ph.RRandom.runif, ph.RRandom.sample]
OTHERS += [ph.RRandom.rnorm, *(getattr(ph.base, name) for name in ph.base.__all__)]
OTHERS += [ph.ClusGap.best_k, ph.Tree.map_heights]


@pytest.mark.parametrize("function", [*FUNCTIONS.values(), *OTHERS], ids=lambda each: each.__name__)
def test_it_describes_the_arguments_that_exist_and_points_to_functions_that_do(function):
    doc = NumpyDocString(inspect.getdoc(function))
    described = [name for each in doc["Parameters"] for name in each.name.split(", ")]
    assert sorted(described) == sorted(set(inspect.signature(function).parameters) - {"self"})
    others = {other for names, _ in doc["See Also"] for other, _ in names}
    assert others <= FUNCTIONS.keys() - {function.__name__}
