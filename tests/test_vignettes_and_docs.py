import re
from pathlib import Path

import pytest

import pyhclust as ph
from tests.processes import run_python
from vignettes.render import PAGES, WATCHED_FUNCTIONS, WITH_CONSOLES, is_in_r, with_current_consoles
from vignettes.tables import watched_functions, with_current_tables

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("vignettes/*.md"))]


@pytest.mark.slow
@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_each_vignette_prints_and_draws_what_it_shows(path, tmp_path, monkeypatch, request):
    page = path.read_text("utf-8")
    if is_in_r(page):
        request.getfixturevalue("live_r")
    monkeypatch.chdir(tmp_path)
    code = (
        f"from vignettes.render import *; print(rendered(Path({str(path)!r}).read_text()), end='')"
    )
    found = run_python(code, PYTHONPATH=str(ROOT))  # as if it were pasted into a new Python
    assert found == page, "Run make vignettes, and check that the prose still holds."
    assert {f"figures/{each}" for each in Path().glob("*.png")} == {
        *re.findall(r"\]\((?:docs/)?(figures/.*)\)", page)
    }


@pytest.mark.parametrize("path", WITH_CONSOLES, ids=lambda path: path.stem)
def test_each_command_prints_what_the_page_shows(live_r, path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = path.read_text("utf-8")
    assert with_current_consoles(page) == page, "Run make vignettes."


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.stem)
def test_every_link_leads_somewhere(path):
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", path.read_text("utf-8")):
        target = path.parent / file if file else path
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
            ]


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.stem)
def test_the_tables_that_are_written_from_data_are_current(path):
    page = path.read_text("utf-8")
    assert with_current_tables(page) == page, "Run make vignettes."


def test_the_r_package_records_every_function_in_the_table():
    assert WATCHED_FUNCTIONS.read_text() == watched_functions(), "Run make vignettes."


def test_every_page_is_in_the_contents():
    index = (ROOT / "docs/index.md").read_text("utf-8")
    absent = [path.name for path in DOCS[1:] if not re.search(rf"[(/]{path.name}\) \|", index)]
    assert absent == ["index.md"]


def test_the_version_is_the_same_everywhere():
    for name in ("CITATION.cff", "r-package/DESCRIPTION"):
        assert re.search("^[Vv]ersion: (.*)", (ROOT / name).read_text(), re.M)[1] == ph.__version__
    assert f"pyhclust {ph.__version__}" in (ROOT / "docs/references.md").read_text("utf-8")
