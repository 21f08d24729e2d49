"""How a player chooses a card and a move: at random, or by a network.

A network plays many games side by side and remembers its answers: a third of the questions recur; the rest go in
whole vectors.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from atoll.kernels.arrays import new_integers, new_rows
from atoll.kernels.bits import trailing_zeros
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.lanes import LANES
from atoll.kernels.memory import as_doubles, as_lanes, load, store
from atoll.kernels.streams import GOLDEN, Stream, below
from atoll.problems.turtles.board import TURTLES, Board, outlook, outlook_after, rearmost
from atoll.problems.turtles.cards import HAND, MOVES, allowed_moves, mover_and_steps
from atoll.problems.turtles.network import SIGNALS, question_about, set_inputs, weigh

# For each set of turtles, lots that its members share equally. Looking one up avoids branches that cannot be predicted.
LOTS = 60
PICKS = np.array([np.resize([k for k in range(TURTLES) if bits >> k & 1], LOTS) for bits in range(1 << TURTLES)], "i1")

GAMES_AT_ONCE = 100
HASH_BITS = 13
REMEMBERED = 1 << HASH_BITS
SLOT, MOVE, ENTRY = range(3)


class Player(NamedTuple):
    weights: np.ndarray
    """Empty for the random player."""
    questions: np.ndarray
    answers: np.ndarray
    entries: np.ndarray
    """By a question's hash, where in `questions` it may be."""
    options: np.ndarray
    """For each game, rows of SLOT, MOVE and ENTRY."""
    option_counts: np.ndarray
    signals: np.ndarray


@compiled
def new_player(weights: np.ndarray) -> Player:
    questions, answers = new_integers(REMEMBERED + LANES), np.empty(REMEMBERED + LANES)
    entries, options = np.zeros(REMEMBERED, np.uint16), np.empty((GAMES_AT_ONCE, MOVES, 3), np.uint16)
    return Player(weights, questions, answers, entries, options, new_integers(GAMES_AT_ONCE), new_rows(SIGNALS, LANES))


@inlined
def random_choice(stream: Stream, board: Board, hand: np.ndarray) -> tuple[int, int]:
    """The slot of any card, and any move that it allows."""
    slot = below(stream, HAND)
    moves = allowed_moves(hand[slot], rearmost(board))
    first = trailing_zeros(moves)
    return slot, first + PICKS[moves >> first, below(stream, LOTS)]


@inlined
def kept_answers(asked: int) -> int:
    """All of them, or none if a move in every game might overfill the memory."""
    return asked if asked + GAMES_AT_ONCE * MOVES < REMEMBERED else 0


@inlined
def _entry_for(player: Player, question: int, asked: int) -> int:
    """Return the question's place among the first `asked`. A new question is put at the place `asked`."""
    hashed = np.uint64(question) * np.uint64(GOLDEN) >> np.uint64(64 - HASH_BITS)
    player.questions[asked] = question
    entry = min(player.entries[hashed], asked)
    entry = entry if player.questions[entry] == question else asked
    player.entries[hashed] = entry
    return entry


@inlined
def ask(player: Player, game: int, turtle: int, board: Board, hand: np.ndarray, asked: int) -> int:
    """List each move that the hand allows, once. Returns how many questions there are now."""
    options, before, last = player.options[game], outlook(board, turtle), rearmost(board)
    listed = count = 0
    for slot in range(HAND):
        fresh = allowed_moves(hand[slot], last) & ~listed
        listed |= fresh
        while fresh:
            move = trailing_zeros(fresh)
            mover, steps = mover_and_steps(move)
            question = question_about(turtle, before, outlook_after(board, mover, steps, turtle))
            entry = _entry_for(player, question, asked)
            options[count, SLOT], options[count, MOVE], options[count, ENTRY] = slot, move, entry
            asked += entry == asked
            count += 1
            fresh &= fresh - 1
    player.option_counts[game] = count
    return asked


@kernel
def answer(player: Player, answered: int, asked: int) -> None:
    signals = as_lanes(player.signals)
    for first in range(answered, asked, LANES):
        set_inputs(signals, load(player.questions, first))
        store(player.answers, first, weigh(as_doubles(player.weights), signals))


@inlined
def network_choice(player: Player, game: int) -> tuple[int, int]:
    """The slot and the move of lowest weight; of equals, the first."""
    options, best, lowest = player.options[game], 0, inf
    for k in range(player.option_counts[game]):
        weight = player.answers[options[k, ENTRY]]
        if weight < lowest:
            best, lowest = k, weight
    return int(options[best, SLOT]), int(options[best, MOVE])
