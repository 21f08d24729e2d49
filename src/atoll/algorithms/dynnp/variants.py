"""SPSRDEMMS and its two ancestors, as settings of one loop."""

from atoll.algorithms.dynnp.loop import BEST_PART_PARAMETERS, halving_algorithm

# The two ancestors are as Zamuda et al. (2013) describe them.
DYNNP_DE = halving_algorithm(
    "dynNP-DE",
    "jDE on a population that halves in stages (Brest and Maučec 2008).",
    without=("best_share", *BEST_PART_PARAMETERS),
)

JDE_MMS = halving_algorithm(
    "jDE-MMS",
    "dynNP-DE that uses best/1 one time in four once it has under 100 members (Zamuda and Brest 2012).",
    without=BEST_PART_PARAMETERS,
    best_share=0.25,
)

# Where the authors' program departs from their text, the defaults follow the program.
SPSRDEMMS = halving_algorithm(
    "SPSRDEMMS",
    "jDE on a halving population whose last members follow a best point of their own (Zamuda et al. 2013).",
    best_members=6,
    schedule="cumulative",
    rounding="up",
    forced_gene=False,
)
