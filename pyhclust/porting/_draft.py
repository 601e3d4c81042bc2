"""A line of Python for each recorded call. Each is run as it is written."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from pyhclust.crosscheck._compare_values import IDENTICAL, Difference, unlike
from pyhclust.errors import InputError
from pyhclust.porting._code import as_identifier, filled, one_line, styled
from pyhclust.porting._expected import difference_from, expected_of, gives_groups
from pyhclust.porting._recording import Call, Recording, Value
from pyhclust.porting._seeds import Seeds
from pyhclust.porting._sources import Expression, Sources
from pyhclust.porting._translation import Translation, parameters_of, translated
from pyhclust.porting._views import views_like
from pyhclust.porting._workspace import Line, Workspace, needed_by, quietly

_LEAST_IN_A_LOOP = 3
_PREPARING = ("scale", "decostand", "wisconsin", "cor", "dist", "as_dist", "daisy", "vegdist")
# For a result that R keeps in no variable. Any other is named after its function.
_USUAL_NAMES = {
    name: function
    for name, functions in {
        "d": "dist as_dist daisy vegdist",
        "tree": "hclust agnes diana as_hclust reorder hclust_points",
        "groups": "cutree cutree_dynamic",
        "scaled": "scale",
        "fit": "kmeans pam",
        "gap": "clus_gap",
    }.items()
    for name, function in [(each, name) for each in functions.split()]
}


@dataclass(eq=False)
class Step:
    call: Call
    expected: Any  # None for a figure
    is_repeated: bool
    is_in_a_loop: bool  # whether the draft keeps its results in a list
    uses: list["Step"] = field(default_factory=list)
    translation: Translation | None = None
    line: Line | None = None  # None if it is not covered
    target: str = ""  # the code for its result
    outcome: Difference = IDENTICAL  # of that line, against R
    start: str = ""  # the code that makes the `RRandom` for it, from R's seed
    names_in_r: dict[str, str] = field(default_factory=dict)  # of the draft's variables
    problem: str = ""  # why it is not covered

    @property
    def python(self) -> str:
        """As advice, so it leans on no variable that R does not have."""
        if self.line is None or self.translation is None:
            return ""
        code, name = self._in_full(), self.call.variable
        assignment = f"{as_identifier(name)} = {code}" if name else code
        glosses = (
            f"  # {each.variable} is R's {one_line(each.stands_for)}"
            for each in {*self.line.needs, *(n for s in self.uses if s.line for n in s.line.needs)}
            if each.stands_for and each.variable in code
        )
        return styled(f"{self.start}; {assignment}" if self.start else assignment) + min(
            glosses, default=""
        )

    def _in_full(self) -> str:
        assert self.translation is not None
        unnamed = {
            each.target: each._in_full()
            for each in self.uses
            if each.target.isidentifier() and not (each.call.variable or each.call.generator)
        }
        return filled(self.translation.code(), **unnamed | self.names_in_r)


class Draft:
    def __init__(self, recording: Recording, script: Path, with_figures: bool) -> None:
        self.recording, self.saved_in = recording, f"{script.stem}_from_r"
        calls = _of_the_analysis(recording.calls)
        names = (name for each in recording.statements for name in each.assigns)
        self.workspace = Workspace(script.resolve().parent, names)
        self._sources = Sources(recording, self.workspace, self.saved_in)
        self.seeds = Seeds(calls, self.workspace, self._sources)
        self._sites = defaultdict(list)
        for call in calls:
            self._sites[call.site].append(call)
        self._variety = Counter(
            key[:2] for key in {(c.site, *each) for c in calls for each in c.arguments.items()}
        )
        self._lists: dict[Any, Line] = {}
        self._drawn_tree: str | None = None  # the code for that of the last figure
        self._of_call: dict[Call, Step] = {}
        self._of_line: dict[Line, Step] = {}
        self._of_value: dict[Value | None, Step] = {}
        self.steps = [step for call in calls if (step := self._step(call, with_figures))]

    @property
    def lines(self) -> list[Line]:
        needed = needed_by(step.line for step in self.steps if step.line)
        return [line for line in self.workspace.lines if line in needed]

    def _step(self, call: Call, with_figures: bool) -> Step | None:
        least = 2 if call.list_variable else _LEAST_IN_A_LOOP
        rounds = len(self._sites[call.site])
        step = Step(call, _NOT_READ, rounds > 1, rounds >= least)
        try:
            step.expected = expected_of(call)
            if step.expected is None and not with_figures:
                return None
            with quietly():
                self._write(step)
        except Exception as error:  # whatever keeps one call from being ported, the rest can be
            step.problem = (
                str(error) if isinstance(error, InputError | ImportError) else repr(error)
            )
            if call.generator:
                self.seeds.forget()
            if call.is_draw:  # whatever it went into is saved
                return None
        by_value = (self._of_value.get(v) for v in call.arguments.values() if len(v.in_r.data) > 1)
        earlier = [*step.uses, *by_value, *map(self._of_call.get, call.within)]
        step.uses = [each for each in dict.fromkeys(earlier) if each]
        self._of_call[call] = self._of_value[call.result] = step
        return step

    def _write(self, step: Step) -> None:
        call = step.call

        def express(argument: str) -> Expression:
            varies = self._variety[call.site, argument] >= _LEAST_IN_A_LOOP
            expression = self._sources.expression(call, argument, varies)
            if argument in call.sources and expression.code.isidentifier() and expression.needs:
                step.names_in_r[expression.code] = as_identifier(call.sources[argument].variable)
            return expression

        step.translation = translation = translated(call, express)
        if needs := self._give_seed(call, translation):
            step.start = self.seeds.starts.get(call, "")
        try:
            value = self._value_of(step, translation)
        except InputError:
            if not self._match_by_position(translation):
                raise
            value = self._value_of(step, translation)
        needs += [line for each in translation.expressions for line in each.needs]
        step.uses = self._steps_behind(needs)
        if step.expected is not None:
            step.outcome = outcome_of(step, value)
            if not step.outcome.close and (translation.left_out or translation.is_inferred):
                whys = (f"{name}: {why}" for name, why in translation.left_out.items())
                raise InputError(" ".join(whys) or "It was given a function, which is R code.")
        if call.is_draw and any(
            line.saved for each in translation.arguments.values() for line in each.needs
        ):
            raise InputError("It draws from a value that only R has.")
        if call.is_figure:
            self._draw_on_the_last_figure(translation)
        self._keep(step, translation, value, needs)

    def _draw_on_the_last_figure(self, translation: Translation) -> None:
        is_a_tree = translation.function in ("plot", "plot_boxes")
        tree = translation.arguments["tree"].code if is_a_tree else None
        if translation.function == "plot_boxes" and tree == self._drawn_tree:
            translation.arguments["ax"] = Expression("plt.gca()")
        self._drawn_tree = tree

    def _match_by_position(self, translation: Translation) -> bool:
        """R ignores the names of a vector, where pyhclust matches them to the objects' labels."""
        named = {
            name: each.within("X.to_numpy()")
            for name, each in translation.arguments.items()
            if each.needs
            and name != "seed"
            and isinstance(self.workspace.evaluate(each.code), pd.Series)
        }
        translation.arguments |= named
        return bool(named)

    def _give_seed(self, call: Call, translation: Translation) -> list[Line]:
        takes_seed = "seed" in parameters_of(translation.function)
        if not (call.generator and (takes_seed or call.is_draw or call.name == "pheatmap")):
            return []
        seed = self.seeds.expression(call, must_be_named=not takes_seed)
        if call.is_draw:
            translation.receiver = seed
        elif takes_seed:
            translation.arguments["seed"] = seed
        return list(seed.needs)

    def _value_of(self, step: Step, translation: Translation) -> Any:
        """A figure goes without those arguments whose values do not carry over."""

        def run(**changes: str | None) -> Any:
            is_named = "random" in translation.code()
            if step.call.generator and is_named:
                self.workspace.variables["random"] = step.call.generator.ours.copy()
            with quietly():
                return self.workspace.evaluate(translation.code(**changes))

        try:
            return run()
        except (InputError, TypeError, ValueError):
            if not step.call.is_figure:
                raise
        required = parameters_of(translation.function)
        untried = [name for name in translation.arguments if not required.get(name)]
        value = run(**dict.fromkeys(untried))
        while untried:
            name = untried.pop(0)
            try:
                value = run(**dict.fromkeys(untried))
            except (InputError, TypeError, ValueError) as error:
                del translation.arguments[name]
                translation.left_out[name] = str(error)
        return value

    def _keep(self, step: Step, translation: Translation, value: Any, needs: list[Line]) -> None:
        call, workspace, code = step.call, self.workspace, translation.code()
        if step.expected is not None and step.is_in_a_loop:
            needs.append(listing := self._list_for(call))
            results = workspace.variables[listing.variable]
            step.target = f"{listing.variable}[{len(results)}]"
            results.append(value)
            code = f"{listing.variable}.append({code})"
        elif step.expected is not None:
            step.target = self._name_for(call, call.variable)
            workspace.variables[step.target] = value
            code = f"{step.target} = {code}"
        comment = f"Left out: {', '.join(translation.left_out)}" if translation.left_out else ""
        step.line = workspace.add(Line(code, call.statement, needs, comment, variable=step.target))
        self._of_line[step.line] = step
        if step.target and call.result:
            # Later links are tried on R's bits, which a result that is only close lacks.
            has_rs_bits = step.outcome.identical or type(value) is not type(step.expected)
            expression = Expression(step.target, (step.line,), step.target)
            ours = value if has_rs_bits else step.expected
            self._sources.remember(call.result, expression, ours, call.variable)

    def _list_for(self, call: Call) -> Line:
        if call.site not in self._lists:
            names = (each.list_variable or each.variable for each in self._sites[call.site])
            name = self._name_for(call, next(filter(None, names), None))
            self.workspace.variables[name] = []
            line = Line(f"{name} = []", call.statement, variable=name)
            self._lists[call.site] = self.workspace.add(line)
        return self._lists[call.site]

    def _name_for(self, call: Call, in_r: str | None) -> str:
        function = call.entry.python.rpartition(".")[2]
        return self.workspace.new_name(in_r or _USUAL_NAMES.get(function, function), bool(in_r))

    def _steps_behind(self, lines: list[Line]) -> list[Step]:
        """Through the lines of plain steps, which have a variable, but not those of seeds."""
        return [
            step
            for line in lines
            if line.variable
            for step in (
                [self._of_line[line]] if line in self._of_line else self._steps_behind(line.needs)
            )
        ]


