"""The verdict on each step of a port."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

import pyhclust as ph
from pyhclust.crosscheck._compare_results import as_linkage
from pyhclust.crosscheck._compare_values import Difference
from pyhclust.porting._code import as_identifier
from pyhclust.porting._draft import Draft, Step
from pyhclust.porting._expected import difference_from, gives_groups, settling_parts
from pyhclust.porting._mistakes import mistakes_at, results_after
from pyhclust.porting._variables import Held, Variables
from pyhclust.porting._views import kind_of, views_like

# The search for a cause runs the draft some forty times for each step.
_MOST_EXPLAINED = 12
_WHERE_TO_KEEP_IT = " If the port makes it, give it a variable of its own, outside any function."
# How surely a later step's agreement shows that an earlier step is right.
_NOT_AT_ALL, _BY_GROUPS, _BY_NUMBERS = range(3)


@dataclass
class Verdict:
    word: str
    reason: str = ""
    held: Held | None = None
    is_fault: bool = False  # whether it makes the check fail


class _Cause(NamedTuple):
    step: Step
    reason: str
    held: Held


class Judge:
    def __init__(self, draft: Draft, variables: Variables) -> None:
        self._draft, self._variables = draft, variables
        self._steps = [step for step in draft.steps if step.expected is not None]
        self._users: dict[Step, list[Step]] = defaultdict(list)
        for step in self._steps:
            for used in step.uses:
                self._users[used].append(step)
        self._times_assigned = Counter(n for s in draft.recording.statements for n in s.assigns)
        self._proof: dict[Step, int] = {}  # of the steps that agree
        self.verdicts: dict[Step, Verdict] = {}

        for find in (self._find_whole, self._find_part):
            for step in self._steps:
                if step not in self.verdicts:
                    find(step)
        vouchers = self._vouchers()
        doubted = [
            s for s in self._steps if s not in self.verdicts and vouchers[s][0] < _BY_NUMBERS
        ]
        causes = self._causes(doubted[:_MOST_EXPLAINED])
        blamed: dict[Step, Step] = {}  # each step, and the first at fault that leads to it
        for step in self._steps:
            if step not in self.verdicts:
                self._explain(step, causes.get(step, []), vouchers[step], blamed)
        self.verdicts = {step: self.verdicts[step] for step in self._steps}

    def _find_whole(self, step: Step) -> None:
        """The variable of R's name decides. Without one, any will do."""
        are_groups, namesakes = gives_groups(step.call), self._namesakes(step)
        found = [(h, difference_from(step.expected, h.value, are_groups)) for h in namesakes]
        found = [(held, outcome) for held, outcome in found if outcome.close]
        if not found and not self._wrong_namesake(step):
            found = list(self._agreeing(step, step.expected, are_groups))
        if found:
            held, outcome = max(found, key=lambda pair: pair[1].identical)
            is_number = isinstance(step.expected, Real) and _most_proof(step) < _BY_NUMBERS
            by_chance = is_number and held not in namesakes and not step.is_in_a_loop
            self._agree(step, held, outcome, _NOT_AT_ALL if by_chance else _most_proof(step))

    def _find_part(self, step: Step) -> None:
        """A part does not count if it belongs to a whole result that differs."""
        parts = [] if self._namesakes(step) else list(settling_parts(step.expected))
        for held in self._unclaimed(step.expected) if parts else ():
            theirs = {name: value for name, value, _ in settling_parts(held.value)}
            if any(
                name in theirs and difference_from(value, theirs[name], are_groups).close
                for name, value, are_groups in parts
            ):
                return
        for name, value, are_groups in parts:
            for held, outcome in self._agreeing(step, value, are_groups):
                self._agree(step, held, outcome, _BY_GROUPS if are_groups else _BY_NUMBERS)
                verdict = self.verdicts[step]
                verdict.reason = f"Python keeps only its {name}. {verdict.reason}".strip()
                return

    def _agreeing(
        self, step: Step, value: Any, are_groups: bool
    ) -> Iterator[tuple[Held, Difference]]:
        """A few, up to one that is identical. A number within a vector counts only for a loop."""
        found = self._variables.agreeing(value, are_groups)
        allowed = (pair for pair in found if step.is_repeated or not pair[0].is_element)
        for _, (held, outcome) in zip(range(1 if step.is_in_a_loop else 8), allowed, strict=False):
            yield held, outcome
            if outcome.identical:
                return

    def _agree(self, step: Step, held: Held, outcome: Difference, proof: int) -> None:
        self._proof[step] = proof
        reason = "" if outcome.identical else _in_our_words(outcome)
        self.verdicts[step] = Verdict("identical" if outcome.identical else "close", reason, held)

    def _namesakes(self, step: Step) -> list[Held]:
        """Of a variable that R assigns only once."""
        name = step.call.variable
        if name is None or self._times_assigned[name] > 1 or step.is_in_a_loop:
            return []
        names = {as_identifier(name), as_identifier(name).rstrip("_")}
        return [
            h
            for h in self._variables.like(step.expected)
            if h.variable in names and not h.is_element
        ]

    def _wrong_namesake(self, step: Step) -> Held | None:
        """R's x may be scaled where Python's is raw, so an input may have the name by chance."""
        if not (namesakes := self._namesakes(step)) or not self._users[step]:
            return namesakes[-1] if namesakes else None
        held, lineage = namesakes[-1], [*_with_ancestors(step), *self._users[step]]
        inputs = (_or_none(value) for each in lineage for value in each.call.arguments.values())
        views = (view for each in inputs for _, view in views_like(step.expected, each))
        is_table = kind_of(step.expected)[0] == "array" and not gives_groups(step.call)
        if any(difference_from(view, held.value).close for view in views) or (
            is_table and held not in self._claimed
        ):
            return None
        return held

    @cached_property
    def _claimed(self) -> set[Held]:
        """What agrees with any result or argument of R's, and so is no mistaken form of another."""
        of_r = {s.call.result: (s.expected, gives_groups(s.call)) for s in self._steps}
        for step in self._steps:
            for value in step.call.arguments.values():
                if value not in of_r and value.in_r.attributes.keys() & {
                    "dim",
                    "row.names",
                    "Size",
                }:
                    of_r[value] = (_or_none(value), False)
        known = (pair for pair in of_r.values() if pair[0] is not None)
        return {held for pair in known for held, _ in self._variables.agreeing(*pair)}

    def _unclaimed(self, result: Any) -> list[Held]:
        held = self._variables.like(result)
        return [each for each in held if each not in self._claimed and not each.is_element]

    def _vouchers(self) -> dict[Step, tuple[int, Step | None]]:
        """For each step, the later one whose agreement shows most surely that it is right."""
        found: dict[Step, tuple[int, Step | None]] = {}
        for step in reversed(self._steps):
            options = [(min(found[u][0], _most_proof(u)), found[u][1]) for u in self._users[step]]
            options += [
                (self._proof[user], user) for user in self._users[step] if user in self._proof
            ]
            found[step] = max(options, key=lambda pair: pair[0], default=(_NOT_AT_ALL, None))
        return found

    def _causes(self, doubted: list[Step]) -> dict[Step, list[_Cause]]:
        """For each step, the mistakes at it or before it that give what Python holds for it."""
        causes = defaultdict(list)
        for step in doubted:
            for mistake in mistakes_at(step, self._draft):
                for later, value in results_after(mistake, step, doubted, self._draft):
                    if held := self._holder_of(later, value):
                        causes[later].append(_Cause(step, mistake.reason, held))
                        break
        return causes

    def _holder_of(self, step: Step, value: Any) -> Held | None:
        value = next((view for _, view in views_like(step.expected, value)), value)
        if kind_of(value) == kind_of(0):  # a number can agree by chance
            return None
        namesakes = self._namesakes(step)
        # Only what the mistake has changed is evidence of it.
        rights = [step.expected, *(part[1] for part in settling_parts(step.expected))]
        forms = [(value, gives_groups(step.call)), *(part[1:] for part in settling_parts(value))]
        for right, (form, are_groups) in zip(rights, forms, strict=False):
            if not difference_from(right, form, are_groups).close:
                for held, _ in self._variables.agreeing(form, are_groups):
                    if (step.is_repeated or not held.is_element) and (
                        held in namesakes or held not in self._claimed
                    ):
                        return held
        return None

    def _explain(
        self,
        step: Step,
        causes: list[_Cause],
        voucher: tuple[int, Step | None],
        blamed: dict[Step, Step],
    ) -> None:
        proof, later = voucher
        counterpart = self._wrong_namesake(step) or self._counterpart(step, proof)
        if causes and not any(used in blamed for used in step.uses):
            self._blame(step, causes, blamed)
        if step in self.verdicts:
            return
        if first := next((blamed[used] for used in step.uses if used in blamed), None):
            blamed[step] = first
            held = counterpart or (causes[0].held if causes else None)
            reason = f"It follows from {first.call.code}, at {first.call.statement.place}."
            verdict = Verdict(
                "differs" if held else "not found", reason, held, held is not None or not proof
            )
        elif counterpart:
            blamed[step] = step
            verdict = Verdict("differs", self._how_it_differs(step, counterpart), counterpart, True)
        elif step.line is None:
            verdict = Verdict("not covered", step.problem, is_fault=not self._users[step])
        elif proof and later:
            verdict = Verdict(
                "not found", f"No variable holds it, but {later.call.code} uses it, and agrees."
            )
        else:
            is_final = not self._users[step] and not step.call.is_draw
            reason = "No variable holds it." + _WHERE_TO_KEEP_IT * is_final
            verdict = Verdict("not found", reason, is_fault=is_final)
        self.verdicts[step] = verdict

    def _blame(self, step: Step, causes: list[_Cause], blamed: dict[Step, Step]) -> None:
        """Many mistakes can give the same groups, and then none of them is named as the cause."""
        # Where two mistakes come to the same, as a root at one step does to no square at the next,
        # the later is named.
        first = next(each for each in causes if each.step is causes[-1].step)
        reasons = list(dict.fromkeys(each.reason for each in causes))
        is_sure = not gives_groups(step.call) or len(reasons) == 1
        at = first.step if is_sure or all(each.step is first.step for each in causes) else step
        reason = first.reason
        if not is_sure:
            reason = (
                f"{self._how_it_differs(step, first.held)} Any of these would give Python's "
                f"groups: {' '.join(reasons[:4])} Keep the earlier results in variables to tell."
            )
        elif at is not step:
            reason += f" That gives its {first.held.name}."
        self.verdicts[at] = Verdict("differs", reason, first.held, True)
        blamed[at] = at
        for between in self._steps[self._steps.index(at) + 1 : self._steps.index(step)]:
            if between not in self._proof and any(used in blamed for used in between.uses):
                del self.verdicts[between]
                self._explain(between, [], (_BY_NUMBERS, None), blamed)

    def _counterpart(self, step: Step, proof: int) -> Held | None:
        """The value that must have been meant for this result, though it differs."""
        if proof == _BY_NUMBERS:
            return None
        if named := [held for held in self._namesakes(step) if held not in self._claimed]:
            return named[-1]
        if step.line is None:  # a port cannot be expected to have what pyhclust lacks
            return None
        unclaimed = self._unclaimed(step.expected)
        if kind_of(step.expected)[0] == "array":
            # Any table or vector could be something else, unless it is the only one of groups.
            unclaimed = [
                h for h in unclaimed if "float" not in str(getattr(h.value, "dtype", "float"))
            ]
            is_sure = gives_groups(step.call) and len({id(each.value) for each in unclaimed}) == 1
            unclaimed = unclaimed if is_sure and not proof else []
        return unclaimed[0] if unclaimed else None if proof else self._of_another_size(step)

    def _of_another_size(self, step: Step) -> Held | None:
        """A variable of R's name, as after a row too many was dropped."""
        name = as_identifier(step.call.variable or "")
        value = self._variables.last.get(name) if step.call.variable else None
        value = as_linkage(value) or value if isinstance(step.expected, ph.Tree) else value
        (ours, size), (theirs, other_size) = kind_of(step.expected), kind_of(value)
        is_alike = (
            ours == theirs
            and np.ndim(size) == np.ndim(other_size)
            and np.size(size) == np.size(other_size)
        )
        return Held(name, name, value) if is_alike and size != other_size else None

    def _how_it_differs(self, step: Step, held: Held) -> str:
        call, expected, is_alike = (
            step.call,
            step.expected,
            kind_of(step.expected) == kind_of(held.value),
        )
        reason = _in_our_words(difference_from(expected, held.value, gives_groups(call)))
        if (
            is_alike
            and call.name == "hclust"
            and isinstance(d := _or_none(call.arguments["d"]), ph.Dist)
        ):
            a, b = (ph.from_linkage(ph.to_linkage(each)) for each in (expected, held.value))
            if ph.compare(a, b, d).tie_explains:
                return f"A tie: two merges were equally good, and Python made the other. {reason}"
        is_partition = isinstance(expected, ph.KMeans | ph.Pam)
        has_other_k = is_partition and expected.groups.nunique() != held.value.groups.nunique()
        if call.generator and is_alike and not has_other_k:
            reason = f"{_about_the_seed(step, self._draft)} {reason}"
        if call.package != call.entry.package:
            reason += f" R's {call.name} was that of the package {call.package}."
        if unseen := _with_ancestors(step, unless=self._proof)[1:]:
            reason += (
                f" The cause may be earlier, since no variable agrees with {unseen[-1].call.code}."
            )
        return reason


