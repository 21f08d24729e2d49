# What Leon and Xiong (2016) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: At D = 30, GADE has the lowest sum of relative errors of the six.
    source: Table 7
    headline: true
    gist: GADE has the lowest relative errors of six algorithms at D = 30
    finding: They sum to {}.
    test: place
    place: 1
    experiment: dimension-30
    labels: [GADE]
    note: A relative error is a share of the worst mean, and our basic DE is much weaker than the published one.

  - claim: It also has the lowest sum beside a basic DE that is fitted to Table 5.
    source: Table 7
    test: place
    place: 1
    experiment: fitted-de
    labels: [GADE]
    rivals: ["*-P", DE-fitted]
    fitted: true
    options: &fitted {published_labels: {DE-fitted: DE}}

  - claim: At D = 30, GADE has the published mean errors.
    source: Table 5
    headline: true
    gist: &errors The six algorithms have the mean errors of Table 5
    finding: GADE's lie {} standard deviations away.
    test: table
    experiment: dimension-30
    labels: [GADE]

  - claim: At D = 30, its five rivals have the published mean errors.
    source: Table 5
    headline: true
    gist: *errors
    finding: Its rivals' lie {} away.
    test: table
    experiment: dimension-30
    labels: ["*-P", DE]

  - claim: At D = 30, GADE beats four rivals on most functions, and draws with SHADE-P.
    source: Table 6
    headline: true
    gist: &most GADE beats four of its five rivals on most functions
    finding: At D = 30, it wins {}.
    test: counts
    by: means
    experiment: dimension-30
    labels: [GADE]
    published_counts:
      SaDE-P: {30: [13, 10, 2]}
      JADE-P: {30: [12, 10, 3]}
      SHADE-P: {30: [7, 11, 7]}
      MDE_pBX-P: {30: [16, 6, 3]}
      DE: {30: [19, 4, 2]}

  - claim: GADE avoids the local optima of f25 better than its rivals.
    source: Section 5.4; Fig. 1b
    test: better
    experiment: dimension-30
    functions: [f25]
    labels: [GADE]
    rivals: [SaDE-P, JADE-P, SHADE-P, MDE_pBX-P, DE]

  - claim: At D = 10, GADE has the second lowest sum of relative errors.
    source: Table 4
    test: place
    place: 2
    experiment: dimension-10
    labels: [GADE]

  - claim: At D = 10, GADE beats four rivals on most functions, and loses to SHADE-P.
    source: Table 3
    headline: true
    gist: *most
    finding: At D = 10, it wins {}.
    test: counts
    by: means
    experiment: dimension-10
    labels: [GADE]
    published_counts:
      SaDE-P: {10: [7, 3, 2]}
      JADE-P: {10: [9, 2, 1]}
      SHADE-P: {10: [2, 4, 6]}
      MDE_pBX-P: {10: [7, 3, 2]}
      DE: {10: [6, 4, 2]}

  - claim: At D = 10, GADE has the published mean errors.
    source: Table 2
    test: table
    experiment: dimension-10
    labels: [GADE]

  - claim: At D = 10, its five rivals have the published mean errors.
    source: Table 2
    test: table
    experiment: dimension-10
    labels: ["*-P", DE]

  - claim: With CR = 0.85 and donors that may repeat, basic DE has the published mean errors at D = 30.
    source: Table 5
    test: table
    experiment: fitted-de
    labels: [DE-fitted]
    fitted_on: [f2, f3, f9, f10]
    options: *fitted
    note: The four functions that were used to choose these settings do not count.

  - claim: With those settings, basic DE has the published mean errors at D = 10.
    source: Table 2
    test: table
    experiment: fitted-de-10
    labels: [DE-fitted]
    fitted: true
    control_experiment: dimension-10
    options: *fitted
