"""What Windows and macOS do otherwise than Linux, as far as Linux can stand in for them."""

import errno
import gzip
import io
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import click
import pytest
from packaging.requirements import Requirement

import pyhclust as ph
from pyhclust.cli._main import main
from r_reference import live
from tests.processes import run_python

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("system", "machine", "is_bounded"),
    [("darwin", "x86_64", True), ("darwin", "arm64", False), ("linux", "x86_64", False)],
)
def test_only_intel_macs_are_held_to_the_last_wheels_of_llvmlite(system, machine, is_bounded):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    place = {"sys_platform": system, "platform_machine": machine}
    wanted = [Requirement(each) for each in project["dependencies"]]
    wanted = [each for each in wanted if not each.marker or each.marker.evaluate(place)]

    def allows(name, version):
        return all(version in each.specifier for each in wanted if each.name == name)

    assert allows("llvmlite", "0.45.1")
    assert allows("numba", "0.62.1")
    assert allows("llvmlite", "0.46.0") == allows("numba", "0.63.0") != is_bounded


@pytest.mark.skipif(os.name == "nt" or not shutil.which("make"), reason="needs make")
def test_make_names_a_python_that_is_too_old_and_recovers_from_it(tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    old = tmp_path / ".venv/bin/python"  # as an earlier try with that Python left it
    old.parent.mkdir(parents=True)
    pretend = "import sys; sys.version_info = (3, 9); exec(sys.argv[2])"
    old.write_text(f"#!/bin/sh\nexec '{sys.executable}' -c '{pretend}' \"$@\"\n", "utf-8")
    old.chmod(0o755)

    def make(python):
        command = ["make", ".venv/has-package", f"PYTHON={python}", "INSTALL=true"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    (mine := tmp_path / ".venv" / "mine").touch()
    assert "needs Python 3.11 or later" in make(old).stderr
    assert make(sys.executable).returncode == 0
    assert old.resolve() == Path(sys.executable).resolve()
    assert mine.exists()


def test_a_file_that_is_open_in_excel_is_named_and_kept(monkeypatch, tmp_path):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    (path := tmp_path / "tree.csv").write_text("before", "utf-8")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(ph.InputError, match="tree.csv.*Access is denied.*has it open, close it"):
        ph.write_tree(ph.hclust([1, 2, 3]), path)
    assert (path.read_text("utf-8"), list(tmp_path.iterdir())) == ("before", [path])


def test_the_input_is_not_written_over_under_another_name(tmp_path, capsys):
    (path := tmp_path / "data.csv").write_text("u\n1.5\n2\n4\n", "utf-8")
    os.link(path, tmp_path / "same.csv")  # as DATA.csv is, where case does not count
    with pytest.raises(SystemExit):
        main(["hclust", str(path), "-o", str(tmp_path / "same.csv")])
    assert "will not be written over" in capsys.readouterr().err


def test_output_is_utf8_with_its_line_breaks_unchanged(monkeypatch, tmp_path):
    (path := tmp_path / "x.csv").write_bytes(',u\n"東\n京",1.5\nb,2\n'.encode())
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n"))
    main(["hclust", str(path), "-k", "2"])
    sys.stdout.flush()
    assert sys.stdout.buffer.getvalue() == 'label,group\n"東\n京",1\nb,2\n'.encode()


def test_a_question_mark_is_no_pattern_of_file_names(monkeypatch):
    given = {}
    monkeypatch.setattr(click.Command, "main", lambda *_, **settings: given.update(settings))
    main([])
    assert given["windows_expand_args"] is False


def test_only_ctrl_c_is_called_an_interruption(monkeypatch, capsys):
    def failing(error):
        def load(_):
            raise error

        monkeypatch.setattr(ph.datasets, "load", load)
        main(["dataset", "iris"])

    with pytest.raises(EOFError):
        failing(EOFError)
    with pytest.raises(SystemExit, match="130"):
        failing(KeyboardInterrupt)
    assert capsys.readouterr().err.count("Interrupted") == 1


def test_an_rds_in_the_code_page_of_an_old_windows(any_live_r, tmp_path):
    path = tmp_path / "x.rds"
    any_live_r("saveRDS(data.frame(u = c(1.5, 2), row.names = c('XXX', 'b')), p)", p=str(path))
    content = gzip.decompress(path.read_bytes())
    header_end = 18 + int.from_bytes(content[14:18])
    is_ascii, is_native = b"\0\4\0\x09\0\0\0\3", b"\0\0\0\x09\0\0\0\3"
    body = content[header_end:].replace(is_ascii + b"XXX", is_native + "Дуб".encode("cp1251"))
    path.write_bytes(content[:14] + b"\0\0\0\6CP1251" + body)
    assert ph.read_table(path).index.tolist() == ["Дуб", "b"]


def test_an_r_on_arm_is_no_oracle_and_fails_nothing(live_r):
    assert live.is_reference()
    code = """import pytest
from r_reference import live
live.is_reference, live.evaluate = lambda: False, None
pytest.main(["-q", "-p", "no:cacheprovider", "tests/conformance/test_dist.py", "-k", "scale_of"])"""
    summary = run_python(code, ROOT, CI="true").splitlines()[-1]
    assert " passed" in summary
    assert " skipped" in summary
    assert "failed" not in summary
