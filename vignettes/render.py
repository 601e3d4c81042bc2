"""Run the code in the vignettes and the docs, and put what it prints below each block."""

import ast
import contextlib
import io
import re
import sys
import textwrap
import warnings
from pathlib import Path

from r_reference.live import run_with_bridge

ROOT = Path(__file__).parents[1]
PAGES = [
    *sorted(ROOT.glob("vignettes/[0-9]*.md")),
    ROOT / "docs/plots.md",
    ROOT / "docs/heatmaps.md",
]

_BLOCK = re.compile(r"(```(python|r)\n(.*?)```\n)(?:\n```text\n.*?```\n)?", re.DOTALL)
_BOUNDARY = "-- next block --\n"


def is_in_r(page: str) -> bool:
    return "```python" not in page


def rendered(page: str) -> str:
    """Figures are saved in the current folder."""
    blocks = [match[3] for match in _BLOCK.finditer(page)]
    outputs = iter(_run_r(blocks) if is_in_r(page) else _run_python(blocks))

    def with_output(match: re.Match) -> str:
        lines = "".join(f"{line.rstrip()}\n" for line in next(outputs).strip("\n").splitlines())
        return f"{match[1]}\n```text\n{lines}```\n" if lines else match[1]

    return _BLOCK.sub(with_output, page)


def _run_r(blocks: list[str]) -> list[str]:
    return run_with_bridge(f'cat("{_BOUNDARY}")\n'.join(blocks)).split(_BOUNDARY)


def _run_python(blocks: list[str]) -> list[str]:
    names, outputs = {}, []
    for block in blocks:
        with contextlib.redirect_stdout(io.StringIO()) as output, warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = _print_warning
            for statement in ast.parse(block).body:  # as at the prompt, which prints expressions
                exec(compile(ast.Interactive([statement]), "vignette", "single"), names)
        outputs.append(output.getvalue())
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close("all")
    return outputs


def _print_warning(message, category, *_):
    print(textwrap.fill(f"{category.__name__}: {message}", 96))


if __name__ == "__main__":
    for path in [Path(each).resolve() for each in sys.argv[1:]] or PAGES:
        with contextlib.chdir(path.parent):
            path.write_text(rendered(path.read_text("utf-8")), "utf-8")
