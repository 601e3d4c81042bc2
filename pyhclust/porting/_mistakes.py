"""Why a port differs: the draft is run again with one usual mistake at a time."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from scipy.cluster.hierarchy import linkage

import pyhclust as ph
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.distances.metrics import _vegdist_methods
from pyhclust.porting._code import filled, styled
from pyhclust.porting._draft import Draft, Step
from pyhclust.porting._plain_steps import ON_EACH_VALUE, TRANSPOSE
from pyhclust.porting._translation import Translation, parameters_of
from pyhclust.porting._workspace import Line, quietly
from pyhclust.transforms._by_name import TRANSFORMS

# Running these once for each mistake would take too long.
_TOO_SLOW = {"pvclust", "clus_gap", "choose_k", "nb_clust"}
_MOST_OBJECTS_TO_TRY = 3000
_METRICS = ("euclidean", "manhattan", "maximum", "canberra", "binary", "pearson", "spearman")
_OTHER_CHOICES: dict[str, tuple[str, str, Sequence[str]]] = {
    "hclust": ("linkage", "method", list(LINKAGES)),
    "agnes": ("linkage", "method", ("average", "single", "complete", "ward", "weighted")),
    "dist": ("metric", "method", _METRICS),
    "vegdist": ("metric", "method", list(_vegdist_methods.METHODS)),
    "daisy": ("metric", "metric", ("euclidean", "manhattan", "gower")),
    "cor": ("correlation", "method", ("pearson", "spearman", "kendall")),
    "heatmap": ("program's order", "like", ("pheatmap", "heatmap", "heatmap.2", "ComplexHeatmap")),
}
_IN_SCIPY = {
    **{name: name for name in ("single", "complete", "average", "centroid", "median")},
    **{"mcquitty": "weighted", "ward.D2": "ward"},
}


class Mistake(NamedTuple):
    reason: str
    code: str  # for the step's result, when it is made


def mistakes_at(step: Step, draft: Draft) -> Iterator[Mistake]:
    """The more particular come first."""
    call, result = step.translation, step.target
    if call is None or step.line is None or not call.arguments or call.function in _TOO_SLOW:
        return
    if not step.outcome.close:  # the draft itself differs, so its variants prove nothing
        package = step.call.package
        version = draft.recording.versions.get(package, "")
        reason = f"pyhclust's result is not that of the package {package} {version}".strip()
        yield Mistake(f"{reason}. The manual's page of differences lists the causes.", result)
        return
    name = next(iter(parameters_of(call.function)))
    if (given := call.arguments.get(name)) is None:
        return
    x, value = given.code, draft.workspace.evaluate(given.code)
    if call.function == "scale":
        reason = (
            "Python divides by the population standard deviation, over n, and R's is over n - 1."
        )
        yield Mistake(reason, filled(str(TRANSFORMS["population"].python).format("X"), X=x))
        yield Mistake("Python scales the rows, and R the columns.", f"{call.code(x=f'({x}).T')}.T")
        yield Mistake("Python scales to a range of 0 to 1.", f"ph.decostand({x}, 'range')")
    if call.function == "vegdist":
        reason = "Python takes presences, as SciPy's Jaccard distance does, and R takes abundances."
        yield Mistake(reason, call.code(binary="True"))
    if call.function == "heatmap":
        reason = "Python uses average linkage, which is seaborn's default."
        yield Mistake(reason, call.code(method="'average'"))
    if call.function in ("scale", "decostand", "wisconsin"):
        yield Mistake("Python leaves this step out.", x)
    what = "heights" if isinstance(step.expected, ph.Tree) else "values"
    for plain in ON_EACH_VALUE:
        changed = filled(plain.suited_to(step.expected).code, X=result)
        yield Mistake(f"Python's {what} are R's, {plain.words}.", changed)
    yield from _other_methods(call, x, draft.workspace.evaluate(result))

    is_table = len(getattr(value, "shape", ())) == 2
    noun = "table" if is_table else "input"
    for omitted, plain in enumerate(given.steps):
        rest = (each.code for i, each in enumerate(given.steps) if i != omitted)
        code = reduce(lambda code, template: filled(template, X=code), rest, given.start)
        if plain.words and (plain is not TRANSPOSE or len(value.T) <= _MOST_OBJECTS_TO_TRY):
            yield Mistake(
                f"R's {noun} is {plain.words} first, and Python's is not.",
                call.code(**{name: code}),
            )
    can_be_turned = is_table and value.shape[1] <= _MOST_OBJECTS_TO_TRY
    for plain in [*[TRANSPOSE] * can_be_turned, *ON_EACH_VALUE]:
        code = call.code(**{name: filled(plain.suited_to(value).code, X=x)})
        yield Mistake(f"Python's {noun} is {plain.words} first, and R's is not.", code)
    if isinstance(value, ph.Dist) and value.size <= _MOST_OBJECTS_TO_TRY:
        reason = "Python takes the square matrix of distances for a table, and measures its rows."
        yield Mistake(reason, call.code(**{name: f"ph.dist(({x}).to_frame())"}))
    for other, each in call.arguments.items():
        if not parameters_of(call.function).get(other) and other != "seed":
            reason = f"Python leaves out {styled(f'{other}={each.code}')}."
            yield Mistake(reason, call.code(**{other: None}))


def _other_methods(call: Translation, x: str, result: Any) -> Iterator[Mistake]:
    method = getattr(result, "method", None)
    if call.function == "hclust" and method in _IN_SCIPY:
        reason = "A tie: SciPy and scikit-learn choose otherwise than R among equally good merges."
        if method in ("centroid", "median"):
            reason = "For this linkage SciPy squares the distances, and R does not."
        yield Mistake(reason, f"_by_scipy({x}, {_IN_SCIPY[method]!r})")
    if call.function in _OTHER_CHOICES:
        noun, argument, choices = _OTHER_CHOICES[call.function]
        for choice in choices:
            reason = f"Python uses another {noun}, {choice}" + f", where R uses {method}" * bool(
                method
            )
            if choice == method:
                continue
            hint = " SciPy's and scikit-learn's \"ward\" is ward.D2." * (choice == "ward.D2")
            yield Mistake(f"{reason}.{hint}", call.code(**{argument: repr(choice)}))
            if call.function == "hclust" and choice in _IN_SCIPY:
                yield Mistake(f"{reason}.{hint}", f"_by_scipy({x}, {_IN_SCIPY[choice]!r})")


def _by_scipy(d: ph.Dist, method: str) -> ph.Tree:
    return ph.from_linkage(linkage(np.asarray(d), method), d.labels)


def results_after(
    mistake: Mistake, step: Step, others: Sequence[Step], draft: Draft
) -> Iterator[tuple[Step, Any]]:
    """The step's result with that mistake, and then that of each other step that it leads to."""
    variables = {
        name: list(value) if isinstance(value, list) else value
        for name, value in draft.workspace.variables.items()
    } | {"_by_scipy": _by_scipy}
    of_line = {each.line: each for each in others}
    changed: set[Line | None] = set()

    def run(each: Step, code: str) -> tuple[Step, Any]:
        if each.call.generator:
            variables["random"] = each.call.generator.ours.copy()
        with quietly():
            exec(f"{each.target} = {code}", variables)
        changed.add(each.line)
        return each, eval(each.target, variables)

    lines, of_steps = draft.workspace.lines, {each.line for each in draft.steps}
    with suppress(Exception):  # with some mistakes, a port would not run at all
        yield run(step, mistake.code)
        for line in lines:
            if line is step.line or changed.isdisjoint(line.needs):
                continue
            later = of_line.get(line)
            if later and later.translation and later.translation.function not in _TOO_SLOW:
                yield run(later, later.translation.code())
            elif line not in of_steps and line.variable:  # a plain step
                exec(line.code, variables)
                changed.add(line)
