"""A tournament tree: a priority queue that keeps track of the least of an array of scores.

`winners[m]` is the index of the score that wins match m, which is played between the winners of 2m
and 2m + 1. Match 1 is the final. The second half of the array holds all the indices in order, so,
unlike in a heap, a tie can be given to either the first or the last.
"""

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper


def new_tournament(players: int) -> Ints:
    return np.empty(2 << (players - 1).bit_length(), np.int64)


@helper
def play_all(winners: Ints, scores: Floats, last_tie_wins: bool) -> None:
    entries = len(winners) // 2
    for entry in range(entries):
        winners[entries + entry] = min(entry, len(scores) - 1)  # the last score fills spare entries
    for match in range(entries - 1, 0, -1):
        _play(winners, scores, match, last_tie_wins)


@helper
def replay(winners: Ints, scores: Floats, player: int, last_tie_wins: bool) -> None:
    """Take account of a change in one score."""
    match, winner, score = len(winners) // 2 + player, player, scores[player]
    while match > 1:
        rival = winners[match ^ 1]
        tie_goes_to_rival = (match & 1 == 0) == last_tie_wins
        loses = (scores[rival] < score) | ((scores[rival] == score) & tie_goes_to_rival)
        winner, score = (rival if loses else winner), (scores[rival] if loses else score)
        match >>= 1
        winners[match] = winner


@helper
def winner_of(winners: Ints) -> int:
    player: int = winners[1]
    return player


@helper
def _play(winners: Ints, scores: Floats, match: int, last_tie_wins: bool) -> None:
    left, right = winners[2 * match], winners[2 * match + 1]
    tied = scores[right] == scores[left]
    winners[match] = right if (scores[right] < scores[left]) | (tied & last_tie_wins) else left
