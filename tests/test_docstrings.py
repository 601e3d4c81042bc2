"""Every public function explains itself, and every method is cited."""

import inspect
import re
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString

import pyhclust as ph

FUNCTIONS = {name: each for name in ph.__all__ if inspect.isfunction(each := getattr(ph, name))}
OTHERS = [ph.datasets.load, ph.datasets.names, ph.RRandom.runif, ph.RRandom.sample]
OTHERS += [ph.ClusGap.best_k, ph.Tree.map_heights]
# These convert, read, write or draw, or are everyday arithmetic, so they have no publication.
UNCITED = re.compile("as_|to_|from_|read_|write_|plot|heatmap|r_bridge|r_colors|(cor|scale)$")
UNCITED_TOOLS = {"compare", "cophenetic", "cutree", "reorder", "subtrees"}
LISTED = (Path(__file__).parents[1] / "docs/references.md").read_text("utf-8")


def parsed(function):
    return NumpyDocString(inspect.getdoc(function))


def is_a_sentence(lines):
    return len(" ".join(lines).split()) >= 2 and lines[-1].endswith(".")


@pytest.mark.parametrize("function", [*FUNCTIONS.values(), *OTHERS], ids=lambda each: each.__name__)
def test_each_argument_and_the_result_are_described(function):
    doc, signature = parsed(function), inspect.signature(function)
    described = [
        name
        for each in doc["Parameters"]
        if is_a_sentence(each.desc)
        for name in each.name.split(", ")
    ]
    assert sorted(described) == sorted(set(signature.parameters) - {"self"})
    if signature.return_annotation not in (None, "None"):
        assert [is_a_sentence(each.desc) for each in doc["Returns"]] == [True]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_points_to_others_that_exist(name):
    others = [other for names, _ in parsed(FUNCTIONS[name])["See Also"] for other, _ in names]
    assert others
    assert set(others) <= FUNCTIONS.keys() - {name}


@pytest.mark.parametrize(
    "name", [name for name in FUNCTIONS if not UNCITED.match(name) and name not in UNCITED_TOOLS]
)
def test_each_method_says_what_it_is_for_names_rs_and_cites_its_source(name):
    doc = parsed(FUNCTIONS[name])
    assert doc["Extended Summary"]
    assert re.search(r"\bR('s| has)", " ".join(doc["Summary"] + doc["Extended Summary"]))
    assert doc["Examples"]
    references = [" ".join(each.split()) for each in "\n".join(doc["References"]).split("\n\n")]
    for reference in references:
        citation, _, link = reference.partition(" https:")
        assert len(citation) > 40
        assert any(citation in row and link in row for row in LISTED.splitlines())
