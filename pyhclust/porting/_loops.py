"""Rolling the lines of a loop's many rounds back into a loop."""

import ast
from collections.abc import Callable, Iterator
from typing import Any

from pyhclust.porting._code import as_range, filled, literal

_LEAST_ROUNDS, _LONGEST_BODY = 3, 40


class _Shape(ast.NodeTransformer):
    """Takes the constants out of a line, so that the lines of two rounds are the same."""

    def __init__(self, line: str) -> None:
        self.constants: list[Any] = []
        self.hints: list[str] = []  # what to call each, if it varies
        self._hint = "i"
        self.text = ast.unparse(self.visit(ast.parse(line)))

    def visit(self, node: Any) -> Any:
        if isinstance(node, ast.keyword | ast.Subscript | ast.Call):
            self._hint = getattr(node, "arg", None) or (
                "i" if isinstance(node, ast.Subscript) else "n"
            )
        if isinstance(node, ast.Constant | ast.List | ast.UnaryOp | ast.Dict):
            try:
                self.constants.append(ast.literal_eval(node))
            except ValueError:
                return self.generic_visit(node)
            self.hints.append(self._hint)
            return ast.Name(f"_{len(self.constants) - 1}")
        return self.generic_visit(node)


def rolled(lines: list[str], new_name: Callable[[str], str]) -> Iterator[tuple[int, list[str]]]:
    """Each line as it is, or a loop with its body, after the position at which it starts."""
    shapes = [_Shape(line) for line in lines]
    texts, start = [each.text for each in shapes], 0
    while start < len(lines):
        options = [
            (_rounds(texts, start, length), length) for length in range(1, _LONGEST_BODY + 1)
        ]
        options = [each for each in options if each[0] >= _LEAST_ROUNDS]
        rounds, length = max(options, key=lambda each: each[0] * each[1], default=(1, 1))
        run = shapes[start : start + rounds * length]
        yield start, _loop(run, length, new_name) if rounds > 1 else [lines[start]]
        start += len(run)


def _rounds(texts: list[str], start: int, length: int) -> int:
    body, rounds = texts[start : start + length], 1
    while texts[start + rounds * length : start + (rounds + 1) * length] == body:
        rounds += 1
    return rounds


def _loop(run: list[_Shape], length: int, new_name: Callable[[str], str]) -> list[str]:
    names: dict[str, str] = {}  # by the code for their values
    body = []
    for position, shape in enumerate(run[:length]):
        parts = {}
        for i, hint in enumerate(shape.hints):
            values = [each.constants[i] for each in run[position::length]]
            if len(set(map(repr, values))) == 1:
                parts[f"_{i}"] = literal(values[0])
                continue
            if (code := as_range(values, least=3) or literal(values)) not in names:
                names[code] = new_name(hint)
            parts[f"_{i}"] = names[code]
        body.append(filled(shape.text, **parts))
    if len(names) > 1:
        over = f"zip({', '.join(names)}, strict=True)"
    else:
        over = next(iter(names), f"range({len(run) // length})")
    return [f"for {', '.join(names.values()) or '_'} in {over}:", *body]
