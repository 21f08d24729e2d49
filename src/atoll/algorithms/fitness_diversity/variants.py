"""Four searches for a noisy objective, each on islands with fitness-diversity migration."""

from atoll.algorithms.fitness_diversity.loop import REEVALUATE, on_islands
from atoll.basics.parameters import Parameter

FD_CA = on_islands(
    "ca",
    "FD-CA",
    "Chellapilla and Fogel's evolutionary programming with linear ranking",
    {
        "sigma": Parameter(0.05, "The first step size, in the units of the variables.", 0, 1e100),
        "pressure": Parameter(1.7, "Children that the best member can expect (sp).", 1, 2),
    },
)

FD_PSO = on_islands(
    "pso",
    "FD-PSO",
    "Particle swarm optimisation",
    {
        "phi1": Parameter(2.0, "Pull towards the best point of the particle itself.", 0, 4),
        "phi2": Parameter(2.0, "Pull towards the best point of the island.", 0, 4),
        "speed_limit": Parameter(0.2, "The largest step, as a share of the range of a variable.", 0, 1000),
        "reevaluate": REEVALUATE,
    },
)

FD_DE = on_islands(
    "de",
    "FD-DE",
    "DE/rand/1/bin",
    {
        "f": Parameter(0.7, "Scale factor.", 0, 2),
        "cr": Parameter(0.3, "Crossover rate.", 0, 1),
        "reevaluate": REEVALUATE,
    },
)

FD_ES = on_islands(
    "es",
    "FD-ES+",
    "A (μ + μ) evolution strategy with n step sizes",
    {
        "sigma": Parameter(0.1, "The first step size, in the units of the variables.", 0, 1e100),
        "reevaluate": REEVALUATE,
    },
)
