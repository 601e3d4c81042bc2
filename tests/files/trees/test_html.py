import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import pyhclust as ph
from pyhclust.files.tables._read_groups import parse_groups
from tests.trees_of_every_type import BUILDERS, D, chain


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_page(browser, tmp_path):
    page, problems = browser.new_context(offline=True).new_page(), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda sent: sent.url.startswith("http") and problems.append(sent.url))

    def write_and_open(tree, d=None):
        ph.write_tree(tree, tmp_path / "tree.html", d=d)
        page.goto((tmp_path / "tree.html").as_uri())
        return page

    yield write_and_open
    assert problems == []


def downloaded_groups(page):
    with page.expect_download() as download:
        page.click("#download")
    return parse_groups(download.value.path().read_text("utf-8")).astype(int)


@pytest.mark.parametrize("name", ["hclust", "multidendrogram", "similarities"])
def test_a_dragged_cut_downloads_cutrees_groups(open_page, name):
    tree = BUILDERS[name]()
    page = open_page(tree)
    before, x = page.inner_text("#groups"), page.evaluate("xOf(view.cut)")
    page.mouse.move(x, 300)
    page.mouse.down()
    page.mouse.move(page.evaluate("xOf(tree.heights[1]) - 5"), 300)
    page.mouse.up()
    expected = ph.cutree(tree, h=float(page.input_value("#cut")))
    assert page.inner_text("#groups") == f"{expected.max()} groups" != before
    assert downloaded_groups(page).to_dict() == expected.to_dict()


def test_measures_and_details_keep_labels_as_text(open_page):
    page = open_page(BUILDERS["hclust"](), D)
    assert f"{ph.describe(BUILDERS['hclust'](), D)['cor']:.6g}" in page.inner_text("#facts")
    while page.locator("#details div").count() < D.size:
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert sorted(page.locator("#details div").all_text_contents()) == sorted(D.labels)
    assert page.locator("b").count() == 0


def test_search_and_zoom_in_a_chain_of_20000(open_page):
    page = open_page(chain(20_000))
    page.fill("#search", "LEAF 1234")
    assert page.inner_text("#found") == "1 of 11"
    first, count = page.evaluate("[view.first, view.count]")
    assert first < 1234 < first + count < 1300
    page.mouse.move(100, 300)
    page.mouse.wheel(0, -100)
    page.click("#zoom-in")
    assert page.evaluate("view.count") < count
    page.click("#reset")
    assert page.evaluate("view.count") == 20_000
