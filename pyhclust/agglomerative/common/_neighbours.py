"""Finding a slot's nearest neighbour to the right."""

import numpy as np

from pyhclust.agglomerative.common._slots import UNKNOWN, Slots
from pyhclust.agglomerative.common._tournament import replay, winner_of
from pyhclust.distances._condensed import row_span
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.jit._kernels import helper

# A row is searched in blocks of this many slots, most of which hold nothing nearer.
_BLOCK = 64


@helper
def find_neighbour(slots: Slots, slot: int, last_tie_wins: bool) -> None:
    row = slots.matrix[row_span(len(slots.size), slot)]
    position, slots.nearest[slot] = _least(row, slots.vacancy[slot + 1 :], last_tie_wins)
    slots.neighbour[slot] = UNKNOWN if position == UNKNOWN else slot + 1 + position


@helper
def refresh_neighbour(slots: Slots, slot: int, last_tie_wins: bool) -> None:
    find_neighbour(slots, slot, last_tie_wins)
    replay(slots.tournament, slots.nearest, slot, last_tie_wins)


@helper
def closest_slot(slots: Slots, last_tie_wins: bool) -> int:
    """The slot that is nearest to its neighbour. Unknown neighbours are found as they come up."""
    slot = winner_of(slots.tournament)
    while slots.neighbour[slot] == UNKNOWN and slots.nearest[slot] < np.inf:
        refresh_neighbour(slots, slot, last_tie_wins)
        slot = winner_of(slots.tournament)
    return slot


@helper
def _least(row: Floats, vacancy: Floats, last_tie_wins: bool) -> tuple[int, float]:
    position, least = UNKNOWN, np.inf
    for start in range(0, len(row), _BLOCK):
        block, hidden = row[start : start + _BLOCK], vacancy[start : start + _BLOCK]
        # A minimum of floats does not vectorise, but a count does, and it passes over most blocks.
        contenders = int(start == 0)
        for j in range(len(block) if start else 0):
            contenders += _beats(block[j] + hidden[j], least, last_tie_wins)
        if contenders:
            for j in range(len(block)):
                distance = block[j] + hidden[j]
                position = start + j if _beats(distance, least, last_tie_wins) else position
                least = distance if distance < least else least
    return (position if least < np.inf else UNKNOWN), least


@helper
def _beats(distance: float, least: float, last_tie_wins: bool) -> bool:
    return distance <= least if last_tie_wins else distance < least
