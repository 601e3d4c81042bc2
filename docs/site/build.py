"""Build the manual as a site: `make docs`.

The pages are plain Markdown, and the tables of docs/index.md are their one table of contents. This
script copies them, adds a page for each function and each command, and runs Sphinx on the result.
"""

import inspect
import posixpath
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from operator import attrgetter
from pathlib import Path
from unicodedata import normalize

import click
from numpydoc.docscrape import NumpyDocString
from sphinx.cmd.build import main as run_sphinx

import pyhclust as ph
from pyhclust.cli._main import commands

ROOT = Path(__file__).parents[2]
NAMES = [*ph.__all__, "HierarchicalClustering"]
IN_MODULES = [
    f"{each}.{name}" for each in ("base", "datasets") for name in getattr(ph, each).__all__
]
NAMES = [name for name in NAMES if name not in ("base", "datasets")]

PICTURES = {
    "heatmap": "heatmap.png",
    "plot": "boxes.png",
    "plot_banner": "banner.png",
    "plot_choose_k": "choose-k.png",
    "plot_clusters": "clusters.png",
    "plot_consensus": "consensus.png",
    "plot_dendrite": "dendrite.png",
    "plot_profiles": "profiles.png",
    "plot_silhouette": "silhouette.png",
    "plot_simprof": "simprof.png",
    "plot_tanglegram": "tanglegram.png",
}
_ON_CARDS = ("plot", "plot_clusters", "plot_tanglegram")

_CODE_BLOCK = re.compile(r"(^```.*?^```$)", re.DOTALL | re.MULTILINE)
_LINK_TO_SOURCE = re.compile(r"\[([^\]]*)\]\(\.\./pyhclust/[^)]*\)")
# A heading or a link is matched so as to be passed over.
_NAME_IN_PROSE = re.compile(r"^#.*|\[[^\]]*\]\([^)]*\)|`(\w+)`", re.MULTILINE)
# These are also the names of arguments or fields, which a page may mean instead.
_AMBIGUOUS = {"cor", "scale", "silhouette", "plot", "simprof"}


def contents(entries, caption=""):
    heading = f":caption: {caption}\n" * bool(caption)
    return f"\n```{{toctree}}\n:hidden:\n{heading}\n" + "\n".join(entries) + "\n```\n"


def contents_of(index):
    for section in index.split("\n## ")[1:]:
        links = re.findall(r"^\| \[(.*?)\]\((.*?)\.md\)", section, re.MULTILINE)
        entries = [f"{title} <{posixpath.normpath(f'docs/{page}')}>" for title, page in links]
        yield contents(entries, section.partition("\n")[0])


def thumbnails():
    """A card for each figure of the gallery, and for some of the other plots."""
    page = (ROOT / "docs/gallery.md").read_text("utf-8")
    figures = re.findall(r"^## (.*?)\n.*?\(figures/(.*?)\)", page, re.DOTALL | re.MULTILINE)
    cards = [(title, image, "docs/gallery") for title, image in figures]
    cards += [(name, PICTURES[name], f"docs/api/{name}") for name in _ON_CARDS]
    items = "".join(
        f"```{{grid-item-card}} {title}\n:img-bottom: docs/figures/{image}\n:img-alt: {title}\n"
        f":link: {link}\n:link-type: doc\n```\n"
        for title, image, link in cards
    )
    return f"````{{grid}} 2 2 4 4\n:gutter: 2\n\n{items}````\n\n"


def with_links(page, linked):
    """Each function's name links to its page. The source code is not part of the site."""

    def link(found):
        return f"{{py:obj}}`~pyhclust.{found[1]}`" if found[1] in linked else found[0]

    parts = _CODE_BLOCK.split(_LINK_TO_SOURCE.sub(r"\1", page))
    parts[::2] = [_NAME_IN_PROSE.sub(link, prose) for prose in parts[::2]]
    return "".join(parts)


