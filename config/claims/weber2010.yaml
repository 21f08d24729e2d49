# What the seven articles of Weber (2010) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: Migration on a loss of fitness diversity improves the Turtle Race players.
    source: PI, Table 1
    headline: true
    gist: Migration improves players of the Turtle Race game
    finding: Our model of the game is not the article's. In ours, migration wins {} of the runs.
    test: better
    paired: true
    experiment: turtle-race
    labels: ["*-migration"]
    rivals: ["*-isolated"]
    islands: best_fitness
    substituted: &game Our game and players miss the article's results even without migration.
    note: Each island counts as a run, as in the article. In our CA and DE, migration never sets in.

  - claim: The evolution strategy trains the best players.
    source: PI, Table 1
    test: best
    experiment: turtle-race
    labels: [ES+-*]
    rivals: ["*"]
    islands: best_fitness
    substituted: *game

  - claim: The trained player is a challenge to expert people.
    source: PI, Table 3
    test: none
    note: The games against people cannot be repeated.

  - claim: DDE-EEPF beats four other distributed algorithms on most functions.
    source: PII, Tables 4 and 5
    headline: true
    gist: DDE-EEPF beats four other distributed DEs on most functions
    test: counts
    by: welch
    experiment: families
    labels: [DDE-EEPF]
    published_counts:
      PDE: {500: [13, 3, 8], 1000: [19, 4, 1]}
      IBDDE: {500: [23, 0, 1], 1000: [23, 1, 0]}
      DDE: {500: [18, 4, 2], 1000: [12, 6, 6]}
      PDE-WRI: {500: [14, 4, 6], 1000: [10, 11, 3]}
    fitted: true
    note: >-
      In PII to PVI, the rotated functions use our stand-in for the thesis's matrix, which is not published. The lead
      over PDE-WRI at D = 500 is lost on those functions alone.

  - claim: FACPDE beats two sequential and three distributed algorithms.
    source: PIII, Tables 4 and 5
    headline: true
    gist: FACPDE beats five other DEs
    test: counts
    experiment: inheritance
    labels: [FACPDE]
    published_counts:
      DE: {500: [24, 0, 0], 1000: [23, 1, 0]}
      DERSF: {500: [23, 1, 0], 1000: [23, 1, 0]}
      PDE: {500: [20, 3, 1], 1000: [22, 2, 0]}
      IBDDE: {500: [24, 0, 0], 1000: [23, 1, 0]}
      DDE: {500: [23, 1, 0], 1000: [21, 2, 1]}
    fitted: true

  - claim: On the unrotated functions, the six algorithms have the published means.
    source: PIII, Tables 2 and 3
    test: table
    experiment: inheritance
    labels: ["*"]
    functions: [ackley, alpine, axis_parallel, dejong, dropwave, griewangk, michalewicz, pathological, rastrigin,
                rosenbrock, schwefel, sum_of_powers, tirronen]
    options: &piii {published_tables: [PIII-2, PIII-3]}

  - claim: On the rotated functions, DE, PDE, IBDDE and FACPDE have the published means.
    source: PIII, Tables 2 and 3
    test: table
    experiment: inheritance
    labels: [DE, PDE, IBDDE, FACPDE]
    functions: [rotated_*]
    fitted_on: [rotated_griewangk, rotated_michalewicz, rotated_pathological, rotated_schwefel]
    options: *piii
    substituted: Our skewed map stands in for the thesis's matrix. The four functions that chose it do not count.

  - claim: They have those means under an orthogonal rotation, as the text describes it.
    source: PIII, Table 2
    test: table
    experiment: orthogonal-rotation
    labels: [DE, PDE, IBDDE, FACPDE]
    options: *piii
    substituted: The thesis does not give its rotation matrix, so ours is another.

  - claim: FACPDE has the published mean errors on CEC 2008.
    source: PIII, Table 10
    test: table
    experiment: cec2008
    labels: [FACPDE]
    control_experiment: dewsacc-cec2008
    options: {published_prefix: cec2008_}

  - claim: PRIDE, which migrates and injects a random point in every generation, beats PDE at any migration rate.
    source: PIV, Table 2 and Conclusion
    headline: true
    gist: &improve PRIDE, ERCPDE and PaCoDDE beat parallel DE
    finding: PRIDE wins {} of the runs.
    test: better
    experiment: injection
    labels: [PRIDE-1.0]
    rivals: [PDE-0.2, PDE-0.5, PDE-1.0]
    fitted: true

  - claim: Random injection does harm at a migration rate of 0.2.
    source: PIV, Table 3
    test: counts
    experiment: injection
    labels: [PRIDE-0.2]
    published_counts: {PDE-0.2: {500: [1, 3, 6]}}
    fitted: true

  - claim: Random injection mostly helps at a migration rate of 0.5.
    source: PIV, Table 3
    test: counts
    experiment: injection
    labels: [PRIDE-0.5]
    published_counts: {PDE-0.5: {500: [7, 1, 2]}}
    fitted: true

  - claim: Random injection always helps at a migration rate of 1.
    source: PIV, Table 3
    test: counts
    experiment: injection
    labels: [PRIDE-1.0]
    published_counts: {PDE-1.0: {500: [10, 0, 0]}}
    fitted: true

  - claim: Random scale factors for each island (ERCPDE-F) improve on PDE.
    source: PV, Table 3
    headline: true
    gist: *improve
    finding: ERCPDE wins {}.
    test: counts
    experiment: endemic
    labels: [ERCPDE-F]
    published_counts: {PDE: {500: [8, 2, 0]}}
    fitted: true

  - claim: Renewing the crossover rate as well does harm.
    source: PV, Table 3
    test: counts
    experiment: endemic
    labels: [ERCPDE-F]
    published_counts: {ERCPDE-CR+F: {500: [10, 0, 0]}}
    fitted: true

  - claim: Giving each island its own components (PaCoDDE) improves on PDE.
    source: PVI, Table 3a
    headline: true
    gist: *improve
    finding: PaCoDDE wins {}.
    test: counts
    experiment: decomposition
    labels: [PaCoDDE]
    published_counts: {PDE: {500: [10, 0, 0]}}
    fitted: true

  - claim: PaCoDDE beats the published results of DEwSAcc on seven of the ten functions.
    source: PVI, Tables 2 and 3a
    test: wins
    at_least: 7
    experiment: decomposition
    labels: [PaCoDDE]
    rivals: [DEwSAcc (published)]
    options: {published_columns: [DEwSAcc], published_tables: [PVI-2]}
    fitted: true

  - claim: PaCoDDE beats DEwSAcc on seven of the ten functions.
    source: PVI, Table 3a
    test: counts
    experiment: decomposition
    labels: [PaCoDDE]
    published_counts: {DEwSAcc: {500: [7, 0, 3]}}
    substituted: &settings No paper gives DEwSAcc's first subsets or its rule for bounds, and they decide its results.

  - claim: On the unrotated functions, DEwSAcc has the published means.
    source: PVI, Table 2
    test: table
    experiment: decomposition
    labels: [DEwSAcc]
    functions: [ackley, alpine, dejong, michalewicz, rastrigin, schwefel]
    options: {published_tables: [PVI-2]}
    substituted: *settings

  - claim: DEwSAcc has the mean errors that its own authors report on CEC 2008.
    source: Zamuda et al. (2008), Tables I to III
    test: table
    experiment: dewsacc-cec2008
    labels: [DEwSAcc]
    control_experiment: cec2008
    options: {published_tables: [Zamuda2008-I, Zamuda2008-II, Zamuda2008-III], published_prefix: cec2008_}
    substituted: Its first subsets were fitted to all seven of these functions.

  - claim: Up to D = 500, SOUPDE beats the published medians of DE, CHC and G-CMA-ES.
    source: PVII, Tables 16, 21, 26 and 31
    headline: true
    gist: &soupde SOUPDE beats DE, CHC and G-CMA-ES
    finding: Against the strongest, it wins {} of the functions up to D = 500.
    test: better
    experiment: soupde
    labels: [SOUPDE]
    rivals: [DE (published), CHC (published), G-CMA-ES (published)]
    dimensions: [50, 100, 200, 500]
    options: {published_columns: [DE, CHC, G-CMA-ES], published_prefix: soco_, statistic: median}
    fitted: true
    note: The shifts of F7 to F11, F15 and F19 are ours, since the special issue's are not to be had.

  - claim: At D = 1,000, SOUPDE beats the published medians of DE and CHC.
    source: PVII, Table 36
    headline: true
    gist: *soupde
    finding: At D = 1,000 it wins {}.
    test: better
    experiment: soupde
    labels: [SOUPDE]
    rivals: [DE (published), CHC (published)]
    dimensions: [1000]
    options: {published_columns: [DE, CHC], published_prefix: soco_, statistic: median}
    fitted: true
    note: By the article's own signed-rank test, our lead over DE is not significant.

  - claim: Shuffling and updating together beat doing neither.
    source: PVII, Tables 1 to 11
    test: better
    experiment: probabilities
    labels: ["ps=0.5, pu=0.5"]
    rivals: ["ps=0, pu=0"]
    fitted: true

  - claim: SOUPDE has the published median errors on the twelve functions whose shifts are known.
    source: &errors PVII, Tables 13, 18, 23, 28 and 33
    test: table
    experiment: soupde
    labels: [SOUPDE]
    functions: &known [F1, F2, F3, F4, F5, F6, F12, F13, F14, F16, F17, F18]
    fitted: true
    control_experiment: soupde-controls
    options: &medians {published_prefix: soco_, statistic: median}
    note: Where it is far off, both medians are below 10⁻¹¹.

  - claim: It has them too with its genes in the problem's own range, as its text reads.
    source: *errors
    test: table
    experiment: soupde-controls
    labels: [SOUPDE-text]
    functions: *known
    options: {<<: *medians, published_labels: {SOUPDE-text: SOUPDE}}
    note: Where it is far off, both medians are below 10⁻⁷.

  - claim: SOUPDE has the published median errors on the other seven functions.
    source: *errors
    test: table
    experiment: soupde
    labels: [SOUPDE]
    functions: [F7, F8, F9, F10, F11, F15, F19]
    options: *medians
    substituted: The shifts of these functions are ours, and the error on F8 depends on the size of its shift.
