"""A variant of jDE.

A run starts in the function that ALGORITHM, at the end, names as its `loop`. After each edit, run `atoll check` on this
file. In Atoll's manual, docs/variants.md says what to edit, and docs/parts.md describes what is imported here.

A @compiled function may make arrays. A @kernel may not, which keeps it fast, and an @inlined one is a small kernel.
A point is a row that is padded with zeros, so loop over `range(run.dimension)` and not over the row's length.
"""

import numpy as np

from atoll.parts import (
    POPULATION_TRACES,
    Algorithm,
    Parameter,
    Population,
    Run,
    Settings,
    compiled,
    copy_member,
    evaluate,
    inlined,
    kernel,
    make_trial,
    new_population,
    population_parameter,
    random_population,
    repair_parameter,
    running,
    three_others,
    trace_population,
    uniform,
)

# --- jDE's rule (Brest et al. 2006): each member carries an F and a CR, which a trial now and then draws afresh.

RENEWAL = Parameter(0.1, "Probability that a trial draws a new F, and likewise a new CR (τ1 and τ2).", 0, 1)
INITIAL_F = Parameter(0.5, "Each member's first scale factor.", 0, 2)
INITIAL_CR = Parameter(0.9, "Each member's first crossover rate.", 0, 1)


@inlined
def renew(run: Run, f: float, cr: float, probability: float) -> tuple[float, float]:
    """A new F is uniform in [0.1, 1) and a new CR in [0, 1)."""
    # Given that a draw is under the probability, their ratio is itself uniform.
    for_f, for_cr, stretch = uniform(run), uniform(run), 1.0 / probability
    new_f, new_cr = 0.1 + 0.9 * for_f * stretch, for_cr * stretch
    return new_f if for_f < probability else f, new_cr if for_cr < probability else cr


# --- jDE (Brest et al. 2006): rand/1/bin, with an F and a CR that evolve with each member.


@kernel
def generation(
    run: Run, settings: Settings, population: Population, trials: Population, f: np.ndarray, cr: np.ndarray
) -> None:
    """f and cr hold the members' values, and after them the trials'."""
    x, size = population.points, settings.population
    for i in range(size):
        f[size + i], cr[size + i] = renew(run, f[i], cr[i], settings.renewal_probability)
        r1, r2, r3 = three_others(run, size, i)
        # The mutant is x[r1] + F (x[r2] - x[r3]).
        make_trial(run, trials.points[i], x[i], cr[size + i], settings.repair, x[r1], (f[size + i], x[r2], x[r3]))
    evaluate(run, trials.points, size, trials.values)
    for i in range(size):
        if trials.values[i] <= population.values[i]:
            copy_member(population, i, trials, i)
            f[i], cr[i] = f[size + i], cr[size + i]
    trace_population(run, x, size)


@compiled
def search(run: Run, settings: Settings) -> None:
    size = settings.population
    population, trials = random_population(run, size), new_population(run, size)
    f, cr = np.full(2 * size, settings.initial_f), np.full(2 * size, settings.initial_cr)
    trace_population(run, population.points, size)
    while running(run):
        generation(run, settings, population, trials, f, cr)


ALGORITHM = Algorithm(
    title="mine",
    summary="A variant of jDE.",
    loop=search,
    parameters={
        "population": population_parameter(100),
        "initial_f": INITIAL_F,
        "initial_cr": INITIAL_CR,
        "renewal_probability": RENEWAL,
        "repair": repair_parameter("midpoint"),
    },
    members=lambda parameters, dimension: parameters["population"],
    traces=POPULATION_TRACES,
)
