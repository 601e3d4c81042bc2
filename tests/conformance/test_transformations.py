"""`decostand`, `wisconsin` and the manual's other recipes for abundances give R's values."""

import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from pyhclust.transforms._by_name import TRANSFORMS
from pyhclust.transforms._decostand import METHODS
from tests.equality import assert_equal

PAGE = (Path(__file__).parents[2] / "docs/from-r.md").read_text("utf-8")
TABLE = PAGE.partition("### Transforming abundances")[2].partition("\n## ")[0]


@pytest.mark.parametrize("name", ["dune", "varespec", "mite", "BCI"])
def test_each_recipe(live_r, name):
    counts = live_r(f"library(vegan); data({name}); {name}").astype(float)
    recipes = re.findall(r"^\| `(.*)` \| `(.*)` \|$", TABLE, re.MULTILINE)
    assert len(recipes) == 4
    for in_r, in_python in recipes:
        ours = eval(in_python, {"counts": counts, "ph": ph, "np": np})
        assert_equal(ours.to_numpy(), live_r(f"as.matrix({in_r}) + 0", counts=counts))
    for method in METHODS.keys() - {"clr", "rclr"}:
        with warnings.catch_warnings(action="ignore", category=ph.InputWarning):
            ours = ph.decostand(counts, method).to_numpy()
        assert_equal(ours, live_r("as.matrix(decostand(x, m)) + 0", x=counts, m=method))


@pytest.mark.parametrize("name", TRANSFORMS)
def test_each_named_transformation_is_its_two_calls(r, both_arithmetics, name):
    x = pd.DataFrame(awkward_table("counts") + 1).add_prefix("species")
    run, in_r, in_python = TRANSFORMS[name]
    assert_equal(run(x), r(f"as.matrix({in_r.format('x')})[, ] + 0", x=x))
    if in_python:
        assert_equal(run(x), eval(in_python.format("x"), {"x": x, "ph": ph, "np": np}))


def awkward_table(kind):
    random = np.random.default_rng(len(kind))
    x = random.poisson(3, (14, 9)) * random.integers(0, 40, (14, 9)) * 1.0
    x = {"fractions": x * random.random(x.shape), "positive": x + 0.3, "negative": x - 7.5}.get(
        kind, x
    )
    if kind == "tiny":
        x[2], x[:, 4] = x[2] * 1e-20, x[:, 4] * 1e-20
    if kind == "empty":
        x[2], x[:, 4], x[:, 5] = 0, 0, 0
    if kind == "missing":
        x[3, 3] = np.nan
    return x


def changes_met(method, kind):
    if method == "rclr":
        return ["rclr_with_zeros"]
    if kind == "missing" and method in ("clr", "rank"):
        return [f"{method}_with_gaps"]
    return {
        "empty": ["empty_rows"],
        "negative": ["small_divisors"],
        "tiny": ["small_divisors"],
    }.get(kind, [])


@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
@pytest.mark.parametrize(
    "kind", ["counts", "fractions", "positive", "negative", "tiny", "empty", "missing"]
)
@pytest.mark.parametrize("method", [*METHODS, "wisconsin"])
def test_every_method_on_either_margin(r_agreeing, both_arithmetics, method, kind):
    x, r = awkward_table(kind), r_agreeing(*changes_met(method, kind))
    if method == "wisconsin":
        assert_equal(ph.wisconsin(x), r("vegan::wisconsin(x)[, ]", x=x))
        return
    x = x + 1 if method == "clr" and kind != "negative" else x
    for margin in (None, 1, 2):
        call = (
            f"vegan::decostand(x, m{f', {margin}' if margin else ''}, na.rm = m == 'rank')[, ] + 0"
        )
        theirs = r(f"tryCatch({call}, error = conditionMessage)", x=x, m=method)
        if isinstance(theirs, list):
            assert (kind, method[-3:]) == ("negative", "clr"), theirs
            with pytest.raises(ph.InputError, match="not above 0|negative"):
                ph.decostand(x, method, margin)
        else:
            assert_equal(ph.decostand(x, method, margin), theirs)


@pytest.mark.parametrize(
    ("x", "method", "message"),
    [
        ([[1, np.nan], [1, 2]], "total", "gives NaN in 2 cells, such as row 0, column 0"),
        ([[1, 5], [2, 5]], "range", "gave 0 in 2 cells, such as row 0, column 1, .* is constant"),
        ([[1, -1], [1, 2]], "pa", "row 0, column 1 is negative"),
        ([[0.5, 2], [1, 2]], "log", "divided by the least, 0.5"),
    ],
)
def test_what_r_does_to_odd_values_is_said(x, method, message):
    with pytest.warns(ph.InputWarning, match=message):
        ph.decostand(x, method)


def test_labels_stay_and_the_input_is_not_changed():
    x = ph.datasets.load("USArrests").astype(float)
    assert ph.wisconsin(x).index.equals(x.index)
    assert ph.decostand(x, "chi", 2).columns.equals(x.index)
    assert x.equals(ph.datasets.load("USArrests").astype(float))
