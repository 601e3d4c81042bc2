import textwrap
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write():
    def written(name, text):
        Path(name).write_text(textwrap.dedent(text).lstrip("\n"), "utf-8")
        return Path(name)

    return written


@pytest.fixture
def needs(live_r):
    """`needs("vegan")` skips the test if R, or one of these packages, is missing."""
    return lambda *packages: [live_r(f"loadNamespace('{each}'); TRUE") for each in packages]
