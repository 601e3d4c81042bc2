"""Correctly rounded arithmetic with a 64-bit mantissa, on numbers held as two doubles.

A pair is `high + low`, where `low` is at most half a unit in the last place of `high` and carries
the 11 further bits. Each operation finds its exact result as a few doubles, and then rounds once,
with ties to even. Nothing branches, so the same functions take whole NumPy arrays, and vectorise
inside a kernel.

A pair has only a double's range, so no step may overflow or underflow: see `is_in_range`.
"""

from typing import Any, TypeAlias

import numpy as np

from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import choose, leading_power, product_error

# Two floats, or two arrays of them.
Pair: TypeAlias = tuple[Any, Any]

# Even the last bits of a product of two differences of such values are far from underflowing.
RANGE_FOR_PRODUCTS = 2.0**200
# Rounding a sum multiplies it by 2^52, and a sum of 2^40 such values must survive that.
RANGE_FOR_SUMS = 2.0**900


def is_in_range(values: Floats, greatest: float = RANGE_FOR_PRODUCTS) -> bool:
    """Whether no size is above `greatest` or below its inverse. 0 and NaN may be there."""
    sizes = np.abs(values)
    return not (((sizes < 1 / greatest) & (sizes > 0)).any() or (sizes > greatest).any())


@helper
def two_sum(a: Any, b: Any) -> Pair:
    """Knuth's TwoSum: the rounded sum of two doubles, and exactly what the rounding lost."""
    total = a + b
    share_of_b = total - a
    return total, (a - (total - share_of_b)) + (b - share_of_b)


@helper
def _ordered_two_sum(a: Any, b: Any) -> Pair:
    """The same in half the steps, where `a` is a whole multiple of the last place of `b`."""
    total = a + b
    return total, b - (total - a)


@helper
def add(a: Pair, b: Pair) -> Pair:
    high, carry = two_sum(a[0], b[0])
    lows, lost_first = two_sum(a[1], b[1])
    rest, lost_next = two_sum(carry, lows)
    return _round(_ordered_two_sum(high, rest), lost_first + lost_next)


@helper
def subtract(a: Pair, b: Pair) -> Pair:
    return add(a, (-b[0], -b[1]))


@helper
def multiply(a: Pair, b: Pair) -> Pair:
    high, middle, tail = _exact_product(a, b)
    return _round(_ordered_two_sum(high, middle), tail)


@helper
def is_lopsided(a: Pair, b: Pair) -> Any:
    """Whether one is so much the smaller, and yet not 0, that `quick_add` may be wrong."""
    u, v = abs(a[0]), abs(b[0])
    lesser = choose(u < v, u, v)
    return (lesser < (u + v) * 2.0**-38) & (lesser > 0)


@helper
def quick_add(a: Pair, b: Pair) -> Pair:
    """`add` in under half the steps, unless `is_lopsided`.

    The carry and the two low parts come to under 2^-51 of the greater number, and are multiples
    of 2^-64 of the lesser. While those two are within 2^40, one double holds their sum exactly.
    """
    high, carry = two_sum(a[0], b[0])
    exact = _ordered_two_sum(high, carry + (a[1] + b[1]))
    return exact[0], _nearest_multiple(exact[1], _step_at(exact))


@helper
def quick_multiply(a: Pair, b: Pair) -> tuple[Pair, Any]:
    """`multiply` in a third of the steps, and whether the result is in doubt.

    The estimate is within 2^-37 of a step, so it rounds as the true product does unless it lies
    that near to a tie.
    """
    product = a[0] * b[0]
    rest = product_error(a[0], b[0], product) + (a[0] * b[1] + a[1] * b[0])
    high, low = _ordered_two_sum(product, rest)
    step = _step_at((high, low))
    kept = _nearest_multiple(low, step)
    return (high, kept), abs(low - kept) > step * (0.5 - 2.0**-34)


@helper
def divide(a: Pair, b: Pair) -> Pair:
    guess = a[0] / b[0]
    tie, step = _nearest_tie(two_sum(guess, _shortfall(a, (guess, 0.0), b) / b[0]))
    return tie[0], tie[1] + np.sign(_shortfall(a, tie, b) / b[0]) * step / 2


@helper
def square_root(a: Pair) -> Pair:
    """Of a positive number."""
    guess = np.sqrt(a[0])
    correction = _shortfall(a, (guess, 0.0), (guess, 0.0)) / (2 * guess)
    tie, step = _nearest_tie(two_sum(guess, correction))
    return tie[0], tie[1] + np.sign(_shortfall(a, tie, tie)) * step / 2


@helper
def to_double(a: Pair) -> Any:
    return a[0] + a[1]


@helper
def _round(exact: Pair, tail: Any) -> Pair:
    """Round `high + low + tail` to 64 bits. The tail is too small to do more than break a tie."""
    high, low = exact
    step = _step_at(exact)
    kept = _nearest_multiple(low, step)
    dropped = low - kept
    is_past_the_tie = (2 * abs(dropped) == step) & (np.sign(tail) * dropped > 0)
    return high, kept + 2 * dropped * is_past_the_tie


@helper
def _nearest_tie(estimate: Pair) -> tuple[Pair, Any]:
    """The nearest point halfway between two 64-bit numbers, and the step between those two.

    No quotient or root lies exactly on such a point, so the side that it lies on settles it.
    """
    high, low = estimate
    step = _step_at(estimate)
    kept = _nearest_multiple(low, step)
    return (high, kept + step * ((low >= kept) - 0.5)), step


@helper
def _step_at(number: Pair) -> Any:
    """The distance between neighbouring 64-bit numbers around `high + low`."""
    high, low = number
    # The step halves just below a power of two, which `low` may take the number under.
    size = choose((low < 0) != (high < 0), high * (1 - 2.0**-53), high)
    return leading_power(size) * 2.0**-63


@helper
def _nearest_multiple(value: Any, step: Any) -> Any:
    """Adding a number whose last place is `step` makes the processor round there, ties to even."""
    shifter = 1.5 * 2.0**52 * step
    return (value + shifter) - shifter


@helper
def _exact_product(a: Pair, b: Pair) -> tuple[Any, Any, Any]:
    """All 128 bits, as three doubles of falling size."""
    high, first, second = a[0] * b[0], a[0] * b[1], a[1] * b[0]
    crossed, lost_first = two_sum(first, second)
    middle, lost_next = two_sum(crossed, product_error(a[0], b[0], high))
    # These five lie within the last 30 bits of the product, so they add up exactly.
    errors = product_error(a[0], b[1], first) + product_error(a[1], b[0], second)
    middle, tail = _ordered_two_sum(middle, lost_first + lost_next + errors + a[1] * b[1])
    return high, middle, tail


@helper
def _shortfall(target: Pair, a: Pair, b: Pair) -> Any:
    """`target - a * b` where the two nearly cancel. Its sign is exact."""
    high, middle, tail = _exact_product(a, b)
    return (((target[0] - high) + target[1]) - middle) - tail
