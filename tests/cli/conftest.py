import io
import shlex
import sys
from typing import NamedTuple

import pandas as pd
import pytest

from pyhclust.cli._main import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def table(self):
        assert self.status == 0, self.err
        return pd.read_csv(io.StringIO(self.out), keep_default_na=False, dtype=str)


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run a shell line of pyhclust commands joined by pipes, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run_line(line, stdin=""):
        line, _, saved_as = line.partition(" > ")
        for command in line.split(" | "):
            if command.startswith("echo "):
                status, stdin, err = 0, shlex.split(command)[1], ""
                continue
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
            status = 0
            try:
                main(shlex.split(command.removeprefix("pyhclust ")))
            except SystemExit as exit:
                status = exit.code
            stdin, err = capsys.readouterr()
        if saved_as:
            (tmp_path / saved_as).write_text(stdin, "utf-8")
        return Run(status, stdin, err)

    return run_line
