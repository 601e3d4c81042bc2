"""The first draft of a port, against live R."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph

HELP_PAGES = {
    **dict.fromkeys(["hclust", "cutree", "dist", "kmeans"], "stats"),
    **dict.fromkeys(["agnes", "diana", "daisy", "pam", "silhouette", "clusGap"], "cluster"),
    **{"vegdist": "vegan", "pheatmap": "pheatmap"},
}
# The only calls on those pages that pyhclust has no counterpart of.
NOT_COVERED = "clustering_callback"


def ported(write, code, whole=True):
    report = ph.port(write("analysis.R", code))
    assert report.ok, report
    assert report.code == Path("analysis.py").read_text("utf-8")
    assert (report.left == []) == whole == ("not a whole port" not in str(report) + report.code)
    assert_passes_ruff()
    return report


def assert_passes_ruff():
    rules = "--select=B,C4,E4,E7,E9,F,RET,SIM,UP,W"
    done = subprocess.run(
        [sys.executable, "-m", "ruff", "check", "--isolated", rules, "analysis.py"],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def statements_of(report):
    lines = ast.unparse(ast.parse(report.code)).splitlines()
    return [line for line in lines[1:] if not line.startswith(("import", "from", "HERE"))]


@pytest.mark.parametrize("page", HELP_PAGES)
def test_the_examples_on_rs_help_pages(live_r, needs, page):
    needs(package := HELP_PAGES[page])
    live_r(
        """tools::Rd2ex(tools::Rd_db(package)[[paste0(page, ".Rd")]], path, commentDonttest = FALSE)
        writeLines(c(sprintf("library(%s); set.seed(1)", package), readLines(path)), path)""",
        package=package,
        page=page,
        path=str(Path("analysis.R").resolve()),
    )
    steps = ph.port("analysis.R").steps
    assert_passes_ruff()
    others = steps[steps["verdict"] != "identical"]
    assert len(steps) - len(others) >= 4
    for step in others.itertuples():
        if step.verdict == "close":
            assert step.r.startswith("clusGap") or "rclr" in step.r, step
        elif step.verdict == "differs":  # docs/differences.md has vegan 2.7's imputed zeros
            assert "rclr" in step.r or "robust.aitchison" in step.r, step
        else:
            assert step.verdict == "not covered", step
            assert pd.Series(step.r).str.contains(NOT_COVERED).item(), step


@pytest.mark.parametrize("criterion", ["wss", "silhouette"])
def test_pipes_lapply_a_function_and_the_seed_of_fviz_nbclust(needs, write, criterion):
    needs("factoextra", "magrittr")
    report = ported(
        write,
        f"""
        library(cluster); library(factoextra); library(magrittr)
        set.seed(7)
        df <- USArrests %>% na.omit() %>% scale()
        groups_by <- function(method, k = 3) df |> dist() |> hclust(method) |> cutree(k)
        cuts <- lapply(c("single", "average", "ward.D2"), groups_by)
        curve <- fviz_nbclust(df, kmeans, method = "{criterion}", k.max = 5)
        gap <- clusGap(df, FUN = kmeans, nstart = 2, K.max = 4, B = 5)
        best <- maxSE(gap$Tab[, "gap"], gap$Tab[, "SE.sim"])
        final <- kmeans(df, best, nstart = 5)
        """,
    )
    # Its principal components come from another library than R's.
    assert report.steps.query("verdict != 'identical'")["r"].str.startswith("clusGap").all()
    assert "    cuts.append(ph.cutree(tree[i], k=3))" in statements_of(report)
    assert "final = ph.kmeans(df, best, nstart=5, seed=random)" in statements_of(report)

    before, _, rest = report.code.partition("gap = ph")
    write("obvious.py", f"{before}gap = ph{rest.replace('seed=random', 'seed=7', 1)}")
    first = ph.check_port("analysis.R", "obvious.py").steps.query("verdict == 'differs'").iloc[0]
    assert first.r.startswith("clusGap")
    assert ("fviz_nbclust set for itself" in first.reason) == ("RRandom(123)" in report.code)


def test_each_plain_step_and_the_users_own_file(needs, write):
    needs()
    table = pd.DataFrame(
        np.random.default_rng(0).normal(size=(40, 4)).round(2), columns=[*"abc", "1 d"]
    )
    table.iloc[[3, 9, 20, 21, 30], 1] = np.nan
    table.assign(site=[f"s{i}" for i in range(40)], kind="x").to_csv("my data.csv", index=False)
    report = ported(
        write,
        """
        raw <- read.csv("my data.csv")
        rownames(raw) <- raw$site
        x <- as.matrix(na.omit(raw[, 1:4]))
        z <- scale(x)
        by.column <- hclust(dist(t(x))^2, "ward.D")
        by.column$height <- sqrt(by.column$height)
        halves <- cutree(by.column, h = 8)
        r <- cor(x[1:20, c("c", "a", "b")])
        d <- as.dist(sqrt(1 - r))
        set.seed(2)
        fit <- kmeans(x, 3)
        inner <- dist(x[fit$cluster == 2, ])
        some <- dist(x[sample(nrow(x), 10), ], diag = TRUE)
        between <- dist(fit$centers)
        """,
    )
    for reason in report.steps.query("verdict != 'identical'")["reason"]:
        assert "R has the label 'X1.d' where Python has '1 d'" in reason
    assert statements_of(report) == [
        "raw = ph.read_table(HERE / 'my data.csv')",
        "x = raw.set_index('site').drop(columns=['kind']).dropna()",
        "z = ph.scale(x)",
        "d_2 = ph.dist(x.T)",
        "by_column = ph.hclust(d_2 ** 2, method='ward.D')",
        "by_column_2 = by_column.map_heights(np.sqrt)",
        "halves = ph.cutree(by_column_2, h=8)",
        "r = ph.cor(x.iloc[:20][['c', 'a', 'b']])",
        "d = ph.as_dist(np.sqrt(1 - r))",
        "random = ph.RRandom(2)",
        "fit = ph.kmeans(x, 3, seed=random)",
        "inner = ph.dist(x[fit.groups == 2])",
        "sample = random.sample(35, size=10)",
        "some = ph.dist(x.iloc[sample - 1])",
        "between = ph.dist(fit.centers)",
    ]


def test_a_file_is_read_with_the_bits_of_rs_parser(needs, write):
    needs()
    np.savetxt("x.csv", np.random.default_rng(0).normal(size=(60, 500)), "%.15g", ",")
    report = ported(write, 'x <- read.csv("x.csv", header = FALSE)\nz <- scale(x)')
    assert "as_parsed" in report.code
    assert set(report.steps["verdict"]) == {"identical"}


def test_any_other_value_is_saved_and_the_draft_runs_without_r(needs, write):
    needs()
    report = ported(
        write,
        """
        logged <- log(USArrests + 1)
        tree <- hclust(dist(logged))
        plot(tree, sub = ""); hist(tree$height)
        """,
        whole=False,
    )
    assert report.left == [
        "logged still comes from R, where line 1 of analysis.R made it: "
        "logged <- log(USArrests + 1)",
        'plot.hclust(tree, sub = ""), at line 3 of analysis.R, was ported without sub.',
        "The figure at line 3 of analysis.R was not ported: hist(tree$height)",
    ]
    assert "log(USArrests + 1)\nlogged = ph.read_rds(" in report.code.replace("\n# ", " ")
    Path("elsewhere").mkdir()
    without_r = os.environ | {"PATH": ""}
    subprocess.run([sys.executable, "../analysis.py"], cwd="elsewhere", env=without_r, check=True)


@pytest.mark.parametrize(
    ("loop", "whole"),
    [
        (
            "wss <- sapply(1:1000, function(i) { set.seed(i); kmeans(x, 2 + i %% 3)$iter })",
            True,
        ),
        ("set.seed(1); for (i in 1:334) fit <- kmeans(scale(x[sample(20, 15), ]), 2)", True),
        ("for (i in 1:500) tree <- hclust(dist(x + i * log(x)))", False),
    ],
    ids=["seeds", "samples", "saved"],
)
def test_a_loop_of_a_thousand_calls_stays_a_loop(needs, write, loop, whole):
    needs()
    report = ported(write, f"x <- as.matrix(USArrests[1:20, ])\n{loop}", whole)
    assert len(report.steps) >= 1000
    assert set(report.steps["verdict"]) == {"identical"}
    assert len(statements_of(report)) < 15
    assert len(report.code.splitlines()) < 80
    assert len(str(report).splitlines()) < 15


def test_a_port_may_keep_only_a_score_from_each_round(needs, write):
    needs("cluster")
    recording = ph.record(
        write(
            "analysis.R",
            """
            x <- scale(USArrests); d <- dist(x); set.seed(1)
            wss <- sapply(2:6, function(k) kmeans(x, k)$tot.withinss)
            widths <- sapply(2:6, function(k)
              mean(cluster::silhouette(cutree(hclust(d), k), d)[, 3]))
            """,
        )
    )
    x = ph.scale(ph.datasets.load("USArrests"))
    d, random = ph.dist(x), ph.RRandom(1)
    wss = np.array([ph.kmeans(x, k, seed=random).tot_withinss for k in range(2, 7)])
    widths = [ph.silhouette(ph.cutree(ph.hclust(d), k), d).sil_width.mean() for k in range(2, 7)]
    assert ph.check_port(recording, {"wss": wss, "widths": widths}).ok
    with_a_final_fit = ph.record(
        write("more.R", Path("analysis.R").read_text() + "fit <- kmeans(x, 2)")
    )
    report = ph.check_port(with_a_final_fit, {"wss": list(wss), "widths": widths})
    assert report.steps.query("fails")["verdict"].tolist() == ["not found"]
    assert not ph.check_port(recording, {"wss": wss[1:], "widths": widths}).ok
    assert not ph.check_port(recording, {"wss": wss, "widths": widths[:-1]}).ok


def test_text_stays_text(needs, write):
    needs()
    name = "a\"b'); raise SystemExit(9) #{X}.csv" if os.name != "nt" else "a'b #{X}.csv"
    labels = ['"]); 1/0 #', "x\\", "{0}", "é\u2028é", "X", "f", "g", "h"]
    pd.DataFrame({"v": np.arange(8.0) ** 2, "w": 1.5}, labels).to_csv(name)
    report = ported(
        write,
        r"""
        `lambda` <- read.csv(dir(pattern = "csv$"), row.names = 1, encoding = "UTF-8")
        `import os; 1/0` <- dist(`lambda`[c(3, 1, 2, 4), ])
        ph <- log(`lambda` + nchar("\nraise SystemExit(9)\r# noqa # coding: utf-7 \"\"\""))
        `../../random` <- hclust(dist(ph))
        plot(`../../random`, main = "\"); 1/0 # \\")
        """,
        whole=False,
    )
    assert set(report.steps["verdict"]) == {"identical"}
    assert "lambda_.loc[" in report.code
    assert [each.name for each in Path("analysis_from_r").iterdir()] == ["ph_.rds"]


@pytest.mark.parametrize(
    ("package", "code"),
    [
        ("pvclust", "p <- pvclust(mtcars, nboot = 20, iseed = 3, quiet = TRUE); pvpick(p, 0.8)"),
        ("fpc", "s <- cluster.stats(d, cutree(tree, 3))"),
        ("vegan", "set.seed(1); a <- anosim(vegdist(wisconsin(USArrests)), rep(1:2, 25), 99)"),
        ("vegan", "set.seed(1); s <- simper(USArrests, cutree(tree, 3), permutations = 19)"),
        ("vegan", "set.seed(1); anosim(USArrests, rep(1:2, 25), 19, distance = 'jaccard')"),
        ("dendextend", "tanglegram(tree, prune(tree, 'Ohio'))"),
        ("labdsv", "set.seed(1); i <- indval(USArrests, cutree(tree, 3), numitr = 50)"),
        ("FactoMineR", "catdes(iris, 5); catdes(iris, num.var = 5, proba = 1)"),
        ("cluster", "clara(x, 3); set.seed(1); clara(iris[1:4], 3, rngR = TRUE, samples = 9)"),
        ("dendextend", "prune(tree, 'Ohio'); rotate(as.dendrogram(tree), 50:1) |> ladderize()"),
        ("dendextend", "cor_bakers_gamma(tree, hclust(d, 'average'))"),
        ("dendsort", "sorted <- dendsort(tree)"),
        ("mclust", "adjustedRandIndex(cutree(tree, 2), cutree(tree, 5))"),
        ("dynamicTreeCut", "cutreeDynamic(tree, distM = as.matrix(d), minClusterSize = 5)"),
        (
            "stats",
            "cut(reorder(as.dendrogram(tree), x[, 1], mean), h = 3); cor(d, cophenetic(tree))",
        ),
        ("stats", "heatmap(x, Colv = NA, hclustfun = function(d) hclust(d, 'average'))"),
        ("gplots", "heatmap.2(x, distfun = function(x) dist(x, 'manhattan'), dendrogram = 'row')"),
        ("ComplexHeatmap", "Heatmap(x, clustering_distance_rows = 'pearson', row_split = 3)"),
        ("factoextra", "cut <- hcut(x, 3); get_dist(USArrests, 'spearman', stand = TRUE)"),
        ("factoextra", "set.seed(1); p <- fviz_nbclust(x, hcut, 'gap', k.max = 3, nboot = 4)"),
        ("ComplexHeatmap", "draw(Heatmap(x, clustering_method_rows = 'ward.D2'))"),
        ("dplyr", "cut <- mutate(USArrests, group = factor(cutree(tree, 4)))"),
        ("purrr", "trees <- map(list(d, d^2), hclust); sapply(trees, cutree, k = 3)"),
        ("factoextra", "fit <- eclust(x, 'kmeans', 3, graph = FALSE)"),
        ("stats", "main <- function() cutree(tree, 2); if (sys.nframe() == 0) main()"),
        ("utils", "write.csv(mtcars, 'm.csv'); m <- scale(read.csv('m.csv', row.names = 1))"),
        ("fpc", "b <- clusterboot(x, 9, clustermethod = kmeansCBI, krange = 3, seed = 1)"),
        (
            "fpc",
            "b <- clusterboot(x, 9, clustermethod = hclustCBI, k = 3, method = 'ave', seed = 1)",
        ),
        ("ConsensusClusterPlus", "f <- ConsensusClusterPlus(t(x), 3, 20, seed = 1)"),
        ("fastcluster", "hclust.vector(x, 'ward')"),
        (
            "cluster",
            "RNGkind(sample.kind = 'Rounding'); set.seed(1); rbinom(9, 9, .5); kmeans(x, 5)",
        ),
    ],
)
def test_the_other_covered_functions(needs, write, package, code):
    needs(package)
    opening = f"x <- scale(USArrests); d <- dist(x); tree <- hclust(d)\nlibrary({package})\n"
    report = ported(write, opening + code)
    assert set(report.steps.query("line == 3")["verdict"]) in (
        {"identical"},
        {"close"},
        {"identical", "close"},
    )


def test_what_is_not_covered_is_said_and_fails(needs, write):
    needs("cluster")
    code = """x <- scale(USArrests)
        set.seed(1); cluster::clusGap(x, function(x, k) list(cluster = rep_len(1:k, 50)), 3, 3)
        RNGkind("Wichmann-Hill"); set.seed(1); fit <- kmeans(x, 3)
        """
    report = ph.port(write("analysis.R", code))
    assert not report.ok
    assert list(report.steps["verdict"]) == ["identical", "not covered", "not covered"]
    assert "Write it in Python" in report.left[0]
    assert "only R's default generator" in report.left[1]


def test_an_error_in_r_that_costs_a_result_fails_the_check(needs, write):
    needs()
    code = """d <- dist(USArrests); own <- function() { oops(); hclust(d) }
        own(); oops(); d <- no::f(d)"""
    report = ph.port(write("analysis.R", code))
    assert list(report.steps["fails"]) == [False, True, False, True]
    assert not report.ok


def test_what_a_package_does_for_itself_is_no_step(needs, write):
    needs("vegan")
    code = "x <- sqrt(USArrests); set.seed(1); d <- dist(x); m <- vegan::metaMDS(x, trymax = 2)"
    assert list(ported(write, code).steps["r"]) == ["dist(x)"]


def test_rows_are_not_chosen_by_groups_that_agree_by_chance(needs, write):
    needs()
    code = """groups <- cutree(hclust(dist(iris[, 1:4]), "single"), 2)
        d <- dist(iris[iris$Species == "setosa", 1:4])"""
    assert "groups ==" not in ported(write, code).code


def test_a_check_that_compared_nothing_never_passes(needs, write):
    needs()
    report = ph.check_port(write("analysis.R", "x <- 1 + 1"), {"x": 2})
    assert not report.ok
    assert "nothing was compared" in str(report)
    with pytest.raises(ph.InputError, match="nothing to port"):
        ph.port("analysis.R")


def test_boxes_go_on_the_tree_that_was_drawn_last(needs, write):
    needs()
    code = """tree <- hclust(dist(USArrests)); plot(tree)
        rect.hclust(tree, k = 2); rect.hclust(tree, h = 50, which = c(2, 7), border = 3:4)"""
    draft = ported(write, code).code
    assert (draft.count("ph.plot("), draft.count("ph.plot_boxes(")) == (1, 2)
    assert "plt.gca(), tree, h=50, which=[2, 7]" in draft.replace("\n    ", " ").replace("( ", "(")


def test_the_layout_of_a_complex_heatmap_is_ported(needs, write):
    needs("ComplexHeatmap")
    code = """library(ComplexHeatmap); x <- scale(USArrests)
        draw(Heatmap(x, row_split = 3, row_title = "Cluster %s", row_gap = unit(2, "mm"),
                     row_names_side = "left", row_dend_side = "right", border = TRUE))"""
    draft = "".join(ported(write, code).code.split())
    assert 'sides={"row_tree":"right","row_labels":"left"}' in draft
    for wanted in ('slice_titles={"row":"Cluster{}"}', "gap_size=(None,5.7)", "frame=True"):
        assert wanted in draft


def test_a_rotation_that_python_never_made_is_not_close(needs, write):
    needs("dendsort")
    script = write(
        "analysis.R", "tree <- hclust(dist(USArrests)); sorted <- dendsort::dendsort(tree)"
    )
    tree = ph.hclust(ph.dist(ph.datasets.load("USArrests")))
    assert not ph.check_port(script, {"tree": tree}).ok


def test_new_row_names_are_not_dropped(needs, write):
    needs("dendextend")
    code = """x <- as.matrix(USArrests[1:8, ]); rownames(x) <- 8:1
        pruned <- dendextend::prune(hclust(dist(x)), c("1", "2"))"""
    assert ph.port(write("analysis.R", code)).ok


def test_a_deeply_nested_table_does_not_cost_the_recording(needs, write):
    needs("fpc")
    code = """library(fpc); x <- scale(USArrests); tree <- hclust(dist(x))
        b <- clusterboot(x, B = 2, clustermethod = pamkCBI, krange = 3, seed = 1, count = FALSE)"""
    assert list(ph.port(write("analysis.R", code)).steps["verdict"])[:3] == ["identical"] * 3
