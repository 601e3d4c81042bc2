import os
import shutil

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

import pyhclust as ph
from pyhclust.files.tables._read_groups import parse_groups
from pyhclust.plotting.parts._colours import COLOURS
from tests.trees_of_every_type import BUILDERS, D, chain


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_page(browser, tmp_path):
    page, problems = browser.new_context(offline=True, has_touch=True).new_page(), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda sent: sent.url.startswith("http") and problems.append(sent.url))

    def write_and_open(tree, d=None, **cut):
        ph.write_tree(tree, tmp_path / "tree.html", d=d, **cut)
        page.goto("about:blank")
        page.goto((tmp_path / "tree.html").as_uri())
        return page

    yield write_and_open
    assert problems == []


def downloaded_groups(page):
    with page.expect_download() as download:
        page.click("#download")
    return parse_groups(download.value.path().read_text("utf-8-sig")).astype(int)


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
    assert page.inner_text("#found") == "1 of 11: leaf 1234"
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


ARRESTS = ph.dist(ph.datasets.load("USArrests"))


def genes(n=3000):
    names = [f"gene{i}" for i in np.random.RandomState(0).permutation(n)]
    names[names.index("gene0")] = "Géne Zéro"
    return ph.hclust(ph.dist(np.random.RandomState(0).rand(n, 3), labels=names), "ward.D2")


def test_the_exact_match_comes_first_and_is_named(open_page):
    page = open_page(tree := genes())
    page.fill("#search", " gene12 ")
    assert page.inner_text("#found") == "1 of 111: gene12"
    first, count, share = page.evaluate("[view.first, view.count, view.span / extent]")
    assert first < list(tree.labels[tree.leaves]).index("gene12") < first + count < first + 60
    assert share < 0.2
    page.click("#next")
    assert page.inner_text("#found").startswith("2 of 111: gene12")
    page.dblclick("#previous")
    assert page.inner_text("#found").startswith("111 of 111")
    page.fill("#search", "gene zero")
    assert page.inner_text("#found") == "1 of 1: Géne Zéro"


def test_the_cut_is_still_there_after_back(open_page):
    page = open_page(tree := ph.hclust(ARRESTS))
    page.fill("#k", "4")
    page.wait_for_function("() => history.state?.k === 4")
    page.goto("about:blank")
    page.go_back()
    assert (page.input_value("#k"), page.inner_text("#groups")) == ("4", "4 groups")
    assert downloaded_groups(page).to_dict() == ph.cutree(tree, 4).to_dict()


@pytest.mark.parametrize("typed", ["60", "2.5", "0"])
def test_an_impossible_k_leaves_no_cut(open_page, typed):
    page = open_page(ph.hclust(ARRESTS))
    page.fill("#k", "")
    page.type("#k", typed)
    assert "from 1 to 50" in page.inner_text("#message")
    assert (page.is_disabled("#download"), page.input_value("#cut")) == (True, "")
    assert painted_numbers(page) == []
    page.fill("#k", "3")
    assert (page.inner_text("#message"), page.is_disabled("#download")) == ("", False)


def test_every_height_that_the_page_shows_gives_the_same_groups_when_typed(open_page):
    points = [[0, 0], [1, 1], [5, 5], [6, 6], [20, 0], [21, 1.0000001], [50, 0]]
    page = open_page(tree := ph.hclust(ph.dist(points, labels=list("abcdefg")), "single"))
    for k in range(1, 8):
        page.fill("#k", str(k))
        if k == 6:  # it parts the two merges at the root of 2
            assert (page.input_value("#cut"), "tie" in page.inner_text("#message")) == ("", True)
            continue
        page.fill("#cut", shown := page.input_value("#cut"))
        assert page.input_value("#k") == str(k) == str(ph.cutree(tree, h=float(shown)).max())
    for merge, height in enumerate(tree.height):
        shown = page.evaluate(f"wordsFor(n + {merge})").rpartition(" ")[2]
        assert ph.cutree(tree, h=float(shown)).equals(ph.cutree(tree, h=height))


def test_a_tree_with_inversions_is_cut_only_by_k(open_page):
    page = open_page(tree := ph.hclust(ARRESTS**2, "centroid"), k=30)
    assert downloaded_groups(page).to_dict() == ph.cutree(tree, 30).to_dict()
    assert page.input_value("#cut") == ""
    page.fill("#cut", "500")
    with pytest.raises(ph.InputError) as refusal:
        ph.cutree(tree, h=500)
    assert page.inner_text("#message").startswith(str(refusal.value).partition(" Cut it")[0])
    assert page.is_disabled("#download")


def test_ties_are_marked_and_a_merge_says_what_it_is(open_page):
    tree = ph.multidendrogram(ph.dist([0, 1, 2, 3, 10]), method="complete")
    page = open_page(tree)
    assert all(word in page.inner_text("#ties") for word in ("◆ marks a tie", "grey band"))
    x, y = page.evaluate("[xOf(tree.heights[0]), yOf(n)]")
    assert page.evaluate(f"[...pen.getImageData({x - 2}, {y}, 1, 1).data]") == [34, 34, 34, 255]
    page.hover("#tree", position={"x": x, "y": y + 20})
    assert page.inner_text("#tip") == "4 objects at 1 to 3, a tie of 4"
    assert open_page(ph.hclust(ARRESTS)).is_hidden("#ties")


def test_a_telephone_gets_the_tree_and_a_pinch_zooms(open_page):
    page = open_page(ph.hclust(ARRESTS))
    page.set_viewport_size({"width": 390, "height": 800})
    page.reload()
    assert page.is_hidden("#panel")
    assert page.evaluate("view.right - LEFT") > 190
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    session = page.context.new_cdp_session(page)
    for kind, reach in (("touchStart", 40), ("touchMove", 80), ("touchMove", 120)):
        fingers = [{"x": 200, "y": 450 + way * reach, "id": at} for at, way in enumerate((-1, 1))]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_function("() => Math.abs(view.count - n / 3) < 1")
    page.click("#fold")
    assert page.is_visible("#facts")


def test_the_keys_pan_and_the_zoom_follows_the_wheel(open_page):
    page = open_page(genes())
    page.mouse.move(300, 300)
    for _ in range(20):
        page.mouse.wheel(0, -2)
    page.wait_for_function("() => Math.abs(view.count - 3000 / 1.25 ** 0.4) < 1")
    page.click("#zoom-in")
    page.click("#heights-in")
    before = np.array(page.evaluate("[view.first, view.low]"))
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowLeft")
    moved = page.evaluate("[view.first, view.low]") - before
    assert list(moved) == pytest.approx(page.evaluate("[view.count / 10, view.span / 10]"))


def test_the_download_suits_excel_and_names_the_data(open_page):
    page = open_page(genes(20), k=3, title="</title> $liver")
    assert page.title() == "Dendrogram of </title> $liver"
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename.endswith("$liver-3-groups.csv")
    content = download.value.path().read_bytes()
    assert content.startswith(b"\xef\xbb\xbflabel,group")
    assert "Géne Zéro" in content.decode()
    assert page.evaluate("COLOURS") == list(COLOURS[:8])


def test_one_long_label_leaves_the_room_to_the_tree(open_page):
    labels = ["a very long name " * 20, *ARRESTS.labels[1:]]
    page = open_page(ph.hclust(ph.as_dist(ARRESTS, labels)))
    assert page.evaluate("view.right / canvas.clientWidth") > 0.7
    x, y = page.evaluate("[view.right + 60, yOf(0)]")
    page.hover("#tree", position={"x": x, "y": y})
    assert page.text_content("#tip") == labels[0]
