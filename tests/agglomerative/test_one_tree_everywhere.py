"""On tied data, `hclust_points` gives one tree whatever the processor and the number of threads."""

import platform

import numpy as np
import pytest
from numpy._core._multiarray_umath import __cpu_dispatch__

import pyhclust as ph
from tests.processes import run_python

DIGESTS = """import hashlib, numpy as np, pyhclust as ph
from pyhclust.runtime.jit import _kernels
_kernels.ALWAYS_COMPILED = True
random = np.random.RandomState(0)
tables = [random.randint(0, top, (n, p)) for n, p, top in
          [(150, 2, 31), (3000, 3, 20), (60_000, 2, 400), (2500, 14, 3)]]
for x in tables:
    for method in ("ward.D2", "single", "centroid"):
        print(hashlib.md5(ph.hclust_points(x, method).merge.tobytes()).hexdigest())
print(hashlib.md5(ph.hclust_points(tables[3], "average", metric="cosine").merge).hexdigest())"""


@pytest.mark.slow
def test_neither_simd_nor_blas_nor_threads_break_a_tie():
    plain = {"NPY_DISABLE_CPU_FEATURES": " ".join(__cpu_dispatch__), "PYHCLUST_THREADS": "1"}
    plain |= {"OPENBLAS_CORETYPE": "Nehalem"} if platform.machine() == "x86_64" else {}
    assert run_python(DIGESTS, **plain) == run_python(DIGESTS, PYHCLUST_THREADS="4")


@pytest.mark.slow
@pytest.mark.parametrize(("n", "p", "top"), [(5600, 1, 10**6), (7000, 2, 150), (6000, 3, 40)])
def test_the_large_leaves_of_single_linkage_on_a_grid(n, p, top):
    x = np.unique(np.random.RandomState(0).randint(0, top, (n, p)), axis=0)
    tree, in_r = ph.hclust_points(x, "single"), ph.hclust(ph.dist(x), "single")
    assert np.array_equal(ph.cophenetic(tree), ph.cophenetic(in_r))
