"""Building every recipe's tree, and holding it against the evidence."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import column_means
from pyhclust.crosscheck.recipes import _methods as methods
from pyhclust.crosscheck.recipes._distances import OwnFunctionError
from pyhclust.crosscheck.recipes._evidence import Clusters, Groups, Order
from pyhclust.crosscheck.recipes._heights import Heights
from pyhclust.crosscheck.recipes._methods import Method
from pyhclust.crosscheck.recipes._step import Step
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.messages._wording import without_warnings
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._batches import shared_out
from pyhclust.runtime.jit._kernels import expecting_repeats
from pyhclust.trees._clusters import topology
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._reorder import node_weights

# With fewer objects, most of the time is Python's own, and threads only wait for each other.
_LEAST_FOR_THREADS = 300


class Evidence(NamedTuple):
    heights: Heights | None
    groups: Groups | None
    order: Order | None
    clusters: Clusters | None
    of_clusters: Heights | None

    @property
    def of_shape(self) -> list[Groups | Order | Clusters]:
        """The most telling first."""
        return [each for each in (self.clusters, self.order, self.groups) if each is not None]


class Start(NamedTuple):
    """A table, and a way to measure it."""

    prepared: Step  # the calls that give the table
    table: Any
    metric: Step
    # The table as it was given, by which `heatmap` rotates even if its distfun transforms.
    raw: tuple[Step, pd.DataFrame] | None = None


class Trial(NamedTuple):
    method: Method
    convention: Step
    error: float
    tree: Hierarchy | None  # only if it matches
    has_scipys_ties: bool = False


class Found(NamedTuple):
    recipe: Step
    trial: Trial
    is_exact: bool = False  # whether it gives the very order of the leaves


class _Outcome(NamedTuple):
    trials: list[Trial]
    greatest: list[Floats]  # the heights that were held against the published ones


class Search:
    def __init__(self, evidence: Evidence, starts: Sequence[Start], n: int) -> None:
        self._evidence = evidence
        self._trees_to_come = len(starts) * len(methods.methods()) // 2
        self._outcomes: dict[Any, _Outcome] = {}
        batches = ((start, 1) for start in starts)
        results = shared_out(
            self._from,
            batches,
            len(starts),
            "Trying recipes",
            bytes_per_thread=24 * n * n,
            in_turn=n < _LEAST_FOR_THREADS,
        )
        self.found = [each for result in results for each in result]

    @property
    def chance(self) -> float:
        """About how often evidence like this, but from other data, would find a match."""
        outcomes, heights = self._outcomes.values(), self._evidence.heights
        by_shape = np.exp(min(0, sum(each.log_chance for each in self._evidence.of_shape)))
        if heights is None:
            return float(by_shape * sum(len(each.trials) for each in outcomes))
        greatest = np.concatenate([rows for each in outcomes for rows in each.greatest])
        by_heights = heights.chance(greatest)
        # Loose heights let many trees through, each of which might fit the rest.
        return float(min(by_heights, by_shape * max(1, heights.fit(greatest)[0].sum())))

    def _from(self, start: Start, _: int) -> list[Found]:
        """Odd recipes are tried on purpose, so one that does not suit the table is passed over."""
        with without_warnings(), np.errstate(all="ignore"):
            try:
                d = start.metric.run(start.table)
                is_bounded = check_finite(d) <= 1
            except OwnFunctionError:
                raise
            except InputError:
                return []
            key = blake2b(np.ascontiguousarray(d.values).data).digest()
            if key not in self._outcomes:
                self._outcomes[key] = self._tried(_trees(d), is_bounded)
            measured = start.prepared.then(start.metric)
            found = [
                each
                for trial in self._outcomes[key].trials
                for each in self._recipes(start, measured, trial)
            ]
            if trees := list(_from_the_table(start)):
                outcome = self._outcomes[measured.python] = self._tried(iter(trees), is_bounded)
                unmeasured = start.prepared._replace(choices=measured.choices)
                found += [
                    each
                    for trial in outcome.trials
                    for each in self._recipes(start, unmeasured, trial)
                ]
        return found

    def _tried(
        self, built: Iterator[tuple[Method, Hierarchy, Hierarchy | None]], is_bounded: bool
    ) -> _Outcome:
        """A trial for each convention that matches, or else for the nearest."""
        with expecting_repeats(self._trees_to_come):
            built_trees = list(built)
        if not built_trees:
            return _Outcome([], [])
        kinds, trees, twins = zip(*built_trees, strict=True)
        conventions, errors, greatest = self._height_errors(kinds, trees, is_bounded)
        trials = []
        for method, tree, twin, of_heights in zip(kinds, trees, twins, errors, strict=True):
            error = self._shape_error(tree)
            if not error and self._evidence.clusters:
                of_heights = of_heights + self._paired_errors(tree, conventions)
            (matching,) = np.nonzero(of_heights[0] + error == 0)
            is_apart = twin is not None and not np.array_equal(twin.children, tree.children)
            if twin is not None and is_apart and len(matching):
                is_apart = topology(twin) != topology(tree) or self._parts_from(twin, tree)
            for at in matching if len(matching) else [of_heights[1].argmin()]:
                if (total := error + of_heights[1, at]) < np.inf:
                    kept = tree if len(matching) else None
                    trials.append(Trial(method, conventions[at], total, kept, is_apart))
        return _Outcome(trials, greatest)

    def _parts_from(self, twin: Hierarchy, tree: Hierarchy) -> bool:
        """With the same clusters, tied merges in another order can give other groups or leaves."""
        order = self._evidence.order
        return self._shape_error(twin) > 0 or bool(
            order and order.is_exactly(tree) > order.is_exactly(twin)
        )

    def _shape_error(self, tree: Hierarchy) -> float:
        """It stops at the first evidence that fails, and counts each of the rest as all wrong."""
        tests = self._evidence.of_shape
        for done, test in enumerate(tests, 1):
            if error := test.error(tree):
                return error + len(tests) - done
        return 0.0

    def _height_errors(
        self, kinds: Sequence[Method], trees: Sequence[Hierarchy], is_bounded: bool
    ) -> tuple[list[Step], Floats, list[Floats]]:
        """For each tree and convention, whether it fails and its error, in two rows."""
        published = self._evidence.heights
        if published is None and self._evidence.clusters is None:
            return [methods.AS_IS], np.zeros((len(trees), 2, 1)), []
        is_ward = np.array([each.formula[0] == "ward.D" for each in kinds])
        is_plain = np.array([is_bounded and each.power == 0 for each in kinds])
        options = [(each, np.ones(len(trees), bool)) for each in methods.FOR_ANY_METHOD]
        options += [(each, is_ward) for each in methods.RUNNING_TOTALS]
        options = [
            *options * (not (published and published.are_percentages)),
            (methods.SIMILARITY, is_plain),
        ]
        errors, greatest = np.zeros((len(trees), 2, len(options))), []
        heights = np.array([tree.heights for tree in trees])
        for at, (convention, applies) in enumerate(options):
            errors[~applies, :, at] = np.inf
            if published is not None:
                rising, count = np.sort(convention.run(heights[applies])), len(published.values)
                greatest.append(
                    rising[:, :count] if convention is methods.SIMILARITY else rising[:, -count:]
                )
                fits, error = published.fit(greatest[-1])
                is_real = np.isfinite(rising[:, -1])  # the root of a negative height is not
                errors[applies, :, at] = np.column_stack(
                    [~(fits & is_real), np.where(is_real, error, np.inf)]
                )
        return [each for each, _ in options], errors, greatest

    def _paired_errors(self, tree: Hierarchy, conventions: list[Step]) -> Floats:
        clusters, published = self._evidence.clusters, self._evidence.of_clusters
        assert clusters is not None
        assert published is not None
        heights = np.array([each.run(tree.heights) for each in conventions])
        fits, errors = published.fit(heights[:, clusters.merges_in(tree)])
        return np.array([~fits, errors])

    def _recipes(self, start: Start, measured: Step, trial: Trial) -> Iterator[Found]:
        """A tree that fits the order only loosely may fit it exactly as a heatmap rotates it."""
        method, order, tree = trial.method, self._evidence.order, trial.tree
        if method.power < 0:
            metric = f"sqrt({measured.choices['metric'] or 'd'})"
            measured = measured._replace(choices=measured.choices | {"metric": metric})
        step = (
            method.step._replace(r=method.by_fastcluster) if trial.has_scipys_ties else method.step
        )
        recipe = measured.then(methods.POWERS[method.power]).then(step).then(trial.convention)
        if order is None or tree is None or order.is_exactly(tree):
            yield Found(recipe, trial, order is not None and tree is not None)
            return
        can_rotate = method.function in ("hclust", "scipy") and isinstance(
            start.table, pd.DataFrame
        )
        for calls, table in filter(None, [(start.prepared, start.table), start.raw] * can_rotate):
            if rotations := [
                each for each in methods.ROTATIONS if order.is_exactly(_rotated(tree, each, table))
            ]:
                yield from (Found(recipe.then(e.step(calls)), trial, True) for e in rotations)
                return
        yield Found(recipe, trial)


def _rotated(tree: Hierarchy, rotation: methods.Rotation, table: pd.DataFrame) -> Hierarchy:
    with suppress(TypeError, ValueError):  # a table of mixed columns has no means
        means = rotation.sign * column_means(table.to_numpy(float).T)
        return tree.with_children_sorted(node_weights(tree, means, rotation.combination))
    return tree


def _trees(d: Dist) -> Iterator[tuple[Method, Hierarchy, Hierarchy | None]]:
    """Each method's tree, and for SciPy's, the tree that R's `hclust` has in its place."""

    @cache
    def powered(power: int) -> Dist:
        found: Dist = methods.POWERS[min(power, 1)].run(d if power < 2 else powered(1))
        return found

    @cache
    def by_hclust(name: str, power: int) -> Hierarchy:
        if name == "ward.D2" and power == 0:
            on_squares = by_hclust("ward.D", 1)
            if (on_squares.heights >= 0).all():
                return replace(on_squares, heights=np.sqrt(on_squares.heights))
        return methods.by_hclust(powered(power), name)

    for method in methods.methods():
        with suppress(ValueError):  # SciPy's refusals too
            if method.function == "hclust":
                yield method, by_hclust(str(method.name), method.power), None
            else:
                twin = by_hclust(*method.twin) if method.function == "scipy" else None
                yield method, method.step.run(powered(method.power)), twin


def _from_the_table(start: Start) -> Iterator[tuple[Method, Hierarchy, None]]:
    """Given the table, agnes and diana have last bits of their own, which can decide ties."""
    transform, metric = start.prepared.choices["transform"], start.metric.choices.get("metric")
    if metric in ("euclidean", "manhattan") and (
        transform == "stand" or (transform == "none" and start.table.isna().any(axis=None))
    ):
        for step in methods.agnes_and_diana_steps(metric, transform == "stand"):
            with suppress(InputError):
                yield (
                    Method(step.choices["function"], step.choices["method"], 0, step),
                    step.run(start.table),
                    None,
                )
