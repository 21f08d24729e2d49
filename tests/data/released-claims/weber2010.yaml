# What the seven articles of Weber (2010) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: "PI: migration on a loss of fitness diversity improves the Turtle Race players."
    gist: migration improves the Turtle Race players
    headline: true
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
    gist: DDE-EEPF beats its four rivals
    headline: true
    test: better
    experiment: families
    labels: [DDE-EEPF]
    rivals: [PDE, IBDDE, DDE, PDE-WRI]
    options: {published_tables: [PII-2, PII-3]}
    fitted: true
    note: &rotated The rotated functions use a fitted stand-in for the thesis's matrix, which is not published.

  - claim: "PIII: FACPDE beats two sequential and three distributed algorithms."
    gist: FACPDE beats its five rivals
    headline: true
    test: better
    experiment: inheritance
    labels: [FACPDE]
    rivals: [DE, DERSF, PDE, IBDDE, DDE]
    options: {published_tables: [PIII-2, PIII-3]}
    fitted: true
    note: *rotated

  - claim: "PIII: on the unrotated functions, DE, PDE, IBDDE and FACPDE have the published means."
    test: table
    experiment: inheritance
    labels: [DE, PDE, IBDDE, FACPDE]
    functions: [ackley, alpine, axis_parallel, dejong, dropwave, griewangk, michalewicz, pathological, rastrigin,
                rosenbrock, schwefel, sum_of_powers, tirronen]
    options: {published_tables: [PIII-2, PIII-3]}

  - claim: "PIII: under an orthogonal rotation, they have the published means on the rotated functions too."
    test: table
    experiment: orthogonal-rotation
    labels: [DE, PDE, IBDDE, FACPDE]
    options: {published_tables: [PIII-2, PIII-3]}
    substituted: The thesis does not give its rotation matrix, so ours is another.
    note: This claim was listed after a trial of three runs had shown differences.

  - claim: "PIV: random injection repairs the harm of migrating in every generation."
    test: better
    experiment: injection
    labels: [PRIDE-1.0]
    rivals: [PDE-1.0]
    fitted: true
    note: *rotated

  - claim: "PV: random scale factors for each island improve on PDE."
    gist: random scale factors improve on PDE
    headline: true
    test: better
    experiment: endemic
    labels: [ERCPDE-F]
    rivals: [PDE]
    fitted: true
    note: *rotated

  - claim: "PV: renewing the crossover rate as well does harm."
    test: better
    experiment: endemic
    labels: [ERCPDE-F]
    rivals: [ERCPDE-CR+F]
    fitted: true
    note: *rotated

  - claim: "PVI: giving each island its own components improves on PDE."
    gist: decomposition improves on PDE
    headline: true
    test: better
    experiment: decomposition
    labels: [PaCoDDE]
    rivals: [PDE]
    fitted: true
    note: *rotated

  - claim: "PVII: shuffling and updating together beat doing neither."
    test: better
    experiment: probabilities
    labels: ["ps=0.5, pu=0.5"]
    rivals: ["ps=0, pu=0"]
    fitted: true

  - claim: "PVII: as its text describes it, SOUPDE has the published median errors."
    test: table
    experiment: soupde-controls
    labels: [SOUPDE-text]
    options: {published_prefix: soco_, statistic: median, published_labels: {SOUPDE-text: SOUPDE}}
    note: &shifts The shifts of F7-F11, F15 and F19 are not the special issue's.

  - claim: "PVII: up to n = 500, SOUPDE is at least level with the published results of DE, CHC and G-CMA-ES."
    gist: SOUPDE is at least level with its published rivals up to n = 500
    headline: true
    test: level
    experiment: soupde
    labels: [SOUPDE]
    rivals: [DE (published), CHC (published), G-CMA-ES (published)]
    dimensions: [50, 100, 200, 500]
    options: {published_columns: [DE, CHC, G-CMA-ES], published_prefix: soco_}
    fitted: true
    note: *shifts

  - claim: "PIV: PRIDE, which migrates in every generation, beats PDE at its tuned migration rate."
    gist: PRIDE beats a tuned PDE
    headline: true
    test: better
    experiment: injection
    labels: [PRIDE-1.0]
    rivals: [PDE-0.2]
    fitted: true
    note: *rotated

  - claim: "PVI: PaCoDDE beats the published results of DEwSAcc on seven of the ten functions."
    test: wins
    at_least: 7
    experiment: decomposition
    labels: [PaCoDDE]
    rivals: [DEwSAcc (published)]
    options: {published_columns: [DEwSAcc], published_tables: [PVI-2]}
    fitted: true
    note: *rotated

  - claim: "PVI's rival DEwSAcc has the mean errors that its authors report on CEC 2008."
    test: table
    experiment: dewsacc-cec2008
    labels: [DEwSAcc]
    fitted: true
    control_experiment: cec2008
    options: {published_tables: [Zamuda2008-I, Zamuda2008-II, Zamuda2008-III], published_prefix: cec2008_}
    note: All seven functions were used to choose how long the first subsets last, so none is held out.

  - claim: "PIII: FACPDE has the published mean errors on CEC 2008."
    test: table
    experiment: cec2008
    labels: [FACPDE]
    control_experiment: dewsacc-cec2008
    options: {published_prefix: cec2008_}

  - claim: "PIII: under the skewed map, DE, PDE, IBDDE and FACPDE have the published means on the rotated functions."
    test: table
    experiment: inheritance
    labels: [DE, PDE, IBDDE, FACPDE]
    functions: [rotated_*]
    fitted_on: [rotated_griewangk, rotated_michalewicz, rotated_pathological, rotated_schwefel]
    options: {published_tables: [PIII-2, PIII-3]}
    substituted: The skewed map is a stand-in for the thesis's matrix, which is not published.

  - claim: "PVI: PaCoDDE beats DEwSAcc on seven of the ten functions."
    test: wins
    at_least: 7
    experiment: decomposition
    labels: [PaCoDDE]
    rivals: [DEwSAcc]
    options: {published_tables: [PVI-2]}
    fitted: true
    note: *rotated

  - claim: "PVI: on the unrotated functions, DEwSAcc has the published means."
    test: table
    experiment: decomposition
    labels: [DEwSAcc]
    functions: [ackley, alpine, dejong, michalewicz, rastrigin, schwefel]
    options: {published_tables: [PVI-2]}
    fitted: true
    note: One run on each of these functions was seen before the reading was kept, so none is held out.

  - claim: "PVII: with its genes in the unit cube, SOUPDE has the published median errors."
    test: table
    experiment: soupde
    labels: [SOUPDE]
    fitted_on: [F7, F9, F11, F15]
    control_experiment: soupde-controls
    options: {published_prefix: soco_, statistic: median}
    note: *shifts

  - claim: "PVII: at n = 1,000, SOUPDE is at least level with the published results of DE and CHC."
    gist: SOUPDE is at least level with its published rivals at n = 1,000
    headline: true
    test: level
    experiment: soupde
    labels: [SOUPDE]
    rivals: [DE (published), CHC (published)]
    dimensions: [1000]
    options: {published_columns: [DE, CHC], published_prefix: soco_}
    fitted: true
    note: >-
      The article has no results of G-CMA-ES in this dimension, so it has a claim of its own, which was listed after the
      runs had been seen. The shifts of F7-F11, F15 and F19 are not the special issue's.
