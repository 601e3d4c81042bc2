"""The ways that people get from distances to a drawn tree."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from pyhclust.agglomerative._agnes import agnes
from pyhclust.agglomerative._hclust import hclust
from pyhclust.crosscheck.recipes._step import Step
from pyhclust.distances._dist import Dist
from pyhclust.divisive._diana import diana
from pyhclust.errors import InputError
from pyhclust.ordering._conventions import CONVENTIONS as HEATMAPS
from pyhclust.trees._hierarchy import Hierarchy

_MOST_FOR_SCIPY = 1e140
# Each recipe has a call in R, so these are not every method that our `hclust` may have.
_OF_HCLUST = (
    "ward.D",
    "ward.D2",
    "single",
    "complete",
    "average",
    "mcquitty",
    "median",
    "centroid",
)
_OF_AGNES = ("average", "single", "complete", "ward", "weighted", "gaverage", "flexible")
_OF_SCIPY = ("single", "complete", "average", "weighted", "ward", "centroid", "median")
# The formula of R's `hclust` that is the same in theory, and how often the distances are squared.
_FORMULAS = {"ward": ("ward.D", 1), "ward.D2": ("ward.D", 1), "weighted": ("mcquitty", 0)}
# With the others, fastcluster has other last bits than SciPy, and so breaks some ties otherwise.
_AS_IN_FASTCLUSTER = ("single", "complete", "weighted")
# By how often they square the distances.
POWERS = {
    0: Step({"squared": False}, "{0}", "{0}"),
    1: Step({"squared": True}, "{0} ** 2", "{0}^2", np.square),
    -1: Step({"squared": False}, "np.sqrt({0})", "sqrt({0})", np.sqrt),
}


class Method(NamedTuple):
    function: str
    name: str | None
    power: int  # a key of POWERS
    step: Step  # it takes the distances to that power, and gives a Hierarchy

    @property
    def formula(self) -> tuple[str, int]:
        """Methods with the same formula give the same clusters, unless there are ties."""
        name, squarings = _FORMULAS.get(self.name or "", (self.name or "diana", 0))
        squarings += self.power + (self.function == "scipy" and name in ("centroid", "median"))
        return name, 0 if name in ("single", "complete") else squarings

    @property
    def twin(self) -> tuple[str, int]:
        """For SciPy's, the method of `hclust` that its R call runs, and on which power."""
        if self.name in ("centroid", "median"):
            return self.name, self.power + 1
        return {"ward": "ward.D2", "weighted": "mcquitty"}.get(
            str(self.name), str(self.name)
        ), self.power

    @property
    def by_fastcluster(self) -> str | None:
        return f"fastcluster::{self.step.r}" if self.name in _AS_IN_FASTCLUSTER else None


@cache
def methods() -> list[Method]:
    steps = [*_hclust_steps(), *agnes_and_diana_steps(), *_scipy_steps()]
    found = [
        Method(step.choices["function"], step.choices["method"], power, step)
        for power in POWERS
        for step in steps
    ]
    # Ecologists take the root before Ward's method, to make their distances Euclidean. And SciPy's
    # centroid and median, given roots, stand for fastcluster's, which do not square.
    return [
        each._replace(step=each.step._replace(r=None)) if each.twin[1] == 0 > each.power else each
        for each in found
        if each.power >= 0 or "ward" in str(each.name) or each.formula[1] > each.power
        if each.power >= 0 or each.name not in ("single", "complete")
    ]


def by_hclust(d: Dist, method: str) -> Hierarchy:
    return hclust(d, method, check_squaring=False)._hierarchy


def _hclust_steps() -> Iterator[Step]:
    for name in _OF_HCLUST:
        quiet = ", check_squaring=False" * (name in ("ward.D", "ward.D2", "centroid", "median"))
        calls = f'ph.hclust({{0}}, "{name}"{quiet})', f'hclust({{0}}, "{name}")'
        yield Step({"function": "hclust", "method": name}, *calls, partial(by_hclust, method=name))


