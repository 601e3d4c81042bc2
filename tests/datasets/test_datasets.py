import pytest

import pyhclust as ph


@pytest.mark.parametrize("name", ph.datasets.names())
def test_each_table_has_its_credit(name):
    assert len(ph.datasets.load(name).attrs["credit"]) > 40


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ph.InputError, match=r"'arrests'.*USArrests"):
        ph.datasets.load("arrests")
