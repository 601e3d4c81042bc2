"""Sphinx's settings. `build.py` lays out the pages that it reads."""

import pyhclust

project = html_title = "pyhclust"
release = pyhclust.__version__

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc"]
html_theme = "furo"
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # a browser will not fetch summaries for a page that is on disk
html_theme_options = {"top_of_page_buttons": []}

myst_heading_anchors = 3
smartquotes = False  # which would turn the options --scale and --method into dashes
default_role = "py:obj"  # so that a name in backticks links to its page

autodoc_typehints = "none"  # the docstrings give the types, in words
numpydoc_show_class_members = False
