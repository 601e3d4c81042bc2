import os
import subprocess
import sys

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.runtime import _memory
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
    with pytest.raises(ph.InputError, match="needs 95 MiB of memory, and 64 MiB is available"):
        ph.dist(np.arange(5000))
