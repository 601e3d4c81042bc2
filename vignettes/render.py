"""Run the code in the vignettes and the docs, and put what it prints below each block."""

import ast
import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import warnings
from pathlib import Path

from r_reference.live import run_with_package
from vignettes.tables import watched_functions, with_current_tables

ROOT = Path(__file__).parents[1]
WATCHED_FUNCTIONS = ROOT / "r-package/R/record_functions.R"
WITH_CONSOLES = [ROOT / "README.md", ROOT / "vignettes/1-porting.md"]
_BOUNDARY = "-- next block --\n"


def is_in_r(page: str) -> bool:
    return "```python" not in page


def _blocks_of(page: str) -> re.Pattern:
    """A block that is marked `py`, and R on a page of Python, are shown but not run."""
    language = "r" if is_in_r(page) else "python"
    return re.compile(rf"(```{language}\n(.*?)```\n)(?:\n```text\n.*?```\n)?", re.DOTALL)


PAGES = [
    path
    for path in sorted([*ROOT.glob("vignettes/*.md"), *ROOT.glob("docs/*.md"), ROOT / "README.md"])
    if re.search("^```(python|r)$", path.read_text("utf-8"), re.MULTILINE)
]


def rendered(page: str) -> str:
    """Files and figures are written in the current folder."""
    blocks = [match[2] for match in _blocks_of(page).finditer(page)]
    outputs = iter(_run_r(blocks) if is_in_r(page) else _run_python(blocks))

    def with_output(match: re.Match) -> str:
        lines = "".join(f"{line.rstrip()}\n" for line in next(outputs).strip("\n").splitlines())
        return f"{match[1]}\n```text\n{lines}```\n" if lines else match[1]

    return _blocks_of(page).sub(with_output, page)


def with_current_consoles(page: str) -> str:
    """Run each `$ ` line of a console block. A block that begins with a file's name is saved."""

    def run(match: re.Match) -> str:
        if name := re.match(r"# (\w+\.\w+)\n", match[2]):
            Path(name[1]).write_text(match[2], "utf-8")
        if not (commands := re.findall(r"^\$ (.*)", match[2], re.MULTILINE)):
            return match[0]
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        printed = (
            f"$ {each}\n"
            + subprocess.run(each, shell=True, env=os.environ | {"PATH": path}, **options).stdout
            for each in commands
        )
        return f"```{match[1]}\n{''.join(printed)}```\n"

    return re.sub(r"^```(\w+)\n(.*?)^```\n", run, page, flags=re.DOTALL | re.MULTILINE)


def _run_r(blocks: list[str]) -> list[str]:
    return run_with_package(f'cat("{_BOUNDARY}")\n'.join(blocks)).split(_BOUNDARY)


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
    WATCHED_FUNCTIONS.write_text(watched_functions())
    for path in ROOT.glob("docs/*.md"):
        path.write_text(with_current_tables(path.read_text("utf-8")), "utf-8")
    for path in WITH_CONSOLES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            path.write_text(with_current_consoles(path.read_text("utf-8")), "utf-8")
    for path in [Path(each).resolve() for each in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            path.write_text(rendered(path.read_text("utf-8")), "utf-8")
            figures = ROOT / "docs/figures" if path.parent == ROOT else path.parent / "figures"
            for figure in Path().glob("*.png"):
                shutil.copy(figure, figures)
