import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.runtime import _memory, _progress
from tests.equality import assert_equal


def run_python(code, cwd=None):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=True).stdout


def test_a_small_job_needs_neither_numba_nor_r():
    code = """import sys, pyhclust as ph
ph.cutree(ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2"), 4)
print([name for name in ("numba", "scipy", "rpy2") if name in sys.modules])"""
    assert run_python(code) == "[]\n"


def test_a_changed_helper_is_not_served_from_the_cache(tmp_path):
    imports = "from pyhclust.runtime._kernels import Kernel, helper\n"
    (tmp_path / "outer.py").write_text(
        f"{imports}from inner import answer\n@Kernel\ndef ask():\n    return answer()\n"
    )
    for answer in (1, 22):
        (tmp_path / "inner.py").write_text(
            f"{imports}@helper\ndef answer():\n    return {answer}\n"
        )
        assert (
            run_python("import outer; print(outer.ask.for_work(10**9)())", tmp_path)
            == f"{answer}\n"
        )


def test_results_do_not_depend_on_the_threads(monkeypatch):
    x = np.random.RandomState(0).randint(0, 9, (4100, 3))
    results = []
    for threads in ("1", "5"):
        monkeypatch.setenv("PYHCLUST_THREADS", threads)
        d = ph.dist(x)
        results.append((d, ph.hclust(d, "average")))
    assert_equal(results[0][0], results[1][0])
    assert results[0][1] == results[1][1]


def test_a_bad_thread_setting_is_named(monkeypatch):
    monkeypatch.setenv("PYHCLUST_THREADS", "many")
    with pytest.raises(ph.InputError, match=r"PYHCLUST_THREADS.*'many'"):
        ph.dist(np.arange(5000))


def test_a_matrix_that_cannot_fit_is_refused_with_its_size():
    with pytest.raises(ph.InputError, match=r"3,000,000 objects needs 33,527\.6 GiB"):
        ph.dist(np.arange(3_000_000))


@pytest.mark.parametrize(
    "files",
    [
        {"memory.max": 2**28, "memory.current": 2**28, "memory.stat": f"inactive_file {2**26}"},
        {
            "memory/memory.limit_in_bytes": 2**28,
            "memory/memory.usage_in_bytes": 2**28 - 2**26,
            "memory/memory.stat": "total_inactive_file 0",
        },
    ],
)
def test_a_containers_limit_counts(monkeypatch, tmp_path, files):
    (tmp_path / "memory").mkdir()
    for name, content in files.items():
        (tmp_path / name).write_text(f"{content}{os.linesep}")
    monkeypatch.setattr(_memory, "_CGROUP", tmp_path)
    with pytest.raises(
        ph.InputError, match="95 MiB.*64 MiB is available.*hclust_points.*overwrite"
    ):
        ph.dist(np.arange(5000))


def test_calls_from_several_threads_and_after_a_fork():
    code = """import multiprocessing, numpy as np, pyhclust as ph
from concurrent.futures import ThreadPoolExecutor
def job(_):
    return ph.hclust(ph.dist(np.random.RandomState(0).randint(0, 9, (4100, 3))), "average")
with ThreadPoolExecutor(3) as threads:
    trees = list(threads.map(job, range(3)))
with multiprocessing.get_context("fork").Pool(2) as children:
    trees += children.map(job, range(2))
print(all(tree == job(0) for tree in trees))"""
    assert run_python(code) == "True\n"


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_in_a_terminal(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(_progress, "DELAY_IN_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    ph.hclust(np.ones(300 * 299 // 2))
    assert ("Merging" in capsys.readouterr().err) == is_terminal


def test_an_interrupt_between_slices_stops_every_thread(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    d, before = ph.dist(np.arange(4100)), threading.active_count()
    monkeypatch.setattr(_progress.Progress, "advance", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ph.hclust(d)
    assert threading.active_count() == before


def test_a_first_compilation_says_so_in_a_terminal(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    code = "import sys; sys.stderr = sys.stdout; sys.stderr.isatty = lambda: True\n"
    code += "import pyhclust as ph; print(ph.dist(range(500))[0])"
    assert "compiling for this machine" in run_python(code)
    assert run_python(code) == "1.0\n"


def test_an_install_with_nowhere_to_cache_still_works():
    code = """from numba.core import caching
def refuse(self): raise PermissionError
caching._CacheLocator.ensure_cache_path = refuse
import pyhclust as ph; print(ph.dist(range(500))[0])"""
    assert run_python(code) == "1.0\n"
