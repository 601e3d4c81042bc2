"""The few plain steps that lead from one call's result to the next call's argument.

R's `[` and `^` cannot be watched, so each step is tried, and is kept if it gives the very value.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.inputs._labels import as_plain_text, is_default, simplified
from pyhclust.porting._choices import Chooser, choices
from pyhclust.porting._code import literal
from pyhclust.porting._expected import difference_from
from pyhclust.porting._workspace import MODULES


class PlainStep(NamedTuple):
    code: str  # X is the value before it
    words: str = ""  # empty if leaving it out is no mistake that could go unseen
    on_heights: str = ""

    def suited_to(self, value: Any) -> "PlainStep":
        is_tree = isinstance(value, ph.Tree) and self.on_heights
        return self._replace(code=f"X.map_heights({self.on_heights})") if is_tree else self

    def applied(self, value: Any, **others: Any) -> Any:
        return eval(_compiled(self.code), MODULES | {"X": value} | others)


TRANSPOSE = PlainStep("X.T", "transposed")
ON_EACH_VALUE = (
    PlainStep("X**2", "squared", "np.square"),
    PlainStep("np.sqrt(X)", "rooted", "np.sqrt"),
    PlainStep("1 - X", "subtracted from 1", "lambda h: 1 - h"),
)
_CHAINS = [(), *product(ON_EACH_VALUE), *product(ON_EACH_VALUE, ON_EACH_VALUE)]
_FIRST_FEW = 8


class Link(NamedTuple):
    steps: tuple[PlainStep, ...]
    chooser: Chooser | None  # the S in their code
    is_exact: bool  # or else it is within rounding


@np.errstate(all="ignore")
def link_from(source: Any, wanted: Any, choosers: Sequence[Chooser]) -> Link | None:
    """A field, then a choice of rows and columns, then the transpose, and then arithmetic."""
    nearest = None
    for steps, chooser, value in _shaped_like(source, wanted, choosers):
        for chain in _CHAINS:
            with suppress(Exception):  # not every step applies to every value
                if not _begins_alike(value, chain, wanted):
                    continue
                found, suited = value, tuple(each.suited_to(value) for each in chain)
                for step in suited:
                    found = step.applied(found)
                if (is_exact := _is_exactly(found, wanted)) is not None:
                    nearest = Link((*steps, *suited), chooser, is_exact)
                    if is_exact:
                        return nearest
    return nearest


@lru_cache(256)
def _compiled(code: str) -> Any:
    return compile(code, "step", "eval")


def _is_array(value: Any) -> bool:
    return isinstance(value, pd.DataFrame | pd.Series | np.ndarray | pd.Categorical | pd.Index)


def _shaped_like(
    source: Any, wanted: Any, choosers: Sequence[Chooser]
) -> Iterator[tuple[tuple[PlainStep, ...], Chooser | None, Any]]:
    for steps, part in _parts(source, wanted):
        if not _is_array(wanted):
            if isinstance(part, ph.Tree if isinstance(wanted, ph.Tree) else type(wanted)):
                yield steps, None, part
        elif _is_array(part) and part.ndim == wanted.ndim:
            for after, goal in [((), wanted), *[((TRANSPOSE,), wanted.T)] * (wanted.ndim == 2)]:
                for chosen, chooser in choices(part, goal, choosers):
                    more, value = (*(PlainStep(*each) for each in chosen), *after), part
                    with suppress(Exception):
                        for step in more:
                            value = step.applied(value, S=chooser and chooser.value)
                        if value.shape == wanted.shape:
                            yield (*steps, *more), chooser, value


def _parts(value: Any, wanted: Any, depth: int = 2) -> Iterator[tuple[tuple[PlainStep, ...], Any]]:
    """The value, its fields, and theirs."""
    yield (), value
    for code in _ways_into(value, wanted) if depth else ():
        step = PlainStep(code)
        for steps, part in _parts(step.applied(value), wanted, depth - 1):
            yield (step, *steps), part


def _ways_into(value: Any, wanted: Any) -> Iterator[str]:
    rank = wanted.ndim if _is_array(wanted) else None
    if isinstance(value, ph.Dist):
        if rank == 2 and max(wanted.shape) <= value.size:
            yield "X.to_frame()"
    elif isinstance(value, ph.Tree):
        yield from (
            ("X.height", "X.order", "X.labels") if rank == 1 and hasattr(value, "height") else ()
        )
    elif is_dataclass(value) or hasattr(value, "_fields"):
        names = [each.name for each in fields(value)] if is_dataclass(value) else value._fields
        yield from (f"X.{name}" for name in names if not name.startswith("_"))
    elif isinstance(value, dict | list) and len(value) <= 100:
        yield from (
            f"X[{literal(k)}]" for k in (value if isinstance(value, dict) else range(len(value)))
        )
    elif isinstance(value, pd.DataFrame) and value.columns.is_unique:
        if rank == 1 and len(wanted) <= len(value) and value.shape[1] <= 1000:
            yield from (f"X[{literal(name)}]" for name in value.columns)
            yield "X.index"
        elif rank == 2 and isinstance(value.index, pd.RangeIndex):  # rownames(x) <- x$name
            words = value.select_dtypes(exclude="number").columns[:3]
            yield from (f"X.set_index({literal(name)})" for name in words)
    elif isinstance(value, np.ndarray) and rank == 2 and value.shape == (wanted.size,):  # matrix()
        yield from (f"X.reshape({len(wanted)}, -1{how})" for how in (", order='F'", ""))


def _begins_alike(value: Any, chain: tuple[PlainStep, ...], wanted: Any) -> bool:
    """A quick test, so that a large table is not squared in vain."""
    if not chain:
        return True
    start, goal = _first_few(value), _first_few(wanted)
    for step in chain:
        start = step.applied(start)
    return bool(np.allclose(start, goal, 1e-12, 0, equal_nan=True))


def _first_few(value: Any) -> Any:
    if isinstance(value, ph.Tree):
        return value._hierarchy.heights[value._hierarchy.layout.joins[:_FIRST_FEW]]
    corner = (slice(_FIRST_FEW),) * (value.ndim if _is_array(value) else 1)
    return np.asarray(
        getattr(value, "iloc", value)[corner] if _is_array(value) else value[corner], float
    )


def _is_exactly(found: Any, wanted: Any) -> bool | None:
    """False if it is within rounding, and None if it is another value."""
    if isinstance(wanted, pd.DataFrame | pd.Series):
        found = pd.DataFrame(found) if wanted.ndim == 2 else pd.Series(found)
        if _types(found) != _types(wanted) or not all(map(_keeps_labels, found.axes, wanted.axes)):
            return None
        for axis, labels in enumerate(wanted.axes):
            found = found.set_axis(labels, axis=axis)
    elif not _keeps_labels(getattr(found, "labels", None), getattr(wanted, "labels", None)):
        return None
    outcome = difference_from(wanted, found)
    return outcome.identical if outcome.close else None


def _types(table: Any) -> list[Any]:
    """As far as `daisy` tells them apart."""
    return [
        list(each.categories)
        if getattr(each, "ordered", False)
        else (each.kind in "iuf", each.kind == "b")
        for each in pd.DataFrame(table).dtypes
    ]


def _keeps_labels(found: Any, wanted: Any) -> bool:
    """Row numbers, and names such as V1, are R's own doing, and may be lost."""
    if wanted is None or is_default(wanted):
        return True
    are_numbers = [
        each is None or all(re.fullmatch(r"V?\d+", label) for label in as_plain_text(each))
        for each in (found, wanted)
    ]
    if all(are_numbers) or (are_numbers[1] and str(wanted[0]) in ("1", "V1")):
        return True
    return found is not None and (found.equals(wanted) or simplified(found) == simplified(wanted))
