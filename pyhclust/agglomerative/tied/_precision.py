"""The precision at which a multidendrogram calls two proximities tied."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from pyhclust.agglomerative.tied._formulas import TiedLinkage, to_proximity, to_working
from pyhclust.arithmetic._powers import power_of_ten
from pyhclust.arithmetic._rounding import IN_DOUBLES
from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import counted, warn
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value
from pyhclust.trees._multidendrogram import NUDGE_IN_UNITS, SIGNIFICANT_DIGITS, most_digits

# With fewer steps of the last decimal than this up to the greatest value, rounding ties too many.
_COARSE = 1e4
# The first few values are printed to count their decimals. The rest are screened a chunk at a time.
_SAMPLE, _CHUNK = 100, 2**15
# A value prints as its rounded self within half a unit of its last digit. The gap is itself
# computed with an error of up to a fifth of that unit, so only a gap below this share is safe.
_SURELY_SAME = 0.3
# Keeps a logarithm that is rounded up at a power of ten from counting one digit too many.
_LOGARITHM_ERROR = 1e-9
# Rounding moves a value by half a unit of the last decimal, and the nudge by up to one more. Twice
# their sum leaves room for the error of a power and its root.
_UNITS_SURELY_PAST = 3
# Values have k decimals but for rounding if the next four are all 0 or all 9, and more follow.
# Four occur by chance in one value of 5,000, so all the values together must show eight.
_CLEAN_DECIMALS, _CLEAN_DECIMALS_IN_ALL, _LEAST_DECIMALS_OF_NOISE = 4, 8, 6


class Precision(NamedTuple):
    digits: int
    units_in_one: float
    nudge: float  # makes up for a value that should be a half, but fell just short


def precision_of(values: Floats, greatest: float, digits: Any) -> Precision:
    most = most_digits(greatest)
    if most < 0:
        raise InputError(
            f"The greatest proximity, {greatest:.7g}, has more than {SIGNIFICANT_DIGITS} digits "
            "before its decimal point, so it cannot be rounded to decimals. Scale them all down."
        )
    is_default = digits is None
    if is_default:
        digits = _most_decimals(values, most)
        if 0 < greatest < _COARSE * power_of_ten(-most):
            warn(
                f"No proximity exceeds {greatest:.3g}, and digits cannot exceed {most}, so "
                "rounding will tie many of them. Multiply them all by a power of ten."
            )
    else:
        reason = f"{named('digits')}, with {SIGNIFICANT_DIGITS} significant ones in {greatest:.7g},"
        digits = as_whole_number(digits, reason, 0, most)
    precision = Precision(digits, power_of_ten(digits), power_of_ten(-most))
    fewer = _decimals_but_for_rounding(values, greatest, digits) if is_default else None
    if fewer is not None and _parts_equal_values(values, precision, fewer):
        warn(
            f"The proximities have {counted(fewer, 'decimal')} but for rounding errors, which are "
            f"large enough to show in the {digits} decimals that are compared by default. So equal "
            "ones may not be tied. " + advice("Give {digits}.", digits=fewer)
        )
    return precision


@helper
def _in_units(value: Value, precision: Precision) -> Value:
    """The value as a whole number of its last decimal, with halves rounded away from zero."""
    return np.sign(value) * np.floor((abs(value) + precision.nudge) * precision.units_in_one + 0.5)


@helper
def level_of(linkage: TiedLinkage, precision: Precision, working: Value) -> Value:
    """The rounded proximity, signed so that the best is the least."""
    return linkage.sign * _in_units(to_proximity(linkage, working), precision)


@helper
def surely_past(linkage: TiedLinkage, precision: Precision, level: float) -> float:
    """A working value beyond this level. Rounding is slow, and this rules most values out."""
    proximity = linkage.sign * (level + _UNITS_SURELY_PAST) / precision.units_in_one
    past = to_working(linkage, proximity if linkage.power == 1 else max(0.0, proximity))
    return past if level_of(linkage, precision, past) > level else np.inf


def _chunks(values: Floats) -> Iterator[Floats]:
    return (values[start : start + _CHUNK] for start in range(0, len(values), _CHUNK))


def _decimals_but_for_rounding(values: Floats, greatest: float, digits: int) -> int | None:
    """For values such as 0.4999999999999929, the one decimal that they are meant to have."""
    clean = max(_CLEAN_DECIMALS, _CLEAN_DECIMALS_IN_ALL // len(values))
    for decimals in range(digits - _LEAST_DECIMALS_OF_NOISE):
        error = power_of_ten(-decimals - clean)
        parts = chain([values[:_SAMPLE]], _chunks(values))
        if greatest > 2 * error and all(abs(p - p.round(decimals)).max() < error for p in parts):
            return decimals
    return None


def _parts_equal_values(values: Floats, precision: Precision, decimals: int) -> bool:
    """Or rounds one so far from what was meant that a cut at that height would miss its merge."""
    if not any(
        (_in_units(p, precision) != _in_units(p.round(decimals), precision)).any()
        for p in _chunks(values)
    ):
        return False
    level_of_each: dict[float, float] = {}
    for chunk in map(np.unique, _chunks(values)):
        meant, levels = chunk.round(decimals), _in_units(chunk, precision)
        slack = np.maximum(NUDGE_IN_UNITS / precision.units_in_one, IN_DOUBLES * abs(meant))
        if (abs(levels / precision.units_in_one - meant) > slack).any() or any(
            level_of_each.setdefault(*pair) != pair[1] for pair in zip(meant, levels, strict=True)
        ):
            return True
    return False


def _most_decimals(values: Floats, most: int) -> int:
    digits = max(map(_decimals, values[:_SAMPLE]))
    for chunk in _chunks(values):
        if digits >= most:
            break
        for value in np.unique(_may_have_more(chunk, digits)):
            digits = max(digits, _decimals(value))
    return min(digits, most)


def _decimals(value: float) -> int:
    return max(0, -int(Decimal(f"{value:.{SIGNIFICANT_DIGITS}g}").as_tuple().exponent))


def _may_have_more(values: Floats, digits: int) -> Floats:
    """Those that are not plainly the same as their rounded selves, to the last digit printed."""
    inexact = values[np.round(values, digits) != values]
    whole_digits = np.ceil(np.log10(np.abs(inexact)) - _LOGARITHM_ERROR)
    gaps = np.abs(np.round(inexact, digits) - inexact)
    suspects: Floats = inexact[gaps >= _SURELY_SAME * 10.0 ** (whole_digits - SIGNIFICANT_DIGITS)]
    return suspects
