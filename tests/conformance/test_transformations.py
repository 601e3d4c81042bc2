"""The manual's recipes for transforming abundances give R's values."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from tests.equality import assert_equal

PAGE = (Path(__file__).parents[2] / "docs/from-r.md").read_text("utf-8")
TABLE = PAGE.partition("### Transforming abundances")[2].partition("\n## ")[0]


@pytest.mark.parametrize("name", ["dune", "varespec", "mite", "BCI"])
def test_each_recipe(live_r, name):
    counts = live_r(f"library(vegan); data({name}); {name}").astype(float)
    recipes = re.findall(r"^\| `(.*)` \| `(.*)` \|$", TABLE, re.MULTILINE)
    assert len(recipes) == 9
    for in_r, in_python in recipes:
        ours = eval(in_python, {"counts": counts, "math": math, "np": np})
        assert_equal(ours.to_numpy(), live_r(f"as.matrix({in_r}) + 0", counts=counts))
