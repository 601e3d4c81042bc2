from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

import pyhclust as ph
from tests.generated import communities
from tests.trees_of_every_type import BUILDERS, chain

pytestmark = pytest.mark.slow

X = communities([6, 6], 8)
X = X.set_axis([f"<b>site {i}" for i in range(12)]).set_axis([f"<b>{j}" for j in range(8)], axis=1)


def picture_in(result):
    html = result._repr_html_()
    return ElementTree.fromstring(html[html.index("<svg") : html.index("</svg>") + 6])


def parsed(result):
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(result._repr_html_())
    return tags, texts


def test_a_tree_shows_its_branches_and_labels():
    picture = picture_in(ph.hclust(ph.dist([0, 1, 4], labels=["<b>", "&", "c"])))
    assert [text.text for text in picture.iter("text")] == ["c", "<b>", "&"]
    assert picture.find("path").get("d") == (
        "M24.0 132.0V99.5H30.0M36.0 132.0V99.5H30.0M12.0 132.0V2.0H21.0M30.0 99.5V2.0H21.0"
    )


@pytest.mark.parametrize("name", BUILDERS)
def test_every_type_of_tree_shows_all_its_leaves(name):
    tree = BUILDERS[name]()
    assert len(list(picture_in(tree).iter("text"))) == len(tree.leaves)


def test_a_large_tree_shows_only_its_top():
    texts = [text.text for text in picture_in(chain(20_000)).iter("text")]
    assert (len(texts), texts[0]) == (60, "(19,941)")


@pytest.mark.parametrize(
    ("make", "heading"),
    [
        (lambda: ph.kmeans(X, 2, seed=1), "<b>7"),
        (lambda: ph.pam(X, 2), "separation"),
        (lambda: ph.clus_gap(X, k_max=3, b=3, seed=1), "SE.sim"),
        (
            lambda: ph.pvclust(X + np.eye(12, 8) + np.arange(12)[:, np.newaxis], nboot=10, seed=1),
            "au",
        ),
        (lambda: ph.dendrite(ph.dist(X), [2, 3]), "vrc"),
        (lambda: ph.simprof(X, ph.hclust(ph.vegdist(X)), seed=1), "p_value"),
    ],
)
def test_a_result_shows_its_main_table_and_labels_stay_text(make, heading):
    tags, texts = parsed(make())
    assert ("table" in tags, heading in texts, "b" in tags) == (True, True, False)
