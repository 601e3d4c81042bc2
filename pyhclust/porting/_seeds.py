"""Putting each random call where R's was in the stream of random numbers."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from pyhclust.arithmetic._r_random import RRandom
from pyhclust.errors import InputError
from pyhclust.porting._recording import Call, Seed, Source
from pyhclust.porting._sources import Expression, Sources
from pyhclust.porting._workspace import Line, Workspace

_MOST_SKIPPED = 10**7


class _Place(NamedTuple):
    random: RRandom
    drawn: int  # since the seed was set


class Seeds:
    """The script has one `RRandom`, named random, as R has one generator."""

    def __init__(self, calls: Iterable[Call], workspace: Workspace, sources: Sources) -> None:
        self._workspace, self._sources = workspace, sources
        self._users = Counter(call.seed for call in calls if call.generator)
        self._places: dict[Seed, _Place | None] = {}
        self._in_force: tuple[Seed | None, Line] | None = None
        self.starts: dict[Call, str] = {}  # code that stands alone, for advice

    def expression(self, call: Call, must_be_named: bool) -> Expression:
        assert call.generator is not None
        if not isinstance(goal := call.generator.ours, RRandom):
            raise InputError("pyhclust has only R's default generator, and RNGkind chose another.")
        seed, drawn = call.seed, self._drawn_before(call.seed, goal)
        kind = "" if goal.sample_kind == "Rejection" else ", 'Rounding'"
        start = f"random = ph.RRandom({seed and seed.number}{kind})"
        if drawn is not None:
            self.starts[call] = start + f"; random.runif({drawn})" * (drawn > 0)
        if seed and drawn == 0 and self._users[seed] == 1 and not (kind or must_be_named):
            return Expression(str(seed.number))
        line, skipped = None, None
        if self._in_force and self._in_force[0] is seed:
            present = self._workspace.variables["random"]
            line, skipped = self._in_force[1], present._words_until(goal, drawn or 0)
        if skipped is None and seed and drawn is not None:
            secretly = f"{seed.within} set this seed itself." if seed.within else ""
            line, skipped = self._add(start, call, [], secretly), drawn
        elif skipped is None:
            state = self._sources.saved(call.generator, Source("random_state", None), call)
            line = self._add(f"random = {state.code}.copy()", call, list(state.needs))
        assert line is not None
        if skipped:
            why = "Skip what R drew in code that has no line here."
            line = self._add(f"random.runif({skipped})", call, [line], why)
        self._in_force = seed, line
        return Expression("random", (line,))

    def forget(self) -> None:
        """After a line that moved the stream, but is not kept."""
        self._in_force = None

    def _add(self, code: str, call: Call, needs: list[Line], comment: str = "") -> Line:
        return self._workspace.add(Line(code, call.statement, needs, comment))

    def _drawn_before(self, seed: Seed | None, goal: RRandom) -> int | None:
        if seed is None or seed.number is None:
            return None
        place = self._places.get(seed, _Place(RRandom(int(seed.number)), 0))
        more = place and place.random._words_until(goal, _MOST_SKIPPED)
        place = self._places[seed] = (
            None if not place or more is None else _Place(goal, place.drawn + more)
        )
        return place.drawn if place else None
