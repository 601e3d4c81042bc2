"""80-bit arithmetic in software, against exact fractions and against the processor's own."""

import math
import operator
from fractions import Fraction

import numpy as np
import pytest

from pyhclust.arithmetic.extended import _numbers, _pairs
from pyhclust.arithmetic.extended._emulated import Emulated
from pyhclust.runtime.jit._kernels import Kernel
from tests.equality import assert_equal

pytestmark = pytest.mark.slow

needs_hardware = pytest.mark.skipif(not _numbers.IS_IN_HARDWARE, reason="needs an 80-bit type")
OPERATIONS = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
}


def mantissas(random, count):
    """64-bit integers. Most are runs of ones or have few bits set, which makes ties and carries."""
    bits = [np.uint64(1) << random.randint(0, 64, count).astype(np.uint64) for _ in range(4)]
    shapes = [
        random.randint(0, 2**64, count, np.uint64),
        bits[0] | bits[1],
        bits[0] - bits[1] + bits[2] - bits[3],
        random.randint(-3, 4, count).astype(np.uint64),
        random.randint(0, 2**64, count, np.uint64) << np.uint64(31),
    ]
    return np.choose(random.randint(0, len(shapes), count), shapes) | np.uint64(2**63)


def operands(kind, count, seed=0):
    """Two arrays of numbers, each as signs, mantissas and exponents."""
    random = np.random.RandomState(seed)
    first, second = mantissas(random, count), mantissas(random, count)
    signs, exponents = random.choice([-1.0, 1.0], (2, count)), random.randint(-90, -40, count)
    reach = {"any": 70, "near-ties": 3, "cancellation": 1, "very unequal": 3000}[kind]
    gaps = random.randint(-reach, reach + 1, count)
    if kind == "near-ties":
        gaps += random.choice([-64, 64], count)
    if kind == "cancellation":
        second = (first ^ (second >> random.randint(1, 64, count).astype(np.uint64))) | 2**63
    return (signs[0], first, exponents), (signs[1], second, exponents + gaps)


def in_software(signs, mantissa, exponents):
    halves = (mantissa >> 32 << 32) * signs, (mantissa & 0xFFFF_FFFF) * signs
    return Emulated(_pairs.two_sum(*halves), exponents.astype(np.intc))


def in_hardware(signs, mantissa, exponents):
    return np.ldexp(mantissa.astype(np.longdouble) * signs, exponents)


def as_long_doubles(numbers):
    return np.ldexp(numbers._high.astype(np.longdouble) + numbers._low, numbers._exponent)


def as_fractions(numbers):
    parts = zip(numbers._high, numbers._low, numbers._exponent.tolist(), strict=True)
    return [(Fraction(h) + Fraction(low)) * Fraction(2) ** (e if h else 0) for h, low, e in parts]


def to_64_bits(exact):
    exponent = exact.numerator.bit_length() - exact.denominator.bit_length()
    exponent -= abs(exact) < Fraction(2) ** exponent
    step = Fraction(2) ** (exponent - 63)
    return round(exact / step) * step


every_kind = pytest.mark.parametrize("kind", ["any", "near-ties", "cancellation", "very unequal"])
every_operation = pytest.mark.parametrize("name", OPERATIONS)


@every_kind
@every_operation
def test_each_result_is_the_exact_one_rounded(name, kind):
    a, b = (in_software(*each) for each in operands(kind, 1000))
    exact = map(OPERATIONS[name], as_fractions(a), as_fractions(b))
    assert as_fractions(OPERATIONS[name](a, b)) == list(map(to_64_bits, exact))


@needs_hardware
@every_kind
@every_operation
def test_software_equals_hardware(name, kind):
    a, b = operands(kind, 100_000, seed=1)
    ours = OPERATIONS[name](in_software(*a), in_software(*b))
    theirs = OPERATIONS[name](in_hardware(*a), in_hardware(*b))
    assert_equal(as_long_doubles(ours), theirs)
    with np.errstate(over="ignore"):
        assert_equal(ours.to_doubles(), theirs.astype(float))


@needs_hardware
@every_kind
def test_roots_equal_the_hardwares(kind):
    _, (signs, *rest) = operands(kind, 100_000)
    ours, theirs = in_software(abs(signs), *rest), in_hardware(abs(signs), *rest)
    assert_equal(as_long_doubles(ours.square_root()), np.sqrt(theirs))
    # The root of a product of two neighbours lies a hair from halfway between them.
    mantissa, exponents = rest
    after = abs(signs), np.maximum(mantissa, mantissa + np.uint64(1)), exponents
    ours, theirs = ours * in_software(*after), theirs * in_hardware(*after)
    assert_equal(as_long_doubles(ours.square_root()), np.sqrt(theirs))


