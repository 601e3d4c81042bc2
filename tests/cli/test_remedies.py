"""Each case provokes a message, carries out its remedy, and gets the right result."""

# ruff: noqa: E501  (a case is one line)
import ast
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from pyhclust.files._rds import rds_bytes
from pyhclust.messages._terms import Remedy
from pyhclust.r_objects._trees import to_r_object

X = ph.scale(ph.datasets.load("USArrests"))[:9]
D, SQUARE = ph.dist(X), ph.dist(X).to_frame()
TREE, GROUPS = ph.hclust(D), ph.cutree(ph.hclust(D), 3)
COUNTS = ph.datasets.load("USArrests")[:9].astype(float)
GAPPY = COUNTS.mask(np.eye(9, 4, dtype=bool))
MIXED = X.assign(kind=list("aabbaabba"))
SHEET = GROUPS.rename_axis("state").reset_index()[::-1].reset_index(drop=True)
NUMBERED = X.reset_index(drop=True)
TEXT = "site,u,v\na,1.5,20\nb,3,7\nc,8,7\nd,2,1\n"
TABLE = pd.DataFrame({"u": [1.5, 3, 8, 2], "v": [20, 7, 7, 1.0]}, list("abcd"))


# What is called; a pattern of the message, whose groups fill the {} of the next; the remedy; and
# what that must give.
IN_PYTHON = [
    ("ph.read_table(rds(D))", "read it with (read_dist)", "ph.{}(rds(D))", "D"),
    ("ph.read_dist(saved(X.to_csv()))", "read it with (read_table)", "ph.{}('f')", "X"),
    ("ph.read_table(saved(ph.to_newick(TREE)))", "read it with (read_tree)", "len(ph.{}('f').order)", "9"),
    ("ph.dist(x := SQUARE)", r"use (as_dist\(x\))", "ph.{}", "D"),
    ("ph.silhouette(groups := GROUPS.reset_index(drop=True), D)", r"pass (groups.to_numpy\(\)). If not, give", "ph.silhouette({}, D)", "ph.silhouette(GROUPS, D)"),
    ("ph.silhouette(groups := GROUPS.rename(str.lower), D)", r"To match by position, pass (.*)\.$", "ph.silhouette({}, D)", "ph.silhouette(GROUPS, D)"),
    ("ph.silhouette(groups := SHEET.set_axis(list('abcdefghi')), D)", r"To match by its column 'state', pass (.*)\.$", "ph.silhouette({}, D)", "ph.silhouette(GROUPS, D)"),
    ("ph.heatmap(X, row_annotations=(row_annotations := GROUPS[:5]))", r"as missing, pass (.*)\(labels\), with all", "ph.heatmap(X, row_annotations={}(X.index)).row_order", "TREE.leaves"),
    ("ph.silhouette(GROUPS.reset_index(drop=True), ph.dist(NUMBERED[:8]))", r"names of their own.* as by (rename_axis\('id'\))", "ph.silhouette(GROUPS.reset_index(drop=True).{}, ph.dist(NUMBERED[:8]))['cluster']", "GROUPS[:8]"),
    ("ph.compare(ph.hclust(ph.dist(x := NUMBERED.copy())), ph.hclust(ph.dist(X.to_numpy(), labels=list('123456789'))))", r"cluster them, with x.index = (.*)\.$", "ph.compare(ph.hclust(ph.dist(x.set_axis({}))), ph.hclust(ph.dist(X.to_numpy(), labels=list('123456789')))).identical", "True"),
    ("ph.heatmap(x := pd.concat([X, X[:1] * 0]), scale='row')", r"only the others with (.*)\.$", "{}", "X"),
    ("ph.catdes(x := X.T, GROUPS)", r"not of its rows, so pass (x.T)", "ph.catdes({}, GROUPS)['v_test']", "ph.catdes(X, GROUPS)['v_test']"),
    ("ph.silhouette(GROUPS.add_prefix('A.'), ph.dist(X.add_prefix('A-', axis=0)))", r"other spelling is '(A.)Alabama'. R's read.csv", "ph.silhouette(GROUPS.add_prefix('A.'), ph.dist(X.add_prefix('{}', axis=0)))", "ph.silhouette(GROUPS, D)"),
    ("ph.heatmap(x := X.assign(same=1), scale='column')", r"only the others with (.*)\.$", "{}", "X"),
    ("ph.vegdist(GAPPY)", r"or pass (na_rm=True)", "ph.vegdist(GAPPY, {})[-1]", "ph.vegdist(COUNTS)[-1]"),
    ("ph.hclust(D, 'ward.D')", r"use (hclust\(d, 'ward.D2'\)) or", "(lambda d: ph.{})(D).height", "ph.as_hclust(ph.agnes(D, method='ward')).height.round(9)"),
    ("ph.hclust(D**2, 'ward.D2')", r"use (hclust\(d, 'ward.D'\)) on these squares", "(lambda d: ph.{})(D**2).merge", "ph.hclust(D, 'ward.D2').merge"),
    ("ph.hclust(D, 'centroid')", r"use (hclust.*to_unsquared\(\))", "(lambda d: ph.{})(D).height", "ph.hclust_points(X, 'centroid').height"),
    ("ph.hclust_points(X, 'complete')", "use (dist) and (hclust), which need", "ph.{1}(ph.{0}(X)).merge", "TREE.merge"),
    ("ph.dist(x := COUNTS, 'jaccard')", r"For it, use (.*)\.$", "ph.{}", "ph.vegdist(COUNTS, 'jaccard')"),
    ("ph.vegdist(x := X, 'pearson')", r"For it, use (.*)\.$", "ph.{}", "1 - ph.as_dist(ph.cor(X.T), similarities=False)"),
    ("ph.agnes(x := MIXED, 'gower')", r"For it, use (.*)\.$", "ph.agnes(ph.{}).ac", "ph.agnes(ph.daisy(MIXED)).ac"),
    ("ph.pam(MIXED, 2)", "use (daisy) for mixed", "ph.pam(ph.{}(MIXED), 2).groups.max()", "2"),
    ("ph.pam(ph.daisy(MIXED), 2).predict(MIXED)", r"least. The medoids are the objects at (id_med - 1)", "ph.daisy(MIXED).to_frame().to_numpy()[:, ph.pam(ph.daisy(MIXED), 2).{}].argmin(1) + 1", "ph.pam(ph.daisy(MIXED), 2).groups"),
    ("ph.multidendrogram(d := ph.dist([50.1, 50.2, 50.3, 50.4], 'manhattan'))", r"Give (digits=1)", "len(ph.multidendrogram(d, {}).merger)", "1"),
    ("ph.nb_clust(x := ph.scale(np.random.RandomState(0).randn(12, 40_000)), max_nc=4, method='single')", r"still work, with (index=.*)\.$", "ph.nb_clust(x, max_nc=4, method='single', {}).all_index.shape", "(3, 22)"),
    ("ph.read_table(saved(TEXT + 'See\\nour notes\\n'))", r"with (drop_lines=\[6, 7\])", "ph.read_table('f', {})", "TABLE"),
    ("ph.read_dist(saved(SQUARE.to_csv() + 'See,our,notes\\nand,the,paper\\n'))", r"with (drop_lines=\[11, 12\])", "ph.read_dist('f', {})", "D"),
    ("ph.read_dist(saved('a,b,1\\nend\\na,c,2\\nend\\nb,c,3\\nc,a,2\\nc,b,3\\nb,a,1'))", r"with (drop_lines=\[2, 4\])", "ph.read_dist('f', {})", "[1, 2, 3]"),
    ("ph.read_table(saved('[Run],,\\nday,3,\\n[Data],,\\n' + TEXT))", r"with (skip=\d+)", "ph.read_table('f', {})", "TABLE"),
    ("ph.read_table(saved(TEXT.replace('1.5,20', 'nd,nd')))", "give those words to (na=)", "ph.read_table('f', {}'nd')", "TABLE.mask(TABLE.index.to_numpy()[:, None].repeat(2, 1) == 'a')"),
    ("ph.read_table(saved(TEXT + 'Total,14.5,35\\n'))", "with (drop_rows=)", "ph.read_table('f', {}'Total')", "TABLE"),
    ("ph.read_table(saved(TABLE.assign(padj=0.5).to_csv()))", "give it to (drop=)", "ph.read_table('f', {}'padj')", "TABLE"),
    ("ph.read_table(saved(TABLE.assign(id=[4, 9, 2, 7]).to_csv(index=False)))", "give it to (labels=)", "ph.read_table('f', {}'id')", "TABLE"),
    ("ph.read_table(saved(TEXT.replace('u,v', '1990,2000')))", "(header=) settles", "ph.read_table('f', {}True)", "TABLE"),
    ("ph.read_table(saved(TEXT.replace('a,', 'Москва,'), 'cp1251'))", "with (encoding=)", "ph.read_table('f', {}'cp1251').index[0] == 'Москва'", "True"),
    ("ph.read_dist(saved('1.5\\n2 4\\n3 5 6'))", "with (diagonal=)", "ph.read_dist('f', {}False)", "[1.5, 2, 3, 4, 5, 6]"),
    ("ph.read_dist(saved('1,.25\\n.25,1'))", "(similarities=True) converts", "ph.read_dist('f', {})", "[0.75]"),
    ("ph.read_dist(saved('a b 1 7\\na c 2 8\\nb c 3 9\\na d 4 4\\nb d 5 3\\nc d 6 2'))", "(value=) names", "ph.read_dist('f', {}4)", "[7, 8, 4, 9, 3, 2]"),
]  # fmt: skip

