"""A generational genetic algorithm on bit strings: binary tournaments, uniform crossover, bit flips and one elite.

The rows of its populations are genomes, and `points` is room for them decoded.
"""

import numpy as np

from atoll.algorithms.pmim.bit_strings import MOST_BITS, cross_uniformly, decode, encode, flip_bits
from atoll.basics.parameters import Parameter
from atoll.engine.run import Run, Settings, evaluate
from atoll.kernels.arrays import copy_row
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.maths import log
from atoll.kernels.streams import Stream, below, uniform
from atoll.operators.population import Population, copy_member, draw_point
from atoll.operators.ranking import best_of, worst_of

GENETIC_PARAMETERS = {
    "bits": Parameter(32, "Bits for each variable, in the GA's genomes and in the entropy.", 1, MOST_BITS),
    "gray": Parameter(True, "The bits are a Gray code, not a plain binary number."),
    "crossover_probability": Parameter(0.9, "Chance that a child of the GA has two parents.", 0, 1),
    "mutated_bits": Parameter(1.0, "Bits that flip in a child of the GA, on average; at most half of them do.", 0),
}


@kernel
def draw_genomes(run: Run, settings: Settings, members: Population, points: np.ndarray) -> None:
    """Evaluate the points that every algorithm starts from, moved to their nearest levels. The user's is not moved."""
    size = members.values.size
    for i in range(size):
        is_given = run.first_point != 0
        draw_point(run, points[i])
        encode(run, settings, members.points[i], points[i])
        if not is_given:
            decode(run, settings, points[i], members.points[i])
    evaluate(run, points, size, members.values)


@inlined
def _tournament(stream: Stream, values: np.ndarray) -> int:
    first, second = below(stream, values.size), below(stream, values.size)
    return second if values[second] < values[first] else first


@kernel
def breed(run: Run, settings: Settings, members: Population, children: Population, points: np.ndarray) -> None:
    """One generation, which evaluates as many children as there are members."""
    genomes, size = members.points, members.values.size
    log_unchanged = log(1.0 - min(settings.mutated_bits / (run.dimension * settings.bits), 0.5))
    for i in range(size):
        child, mother = children.points[i], genomes[_tournament(run, members.values)]
        if uniform(run) < settings.crossover_probability:
            cross_uniformly(run, child, mother, genomes[_tournament(run, members.values)])
        else:
            copy_row(child, mother)
        flip_bits(run, child, settings.bits, log_unchanged)
        decode(run, settings, points[i], child)
    evaluate(run, points, size, children.values)
    elite = best_of(members.values, 0, size)
    if members.values[elite] < children.values[best_of(children.values, 0, size)]:
        copy_member(children, worst_of(children.values, 0, size), members, elite)
    for i in range(size):
        copy_member(members, i, children, i)
