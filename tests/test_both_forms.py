"""The plain form of each engine gives the bits of its compiled form."""

import warnings
from functools import partial
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pyhclust as ph
from pyhclust.agglomerative.pairwise import _plain
from pyhclust.runtime.jit import _kernels
from tests.generated import (
    DISSIMILARITIES,
    HCLUST_METHODS,
    any_dissimilarities,
    dissimilarities,
    with_gaps,
)

pytestmark = pytest.mark.slow

AGNES = [
    *({"method": method} for method in ("average", "single", "complete", "ward", "weighted")),
    {"method": "flexible", "par_method": [0.5, 0.6, -0.1, 0.2]},
    {"method": "gaverage"},
]
TIED = [
    *({"method": method} for method in ("single", "complete", "arithmetic", "ward", "centroid")),
    *({"method": "versatile", "par_method": power} for power in (-2.5, -1, 0, 0.5, 3)),
    {"method": "flexible", "par_method": -0.25},
]


@pytest.fixture
def in_both_forms(monkeypatch):
    def outcome(call, is_compiled):
        monkeypatch.setattr(_kernels, "ALWAYS_COMPILED", is_compiled)
        try:
            with warnings.catch_warnings(action="ignore", category=ph.InputWarning):
                return call()
        except ph.InputError as error:
            return str(error)

    def check(call):
        assert outcome(call, False) == outcome(call, True)

    return check


@given(values=st.lists(st.sampled_from([-0.0, 0.0, 0.5, 1]), min_size=10, max_size=10))
@settings(max_examples=15)
def test_the_sign_of_zero(in_both_forms, values):
    d = ph.as_dist(values)
    calls = [
        *(partial(ph.hclust, d, method) for method in HCLUST_METHODS),
        *(partial(ph.agnes, d, **options) for options in AGNES),
        *(partial(ph.multidendrogram, d, digits=3, **options) for options in TIED),
        partial(ph.diana, d),
    ]
    for call in calls:
        in_both_forms(lambda call=call: call().height.tobytes())


@settings(max_examples=400)
@given(d=any_dissimilarities(60), method=st.sampled_from(HCLUST_METHODS))
def test_hclust(in_both_forms, d, method):
    in_both_forms(lambda: ph.hclust(d, method))


@given(d=any_dissimilarities(60), method=st.sampled_from(HCLUST_METHODS))
def test_hclust_when_the_plain_form_packs_its_matrix(in_both_forms, d, method):
    with patch.object(_plain, "_LEAST_TO_PACK", 4):
        in_both_forms(lambda: ph.hclust(d, method))


@settings(max_examples=300)
@given(d=any_dissimilarities(60), options=st.sampled_from(AGNES))
def test_agnes(in_both_forms, d, options):
    in_both_forms(lambda: ph.agnes(ph.as_dist(d), **options))


@settings(max_examples=200)
@given(d=any_dissimilarities(60))
def test_diana_and_cophenetic(in_both_forms, d):
    in_both_forms(lambda: ph.diana(ph.as_dist(d)))
    in_both_forms(lambda: ph.cophenetic(ph.hclust(d, "median")).values.tolist())


@settings(max_examples=600)
@given(
    d=any_dissimilarities(40),
    options=st.sampled_from(TIED),
    digits=st.sampled_from([None, 0, 1, 2]),
    weighted=st.booleans(),
    type_prox=st.sampled_from(["distance", "similarity"]),
)
def test_multidendrogram(in_both_forms, d, options, digits, weighted, type_prox):
    more = {"digits": digits, "weighted": weighted, "type_prox": type_prox}
    in_both_forms(lambda: ph.multidendrogram(d, **options, **more))


@pytest.mark.parametrize("kind", DISSIMILARITIES)
def test_past_the_size_at_which_the_matrix_is_compacted(in_both_forms, kind):
    d = ph.as_dist(dissimilarities(kind, 300))
    for method in HCLUST_METHODS:
        in_both_forms(lambda method=method: ph.hclust(d, method))
    for function in (ph.agnes, ph.diana, ph.multidendrogram):
        in_both_forms(lambda function=function: function(d))


@pytest.mark.parametrize("d", [[1, np.nan, 2], [1, 2, np.inf], [1e200, 1, 1], [1.3e308] * 6])
@pytest.mark.parametrize("method", ["ward.D", "ward.D2", "centroid", "average"])
def test_errors(in_both_forms, d, method):
    in_both_forms(lambda: ph.hclust(d, method))


# The last three put the quick forms of 80-bit arithmetic in doubt.
COLUMNS = {
    "continuous": lambda random, shape: random.randn(*shape),
    "decimals": lambda random, shape: random.randint(1, 4, shape) / 10,
    "unequal": lambda random, shape: random.randn(*shape) * 10.0 ** random.randint(-12, 12, shape),
    "33 bits": lambda random, shape: random.randint(0, 2**29, shape) * 1.0,
}


@pytest.mark.parametrize("kind", COLUMNS)
@pytest.mark.parametrize("use", ["everything", "pairwise.complete.obs"])
@pytest.mark.parametrize("rows", [5, 32])
def test_cor(in_both_forms, kind, use, rows):
    x = COLUMNS[kind](np.random.RandomState(0), (rows, 300))
    x = x if use == "everything" else with_gaps(x, 0.05)
    in_both_forms(lambda: np.nan_to_num(ph.cor(x, use=use), nan=9).tolist())