# A command and its input; a pattern; the command that follows it; and one with the right result.
IN_A_COMMAND = [
    ("kmeans - -k 2", SQUARE.to_csv(), "hclust and (pam) take --distances", "{} - -k 2 --distances", ("pam - -k 2", X.to_csv())),
    ("choose-k - --method kmeans", SQUARE.to_csv(), "hclust and (pam) take --distances", "{} - -k 2 --distances", ("pam - -k 2", X.to_csv())),
    ("pvclust -", SQUARE.to_csv(), "but (hclust) and pam take --distances", "{} - -k 2 --distances", ("hclust - -k 2", X.to_csv())),
    ("hclust - -k 2", SQUARE.to_csv(), "Give (--distances) or", "hclust - -k 2 {}", ("hclust - -k 2", X.to_csv())),
    ("hclust - -k 2", "id,u\n7,1\n8,2\n9,9\n", "If it is a variable, use (--no-labels)", "hclust - -k 2 {}", ("hclust - -k 2", ",u\n1,1\n2,2\n3,9\n")),
    ("hclust - -k 2", TEXT + "See\nour notes\n", "with (--drop-lines 6 --drop-lines 7)", "hclust - -k 2 {}", ("hclust - -k 2", TEXT)),
    ("hclust - -k 2 --method centroid", TEXT, "add (--square)", "hclust - -k 2 --method centroid {}", ("hclust - -k 2 --method centroid --points", TEXT)),
]  # fmt: skip

