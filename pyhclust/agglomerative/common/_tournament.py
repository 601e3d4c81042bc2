"""A knockout tournament that keeps track of the least of an array of scores.

`winners[1]` is the champion, match m is played between the winners of 2m and 2m + 1, and the second
half of the array holds the players in order, so that a tie can go to either the first or the last.
"""

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper


def new_tournament(players: int) -> Ints:
    return np.empty(2 << (players - 1).bit_length(), np.int64)


@helper
def play_all(winners: Ints, scores: Floats, last_tie_wins: bool) -> None:
    places = len(winners) // 2
    for place in range(places):
        winners[places + place] = min(place, len(scores) - 1)  # the last player fills spare places
    for match in range(places - 1, 0, -1):
        _play(winners, scores, match, last_tie_wins)


@helper
def replay(winners: Ints, scores: Floats, player: int, last_tie_wins: bool) -> None:
    """Take account of a change in one score."""
    place, winner, score = len(winners) // 2 + player, player, scores[player]
    while place > 1:
        rival = winners[place ^ 1]
        tie_goes_to_rival = (place & 1 == 0) == last_tie_wins
        loses = (scores[rival] < score) | ((scores[rival] == score) & tie_goes_to_rival)
        winner, score = (rival if loses else winner), (scores[rival] if loses else score)
        place >>= 1
        winners[place] = winner


@helper
def champion(winners: Ints) -> int:
    player: int = winners[1]
    return player


@helper
def _play(winners: Ints, scores: Floats, match: int, last_tie_wins: bool) -> None:
    left, right = winners[2 * match], winners[2 * match + 1]
    tied = scores[right] == scores[left]
    winners[match] = right if (scores[right] < scores[left]) | (tied & last_tie_wins) else left
