"""Results recorded from R's package mdendro 2.2.3, of which Debian has no package.

They are on two of R's data sets, and on generated inputs with ties. Each input has its condensed
matrix as `values`, and the `type_prox` and `digits` that were passed. Each of its results has the
other arguments, the `members` (counted from 1), `height` and `range` of every cluster, and
mdendro's five measures rounded to ten decimals.
"""

import json
from pathlib import Path

import pytest

import pyhclust as ph
import r_reference
from tests.equality import nodes_of

INPUTS = json.loads(Path(r_reference.__file__).with_name("mdendro-results.json").read_text("utf-8"))
CASES = [
    pytest.param(given, result, id=f"{given['name']}-{result['method']}-{number}")
    for given in INPUTS
    for number, result in enumerate(given["results"])
]


def test_all_of_them_are_here():
    assert len(CASES) == 79


@pytest.mark.parametrize(("given", "result"), CASES)
def test_clusters_heights_ranges_and_measures(both_ways, given, result):
    settings = {name: result[name] for name in ("method", "par_method", "weighted")}
    tree = ph.multidendrogram(given["values"], given["type_prox"], given["digits"], **settings)
    expected = {frozenset(c["members"]): (c["height"], c["range"]) for c in result["clusters"]}
    assert nodes_of(tree, range(1, given["size"] + 1)) == expected

    measures = ph.describe(tree, given["values"]).drop(["nmse", "nmae"])
    assert measures.round(10).to_dict() == {name: result[name] for name in measures.index}
