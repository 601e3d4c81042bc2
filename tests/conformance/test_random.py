"""R's random numbers."""

import numpy as np
import pytest

import pyhclust as ph
from tests.equality import assert_equal

KINDS = pytest.mark.parametrize("kind", ["Rejection", "Rounding"])
SEEDED = "on.exit(RNGkind(sample.kind = 'default')); set.seed(seed, sample.kind = kind)"


def after_seed(code):
    return f"(function() {{ {SEEDED}; {code} }})()"


@KINDS
@pytest.mark.parametrize("seed", [123, 0, -1, 2.9, -2.9, 2**31 - 1, 1 - 2**31])
def test_one_stream_through_every_kind_of_draw(r, seed, kind):
    random = ph.RRandom(seed, kind)
    ours = [random.runif(3), random.runif(2, 5, 5), random.runif(2, -1, 3), random.sample(10)]
    for n in (1, 2, 50, 32768, 32769, 65537, 2e7, 2**31 + 5, 4e15):
        ours += [random.sample(n, 7, replace=True), random.sample(n, min(n, 5))]
    code = """sizes <- c(1, 2, 50, 32768, 32769, 65537, 2e7, 2^31 + 5, 4e15)
        both <- function(n) c(sample.int(n, 7, TRUE), sample.int(n, min(n, 5)))
        first <- c(runif(3), runif(2, 5, 5), runif(2, -1, 3), sample(10))
        c(first, unlist(lapply(sizes, both)), runif(1))"""
    assert_equal(
        np.concatenate([*ours, random.runif(1)]), r(after_seed(code), seed=seed, kind=kind)
    )


@KINDS
def test_long_draws_lose_no_word(live_r, kind):
    random = ph.RRandom(5, kind)
    ours = [random.sample(40_000), random.sample(33, 9999, True), random.sample(10**7 + 1, 9000)]
    code = "c(sample(40000), sample(33, 9999, TRUE), sample(1e7 + 1, 9000), runif(1))"
    assert_equal(
        np.concatenate([*ours, random.runif(1)]), live_r(after_seed(code), seed=5, kind=kind)
    )


def test_the_elements_of_a_vector(r):
    assert list(ph.RRandom(1).sample(list("abcde"), 3)) == r("set.seed(1); sample(letters[1:5], 3)")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ph.RRandom(2**31), "within ±2,147,483,647"),
        (lambda: ph.RRandom("1"), "must be a number"),
        (lambda: ph.RRandom(1, "R"), "ambiguous"),
        (lambda: ph.RRandom(1).sample(3, 4), "Without replace, size .* 0 to 3"),
        (lambda: ph.RRandom(1).runif(1, 2, 1), "in order"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ph.InputError, match=message):
        call()


def test_normal_numbers(r):
    random = ph.RRandom(3)
    ours = [random.rnorm(300), random.rnorm(2, 5, 0), random.rnorm(9, -1, 0.3), random.runif(1)]
    code = "set.seed(3); c(rnorm(300), rnorm(2, 5, 0), rnorm(9, -1, 0.3), runif(1))"
    assert_equal(np.concatenate(ours), r(code))


def test_normal_numbers_far_into_the_tails(live_r):
    assert_equal(ph.RRandom(1).rnorm(300_000), live_r("set.seed(1); rnorm(3e5)"))
