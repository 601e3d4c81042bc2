"""Sphinx's settings. `build.py` lays out the pages that it reads."""

import re

import pyhclust

project, release = "pyhclust", pyhclust.__version__
html_title = f"{project} {release}"

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc", "sphinx_copybutton", "sphinx_design"]
html_theme = "furo"
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # a browser will not fetch summaries for a page that is on disk
html_theme_options = {"top_of_page_buttons": []}

copybutton_prompt_text, copybutton_prompt_is_regexp = r">>> |\.\.\. ", True
copybutton_selector = "div:not(.highlight-text) > div.highlight pre"  # output is not for copying

myst_heading_anchors = 3
smartquotes = False  # which would turn the options --scale and --method into dashes
default_role = "py:obj"  # so that a name in backticks links to its page

autodoc_typehints = "none"  # the docstrings give the types, in words
numpydoc_show_class_members = False

_IMPORTS = {"np": "import numpy as np", "pd": "import pandas as pd", "ph": "import pyhclust as ph"}


def with_imports(_app, _what, _name, _object, _options, lines):
    """So that an example can be pasted into a new Python."""
    code = [at for at, line in enumerate(lines) if line.lstrip().startswith((">>> ", "... "))]
    if code:
        example, prompt = "\n".join(lines[at] for at in code), lines[code[0]].partition(">>> ")[0]
        needed = [line for name, line in _IMPORTS.items() if re.search(rf"\b{name}\.", example)]
        needed += ["from pathlib import Path"] * ("Path(" in example)
        lines[code[0] : code[0]] = [f"{prompt}>>> {line}" for line in needed]


def setup(app):
    app.connect("autodoc-process-docstring", with_imports)