def _with_ancestors(step: Step, unless: Container[Step] = ()) -> list[Step]:
    """The nearest first. It does not go past a step in `unless`."""
    found = [step]
    for each in found:
        found += [used for used in each.uses if used not in found and used not in unless]
    return found


def _most_proof(step: Step) -> int:
    """Groups and counts can be right by luck, and so then can all that is made from them."""
    is_count = isinstance(step.expected, Real) and step.expected % 1 == 0
    return _BY_GROUPS if is_count or gives_groups(step.call) or step.call.is_draw else _BY_NUMBERS


def _or_none(value: Any) -> Any:
    try:
        return value.ours
    except ph.InputError:
        return None


def _in_our_words(outcome: Difference) -> str:
    return re.sub(
        "[Tt]he (first|second)", lambda m: "R" if m[1] == "first" else "Python", str(outcome)
    )


def _about_the_seed(step: Step, draft: Draft) -> str:
    seed, start = step.call.seed, draft.seeds.starts.get(step.call)
    if seed is None or start is None:
        return "R drew random numbers here with no seed, so no port can match it."
    setter = f"{seed.within} set for itself" if seed.within else "was set"
    return (
        f"Another seed, or another generator, would explain this. R's numbers come from the seed "
        f"{seed.number}, which {setter} at {seed.statement.place}. To start where R did: {start}."
    )
