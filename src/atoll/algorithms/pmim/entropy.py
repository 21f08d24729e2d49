"""The Shannon entropy of a population of bit strings."""

import numpy as np

from atoll.algorithms.pmim.bit_strings import WORD_BITS
from atoll.kernels.arrays import new_integers, new_reals
from atoll.kernels.compiler import compiled, kernel
from atoll.kernels.maths import INVERSE_LN2, log
from atoll.kernels.memory import as_integers

_LOW_BIT_OF_EACH_BYTE, _FULL_BYTE = 0x0101010101010101, 255


@kernel
def _count_ones(genomes: np.ndarray, tallies: np.ndarray, counts: np.ndarray) -> None:
    """Each byte of a tally counts one bit position, so one addition serves eight, for up to 255 genomes."""
    size, width = genomes.shape
    for first in range(0, size, _FULL_BYTE):
        for i in range(first, min(first + _FULL_BYTE, size)):
            words = as_integers(genomes[i])
            for bit in range(8):
                row = as_integers(tallies[bit * width :])
                for k in range(width):
                    row[k] += (words[k] >> bit) & _LOW_BIT_OF_EACH_BYTE
        for k in range(tallies.size):
            for byte in range(8):
                counts[8 * k + byte] += (tallies[k] >> (8 * byte)) & _FULL_BYTE
            tallies[k] = 0


@compiled
def bit_entropy(genomes: np.ndarray, length: int) -> float:
    """The mean over the `length` bit positions of their entropy in bits: 0 if all genomes are equal, at most 1."""
    size, width = genomes.shape
    counts = new_integers(WORD_BITS * width)
    _count_ones(genomes, new_integers(8 * width), counts)
    positions_with = new_reals(size + 1, 0.0)
    for ones in counts:
        positions_with[ones] += 1.0
    total = 0.0
    for ones in range(1, size):
        p, q = ones / size, (size - ones) / size
        total -= positions_with[ones] * (p * log(p) + q * log(q))
    return total * INVERSE_LN2 / length
