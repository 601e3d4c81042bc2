"""What is said when an extra is missing or does not work."""

import sys
import tomllib
from pathlib import Path

import pytest

import pyhclust as ph
from pyhclust.messages import _extras


def test_the_hint_for_an_extra_names_its_packages_and_needs_no_clone(monkeypatch):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    extras = project["project"]["optional-dependencies"].items()
    assert {
        name: tuple(each.split(">")[0] for each in needs) for name, needs in extras
    } == _extras._PACKAGES
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(
        ImportError, match="pip install openpyxl pyarrow rdata.*pipx inject.*uv tool"
    ):
        _extras.import_extra("rdata", "files")


def test_an_rpy2_that_is_too_new_for_r_names_the_cure(monkeypatch):
    def refuse(module, extra):
        raise RuntimeError("symbol 'R_getVar' not found in library 'libR.so'")

    tree, to_r = ph.hclust(ph.dist([0, 1, 5])), ph.to_r
    monkeypatch.setattr("pyhclust.inputs._rpy2_values.import_extra", refuse)
    with pytest.raises(ImportError, match='rpy2 3.6 needs R 4.5.*pip install "rpy2==3.5.17"'):
        to_r(tree)
