"""A whole process in which `longdouble` is a plain double, as on Windows and Apple silicon."""

import pickle

from tests.equality import assert_equal, assert_same_tree
from tests.processes import run_python

USES = ["everything", "complete.obs", "pairwise.complete.obs"]
CORRELATIONS = [(method, use) for method in ("pearson", "spearman") for use in USES]
METHODS = ["ward.D2", "complete", "average", "single"]

IN_PLAIN_DOUBLES = """import numpy as np
np.longdouble = np.float64
import pathlib, pickle, warnings, pyhclust as ph
from pyhclust.arithmetic.extended import _numbers
assert not _numbers.IS_IN_HARDWARE
warnings.simplefilter("ignore", ph.InputWarning)
"""
EVERY_TABLE = f"""
def trees(d):
    return {{m: ph.hclust(d, m) for m in {METHODS}}} if len(d) and np.isfinite(d).all() else {{}}

results = {{}}
for name, x in pickle.loads(pathlib.Path("tables").read_bytes()).items():
    results[name, "scale"] = ph.scale(x), trees(ph.dist(ph.scale(x)))
    for method, use in {CORRELATIONS}:
        if use != "complete.obs" or (~np.isnan(x).any(axis=1)).sum() > 1:
            found = ph.cor(x, method, use)
            results[name, (method, use)] = found, trees(ph.as_dist(1 - found))
pathlib.Path("results").write_bytes(pickle.dumps(results))
"""
TABLES_IN_R = """everything <- as.list(as.environment("package:datasets"))
tables <- Filter(function(x) is.data.frame(x) || is.matrix(x), everything)
tables <- lapply(tables, function(x) unname(as.matrix(numeric_columns(unclass(x)))))
lapply(Filter(function(x) ncol(x) > 0, tables), function(x) x + 0)"""


def test_every_table_of_rs_gives_rs_values_and_trees(live_r, tmp_path):
    tables = live_r(TABLES_IN_R)
    assert len(tables) > 50
    (tmp_path / "tables").write_bytes(pickle.dumps(tables))
    run_python(IN_PLAIN_DOUBLES + EVERY_TABLE, tmp_path)
    for (name, step), (values, trees) in pickle.loads((tmp_path / "results").read_bytes()).items():
        x = tables[name]
        if step == "scale":
            call, d = "scale(x)", "dist({})"
        else:
            call, d = "cor(x, method = '{}', use = '{}')".format(*step), "as.dist(1 - {})"
        if x.shape[1] == 1 and step == ("spearman", "pairwise.complete.obs"):
            call = "cor(x, x, 'pairwise', 'spearman')"  # given one column alone, R fails
        assert_equal(values, live_r(call, x=x))
        for method, tree in trees.items():
            expected = live_r(f"hclust_fields(hclust({d.format(call)}, m))", x=x, m=method)
            assert_same_tree(tree, expected)


def test_the_readmes_recipe_on_faithful(any_live_r, tmp_path):
    any_live_r("faithful").to_pickle(tmp_path / "x")
    code = """x = pickle.loads(pathlib.Path("x").read_bytes())
print(sorted(ph.cutree(ph.hclust(ph.dist(ph.scale(x)), "ward.D2"), k=3).value_counts()))"""
    assert run_python(IN_PLAIN_DOUBLES + code, tmp_path) == "[65, 97, 110]\n"
