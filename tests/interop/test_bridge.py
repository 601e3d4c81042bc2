from pathlib import Path

import pytest

import r_reference

CHECKS = Path(r_reference.__file__).with_name("bridge_checks.R")


def test_native_objects_conditions_and_forks(rscript):
    code = CHECKS.read_text("utf-8")
    results = dict(line.split(": ", 1) for line in rscript(code, LC_ALL="C.UTF-8").splitlines())
    assert results == dict.fromkeys(results, "TRUE")
    assert len(results) > code.count("\ncheck(")


def test_labels_survive_a_locale_without_utf8(rscript):
    code = r"""d <- dist(setNames(1:3, c("\u6771", "\xc3\xa9", "\xe9")))
    cat(identical(py_hclust(d)$labels, attr(d, "Labels")))"""
    assert rscript(code, LC_ALL="C") == "TRUE"


def test_a_dist_above_2_gib(rscript):
    code = """n <- 23200
    d <- numeric(n * (n - 1) / 2)
    d[length(d)] <- -1
    attributes(d) <- list(Size = as.integer(n), class = "dist")
    cat(length(d) * 8 > 2^31, py_hclust(d)$merge[1, ])"""
    assert rscript(code) == "TRUE -23199 -23200"


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        ('py_pvclust(airquality, use.cor = "all.obs")', 'Give use.cor = "pairwise.complete.obs".'),
        ("py_dist(as.matrix(eurodist))", "use as.dist(x)."),
        ("py_hclust(as.matrix(eurodist))", "Use as.dist(m) for"),
        ('py_agnes(USArrests, method = "flexible")', "needs par.method."),
        ('py_divide(eurodist, "pddp", seed_pairs = 2)', "seed_pairs does not apply"),
    ],
)
def test_advice_is_in_rs_terms(rscript, call, advice):
    assert advice in rscript(f"writeLines(tryCatch({call}, condition = conditionMessage))")


def test_the_functions_survive_saving_the_workspace(rscript, tmp_path):
    image = (tmp_path / "saved.RData").as_posix()
    rscript(f'invisible(py_dist(1:3)); save.image("{image}")')
    assert rscript(f'rm(list = ls()); load("{image}"); cat(py_dist(1:3))') == "1 2 1"
