"""Recording, against live R."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import pyhclust as ph
from pyhclust.porting._recording import read_recording

SOURCES = Path(__file__).parents[2] / "r-package/R"
LOAD = f"""local({{ e <- attach(NULL, name = "recorder")
    for (f in Sys.glob("{SOURCES.as_posix()}/record*.R")) sys.source(f, e) }})"""


def in_console(typed):
    command = ["R", "--interactive", "--no-save", "--no-echo", "--no-readline"]
    done = subprocess.run(command, input=f"{LOAD}\n{typed}\nq()\n", capture_output=True, text=True)
    return done.stdout + done.stderr


def recorded(script, **options):
    return read_recording(ph.record(script, **options))


def calls_of(recording):
    return [(c.name, c.statement.file, c.statement.line, c.variable) for c in recording.calls]


def test_the_analysis_its_printing_and_its_random_stream_stay_as_they_were(needs, write):
    needs("cluster", "pheatmap", "dendextend")
    write(
        "analysis.R",
        """
        library(cluster); suppressMessages(library(dendextend)); pdf(NULL)
        set.seed(1)
        x <- matrix(rnorm(60), 20)[sample(20), ]
        own <- function(x, metric = "manhattan", p) dist(x, method = metric, p = p * 1)
        tree <- x |> scale() |> own(p = 2) |> hclust("ave")
        print(tree); print(cutree(tree, 3)); print(pam(x, 2)$call); print(kmeans(x, 3))
        gap <- clusGap(x, kmeans, 3, 3, verbose = FALSE)$Tab
        drawn <- heatmap(x, add.expr = abline(h = 2))
        order <- pheatmap::pheatmap(x, kmeans_k = 4)$tree_row$order
        failed <- tryCatch(hclust(x), error = conditionMessage)
        """,
    )
    state = "saveRDS(mget(c('x', 'tree', 'gap', 'drawn', 'order', 'failed', '.Random.seed')), '{}')"
    run = "source('analysis.R')"
    plain = in_console(f"{run}\n{state.format('a')}")
    watched = in_console(f"start_recording()\n{run}\n{state.format('b')}\nstop_recording('r.rds')")
    assert "Error" not in plain, plain
    assert "K-means clustering" in plain
    assert plain[plain.index("Call:") : plain.index("saveRDS")] in watched
    assert "[1] TRUE" in in_console("identical(readRDS('a'), readRDS('b'))")
    assert [(c.name, c.package) for c in read_recording("r.rds").calls] == [
        *[("rnorm", "stats"), ("sample", "base"), ("scale", "base"), ("dist", "stats")],
        *[("hclust", "stats"), ("cutree", "dendextend"), ("pam", "cluster"), ("kmeans", "stats")],
        *[("clusGap", "cluster"), ("heatmap", "stats"), ("pheatmap", "pheatmap")],
        ("hclust", "stats"),
    ]


def test_stopping_restores_every_function_and_a_copy_still_works(needs):
    needs("cluster")
    printed = in_console(
        """before <- list(hclust, scale, getS3method("plot", "hclust"), source, options())
        start_recording()
        library(cluster); copy <- kmeans; invisible(pam(ruspini, 2))
        stop_recording("r.rds")
        after <- list(hclust, scale, getS3method("plot", "hclust"), source, options())
        cat("\\nfound", identical(before, after), length(copy(1:9, 2)$size), "\\n")
        cat("found", any(grepl("recorder", deparse(pam))),
            length(getHook("before.plot.new")), "\\n")"""
    )
    assert "found TRUE 2" in printed
    assert "found FALSE 0" in printed


def test_a_console_session_with_a_typing_error_ports(needs):
    needs()
    printed = in_console(
        """start_recording()
        d <- dist(scale(USArrests))
        tree <- hclust(dist(scale(USArrests)), "wrad.D2")
        hclst(d)
        tree <- hclust(d, "ward.D2")
        groups <- cutree(tree, 4)
        stop_recording("session.rds")
        cat("Python:", "reticulate" %in% loadedNamespaces())"""
    )
    assert "Python: FALSE" in printed
    report = ph.port("session.rds")
    assert report.ok
    assert report.left == []
    failed = report.steps.query("verdict == 'failed in R'")
    assert list(failed["line"]) == [2, 3]
    assert "invalid clustering method" in failed["reason"].iloc[0]
    assert report.steps.query("variable == 'groups'")["line"].item() == 5


def test_stop_recording_writes_over_nothing_and_loses_nothing(needs, write):
    needs()
    write("taken.rds", "mine")
    printed = in_console(
        """stop_recording("early.rds")
        start_recording()
        d <- dist(1:5)
        stop_recording("taken.rds")
        stop_recording("no/such/folder.rds")
        stop_recording("free.rds")"""
    )
    for message in ("Nothing is being recorded", "exists already", "Cannot write to the folder"):
        assert message in printed
    assert Path("taken.rds").read_text() == "mine"
    assert calls_of(read_recording("free.rds")) == [("dist", "console", 1, "d")]


def test_it_goes_on_after_an_error_and_skips_what_belongs_to_another_machine(needs, write):
    needs()
    write("Rplots.pdf", "mine")
    write("helpers.R", "#\ny <- t(USArrests)\ne <- dist(y)\ne <- NULL\n")
    script = write(
        "analysis.R",
        """
        utils::install.packages("cluster")
        setwd("C:/Users/someone"); View(iris)
        d <- dist(USArrests)
        d <- dist(no_such_table)
        source("helpers.R")
        tree <- hclust(d,
                       commandArgs(TRUE)[2])
        plot(tree); fit <- kmeans(USArrests, 2)
        both <- kmeans(matrix(runif(20), 10), sample(2:3, 1))
        invisible(parallel::mclapply(1:2, identity))
        quit(status = 3)
        """,
    )
    with pytest.warns(ph.InputWarning) as caught:
        recording = recorded(script, args=["--flag", "single"])
    said = "\n".join(str(each.message) for each in caught)
    for expected in (
        'line 1 of analysis.R: utils::install.packages("cluster") was skipped',
        'line 2 of analysis.R: setwd("C:/Users/someone") was skipped',
        "View(iris) was skipped",
        "R failed at line 4 of analysis.R, and went on: object 'no_such_table' not found",
        "kmeans(USArrests, 2) drew random numbers with no seed",
        "line 9 of analysis.R: Two arguments of kmeans",
        "within mclapply were not recorded",
    ):
        assert expected in said
    assert calls_of(recording)[:3] == [
        ("dist", "analysis.R", 3, "d"),
        ("dist", "helpers.R", 3, "e"),
        ("hclust", "analysis.R", 6, "tree"),
    ]
    assert recording.calls[2].result.ours.method == "single"
    assert Path("Rplots.pdf").read_text() == "mine"
    report = ph.port("analysis.rds")
    assert not report.ok
    assert "older value here, since line 4" in report.steps.query("line == 6")["reason"].item()


@pytest.mark.parametrize("suffix", ["Rmd", "qmd"])
def test_a_document_is_really_knitted(needs, write, suffix):
    needs("knitr")
    Path("report").mkdir()
    ph.datasets.load("USArrests").to_csv("report/arrests.csv")
    write("report/child.Rmd", "Text.\n\n```{r}\ntree <- hclust(d, params$method)\n```\n")
    document = write(
        f"report/analysis.{suffix}",
        """
        ---
        params:
          method: average
        ---
        ```{r, include = FALSE, purl = FALSE}
        wanted <- TRUE
        stop("not now")
        ```
        ```{r, eval = wanted, cache = TRUE}
        # The distances
        d <- dist(read.csv("arrests.csv", row.names = 1))
        ```
        ```{r}
        #| eval: false
        d <- dist(1:3)
        ```
        ```{r, child = "child.Rmd"}
        ```
        There are `r max(groups <- cutree(tree, h = 50))` groups.
        """,
    )
    report = ph.port(document)
    assert report.ok
    assert report.left == []
    assert report.steps[["file", "line", "verdict"]].to_numpy().tolist() == [
        [document.name, 7, "failed in R"],
        [document.name, 11, "identical"],
        ["child.Rmd", 4, "identical"],
        [document.name, 19, "identical"],
    ]
    written = {each.name for each in Path("report").iterdir()}
    assert written == {document.name, "child.Rmd", "arrests.csv", "analysis.py"}


def test_a_chain_of_a_thousand_leaves_and_what_only_r_can_hold_are_saved(needs, write):
    needs("data.table")
    script = write(
        "analysis.R",
        """
        chain <- as.dendrogram(hclust(dist((1:1000)^2), "single"))
        tree <- as.hclust(chain)
        x <- data.table::data.table(a = c(1, 2, 4))
        attr(x, "odd") <- list(as.raw(1), 1i, globalenv(), y ~ x)
        first <- dist(x)
        data.table::set(x, 1L, "a", 9)
        second <- do.call(dist, list(x))
        """,
    )
    report = ph.port(script)
    assert list(report.steps["verdict"]) == ["identical"] * 5


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("cp1252"),
        lambda text: text.encode("utf-16"),
    ],
    ids=["clean", "BOM and CRLF", "CR", "Windows-1252", "UTF-16"],
)
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_a_script_as_people_save_it(needs, encode):
    needs()
    Path("é b.R").write_bytes(encode('# Größe\nd <- dist(c("Müller" = 1, b = 2, c = 4))\n'))
    (call,) = recorded("é b.R").calls
    assert (call.result.ours.labels[0], call.statement.line) == ("Müller", 2)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        (
            "d <- dist(1:3)\nhclust(d, 'a' 'b')",
            r"(?s)R cannot run analysis.R: analysis.R:2:.*unexpected",
        ),
        (
            "library(nosuch)\nd <- nosuch_dist(1)",
            "line 1 of analysis.R: there is no package called",
        ),
        ("tools::pskill(Sys.getpid(), 9)", "R ended before it had saved"),
    ],
)
def test_a_script_that_cannot_run(needs, write, code, message):
    needs()
    with pytest.raises(ph.InputError, match=message):
        ph.record(write("analysis.R", code))
    assert not Path("analysis.rds").exists()


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_leaves_no_r_behind(needs, write):
    needs()
    write("analysis.R", "system('sleep 100 & touch started; wait')")
    command = [sys.executable, "-m", "pyhclust", "record", "analysis.R"]
    with psutil.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)
    ) as process:
        while not Path("started").exists() and process.poll() is None:
            time.sleep(0.05)
        children = process.children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert b"Interrupted" in process.communicate()[1]
    assert len(children) >= 2
    _, alive = psutil.wait_procs(children, 5)
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
    assert not Path("analysis.rds").exists()
