"""When a job is compiled. Each test needs a process of its own, and a cache of its own."""

import sys
from pathlib import Path

import pytest

from pyhclust.arithmetic.extended import _numbers
from pyhclust.cli._main import main
from tests.processes import run_python

pytestmark = pytest.mark.slow

OPENING = """import sys, numpy as np, pyhclust as ph
random = np.random.default_rng(0)
"""
CLOSING = "\nprint('numba' in sys.modules)"
BOOTSTRAP = """d = ph.dist(random.random((50, 2)))
for count in range(20_000):
    ph.hclust(d)
    if 'numba' in sys.modules: break
print(count)"""


def test_ordinary_jobs_never_import_numba(tmp_path):
    code = """x = random.random((2000, 20))
ph.cutree(ph.hclust(ph.dist(ph.scale(x)), "single"), 4)
ph.agnes(x[:500]), ph.diana(x[:500]), ph.daisy(x[:500], "gower"), ph.vegdist(x[:500])
ph.cophenetic(ph.multidendrogram(ph.dist(x[:300]))), ph.cor(x[:100].T)"""
    assert run_python(OPENING + code + CLOSING, NUMBA_CACHE_DIR=str(tmp_path)) == "False\n"
    assert not any(tmp_path.iterdir())


def test_a_bootstrap_is_compiled_in_the_end_and_sooner_once_that_is_on_disk(tmp_path):
    first, later = (
        int(run_python(OPENING + BOOTSTRAP, NUMBA_CACHE_DIR=str(tmp_path))) for _ in range(2)
    )
    assert 10 < later < first / 5 < 2000
    one_small_job = OPENING + "ph.hclust(ph.dist(random.random((500, 2))))" + CLOSING
    assert run_python(one_small_job, NUMBA_CACHE_DIR=str(tmp_path)) == "False\n"


ONE_JOB = """import sys
from pyhclust.runtime.jit._kernels import Kernel
print(Kernel(lambda: 42).for_work({passes})(), 'numba' in sys.modules)"""


def runs(count, cache, passes=315_000):
    """By its estimate, the job takes a little longer than loading its kernel would."""
    said = [
        run_python(ONE_JOB.format(passes=passes), NUMBA_CACHE_DIR=str(cache)) for _ in range(count)
    ]
    return [
        "plain" if each == "42 False\n" else each.replace("42 True\n", "compiled") for each in said
    ]


def test_a_script_that_is_run_again_and_again_gets_compiled(tmp_path):
    assert runs(4, tmp_path) == ["plain", "plain", "compiled", "compiled"]


def test_a_small_job_keeps_no_tally(tmp_path):
    assert runs(3, tmp_path, passes=50_000) == ["plain"] * 3
    assert not any(tmp_path.iterdir())


def test_a_damaged_or_unwritable_tally_costs_only_speed(tmp_path):
    runs(2, tmp_path)
    (tally,) = tmp_path.glob("pyhclust/*.tally")
    tally.write_bytes(tally.read_bytes()[:-1] + b"e99")
    assert runs(1, tmp_path) == ["plain"]
    assert runs(3, cache=tally) == ["plain"] * 3


def test_compile_reaches_every_kernel():
    code = """import gc
from pyhclust.cli._main import main
from pyhclust.arithmetic.extended import _numbers
from pyhclust.runtime.jit._kernels import Kernel
main(["compile"])
_numbers.IS_IN_HARDWARE = False
main(["compile"])
left = [each for each in gc.get_objects() if type(each) is Kernel and "compiled" not in vars(each)]
print(sorted({each._function.__name__ for each in left}))"""
    _, said, left = run_python(code, PYHCLUST_THREADS="2").splitlines()
    # daisy and agnes take no sparse table.
    for_x86 = [] if _numbers.IS_IN_HARDWARE else ["fill_complete", "fill_pairwise"]
    assert left == repr([*for_x86, "fill_sparse_rows"])
    assert any(Path(said.removeprefix("The compiled code is in ")).glob("merge_rounds*.kernel"))


def test_compile_with_nowhere_to_write(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    with pytest.raises(SystemExit):
        main(["compile"])
    assert "Set the environment variable NUMBA_CACHE_DIR" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_with_room_for_the_tally_but_not_the_kernel_no_run_compiles(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))\n"
    code = limit + ONE_JOB.format(passes=315_000)
    assert {run_python(code, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(4)} == {"42 False\n"}
    assert any(tmp_path.glob("pyhclust/*.tally"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_a_child_that_is_forked_while_another_thread_compiles_works_plainly(tmp_path):
    code = """import os, signal, threading, time
from pyhclust.runtime.jit import _cache, _kernels
is_compiling = threading.Event()
def dawdle():
    if not is_compiling.is_set():
        is_compiling.set(), time.sleep(1)
_cache._before_compiling, _kernels.ALWAYS_COMPILED = dawdle, True
threading.Thread(target=lambda: _kernels.Kernel(lambda: 1).for_work(1)()).start()
is_compiling.wait()
if os.fork() == 0:
    signal.alarm(20)
    os._exit(_kernels.Kernel(lambda: 42).for_work(1)())
print(os.waitstatus_to_exitcode(os.wait()[1]))"""
    assert run_python(code, NUMBA_CACHE_DIR=str(tmp_path)) == "42\n"
