"""The options of the commands that draw R's random numbers."""

from dataclasses import dataclass

import click

import pyhclust as ph
from pyhclust.cli.options._declaring import ignored, option


@dataclass(frozen=True)
class RSeed:
    seed: int | None = option(
        type=int, metavar="N", help="Draw the random numbers that follow R's set.seed(N)."
    )
    sample_kind: str = option(
        type=click.Choice(["Rejection", "Rounding"]),
        default="Rejection",
        help="With --seed, give Rounding to draw as R did before version 3.6.0.",
    )

    def stream(self) -> "ph.RRandom | None":
        if self.seed is None:
            ignored("sample_kind", since="it applies only with --seed")
            return None
        return ph.RRandom(self.seed, self.sample_kind)
