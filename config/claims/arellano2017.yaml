# What Arellano-Verdejo et al. (2017) claim, in our words. docs/claims.md defines the tests.
# Table 5 and Section 4 describe different mergers, so the main claims are tested under both.

claims:
  - claim: With the settings of Table 5, PMIM saves 41 % of the island model's evaluations.
    source: Tables 6 and 13
    headline: true
    gist: &saves Merging islands (PMIM) saves 41 % of the evaluations
    finding: With the settings of its Table 5, it saves {}.
    test: saving
    measure: evaluations
    percent: 41.24
    experiment: functions
    labels: [PMIM]
    rivals: [Island]
    note: The saving follows from the schedule, whatever the function and the genetic algorithm.

  - claim: With the settings of Section 4, PMIM saves 41 % of the island model's evaluations.
    source: Tables 6 and 13
    headline: true
    gist: *saves
    finding: With those of its Section 4, it saves {}.
    test: saving
    measure: evaluations
    percent: 41.24
    experiment: functions
    labels: [PMIM random 2/3]
    rivals: [Island]

  - claim: With the settings of Table 5, PMIM finds better solutions than the island model.
    source: Tables 6 to 9
    headline: true
    gist: &better Merging also finds better solutions
    finding: With Table 5's settings, it wins {} of the runs.
    test: better
    experiment: functions
    labels: [PMIM]
    rivals: [Island]
    note: >-
      The paper proposes its model for any evolutionary algorithm, and does not describe the one that it uses. Both sides
      here run ours.

  - claim: With the settings of Section 4, PMIM finds better solutions than the island model.
    source: Tables 6 to 9
    headline: true
    gist: *better
    finding: With Section 4's, it wins {}.
    test: better
    experiment: functions
    labels: [PMIM random 2/3]
    rivals: [Island]

  - claim: Merging the islands of lowest entropy is better than merging at random.
    source: Abstract; Section 3
    test: better
    paired: true
    experiment: functions
    labels: [PMIM, PMIM 2/3]
    rivals: [PMIM random*]
    note: The paper calls the entropy its more relevant idea, but does not test it.

  - claim: PMIM finds better solutions than a single population.
    source: Tables 7 to 9
    test: better
    experiment: functions
    labels: [PMIM]
    rivals: [GA]
    substituted: The paper does not describe the single population's algorithm, so this one is ours.

  - claim: PMIM finds better solutions than random search.
    source: Tables 7 to 9
    test: better
    experiment: random-search
    labels: [PMIM]
    rivals: [RS]
    note: This is the other reading of the paper's third algorithm.

  - claim: PMIM is at least level with JADE.
    source: Table 10
    test: level
    experiment: jade
    labels: [PMIM]
    rivals: [JADE, JADE-archive]
    substituted: This depends on the strength of PMIM's genetic algorithm, which is ours.

  - claim: On the parking problem, PMIM saves 33 % of the evaluations on average.
    source: Table 12
    test: saving
    measure: evaluations
    percent: 32.59
    experiment: parking
    labels: [PMIM]
    rivals: [Island]
    note: The text says only "more than 30 %", which holds. The cities are ours, but the saving does not depend on them.

  - claim: PMIM saves 11 % of the running time.
    source: Table 13
    test: none
    note: The paper's islands have a core each, and ours share one.