def agnes_and_diana_steps(metric: str | None = None, stand: bool = False) -> Iterator[Step]:
    """With a metric they take the table, which they standardise in a way of their own."""
    settings: dict[str, Any] = {} if metric is None else {"metric": metric, "stand": stand}
    python = "" if metric is None else f', "{metric}", stand={stand}'
    r = "" if metric is None else f', metric = "{metric}", stand = {str(stand).upper()}'
    for name in _OF_AGNES:
        is_flexible = name == "flexible"
        run = partial(agnes, **settings, method=name, par_method=0.625 if is_flexible else None)
        yield Step(
            {"function": "agnes", "method": name},
            f'ph.agnes({{0}}{python}, method="{name}"{", par_method=0.625" * is_flexible})',
            f'cluster::agnes({{0}}{r}, method = "{name}"{", par.method = 0.625" * is_flexible})',
            partial(_hierarchy_of, run),
        )
    calls = f"ph.diana({{0}}{python})", f"cluster::diana({{0}}{r})"
    run_diana = partial(_hierarchy_of, partial(diana, **settings))
    yield Step({"function": "diana", "method": None}, *calls, run_diana)


def _hierarchy_of(function: Callable[[Any], Any], given: Any) -> Any:
    return function(given)._hierarchy


def _scipy_steps() -> Iterator[Step]:
    for name in _OF_SCIPY:
        in_r, squarings = Method("scipy", name, 0, POWERS[0]).twin
        r = f'hclust({{0}}, "{in_r}")'
        yield Step(
            {"function": "scipy", "method": name},
            f'ph.from_linkage(scipy.cluster.hierarchy.linkage({{0}}, "{name}"))',
            _with_r_heights(r.format("({0})^2"), "sqrt(h)") if squarings else r,
            partial(_scipy, method=name),
        )


def _scipy(d: Dist, method: str) -> Hierarchy:
    from scipy.cluster.hierarchy import linkage

    # SciPy can write outside its arrays once an update overflows, or roots a negative number.
    least = 0 if method in ("ward", "centroid", "median") else -_MOST_FOR_SCIPY
    if not least <= d.values.min() <= d.values.max() <= _MOST_FOR_SCIPY:
        raise InputError(f"SciPy's {method} cannot take these values.")
    merges = linkage(d.values, method)
    if not np.isfinite(merges).all():
        raise InputError(f"SciPy's {method} cannot take these values.")
    return Hierarchy.binary(merges[:, :2].astype(np.int64), merges[:, 2].copy())


def _with_r_heights(tree: str, formula: str) -> str:
    return f"(function(tree, h = tree$height) replace(tree, 'height', list({formula})))({tree})"


def _convention(name: str, python: str, r: str, formula: Callable[[Any], Any]) -> Step:
    """The formula takes a row of heights for each tree."""
    in_python = f"ph.as_hclust({{0}}).map_heights(lambda h: {python})"
    return Step({"heights": name}, in_python, _with_r_heights("as.hclust({0})", r), formula)


AS_IS = Step({"heights": "as is"}, "{0}", "{0}")
FOR_ANY_METHOD = [
    AS_IS,
    _convention("root", "np.sqrt(h)", "sqrt(h)", np.sqrt),
    _convention("square", "h**2", "h^2", np.square),
    _convention("half", "h / 2", "h / 2", lambda h: h / 2),
    _convention("half the square", "h**2 / 2", "h^2 / 2", lambda h: h**2 / 2),
]
# For Ward's method, half a squared height is the increase in the sum of squares.
RUNNING_TOTALS = [
    _convention(
        "running total of halves",
        "np.cumsum(h / 2)",
        "cumsum(h / 2)",
        lambda h: np.cumsum(h / 2, -1),
    ),
    _convention(
        "running total of half squares",
        "np.cumsum(h**2 / 2)",
        "cumsum(h^2 / 2)",
        lambda h: np.cumsum(h**2 / 2, -1),
    ),
]
SIMILARITY = _convention(
    "percent similarity", "100 * (1 - h)", "100 * (1 - h)", lambda h: 100 * (1 - h)
)


class Rotation(NamedTuple):
    """How a heatmap rotates the branches, by the means of the rows."""

    programs: str
    sign: int
    combination: str

    def step(self, table: Step) -> Step:
        sign = "-" * (self.sign < 0)
        python = f'ph.reorder({{0}}, {sign}np.asarray({table.python}), "{self.combination}")'
        weights = f"{sign}rowMeans({table.r}, na.rm = TRUE)"
        r = f"reorder(as.dendrogram({{0}}), {weights}, {self.combination})"
        return Step({"rotation": self.programs}, python, r if table.r else None)


ROTATIONS = [
    Rotation(" or ".join(name for name, each in HEATMAPS.items() if each.rotation == how), *how)
    for how in dict.fromkeys(each.rotation for each in HEATMAPS.values())
    if how
]