class _NotRead:
    """Stands for a result of R's that could not be read, and so agrees with nothing."""


_NOT_READ = _NotRead()


def outcome_of(step: Step, value: Any) -> Difference:
    are_groups = gives_groups(step.call)
    found = [
        difference_from(step.expected, v, are_groups) for _, v in views_like(step.expected, value)
    ]
    other = unlike(f"pyhclust gives a {type(value).__name__} of another size.")
    return max(found, key=lambda each: (each.close, each.identical), default=other)


def _of_the_analysis(calls: list[Call]) -> list[Call]:
    """A package's own calls count only if they draw, or if the analysis goes on to use them."""
    kept: list[Call] = []
    wanted: set[Value | None] = set()
    for call in reversed(calls):
        # Ordinations and the like keep tables and distances among their fields.
        is_held = call.variable or (call.list_variable and call.entry.python not in _PREPARING)
        is_used = call.result in wanted and len(call.result.in_r.data) > 1 if call.result else False
        is_hopeless = call.is_draw and not call.is_seeded  # its value is saved, if it is needed
        if (
            call.result
            and not is_hopeless
            and (not call.by_package or is_held or is_used or call.is_figure)
        ):
            kept.append(call)
            wanted.discard(call.result)
            wanted.update(call.arguments.values())
    return kept[::-1]
