"""The ways that people get from a table to a tree, each with its call in Python and in R."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.agglomerative._agnes import agnes
from pyhclust.agglomerative._hclust import hclust
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._by_name import measure
from pyhclust.distances.metrics._daisy import daisy
from pyhclust.divisive._diana import diana
from pyhclust.errors import InputError
from pyhclust.transforms._by_name import TRANSFORMS
from pyhclust.trees._hclust import as_hclust
from pyhclust.trees._linkage import from_linkage
from pyhclust.trees._tree import Tree

_MOST_FOR_SCIPY = 1e140
# Each recipe has a call in R, so these are not every method that our `hclust` may have.
_METHODS_OF_R = (
    "ward.D",
    "ward.D2",
    "single",
    "complete",
    "average",
    "mcquitty",
    "median",
    "centroid",
)


class Step(NamedTuple):
    """One link of a recipe. In the two calls, {0} stands for the previous link."""

    choices: dict[str, Any]
    python: str
    r: str
    run: Callable[[Any], Any]
    # For SciPy: the method of `hclust` that its r call runs, and whether on squares.
    stand_in: tuple[str, bool] | None = None

    def then(self, step: "Step") -> "Step":
        """The two as one. `run` is the later one's alone, to be given the earlier one's result."""
        calls = step.python.format(self.python), step.r.format(self.r)
        return Step(self.choices | step.choices, *calls, step.run, step.stand_in)


def _unchanged(value: Any) -> Any:
    return value


def distance_steps(x: pd.DataFrame) -> Iterator[Step]:
    """Each takes the table."""
    scalings = [Step({"standardisation": "none"}, "x", "x", _unchanged)]
    for name in ("scale", "population"):
        run, r, python = TRANSFORMS[name]
        scalings.append(
            Step({"standardisation": name}, str(python).format("x"), r.format("x"), run)
        )
    for scaling in scalings:
        for metric in _metric_steps(x, is_raw=scaling.run is _unchanged):
            yield scaling.then(metric)._replace(run=partial(_in_turn, scaling.run, metric.run))
    for name in ("euclidean", "manhattan"):
        yield Step(
            {"standardisation": "stand", "metric": name},
            f'ph.daisy(x, "{name}", stand=True)',
            f'cluster::daisy(x, "{name}", stand = TRUE)',
            partial(daisy, metric=name, stand=True),
        )


def _in_turn(first: Callable[[Any], Any], second: Callable[[Any], Any], given: Any) -> Any:
    return second(first(given))


def _metric_steps(x: pd.DataFrame, is_raw: bool) -> Iterator[Step]:
    def step(name: str, python: str, r: str) -> Step:
        return Step({"metric": name}, python, r, partial(measure, metric=name))

    is_abundance = is_raw and bool((x >= 0).all(axis=None))
    names = ["euclidean", "manhattan", "maximum", "canberra"] + ["binary"] * is_abundance
    for name in names:
        yield step(name, f'ph.dist({{0}}, "{name}")', f'dist({{0}}, "{name}")')
    for name in ("bray", "jaccard") * is_abundance:
        yield step(name, f'ph.vegdist({{0}}, "{name}")', f'vegan::vegdist({{0}}, "{name}")')
    for name in ("pearson", "spearman") * (x.shape[1] > 2):
        python = f'ph.dist({{0}}, "{name}")'
        yield step(name, python, f'as.dist(1 - cor(t({{0}}), method = "{name}"))')
    if is_raw:
        yield step("gower", 'ph.daisy({0}, "gower")', 'cluster::daisy({0}, "gower")')


GIVEN_DIST = Step({"standardisation": None, "metric": None}, "d", "d", _unchanged)
MIXED_TABLE = Step(
    {"standardisation": "none", "metric": "gower"}, "ph.daisy(x)", "cluster::daisy(x)", daisy
)
SQUARINGS = [
    Step({"squared": False}, "{0}", "{0}", _unchanged),
    Step({"squared": True}, "{0} ** 2", "{0}^2", np.square),
]


def method_steps() -> Iterator[Step]:
    """Each takes a `Dist`."""
    for name in _METHODS_OF_R:
        yield Step(
            {"function": "hclust", "method": name},
            f'ph.hclust({{0}}, "{name}", check_squaring=False)'
            if name in ("ward.D", "ward.D2", "centroid", "median")
            else f'ph.hclust({{0}}, "{name}")',
            f'hclust({{0}}, "{name}")',
            partial(hclust, method=name, check_squaring=False),
        )
    yield from agnes_and_diana_steps()
    stand_ins = {"weighted": "mcquitty", "ward": "ward.D2"}
    for name in ("single", "complete", "average", "weighted", "ward", "centroid", "median"):
        in_r, on_squares = stand_ins.get(name, name), name in ("centroid", "median")
        r = f'hclust({{0}}, "{in_r}")'
        yield Step(
            {"function": "scipy", "method": name},
            f'ph.from_linkage(scipy.cluster.hierarchy.linkage({{0}}, "{name}"))',
            _with_r_heights(r.format("({0})^2"), "sqrt(h)") if on_squares else r,
            partial(_scipy, method=name),
            (in_r, on_squares),
        )


def agnes_and_diana_steps(metric: str | None = None, stand: bool = False) -> Iterator[Step]:
    """With a metric they take the table, which they standardise in a way of their own."""
    settings: dict[str, Any] = {} if metric is None else {"metric": metric, "stand": stand}
    python = "" if metric is None else f', "{metric}", stand={stand}'
    r = "" if metric is None else f', metric = "{metric}", stand = {str(stand).upper()}'
    for name in ("average", "single", "complete", "ward", "weighted", "gaverage", "flexible"):
        is_flexible = name == "flexible"
        yield Step(
            {"function": "agnes", "method": name},
            f'ph.agnes({{0}}{python}, method="{name}"{", par_method=0.625" * is_flexible})',
            f'cluster::agnes({{0}}{r}, method = "{name}"{", par.method = 0.625" * is_flexible})',
            partial(agnes, **settings, method=name, par_method=0.625 if is_flexible else None),
        )
    choices = {"function": "diana", "method": None}
    yield Step(
        choices, f"ph.diana({{0}}{python})", f"cluster::diana({{0}}{r})", partial(diana, **settings)
    )


def _scipy(d: Dist, method: str) -> Tree:
    from scipy.cluster.hierarchy import linkage

    # SciPy can write outside its arrays once an update overflows, or roots a negative number.
    least = 0 if method in ("ward", "centroid", "median") else -_MOST_FOR_SCIPY
    if not least <= d.values.min() <= d.values.max() <= _MOST_FOR_SCIPY:
        raise InputError(f"SciPy's {method} cannot take these values.")
    return from_linkage(linkage(d.values, method), d.labels)


def _with_r_heights(tree: str, formula: str) -> str:
    return f"(function(tree, h = tree$height) replace(tree, 'height', list({formula})))({tree})"


def _convention(name: str, python: str, r: str, formula: Callable[[Any], Any]) -> Step:
    return Step(
        {"heights": name},
        f"ph.as_hclust({{0}}).map_heights(lambda h: {python})",
        _with_r_heights("as.hclust({0})", r),
        lambda tree: as_hclust(tree).map_heights(formula),
    )


CONVENTIONS = [
    Step({"heights": "as is"}, "{0}", "{0}", _unchanged),
    _convention("root", "np.sqrt(h)", "sqrt(h)", np.sqrt),
    _convention("square", "h**2", "h^2", np.square),
    _convention("half", "h / 2", "h / 2", lambda h: h / 2),
    _convention("half the square", "h**2 / 2", "h^2 / 2", lambda h: h**2 / 2),
]
# For Ward's method, half a squared height is the increase in the sum of squares.
RUNNING_TOTALS = [
    _convention(
        "running total of halves", "np.cumsum(h / 2)", "cumsum(h / 2)", lambda h: np.cumsum(h / 2)
    ),
    _convention(
        "running total of half squares",
        "np.cumsum(h**2 / 2)",
        "cumsum(h^2 / 2)",
        lambda h: np.cumsum(h**2 / 2),
    ),
]
