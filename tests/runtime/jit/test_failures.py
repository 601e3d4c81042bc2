"""Trouble with numba costs only speed, and we make no trouble for other users of it."""

import pytest

from tests.processes import run_python

pytestmark = pytest.mark.slow

JOBS = """
import hashlib, sys, warnings, numpy as np, pyhclust as ph
from pyhclust.runtime.jit import _kernels
_kernels.ALWAYS_COMPILED = {is_compiled}
x = np.random.RandomState(0).randint(0, 9, (60, 5)) / 10
_kernels.ALWAYS_COMPILED, wanted = False, _kernels.ALWAYS_COMPILED
d = ph.dist(x)
_kernels.ALWAYS_COMPILED = wanted
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    found = [{first}, ph.hclust(ph.dist(x), "ward.D2").height, ph.kmeans(x, 3, seed=1).withinss]
print(hashlib.md5(b"".join(np.asarray(each).tobytes() for each in found)).hexdigest())
print([each.category.__name__ for each in caught], sys.modules.get("numba") is not None)
"""
NO_NUMBA = "import sys; sys.modules['numba'] = None"
IN_PLACE = "ph.hclust(d, 'ward.D2', overwrite=True).height"


def results(trouble="", first=IN_PLACE, is_compiled=True, **environment):
    code = trouble + JOBS.format(first=first, is_compiled=is_compiled)
    return run_python(code, **environment).splitlines()


@pytest.mark.parametrize(
    "first",
    [
        IN_PLACE,
        "ph.hclust(np.sqrt(np.arange(1, 11)), 'single').height",
        "ph.dist(x, 'manhattan')",
        "ph.dist(x, 'pearson')",
        "ph.pvclust(x, nboot=2, seed=1).count",
        "ph.diana(d).height",
        "ph.multidendrogram(d).height",
        "ph.pam(d, 3).id_med",
        "ph.hclust_points(x[:, :2], 'single').height",
    ],
)
def test_a_job_that_cannot_import_numba_goes_on_plainly_with_one_warning(first):
    digest, _ = results(first=first, is_compiled=False)
    assert results(NO_NUMBA, first) == [digest, "['RuntimeWarning'] False"]


@pytest.mark.parametrize(
    "trouble",
    [
        "from numba.core import compiler; del compiler.CompileResult._rebuild",
        "from numba.core import compiler; del compiler.CompileResult._reduce",
        # The first kernel, which squares d in place, compiles. The second does not.
        "from pyhclust.agglomerative.pairwise._engine import _merge_steps as kernel\n"
        "kernel._compile = lambda name: lambda *_: 1 / 0",
    ],
    ids=["load", "store", "compile"],
)
def test_so_does_one_that_cannot_load_store_or_compile(trouble, tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)} if "_reduce" in trouble else {}
    digest, said = results(trouble, **cache)
    assert (digest, said.split()[0]) == (results(is_compiled=False)[0], "['RuntimeWarning']")


def test_a_kernel_that_cannot_be_stored_spoils_no_input_that_threads_overwrite():
    """One thread is told of the failure, while another already runs the compiled code."""
    code = """
import time, warnings, numpy as np, pyhclust as ph
from pyhclust.agglomerative.pairwise._engine import _load_rows
from pyhclust.runtime.jit import _kernels
warnings.simplefilter("ignore")
_kernels.ALWAYS_COMPILED = True
d = ph.dist(np.random.RandomState(0).randn(4500, 3))
wanted, calls, get = ph.hclust(d, "ward.D2"), iter(range(10**6)), _load_rows.compiled.get
_load_rows.compiled.get = lambda: get() if next(calls) else time.sleep(0.2) + 1
print(ph.hclust(d, "ward.D2", overwrite=True) == wanted)"""
    assert run_python(code, PYHCLUST_THREADS="2") == "True\n"


def test_numba_disable_jit_means_the_plain_form():
    assert results(NUMBA_DISABLE_JIT="1") == results(is_compiled=False)


def test_compile_says_that_it_cannot():
    code = "import sys; sys.stderr = sys.stdout; from pyhclust.cli._main import main\n"
    code += "try: main(['compile'])\nexcept SystemExit as exit: print(exit.code)"
    assert run_python(code, NUMBA_DISABLE_JIT="1").endswith('"import numba"\n1\n')


def test_a_function_without_a_module_still_compiles():
    code = """import numba, pyhclust as ph
from pyhclust.runtime.jit._kernels import Kernel
Kernel(lambda: 42).for_work(10**9)()
function = eval("lambda x: float(x + 1) / 4", {})
print(function.__module__, numba.njit(function)(1))"""
    assert run_python(code) == "None 0.5\n"
