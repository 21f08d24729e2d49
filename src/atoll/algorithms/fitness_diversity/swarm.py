"""The first form of particle swarm optimisation (Kennedy and Eberhart 1995): one leader, and no inertia weight."""

from atoll.algorithms.fitness_diversity.members import Members
from atoll.engine.run import Run, Settings
from atoll.kernels.compiler import kernel
from atoll.kernels.lanes import LANES, fma, maximum, minimum
from atoll.kernels.memory import load, store
from atoll.kernels.streams import uniforms
from atoll.operators.ranking import best_of


@kernel
def fly(run: Run, settings: Settings, bests: Members, particles: Members) -> None:
    """Pull each particle towards its own best point and the best of them all, and move it."""
    leader = bests.points[best_of(bests.values, 0, bests.values.size)]
    for i in range(bests.values.size):
        position, velocity = particles.points[i], particles.steps[i]
        for j in range(0, position.size, LANES):
            x, limit = load(position, j), settings.speed_limit * (load(run.start_upper, j) - load(run.start_lower, j))
            v = fma(settings.phi1 * uniforms(run), load(bests.points[i], j) - x, load(velocity, j))
            v = fma(settings.phi2 * uniforms(run), load(leader, j) - x, v)
            v = maximum(minimum(v, limit), -limit)
            store(velocity, j, v)
            store(position, j, x + v)