# These need too little memory, or advise a look and not a call. The files named test them.
TESTED_ELSEWHERE = {
    Remedy.WITHOUT_MATRIX: "tests/runtime/test_container_limits.py",
    Remedy.TRANSPOSE: "tests/cli/test_messages.py",
    Remedy.CHOOSE_METRIC: "tests/cli/test_messages.py",
    Remedy.SEE_DIST: "tests/crosscheck/test_identify.py",
    Remedy.SEE_OTHER_ORDER: "tests/crosscheck/test_ties.py",
}
WORDS = {Remedy.A_DIST, Remedy.TRUE_OR_FALSE}


def saved(text, encoding="utf-8"):
    Path("f").write_text(text, encoding)
    return "f"


def rds(d):
    Path("f").write_bytes(rds_bytes(to_r_object(d)))
    return "f"


def message_of(call, names):
    with warnings.catch_warnings(action="error", category=ph.InputWarning):
        try:
            eval(call, names)
        except (ph.InputError, ph.InputWarning) as problem:
            return str(problem)
    pytest.fail(f"{call} said nothing.")


@pytest.mark.parametrize(
    ("call", "pattern", "remedy", "right"), IN_PYTHON, ids=lambda each: each[:25]
)
def test_in_python(tmp_path, monkeypatch, call, pattern, remedy, right):
    monkeypatch.chdir(tmp_path)
    found = re.search(pattern, message := message_of(call, names := dict(globals())))
    assert found, message
    ours, expected = (
        np.asarray(eval(each, names), float) for each in (remedy.format(*found.groups()), right)
    )
    np.testing.assert_allclose(ours, expected, rtol=1e-9, strict=True)


@pytest.mark.parametrize(
    ("line", "text", "pattern", "remedy", "right"), IN_A_COMMAND, ids=lambda each: str(each)[:15]
)
def test_in_a_command(run, line, text, pattern, remedy, right):
    found = re.search(pattern, said := run(line, text).err)
    assert found, said
    assert run(remedy.format(*found.groups()), text) == (0, run(*right).out, "")


