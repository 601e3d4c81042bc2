"""The R package, installed into an empty library."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import pyhclust as ph
from r_reference.live import install_package

ROOT = Path(__file__).parents[2]


def install(source, library):
    library.mkdir()
    install_package(source, library)
    return library


@pytest.fixture(scope="module")
def library(live_r, tmp_path_factory):
    return install(ROOT / "r-package", tmp_path_factory.mktemp("r") / "library")


@pytest.fixture
def in_r(library, tmp_path):
    def run(code, **environment):
        usual = {
            "R_LIBS": str(library),
            "RETICULATE_PYTHON": sys.executable,
            "WORKON_HOME": str(tmp_path),
        }
        settings = {
            name: value for name, value in (os.environ | usual | environment).items() if value
        }
        (tmp_path / "script.R").write_text(f"library(pyhclust)\n{code}")
        done = subprocess.run(
            ["Rscript", "script.R"], cwd=tmp_path, env=settings, capture_output=True, text=True
        )
        return done.stdout if done.returncode == 0 else done.stderr

    return run


def test_each_function_gives_what_its_namesake_gives(in_r):
    code = (ROOT / "r_reference/package_checks.R").read_text()
    printed = in_r(code)
    results = dict(line.split(": ", 1) for line in printed.splitlines() if ": " in line)
    assert results == dict.fromkeys(results, "TRUE")
    assert len(results) == len(re.findall(r"^(same|check)\(", code, re.MULTILINE)) + 3, printed


def test_consensus_is_that_of_consensusclusterplus(in_r, live_r):
    live_r('loadNamespace("ConsensusClusterPlus"); NULL')
    code = """pdf(NULL); x <- t(scale(USArrests))
    shared <- function(f, ...) {
      found <- suppressMessages(f(..., maxK = 4, reps = 20, seed = 7))
      each <- function(k) list(k$consensusMatrix, k$consensusClass, k$consensusTree[-6])
      list(lapply(found[2:length(found)], each), runif(1))
    }
    for (given in list(list(x), list(dist(t(x)), clusterAlg = "pam"), list(x, pFeature = 0.75)))
      cat(identical(do.call(shared, c(py_consensus_cluster, given)),
                    do.call(shared, c(ConsensusClusterPlus::ConsensusClusterPlus, given))), "")"""
    assert in_r(code).split() == ["TRUE"] * 3


def test_python_starts_at_the_first_call_and_the_workspace_stays_empty(in_r):
    code = "cat(reticulate::py_available(), length(py_dist(1:3)), reticulate::py_available(), ls())"
    assert in_r(code).split() == ["FALSE", "3", "TRUE"]


def make_environment(folder, *, has_pyhclust):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    if has_pyhclust:
        (packages,) = folder.glob("lib/python3.??/site-packages")
        ours = sysconfig.get_path("purelib")
        (packages / "ours.pth").write_text(f"{ROOT}\nimport site; site.addsitedir({ours!r})")
    return str(folder)


UNCHOSEN = dict.fromkeys(["RETICULATE_PYTHON", "VIRTUAL_ENV", "PYTHONPATH"], "")
WHICH = "invisible(py_dist(1:3)); cat(basename(dirname(dirname(reticulate::py_config()$python))))"


@pytest.mark.parametrize("other", [".venv", "activated"])
def test_its_environment_is_used_when_reticulates_pick_lacks_pyhclust(in_r, tmp_path, other):
    make_environment(tmp_path / "r-pyhclust", has_pyhclust=True)
    folder = make_environment(tmp_path / other, has_pyhclust=False)
    activated = {"VIRTUAL_ENV": folder} if other == "activated" else {}
    assert in_r(WHICH, **UNCHOSEN | activated) == "r-pyhclust"


def test_reticulates_pick_is_used_when_it_has_pyhclust(in_r, tmp_path):
    make_environment(tmp_path / "r-pyhclust", has_pyhclust=True)
    folder = make_environment(tmp_path / "hinted", has_pyhclust=True)
    hint = f"reticulate::use_virtualenv({folder!r}, required = FALSE);"
    assert in_r(hint + WHICH, **UNCHOSEN) == "hinted"


@pytest.mark.parametrize(
    ("code", "variables", "reason"),
    [
        ("", {"RETICULATE_PYTHON": "./bare/bin/python"}, "RETICULATE_PYTHON names it. Unset"),
        ("", {"RETICULATE_PYTHON_ENV": "./bare"}, "RETICULATE_PYTHON_ENV names it. Unset"),
        ("reticulate::use_virtualenv('./bare');", {}, r"use_python.* chose it. Leave that call"),
        (
            "reticulate::py_eval('1'); Sys.unsetenv('RETICULATE_PYTHON');",
            {"RETICULATE_PYTHON": "./bare/bin/python"},
            "it was running already. Call pyhclust before",
        ),
    ],
)
def test_a_python_that_fails_is_named_with_the_reason(in_r, tmp_path, code, variables, reason):
    make_environment(tmp_path / "r-pyhclust", has_pyhclust=True)
    make_environment(tmp_path / "bare", has_pyhclust=False)
    failure = in_r(code + "py_dist(1:3)", **UNCHOSEN | variables)
    assert re.search(f"The Python was .*/bare/bin/python.*, because {reason}", failure), failure
    assert "install_pyhclust" not in failure


def test_what_is_missing_or_of_another_version_says_what_to_run(in_r, tmp_path):
    assert "Run pyhclust::install_pyhclust()" in in_r("py_dist(1:3)", RETICULATE_PYTHON="nowhere")
    make_environment(tmp_path / "r-pyhclust", has_pyhclust=False)
    assert "own environment. Run pyhclust::install_pyhclust()" in in_r("py_dist(1:3)", **UNCHOSEN)
    older = shutil.copytree(ROOT / "r-package", tmp_path / "older")
    description = older / "DESCRIPTION"
    description.write_text(description.read_text().replace(ph.__version__, "0.0.1"))
    failure = in_r("py_dist(1:3)", R_LIBS=str(install(older, tmp_path / "library")))
    assert f"version 0.0.1, but the Python package is version {ph.__version__}" in failure


def test_the_sources_that_install_pyhclust_takes(in_r):
    given = '"https://example.org/a.git", "git@example.org:a/b", "pyhclust>=0.2", "git+file:///a"'
    code = f"cat(vapply(c({given}), pyhclust:::as_requirement, ''), pyhclust:::own_source())"
    assert in_r(code).split() == [
        "git+https://example.org/a.git",
        "git+ssh://git@example.org/a/b",
        "pyhclust>=0.2",
        "git+file:///a",
        str(ROOT),
    ]


def test_every_function_is_exported_and_has_a_page_with_an_example():
    sources = "".join(path.read_text() for path in ROOT.glob("r-package/R/*.R"))
    functions = {*re.findall(r"^(py_\w+|st\w+_recording) <-", sources, re.M), "install_pyhclust"}
    assert (
        set(re.findall(r"export\((\w+)\)", (ROOT / "r-package/NAMESPACE").read_text())) == functions
    )
    pages = [
        text for path in ROOT.glob("r-package/man/*") if "\\examples" in (text := path.read_text())
    ]
    assert functions <= set(re.findall(r"\\alias\{(\w+)\}", "".join(pages)))
