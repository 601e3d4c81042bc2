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

    def write_and_open(tree, d=None, **cut):
        ph.write_tree(tree, tmp_path / "tree.html", d=d, **cut)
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
    before, x = page.inner_text("#groups"), page.evaluate("xOf(cut.height)")
    page.mouse.move(x, 300)
    page.mouse.down()
    page.mouse.move(page.evaluate("xOf(tree.heights[1]) - 5"), 300)
    page.mouse.up()
    expected = ph.cutree(tree, h=float(page.input_value("#cut")))
    assert page.inner_text("#groups") == f"{expected.max()} groups" != before
    assert downloaded_groups(page).to_dict() == expected.to_dict()


def test_a_multidendrogram_is_cut_at_its_own_precision(open_page):
    d = ph.dist(ph.datasets.load("iris").iloc[:, :4], "manhattan")
    page = open_page(ph.multidendrogram(d, method="complete"), h=0.5)
    assert page.inner_text("#groups") == "73 groups"


def test_measures_and_details_keep_labels_as_text(open_page):
    page = open_page(BUILDERS["hclust"](), D)
    assert f"{ph.describe(BUILDERS['hclust'](), D)['cor']:.6g}" in page.inner_text("#facts")
    assert "space distortion ratio (sdr)" in page.inner_text("#facts")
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


def painted_numbers(page):
    """The groups' numbers on the canvas, from the top down."""
    return page.evaluate("""() => {
        const found = [];
        pen.fillText = (text) => typeof text === "number" && found.push(text);
        draw();
        return found;
    }""")


@pytest.mark.parametrize("left_to_right", [False, True])
def test_the_page_opens_at_k_and_numbers_the_groups_as_it_downloads_them(open_page, left_to_right):
    tree = BUILDERS["hclust"]()
    page = open_page(tree, k=4, left_to_right=left_to_right)
    expected = ph.cutree(tree, 4, left_to_right=left_to_right)
    assert (page.input_value("#k"), page.inner_text("#groups")) == ("4", "4 groups")
    assert downloaded_groups(page).to_dict() == expected.to_dict()
    assert painted_numbers(page) == expected.iloc[tree.leaves].unique().tolist()


def test_a_cut_by_k_parts_equal_heights_but_no_multifurcation(open_page):
    d = ph.dist([0, 1, 2, 3, 10], labels=list("abcde"))
    page = open_page(ph.hclust(d, "single"), h=1.0)
    assert (page.input_value("#cut"), page.input_value("#k")) == ("1", "2")
    page.fill("#k", "3")
    assert downloaded_groups(page).to_dict() == ph.cutree(ph.hclust(d, "single"), 3).to_dict()
    page = open_page(ph.multidendrogram(d, method="single"))
    page.fill("#k", "3")
    assert page.inner_text("#groups") == "5 groups, since no cut gives exactly 3"


def test_heights_zoom_about_the_pointer_and_reset(open_page):
    page = open_page(BUILDERS["hclust"]())
    whole, under_pointer = page.evaluate("[view.span, heightAt(300)]")
    page.mouse.move(300, 300)
    page.keyboard.down("Shift")
    page.mouse.wheel(0, -100)
    page.wait_for_function("() => view.span < extent")
    assert page.evaluate("heightAt(300)") == pytest.approx(under_pointer)
    page.click("#heights-in")
    assert page.evaluate("[view.span, view.count]") == [pytest.approx(0.4 * whole), D.size]
    page.click("#reset")
    assert page.evaluate("view.span") == whole
