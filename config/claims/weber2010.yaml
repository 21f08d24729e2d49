# What the seven articles of Weber (2010) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: "PI: migration on a loss of fitness diversity improves the Turtle Race players."
    test: better
    experiment: turtle-race
    labels: ["*-migration"]
    rivals: ["*-isolated"]
    islands: best_fitness
    note: &islands >-
      Each island is a sample, as in the article's Table 1; those that exchange members are not independent, so p
      flatters. Two runs could decide nothing, so this test was chosen after a trial with four islands had been seen.

  - claim: "PI: the evolution strategy trains the best players."
    test: best
    experiment: turtle-race
    labels: [ES+-*]
    rivals: ["*"]
    islands: best_fitness
    note: *islands

  - claim: "PI: the trained player is a challenge to expert people."
    test: none
    note: The games against people cannot be repeated.

  - claim: "PII: DDE-EEPF beats the four other distributed algorithms."
    test: better
    experiment: families
    labels: [DDE-EEPF]
    rivals: [PDE, IBDDE, DDE, PDE-WRI]

  - claim: "PIII: FACPDE beats two sequential and three distributed algorithms."
    test: better
    experiment: inheritance
    labels: [FACPDE]
    rivals: [DE, DERSF, PDE, IBDDE, DDE]

  - claim: "PIII: on the unrotated functions, DE, PDE, IBDDE and FACPDE have the published means."
    test: table
    experiment: inheritance
    labels: [DE, PDE, IBDDE, FACPDE]
    functions: [ackley, alpine, axis_parallel, dejong, dropwave, griewangk, michalewicz, pathological, rastrigin,
                rosenbrock, schwefel, sum_of_powers, tirronen]
    options: {published_tables: [PIII-2, PIII-3]}

  - claim: "PIII: they have the published means on the rotated functions too."
    test: table
    experiment: inheritance
    labels: [DE, PDE, IBDDE, FACPDE]
    functions: [rotated_*]
    options: {published_tables: [PIII-2, PIII-3]}
    note: >-
      The thesis does not give its rotation matrix, so ours is another. This claim was listed after a trial of three
      runs had shown differences.

  - claim: "PIV: random injection repairs the harm of migrating in every generation."
    test: better
    experiment: injection
    labels: [PRIDE-1.0]
    rivals: [PDE-1.0]

  - claim: "PV: random scale factors for each island improve on PDE."
    test: better
    experiment: endemic
    labels: [ERCPDE-F]
    rivals: [PDE]

  - claim: "PV: renewing the crossover rate as well does harm."
    test: better
    experiment: endemic
    labels: [ERCPDE-F]
    rivals: [ERCPDE-CR+F]

  - claim: "PVI: giving each island its own components improves on PDE."
    test: better
    experiment: decomposition
    labels: [PaCoDDE]
    rivals: [PDE]

  - claim: "PVII: shuffling and updating together beat doing neither."
    test: better
    experiment: probabilities
    labels: ["ps=0.5, pu=0.5"]
    rivals: ["ps=0, pu=0"]

  - claim: "PVII: SOUPDE has the published median errors."
    test: table
    experiment: soupde
    labels: [SOUPDE]
    options: {published_prefix: soco_, statistic: median}

  - claim: "PVII: SOUPDE is at least level with the published results of DE, CHC and G-CMA-ES."
    test: level
    experiment: soupde
    labels: [SOUPDE]
    rivals: [DE (published), CHC (published), G-CMA-ES (published)]
    options: {published_columns: [DE, CHC, G-CMA-ES], published_prefix: soco_}
