import os
import signal
import sys
import threading
from concurrent.futures import Future

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.distances.metrics import _kendall
from pyhclust.runtime import _progress, _threads
from tests.equality import assert_equal
from tests.processes import run_python

pytestmark = pytest.mark.slow


def test_a_small_job_needs_neither_numba_nor_r():
    code = """import sys, pyhclust as ph
ph.cutree(ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2"), 4)
ph.simprof([[1, 2], [3, 1], [0, 5]], permutations=19, mean_permutations=9)
print([name for name in ("numba", "scipy", "rpy2", "joblib") if name in sys.modules])"""
    assert run_python(code) == "[]\n"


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


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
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


def test_a_long_wait_wakes_often_enough_for_ctrl_c_on_windows(monkeypatch):
    waits, wait = [], threading.Condition.wait

    def recorded(condition, timeout=None):
        waits.append(timeout)
        return wait(condition, timeout)

    future = Future()
    threading.Timer(0.3, future.set_result, [7]).start()
    monkeypatch.setattr(threading.Condition, "wait", recorded)
    assert _threads.result_of(future) == 7
    assert None not in waits


def test_a_notebook_without_widgets_gets_a_plain_bar_and_no_warning():
    code = """import sys, types
shell = types.SimpleNamespace(config={"IPKernelApp": {}})
sys.modules |= {"ipykernel": sys, "ipykernel.zmqshell": sys}
sys.modules |= {"IPython": types.SimpleNamespace(get_ipython=lambda: shell)}
sys.modules["ipywidgets"], sys.stderr = None, sys.stdout
import pyhclust as ph
from pyhclust.runtime import _progress
_progress.DELAY_IN_SECONDS = 0
ph.hclust([1] * (300 * 299 // 2))"""
    printed = run_python(code)
    assert "Merging" in printed
    assert "IProgress" not in printed


@pytest.mark.parametrize("way", ["_count_by_signs", "_count_by_sorting"])
def test_kendalls_threads_stop_at_their_next_step_after_an_interrupt(monkeypatch, way):
    steps, count = [], getattr(_kendall, way)

    def counting(function):
        def step(*arguments):
            steps.append(None)
            if len(steps) == 9:
                os.kill(os.getpid(), signal.SIGINT)
            return function(*arguments)

        return step

    for name in ("_signs", "_inversions"):
        monkeypatch.setattr(_kendall, name, counting(getattr(_kendall, name)))
    for name in ("_count_by_signs", "_count_by_sorting"):
        monkeypatch.setattr(_kendall, name, count)
    with pytest.raises(KeyboardInterrupt):
        ph.dist(np.random.RandomState(0).rand(130, 1000), "kendall")
    assert len(steps) < 1000  # of at least 2,000 in each block
