# What Arellano-Verdejo et al. (2017) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: PMIM needs fewer evaluations than the island model.
    gist: PMIM needs fewer evaluations than the island model
    headline: true
    test: better
    measure: evaluations
    experiment: functions
    labels: [PMIM]
    rivals: [Island]
    note: This follows from its schedule, whatever the function.

  - claim: With the settings of Table 5, PMIM finds better solutions than the island model.
    gist: PMIM beats the island model with the settings of Table 5
    headline: true
    test: better
    experiment: functions
    labels: [PMIM]
    rivals: [Island]
    note: &ours >-
      The paper proposes its model for any evolutionary algorithm, and does not describe the one that it uses. Both sides
      here run ours.

  - claim: PMIM finds better solutions than a single population.
    test: better
    experiment: functions
    labels: [PMIM]
    rivals: [GA]
    substituted: The paper does not describe the single population's algorithm, so this one is ours.

  - claim: Merging by entropy is better than merging at random.
    test: better
    experiment: functions
    labels: [PMIM, PMIM 2/3]
    rivals: [PMIM random*]
    note: *ours

  - claim: PMIM is at least level with JADE.
    gist: PMIM is at least level with JADE
    headline: true
    test: level
    experiment: jade
    labels: [PMIM]
    rivals: [JADE, JADE-archive]
    substituted: This depends on the strength of PMIM's genetic algorithm, which is ours.
    note: PMIM spends 56 % of the budget that JADE does.

  - claim: PMIM allocates parking slots better than the island model.
    test: better
    experiment: parking
    labels: [PMIM]
    rivals: [Island]
    substituted: The cities are ours; the paper's are not published.

  - claim: Keeping two thirds of a merged island, as in Section 4, PMIM finds better solutions than the island model.
    gist: PMIM beats the island model if it keeps two thirds of a merged island
    headline: true
    test: better
    experiment: functions
    labels: [PMIM 2/3, PMIM random 2/3]
    rivals: [Island]
    note: *ours

  - claim: PMIM finds better solutions than random search.
    test: better
    experiment: random-search
    labels: [PMIM]
    rivals: [RS]
    note: This is the other reading of the paper's third algorithm. PMIM runs our genetic algorithm.
