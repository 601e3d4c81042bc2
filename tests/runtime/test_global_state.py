"""Calls that overlap on two threads leave the process as they found it."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import pyhclust as ph
from pyhclust.crosscheck.recipes import _search
from pyhclust.resampling import _pvclust
from tests.processes import run_python

pytestmark = pytest.mark.slow

X = ph.datasets.load("USArrests").iloc[:6]


def overlap(call, monkeypatch, module, name):
    """Both calls reach this function, and the first to arrive ends before the second goes on."""
    original, arrivals = getattr(module, name), []
    first_is_in, both_are_in, first_is_out = (threading.Event() for _ in range(3))

    def meeting(*args, **kwargs):
        if threading.current_thread() not in arrivals:
            arrivals.append(threading.current_thread())
            (first_is_in if len(arrivals) == 1 else both_are_in).set()
            assert (
                both_are_in if arrivals[0] is threading.current_thread() else first_is_out
            ).wait(60)
        yield from original(*args, **kwargs)

    monkeypatch.setattr(module, name, meeting)
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(call)
        assert first_is_in.wait(60)
        second = pool.submit(call)
        first.result()
        first_is_out.set()
        second.result()


def test_identify_leaves_warnings_on(monkeypatch):
    d = ph.dist(X)
    overlap(lambda: ph.identify(d, tree=ph.hclust(d)), monkeypatch, _search, "_trees")
    assert not any(each[2] is ph.InputWarning for each in warnings.filters)
    with pytest.raises(ph.InputWarning):
        ph.scale([[1], [1]])


def test_pvclust_gives_blas_its_threads_back(monkeypatch):
    with threadpool_limits(2, "blas"):
        before = threadpool_info()
        overlap(lambda: ph.pvclust(X, nboot=2, r=1, seed=1), monkeypatch, _pvclust, "shared_out")
        assert threadpool_info()[: len(before)] == before


def test_so_does_a_blas_that_is_loaded_between_two_overlapping_calls():
    code = """
import numpy, threadpoolctl
from pyhclust.runtime._processors import blas_limit
with blas_limit(1):
    import scipy.linalg
    with blas_limit(1):
        pass
print(len({each["num_threads"] for each in threadpoolctl.ThreadpoolController().info()}))"""
    assert run_python(code, OPENBLAS_NUM_THREADS="2") == "1\n"