@needs_hardware
def test_rounding_to_subnormal_and_to_infinite_doubles():
    (signs, mantissa, _), _ = operands("any", 100_000)
    exponents = np.random.RandomState(0).choice([*range(-1142, -1082), 959, 960, 961], len(signs))
    with np.errstate(over="ignore"):
        expected = in_hardware(signs, mantissa, exponents).astype(float)
    assert_equal(in_software(signs, mantissa, exponents).to_doubles(), expected)


@every_operation
def test_zeros_infinities_and_nan_act_as_in_doubles(name):
    a, b = np.meshgrid(*[[0, 1, -2, 5e-324, np.inf, -np.inf, np.nan]] * 2)
    with np.errstate(all="ignore"):
        assert_equal(OPERATIONS[name](Emulated.of(a), b).to_doubles(), OPERATIONS[name](a, b))
        assert_equal(Emulated.of(a).square_root().to_doubles(), np.sqrt(a))


@Kernel
def _every_operation(a, b, results):
    for i in range(len(a[0])):
        x, y = (a[0][i], a[1][i]), (b[0][i], b[1][i])
        results[0, 0, i], results[0, 1, i] = _pairs.add(x, y)
        results[1, 0, i], results[1, 1, i] = _pairs.subtract(x, y)
        results[2, 0, i], results[2, 1, i] = _pairs.multiply(x, y)
        results[3, 0, i], results[3, 1, i] = _pairs.divide(x, y)
        results[4, 0, i], results[4, 1, i] = _pairs.square_root(_pairs.multiply(x, x))


@pytest.mark.parametrize("kind", ["any", "near-ties", "cancellation"])
def test_kernels_equal_arrays(kind):
    a, b = (in_software(*each) for each in operands(kind, 100_000, seed=2))
    results = np.empty((5, 2, len(a)))
    _every_operation.for_work(1)(a.to_pair(), b.to_pair(), results)
    expected = [a + b, a - b, a * b, a / b, (a * a).square_root()]
    for ours, theirs in zip(results, expected, strict=True):
        assert_equal(_pairs.two_sum(*ours), _pairs.two_sum(*theirs.to_pair()))


@pytest.mark.parametrize("kind", ["any", "near-ties", "cancellation"])
def test_a_quick_operation_is_exact_unless_it_says_that_it_is_in_doubt(kind):
    a, b = (in_software(*each).to_pair() for each in operands(kind, 1_000_000, seed=3))
    for (quick, is_in_doubt), exact in [
        ((_pairs.quick_add(a, b), _pairs.is_lopsided(a, b)), _pairs.add(a, b)),
        (_pairs.quick_multiply(a, b), _pairs.multiply(a, b)),
    ]:
        is_same = np.equal(_pairs.two_sum(*quick), _pairs.two_sum(*exact)).all(axis=0)
        assert (is_same | is_in_doubt).all()
    assert is_in_doubt.mean() < 0.5


SIZES = {
    "decimals": lambda random, shape: random.randint(-99, 999, shape) / 10,
    "far from the origin": lambda random, shape: random.randn(*shape) + 1e9,
    "unequal": lambda random, shape: random.randn(*shape) * 10.0 ** random.randint(-30, 30, shape),
    "beyond a double's range": lambda random, shape: random.choice(
        [1.7e308, -1.7e308, 1e-320, 3e-300, 0.1], shape
    ),
}


@needs_hardware
@pytest.mark.parametrize("sizes", SIZES)
def test_sums_and_means_equal_the_hardwares(both_ways, monkeypatch, sizes):
    values = SIZES[sizes](np.random.RandomState(0), (40, 2000))

    @np.errstate(over="ignore")
    def results():
        sums = _numbers.to_doubles(_numbers.column_sums(values))
        return sums, _numbers.column_means(values), _numbers.refined_means(values)

    expected = results()
    monkeypatch.setattr(_numbers, "IS_IN_HARDWARE", False)
    assert_equal(results(), expected)


def test_a_sum_keeps_11_more_bits_and_no_more(both_arithmetics):
    sums = _numbers.column_sums(np.array([[1, 1], [2.0**-63, 2.0**-64], [-1, -1]]))
    assert _numbers.to_doubles(sums).tolist() == [math.ldexp(1, -63), 0]
