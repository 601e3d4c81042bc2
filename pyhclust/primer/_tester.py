"""The settings of SIMPROF, for the methods that test one group of samples after another."""

from typing import Any, NamedTuple, Self

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_number, as_whole_number
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted, shown
from pyhclust.primer._profiles import ProfileTest, profile_test
from pyhclust.primer._samples import Samples
from pyhclust.runtime._arrays import Floats, Ints


class Tester(NamedTuple):
    """Tests groups of samples, each with a seed of its own."""

    table: Floats
    method: str
    mean_permutations: int
    permutations: int
    alpha: float
    seed: np.random.SeedSequence

    @classmethod
    def of(
        cls,
        samples: Samples,
        mean_permutations: Any,
        permutations: Any,
        alpha: Any,
        seed: np.random.SeedSequence,
    ) -> Self | None:
        """None for samples that have no table."""
        mean_permutations = as_whole_number(mean_permutations, "mean_permutations", 1)
        permutations = as_whole_number(permutations, "permutations", 1)
        if not 1 / (1 + permutations) <= as_number(alpha, "alpha") < 1:
            raise InputError(
                f"{named('alpha')} must be below 1, and at least {1 / (1 + permutations):.3g}, the "
                f"least p that {counted(permutations, 'permutation')} can give; got {shown(alpha)}."
            )
        if samples.table is None:
            return None
        return cls(
            samples.table, samples.method, mean_permutations, permutations, float(alpha), seed
        )

    def test(self, objects: Ints, with_envelope: bool = False) -> ProfileTest:  # noqa: PT028
        table, (seed,) = self.table[np.sort(objects)], self.seed.spawn(1)
        return profile_test(
            table, self.method, self.mean_permutations, self.permutations, seed, with_envelope
        )
