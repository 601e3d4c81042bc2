"""A draft as the text of a script."""

import io
import re
import textwrap
import tokenize
from collections.abc import Callable, Iterator
from itertools import count, groupby

from pyhclust.porting._code import one_line, styled
from pyhclust.porting._draft import Draft
from pyhclust.porting._loops import rolled
from pyhclust.porting._workspace import Line

_WIDTH, _INDENT = 88, "    "
_IMPORTS = {
    "plt": "import matplotlib.pyplot as plt",
    "np": "import numpy as np",
    "pd": "import pandas as pd",
    "ph": "import pyhclust as ph",
}


def script_of(draft: Draft, left: list[str]) -> str:
    blocks = [
        "\n".join(_block(list(lines), draft))
        for _, lines in groupby(draft.lines, lambda line: line.statement)
    ]
    if any(step.line and step.call.is_figure for step in draft.steps):
        blocks.append("plt.show()")
    body = "\n\n".join(blocks) + "\n"
    used = {token.string for token in tokenize.generate_tokens(io.StringIO(body).readline)}
    imports = "\n".join(line for name, line in _IMPORTS.items() if name in used)
    if "HERE" in used:
        imports = f"from pathlib import Path\n\n{imports}\n\nHERE = Path(__file__).parent"
    heading = ['"""The first draft of a port from R, which pyhclust wrote from a recording."""']
    if left:
        items = (line for each in left for line in _comment(each, "- ", "  "))
        heading.append("\n".join(["# This is not a whole port. Left to do by hand:", *items]))
    return "\n\n".join([*heading, imports, body])


def _block(lines: list[Line], draft: Draft) -> Iterator[str]:
    """The lines for one statement of R's. What a loop needs but once goes before it."""
    statement = lines[0].statement
    yield from _comment(f"R, {statement.place}: {statement.code}", most=3)
    of_steps = {step.line for step in draft.steps if step.call.statement is statement}
    lines.sort(key=lambda line: bool(line.needs or not line.variable or line in of_steps))
    for start, (first, *body) in rolled([line.code for line in lines], _namer(draft)):
        for comment in dict.fromkeys(
            line.comment for line in lines[start : start + max(1, len(body))]
        ):
            yield from _comment(comment)
        yield from _wrapped(styled(first), "")
        for line in body:
            yield from _wrapped(styled(line), _INDENT)


def _namer(draft: Draft) -> Callable[[str], str]:
    taken = set(draft.workspace.variables)

    def new_name(stem: str) -> str:
        name = next(n for i in count(1) if (n := f"{stem}_{i}" if i > 1 else stem) not in taken)
        taken.add(name)
        return name

    return new_name


def _comment(text: str, first: str = "", others: str = "", most: int | None = None) -> list[str]:
    """Without the words that would make it an order to a linter or a formatter."""
    text = re.sub(
        r"(?i)\b(noqa|ruff:|fmt:|type:|isort:)", lambda m: f"{m[0][0]}.{m[0][1:]}", one_line(text)
    )
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=f"# {first}",
        subsequent_indent=f"# {others}",
        break_on_hyphens=False,
        max_lines=most,
        placeholder=" ...",
    )


def _wrapped(code: str, indent: str) -> Iterator[str]:
    """A long line is broken after its first bracket, and then between its arguments."""
    tokens = [
        t for t in tokenize.generate_tokens(io.StringIO(code).readline) if t.type == tokenize.OP
    ]
    opening = next((t.end[1] for t in tokens if t.string in "([{"), None)
    if len(indent + code) <= _WIDTH or opening is None:
        yield indent + code
        return
    depth, cuts = 0, [opening]
    for token in tokens:
        depth += (token.string in "([{") - (token.string in ")]}")
        if token.string == "," and depth:
            cuts.append(token.end[1])
    is_closed = depth == 0 and _closes(code, tokens, opening)
    end = len(code.removesuffix(":")) - 1 if is_closed else len(code)
    yield indent + code[:opening]
    line = ""
    for start, stop in zip(cuts, [*cuts[1:], end], strict=True):
        if line and len(indent + _INDENT + line + code[start:stop]) > _WIDTH:
            yield indent + _INDENT + line
            line = ""
        line = (line + code[start:stop]).lstrip()
    yield indent + _INDENT + line
    if is_closed:
        yield indent + code[end:]


def _closes(code: str, tokens: list[tokenize.TokenInfo], opening: int) -> bool:
    """Whether the bracket that ends at `opening` is the one that the line closes last."""
    depth = 0
    for token in tokens:
        depth += (token.string in "([{") - (token.string in ")]}")
        if depth == 0 and token.end[1] > opening:
            return token.end[1] == len(code.removesuffix(":"))
    return False
