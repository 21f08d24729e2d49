"""Points as packed bit strings, with their crossover and mutation.

A variable is one of 2 ** bits levels, evenly spaced from end to end of the starting box. A genome is a row of 64-bit
words, held as doubles so that it is copied like a point. Variable j lies in lane j % 8, so that eight decode at once.
Bits that belong to no variable stay 0.
"""

from typing import Any

import numpy as np

from atoll.engine.run import Run, Settings
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.lanes import LANES, floor, fma, lanewise, minimum, splat
from atoll.kernels.maths import log
from atoll.kernels.memory import as_integers, load, store
from atoll.kernels.streams import Stream, uniform, word_at
from atoll.kernels.terms import Term, where

WORD_BITS = 64
# A double holds any level of this many bits, and adding 2 ** 52 leaves it in the low bits.
MOST_BITS = 52
_OFFSET, _OFFSET_BITS = 2.0**MOST_BITS, 0x4330000000000000


def _as_integer(number: Term) -> Term:
    """Rounded to the nearest."""
    return (number + _OFFSET).bits() ^ _OFFSET_BITS


def _as_real(integer: Term) -> Term:
    return (integer | _OFFSET_BITS).as_double() - _OFFSET


@lanewise
def _level_in(words: Any, shift: Any, top: Any, gray: Any) -> Any:
    code = level = (words.bits() >> _as_integer(shift)) & _as_integer(top)
    for span in (1, 2, 4, 8, 16, 32):
        level = level ^ (level >> span)
    return where(gray > 0.0, _as_real(level), _as_real(code))


@lanewise
def _with_level(words: Any, shift: Any, top: Any, gray: Any, share: Any) -> Any:
    """The words with the level nearest to this share of the range. A range of no width gives NaN, and level 0."""
    level = _as_integer(where(share > 0.0, minimum(share, 1.0), 0.0) * top)
    code = where(gray > 0.0, _as_real(level ^ (level >> 1)), _as_real(level))
    return (words.bits() | (_as_integer(code) << _as_integer(shift))).as_double()


@inlined
def genome_width(run: Run, bits: int) -> int:
    """The length of a genome's row, in words."""
    return -(-run.width // (LANES * (WORD_BITS // bits))) * LANES


@inlined
def _place_of(variable: int, bits: int) -> tuple[int, int]:
    """The word that holds a variable, and its lowest bit there."""
    vector, field = divmod(variable // LANES, WORD_BITS // bits)
    return vector * LANES + variable % LANES, field * bits


@kernel
def encode(run: Run, settings: Settings, genome: np.ndarray, point: np.ndarray) -> None:
    top = (1 << settings.bits) - 1
    for j in range(0, run.width, LANES):
        first, shift = _place_of(j, settings.bits)
        low, high = load(run.start_lower, j), load(run.start_upper, j)
        words = load(genome, first) if shift else splat(0.0)
        store(genome, first, _with_level(words, shift, top, settings.gray, (load(point, j) - low) / (high - low)))


@inlined
def decode(run: Run, settings: Settings, point: np.ndarray, genome: np.ndarray) -> None:
    bits, gray, lower, upper = settings.bits, settings.gray, run.start_lower, run.start_upper
    top = (1 << bits) - 1
    step, first, shift = 1.0 / top, 0, 0
    for j in range(0, point.size, LANES):
        low, high = load(lower, j), load(upper, j)
        share = _level_in(load(genome, first), shift, top, gray) * step
        store(point, j, minimum(fma(share, high - low, low), high))
        shift += bits
        if shift + bits > WORD_BITS:
            first, shift = first + LANES, 0


@inlined
def cross_uniformly(stream: Stream, child: np.ndarray, mother: np.ndarray, father: np.ndarray) -> None:
    """Each bit comes from either parent with equal chances."""
    words, hers, his, position = as_integers(child), as_integers(mother), as_integers(father), stream.counter
    for k in range(child.size):
        words[k] = hers[k] ^ ((hers[k] ^ his[k]) & np.int64(word_at(position + k)))
    stream.counter += child.size


@inlined
def flip_bits(run: Run, genome: np.ndarray, bits: int, log_unchanged: float) -> None:
    """Each bit stays with probability exp(log_unchanged). The gaps between flips are drawn, not a coin for each bit."""
    position = -1.0
    while log_unchanged < 0.0:
        position += 1.0 + floor(log(1.0 - uniform(run)) / log_unchanged)
        if position >= run.dimension * bits:
            return
        variable, bit = divmod(int(position), bits)
        word, shift = _place_of(variable, bits)
        as_integers(genome)[word] ^= 1 << (shift + bit)
