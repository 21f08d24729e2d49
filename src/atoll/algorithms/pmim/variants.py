"""PMIM and the two models that it is set against, as settings of one loop."""

from atoll.algorithms.pmim.loop import ISLANDS, PAIRINGS, SURVIVORS, model
from atoll.basics.limits import MAX_POPULATION
from atoll.basics.parameters import Parameter

PMIM = model(
    "PMIM",
    "Islands of a binary GA or DE that merge in pairs until one is left (Arellano-Verdejo et al. 2017).",
    {
        "islands": ISLANDS,
        "pairing": Parameter("entropy", "The two islands of lowest entropy merge, or any two.", choices=PAIRINGS),
        "survivors": Parameter(
            "one_island", "A merged island keeps its best n / k members, or its best two thirds.", choices=SURVIVORS
        ),
    },
    merging=True,
)

ISLAND_MODEL = model(
    "Island model",
    "Islands of a binary GA or DE that send their best round a ring (as in Arellano-Verdejo et al. 2017).",
    {
        "islands": ISLANDS,
        "rounds": Parameter(8, "Rounds of evolution, with a migration between each and the next (r).", 1, 10**6),
        "migrants": Parameter(8, "An island's best, whose copies replace the next one's worst.", 0, MAX_POPULATION),
    },
)

SINGLE_POPULATION = model(
    "Single population", "A binary GA, or DE, with no islands (as in Arellano-Verdejo et al. 2017).", own={}
)
