"""Compiled kernels on disk: never stale, and never a reason to fail."""

import errno
import math
from pathlib import Path

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.runtime.jit import _disk
from pyhclust.runtime.jit._fingerprint import Fingerprint
from pyhclust.runtime.jit._kernels import Kernel
from tests.processes import run_python

pytestmark = pytest.mark.slow

KERNEL = """import parts
from parts import Sizes, twice
from pyhclust.runtime.jit._kernels import Kernel

@Kernel
def ask(given):
    return twice(given.first) + parts.OFFSET + Sizes(100, 200).left + parts.TABLE[0]
"""
PARTS = """from typing import NamedTuple
import numpy as np
from pyhclust.runtime.jit._kernels import helper

OFFSET, FACTOR, TABLE = 1000, 2, np.array([0])
Given = NamedTuple("Given", [("first", int), ("second", int)])
Sizes = NamedTuple("Sizes", [("left", int), ("right", int)])

@helper
def twice(value, extra=0):
    return value * FACTOR + extra
"""
ASK = """
ask = kernel.ask.for_work(10**9)
print(ask(parts.Given(first=1, second=7)), "compiled" if ask.stats.cache_misses else "loaded")"""


@pytest.fixture
def ask(tmp_path):
    """Runs the kernel in a new process, with a cache of its own."""
    (tmp_path / "kernel.py").write_text(KERNEL, "utf-8")
    (tmp_path / "parts.py").write_text(PARTS, "utf-8")

    def run(first="", cache=tmp_path / "cache"):
        code = f"import kernel, parts\n{first}{ASK}"
        return run_python(code, tmp_path, NUMBA_CACHE_DIR=str(cache)).strip()

    return run


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("value * FACTOR", "value - FACTOR", 1099),
        ("1000, 2,", "1000, 3,", 1103),
        ("1000, 2,", "3000, 2,", 3102),
        ("[0]", "[5]", 1107),
        ("extra=0", "extra=4", 1106),
        ('("first", int), ("second", int)', '("second", int), ("first", int)', 1102),
        ('("left", int), ("right", int)', '("right", int), ("left", int)', 1202),
    ],
)
def test_no_edit_in_another_file_reuses_stale_code(ask, tmp_path, old, new, expected):
    assert ask() == "1102 compiled"
    (tmp_path / "parts.py").write_text(PARTS.replace(old, new), "utf-8")
    assert ask() == f"{expected} compiled"


def test_an_upgrade_under_a_running_process_poisons_nothing(ask):
    upgrade = f"open('parts.py', 'w').write({PARTS.replace('1000', '3000')!r})"
    assert ask(upgrade) == "1102 compiled"
    assert ask() == "3102 compiled"


def test_a_kernel_may_not_use_what_the_fingerprint_cannot_see():
    unseen = [1]
    with pytest.raises(TypeError, match="would go unnoticed"):
        Kernel(lambda: unseen[0]).for_work(1)


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:-9], flip_a_bit])
def test_a_damaged_file_costs_one_compilation(ask, tmp_path, damage):
    ask()
    (stored,) = tmp_path.glob("cache/*/*")
    stored.write_bytes(damage(stored.read_bytes()))
    assert [ask(), ask()] == ["1102 compiled", "1102 loaded"]


def test_nowhere_to_cache_costs_only_a_compilation(ask, tmp_path):
    assert ask(cache=tmp_path / "parts.py" / "not a folder") == "1102 compiled"


def test_a_full_disk_raises_nothing_and_leaves_nothing(monkeypatch, tmp_path):
    def half_of_it(path, content):
        with path.open("wb") as file:
            file.write(content[:5])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(Path, "write_bytes", half_of_it)
    assert Kernel(lambda: 42).for_work(1)() == 42
    assert list(tmp_path.glob("*/*")) == []


def test_compiling_removes_the_files_of_older_versions_alone(ask, tmp_path):
    (folder := tmp_path / "cache" / "pyhclust").mkdir(parents=True)
    in_package = Path(_disk.__file__).with_name("__pycache__")
    in_package.mkdir(exist_ok=True)
    tally, kernel = f"a_{'0f' * 8}", f"a_{'0f' * 8}-{'1e' * 8}"
    older = [folder / f"{kernel}.kernel", folder / f"{tally}@0.0.9.tally"]
    older.append(in_package / f"{kernel}.kernel")
    others = [folder / f"{kernel}@{version}.kernel" for version in (ph.__version__, "99.0")]
    others += [folder / name for name in ("a.txt", "votes.tally", "me@home.kernel")]
    for path in older + others:
        path.touch()
    ask()
    assert [path for path in older + others if path.exists()] == others


def test_compiled_code_goes_to_the_users_cache_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name, **_: tmp_path / name)
    assert Kernel(lambda: 43).for_work(1)() == 43
    assert len(list(tmp_path.glob("pyhclust/*.kernel"))) == 1


def test_a_first_compilation_says_so_in_a_terminal(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    code = "import sys; sys.stderr = sys.stdout; sys.stderr.isatty = lambda: True\n"
    code += "import pyhclust as ph; print(ph.dist([[1] * 9000] * 2000)[0] + 1)"
    assert "compiling for this machine" in run_python(code)
    assert run_python(code) == "1.0\n"


def test_a_process_with_no_home_still_compiles(monkeypatch):
    def no_home(*_, **__):
        raise RuntimeError("could not determine the home directory")

    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr("platformdirs.user_cache_path", no_home)
    assert _disk.load("never stored") is None


def test_two_libraries_functions_of_one_name_differ():
    assert Fingerprint(math.floor).digest != Fingerprint(np.floor).digest