def test_no_named_remedy_is_left_out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    said = " ".join(message_of(call, dict(globals())) for call, *_ in IN_PYTHON)
    patterns = {each: ".*".join(map(re.escape, re.split(r"{.*?}", each.value))) for each in Remedy}
    unseen = {each for each, pattern in patterns.items() if not re.search(pattern, said)}
    assert unseen - WORDS <= TESTED_ELSEWHERE.keys()


@pytest.mark.parametrize(
    ("call", "cause", "no_remedy"),
    [
        ("ph.silhouette(GROUPS[:5], D)", "has nothing for 'Colorado'", "to_numpy"),
        ("ph.read_dist(saved(SQUARE.to_csv().replace(',0.0', ',x', 3)))", "Mend it", "drop_lines"),
        (
            "ph.read_table(saved(pd.concat([X] * 5).to_csv() + 'see\\n' * 21))",
            "and 15 more is like it",
            "drop_lines",
        ),
        ("ph.compare(TREE, ph.hclust(ph.dist(X[:8])))", "the other lacks 'Florida'", "pass"),
        ("ph.choose_k(X, lambda x, k: [1] * 9, 3)", "returned 1 group at k = 2", "pass"),
        ("ph.choose_k(X, lambda x, k: np.arange(9 - k // 3) % k, 3)", "at k = 3: .* got 8", "pass"),
        ("ph.heatmap(X, row_split=X[[]])", "row_split has no column", "pass"),
        ("ph.heatmap([[0.99, 1], [2, 3]], cell_text='%d')", "cannot write 0.99", "pass"),
        ("ph.nb_clust(X * 1e-9 + 1e300, method='single', max_nc=5)", "too large to square", "pass"),
        ("ph.heatmap(X, cluster_slices=False)", "cluster_slices was ignored", "pass"),
        ("ph.heatmap(X, legend=False, legend_title='z')", "legend_title was ignored", "pass"),
        ("ph.heatmap(X, row_labels=False, row_font_size=5)", "row_font_size was ignored", "pass"),
        (
            "ph.plot(TREE, annotations=GROUPS, annotation_colors={'Groups': 'Set2'})",
            "Was 'group' meant",
            "pass",
        ),
        (
            "ph.heatmap(X, row_annotations=GROUPS, annotation_colors={1: 'red'})",
            "was ignored",
            "pass",
        ),
    ],
)
def test_the_cause_is_named_and_no_remedy_that_would_fail(
    tmp_path, monkeypatch, call, cause, no_remedy
):
    monkeypatch.chdir(tmp_path)
    assert re.search(cause, message := message_of(call, dict(globals())))
    assert no_remedy not in message


def test_a_saved_kmeans_is_not_told_to_become_a_data_frame(any_live_r, tmp_path):
    any_live_r("saveRDS(kmeans(1:5, 2), path)", path=str(tmp_path / "k.rds"))
    with pytest.raises(ph.InputError, match="holds R's kmeans.*save the table itself, and not"):
        ph.read_table(tmp_path / "k.rds")


@pytest.mark.parametrize("line", ["hclust loop.csv", "hclust - -o loop.csv"])
def test_a_loop_of_links_gets_one_line(run, line):
    Path("loop.csv").symlink_to("loop.csv")
    found = run(line, TEXT)
    assert (found.status, found.err.count("\n"), "symbolic links" in found.err) == (1, 1, True)


def test_no_message_that_a_command_or_r_can_show_has_pythons_words():
    """Those of the few functions that only Python offers may."""
    only_python = re.compile(r"_new_rows|_sparse|_sklearn|_r_random|_pam|_trees|_rpy2|/_dist\.py")
    words, found = re.compile(r"(?<![\w(.'\"$-])(x|Dist)(?![\w.\[($)])|True or False"), []
    for path in Path(ph.__file__).parent.rglob("*.py"):
        calls = [
            each
            for each in ast.walk(ast.parse(path.read_text("utf-8")))
            if isinstance(each, ast.Call)
        ]
        messages = [
            each for each in calls if getattr(each.func, "id", "") in ("InputError", "warn")
        ]
        texts = [
            e.value for each in messages for e in ast.walk(each) if isinstance(e, ast.Constant)
        ]
        if not only_python.search(path.as_posix()):
            found += [
                text
                for text in texts
                if isinstance(text, str) and " " in text and words.search(text)
            ]
    assert found == []
