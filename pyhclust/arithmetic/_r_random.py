"""R's default random numbers. The generator is the standard MT19937, and the seeding is R's own."""

from collections.abc import Iterator
from copy import deepcopy
from statistics import NormalDist
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_flag, as_number, as_whole_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Floats, Ints

_GREATEST_SEED, _GREATEST_POPULATION = 2**31 - 1, 4_500_000_000_000_000
_STATE_WORDS, _WORDS_DISCARDED = 624, 52
# R never gives exactly 0.
_FOR_A_WORD_OF_ZERO = 0.5 * 2.328306437080797e-10
# From a population larger than this, R draws again when it meets a repeat.
_MOST_TO_LIST = 10**7


class RRandom:
    """The stream of random numbers that R draws after ``set.seed(seed)``.

    ``seed=123`` in `kmeans`, `pam`, `clus_gap`, `choose_k` or `pvclust` starts this stream afresh.
    If an R script sets its seed once and then makes several random calls, make one `RRandom` and
    pass it as the `seed` of each call, in the script's order.

    Parameters
    ----------
    seed : int
        As for ``set.seed``.
    sample_kind : {"Rejection", "Rounding"}
        How ``sample`` draws. R changed that in version 3.6.0, in April 2019. Use "Rounding" to
        reproduce a result from before then.

    Notes
    -----
    This is R's default generator, the Mersenne-Twister. R's parallel runs use another.

    Examples
    --------
    >>> random = ph.RRandom(123)
    >>> random.sample(10)
    array([ 3, 10,  2,  8,  6,  9,  1,  7,  5,  4])
    >>> random.runif(1)
    array([0.10292468])
    """

    @with_hints_for_r
    def __init__(self, seed: int, sample_kind: str = "Rejection") -> None:
        self.sample_kind = match_choice(sample_kind, ["Rejection", "Rounding"], "sample_kind")
        number = as_number(seed, "seed")
        if not abs(number) < _GREATEST_SEED + 1:
            raise InputError(
                f"As in R's set.seed, {named('seed')} must lie within ±{_GREATEST_SEED:,}, and "
                f"{shown(seed)} does not."
            )
        words = [int(number) % 2**32]
        while len(words) < _WORDS_DISCARDED + _STATE_WORDS:
            words.append((69069 * words[-1] + 1) % 2**32)
        self._generator = np.random.MT19937(0)
        self._go_to(words[_WORDS_DISCARDED:], _STATE_WORDS)

    def __repr__(self) -> str:
        return f"RRandom: R's Mersenne-Twister, with sample_kind {self.sample_kind!r}"

    def copy(self) -> Self:
        """Make a second stream that stands at the same place, as saving R's ``.Random.seed`` does.

        Returns
        -------
        RRandom
            The copy. Drawing from one of the two does not move the other.
        """
        return deepcopy(self)

    @with_hints_for_r
    def runif(self, n: int, min: float = 0, max: float = 1) -> Floats:
        """Draw uniform numbers, as R's ``runif`` does.

        Parameters
        ----------
        n : int
            How many to draw.
        min, max : float
            The ends of their range.

        Returns
        -------
        array
            The numbers.
        """
        n, low, high = _as_count(n, "n"), as_number(min, "min"), as_number(max, "max")
        if not -np.inf < low <= high < np.inf:
            raise InputError(f"min and max must be finite and in order, not {low:g} and {high:g}.")
        return np.full(n, low) if low == high else low + (high - low) * self._uniforms(n)

    @with_hints_for_r
    def rnorm(self, n: int, mean: float = 0, sd: float = 1) -> Floats:
        """Draw normal numbers, as R's ``rnorm`` does.

        Parameters
        ----------
        n : int
            How many to draw.
        mean, sd : float
            Their mean and their standard deviation.

        Returns
        -------
        array
            The numbers. R fills a matrix column by column, so ``matrix(rnorm(6), 2)`` is
            ``random.rnorm(6).reshape(2, -1, order="F")``.
        """
        n, mean, sd = _as_count(n, "n"), as_number(mean, "mean"), as_number(sd, "sd")
        if not (np.isfinite(mean) and 0 <= sd < np.inf):
            raise InputError(
                f"mean and sd must be finite, and sd 0 or more, not {mean:g} and {sd:g}."
            )
        if sd == 0:
            return np.full(n, mean)
        quantiles = map(NormalDist().inv_cdf, self._finer_uniforms(n, 2**27).tolist())
        return np.asarray(mean + sd * np.fromiter(quantiles, float, n))

    @with_hints_for_r
    def sample(self, x: Any, size: int | None = None, replace: bool = False) -> NDArray[Any]:
        """Draw a sample with equal probabilities, as R's ``sample`` does.

        Parameters
        ----------
        x : int or sequence
            The elements to draw from. A number stands for 1, 2, ..., x, counted from 1 as in R.
        size : int, optional
            How many to draw. By default all are drawn, which gives a permutation. A fraction is
            dropped, as in R.
        replace : bool
            Whether an element can be drawn again.

        Returns
        -------
        array
            The elements that were drawn.
        """
        is_count = np.ndim(x) == 0
        if np.ndim(x) > 1:
            raise InputError("x must be a number or a vector. To draw rows, sample their numbers.")
        n = as_whole_number(x, "x", 1, _GREATEST_POPULATION) if is_count else len(x)
        if as_flag(replace, "replace") and n > 0:
            drawn = self._indices(n, n if size is None else _as_count(size, "size"))
        else:
            count = n if size is None else _as_count(size, "Without replace, size", n)
            drawn = self._distinct_indices(n, count)
        return drawn + 1 if is_count else np.asarray(x)[drawn]

    def _uniforms(self, count: int) -> Floats:
        words = self._generator.random_raw(count)
        return np.where(words == 0, _FOR_A_WORD_OF_ZERO, words * 2.0**-32)

    def _indices(self, n: int, count: int) -> Ints:
        """Below n, with replacement."""
        if self.sample_kind == "Rounding":
            return (n * self._fractions(n, count)).astype(np.int64)
        bits, found = (n - 1).bit_length(), [np.empty(0, np.int64)]
        while count:  # never more attempts than are still needed, so that no word is lost
            attempts = np.zeros(count, np.uint64)
            for words in self._generator.random_raw((count, bits // 16 + 1)).T:
                attempts = attempts << 16 | words >> 16
            attempts &= np.uint64(2**bits - 1)
            found.append(attempts[attempts < n].astype(np.int64))
            count -= len(found[-1])
        return np.concatenate(found)

    def _fractions(self, n: int, count: int) -> Floats:
        return self._uniforms(count) if n < 2**31 else self._finer_uniforms(count, 2**25)

    def _finer_uniforms(self, count: int, steps: int) -> Floats:
        """From two words each: one picks a step, and the other a place within it."""
        coarse, fine = self._uniforms(2 * count).reshape(-1, 2).T
        return np.asarray((np.floor(steps * coarse) + fine) / steps)

    def _distinct_indices(self, n: int, count: int) -> Ints:
        if n > _MOST_TO_LIST and count <= n / 2:
            seen: dict[int, None] = {}
            while len(seen) < count:
                seen |= dict.fromkeys(self._indices(n, count - len(seen)).tolist())
            return np.array(list(seen), np.int64)
        # From the list 0, ..., n - 1, whose last entry moves into the place of each that is drawn.
        moved: dict[int, int] = {}
        drawn = np.empty(count, np.int64)
        for i, place in enumerate(self._places(n, n - count)):
            drawn[i], moved[place] = moved.get(place, place), moved.get(n - 1 - i, n - 1 - i)
        return drawn

    def _places(self, length: int, stop: int) -> Iterator[int]:
        """An index below each of the lengths `length`, `length - 1`, ..., `stop + 1`."""
        if self.sample_kind == "Rounding":
            lengths = np.arange(length, stop, -1)
            yield from (lengths * self._fractions(length, len(lengths))).astype(int).tolist()
            return
        words: list[int] = []
        while length > stop:
            bits, attempt = (length - 1).bit_length(), 0
            for _ in range(bits // 16 + 1):
                words = words or (self._generator.random_raw(length - stop) >> 16).tolist()[::-1]
                attempt = attempt << 16 | words.pop()
            if (attempt := attempt & (1 << bits) - 1) < length:
                yield attempt
                length -= 1

    @classmethod
    def _from_r(cls, random_seed: Floats) -> Self:
        """From R's `.Random.seed`, which is a code for the kinds, the position, and the words."""
        code, position, *words = random_seed.astype(np.int64).tolist()
        random = cls(0, "Rejection" if code >= 10_000 else "Rounding")
        random._go_to([word % 2**32 for word in words], position)
        return random

    def _for_r(self) -> Floats:
        """`.Random.seed` without its code."""
        state: Any = self._generator.state["state"]
        return np.append(state["pos"], state["key"].astype(np.int32)).astype(float)

    def _is_at(self, other: Self) -> bool:
        return np.array_equal(self._for_r(), other._for_r())

    def _words_until(self, other: Self, most: int) -> int | None:
        """How many uniform numbers to draw to reach the other's place, if not more than `most`."""
        ahead, drawn = deepcopy(self._generator), 0
        goal: Any = other._generator.state["state"]
        while drawn <= most:
            here: Any = ahead.state["state"]
            if here["pos"] <= goal["pos"] and np.array_equal(here["key"], goal["key"]):
                return int(drawn + goal["pos"] - here["pos"])
            drawn += len(ahead.random_raw(_STATE_WORDS - here["pos"] + 1))
        return None

    def _move_to(self, other: Self) -> None:
        self._generator.state = other._generator.state

    def _go_to(self, words: list[int], position: int) -> None:
        state: Any = {"key": np.array(words, np.uint32), "pos": position}
        self._generator.state = {"bit_generator": "MT19937", "state": state}


def _as_count(given: Any, argument: str, most: float = np.inf) -> int:
    """R drops the fraction, so that `0.7 * n` will do."""
    number = as_number(given, argument)
    return as_whole_number(int(number) if 0 <= number < np.inf else given, argument, 0, most)


# As for `set.seed`. An `RRandom` is drawn from, and so moves on.
RSeed: TypeAlias = int | RRandom | np.random.Generator | None


def as_r_random(seed: Any) -> RRandom:
    if seed is None or isinstance(seed, np.random.Generator):
        seed = np.random.default_rng(seed).integers(_GREATEST_SEED)
    return seed if isinstance(seed, RRandom) else RRandom(seed)