def page_of(name):
    found = attrgetter(name)(ph)
    directive = "autofunction"
    methods = []
    if inspect.isclass(found):
        directive = "autoclass"
        methods = [
            each
            for each, member in vars(found).items()
            if inspect.isfunction(member)
            and member.__module__ == found.__module__
            and each[0] != "_"
        ]
    is_private = inspect.isclass(found) and name not in ("RRandom", "HierarchicalClustering")
    options = f"   :members: {', '.join(methods)}\n" * bool(methods)
    picture = (
        f".. image:: ../figures/{PICTURES[name]}\n   :alt: A figure by {name}\n\n"
        if name in PICTURES
        else ""
    )
    return (
        f"{name}\n{'=' * len(name)}\n\n{picture}.. currentmodule:: pyhclust\n\n"
        f".. {directive}:: {'pyhclust.' * ('.' in name)}{name}{'()' * is_private}\n{options}"
    )


def page_of_command(name):
    command = commands.commands[name]
    parent = click.Context(commands, info_name="pyhclust", terminal_width=88)
    text = command.get_help(click.Context(command, parent, name))
    return f"# pyhclust {name}\n\n```text\n{text}\n```\n"


def references():
    """Each publication that a docstring cites, with the functions that cite it."""
    citing = defaultdict(list)
    for name in NAMES:
        lines = NumpyDocString(inspect.getdoc(getattr(ph, name)))["References"]
        for each in filter(None, "\n".join(lines).split("\n\n")):
            citing[re.sub(r"https://\S+", r"<\g<0>>", " ".join(each.split()))].append(name)
    link = "{{py:obj}}`~pyhclust.{}`".format
    items = (
        f"- {text} For {', '.join(map(link, names))}.\n"
        for text, names in sorted(citing.items(), key=lambda each: normalize("NFD", each[0]))
    )
    return "\n## The methods\n\n" + "".join(items)


def lay_out(source):
    for folder in ("docs", "vignettes"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("site"))
    readme = (ROOT / "README.md").read_text("utf-8")
    opening, _, rest = readme.partition("\n\nIn a clone")
    front = f"{opening}\n\n{thumbnails()}In a clone{rest}"
    index = (source / "docs/index.md").read_text("utf-8")
    front += contents(["docs/index"]) + "".join(contents_of(index))
    (source / "index.md").write_text(front, "utf-8")

    functions = sorted([*NAMES, *IN_MODULES], key=str.lower)
    more = {
        "api.md": contents(f"api/{_file_of(name)}" for name in functions),
        "references.md": references(),
        "commands.md": "\n## Every option\n\n"
        + ", ".join(f"[{name}](commands/{name}.md)" for name in sorted(commands.commands))
        + "\n"
        + contents(f"commands/{name}" for name in sorted(commands.commands)),
    }
    for path in source.rglob("*.md"):
        linked = set(NAMES) if path.name == "api.md" else set(NAMES) - _AMBIGUOUS
        page = with_links(path.read_text("utf-8"), linked)
        path.write_text(page + more.get(path.name, ""), "utf-8")
    for folder in ("api", "commands"):
        (source / "docs" / folder).mkdir()
    for name in functions:
        (source / f"docs/api/{_file_of(name)}.rst").write_text(page_of(name), "utf-8")
    for name in commands.commands:
        (source / f"docs/commands/{name}.md").write_text(page_of_command(name), "utf-8")


def _file_of(name):
    """On Windows and macOS, `Dist` and `dist` would be one file."""
    return f"{name}-class" if name[0].isupper() else name


if __name__ == "__main__":
    shutil.rmtree(site := ROOT / "site", ignore_errors=True)
    with tempfile.TemporaryDirectory() as folder:
        lay_out(source := Path(folder, "pages"))
        settings = ["--conf-dir", Path(__file__).parent, "--doctree-dir", Path(folder, "parsed")]
        sys.exit(run_sphinx([*map(str, [source, site, *settings]), "--fail-on-warning", "--quiet"]))
