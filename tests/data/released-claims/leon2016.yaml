# What Leon and Xiong (2016) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: GADE has the mean errors of Table 5.
    gist: GADE has the published mean errors at D = 30
    headline: true
    test: table
    experiment: dimension-30
    labels: [GADE]

  - claim: The four other rules for F and CR have the mean errors of Table 5.
    test: table
    experiment: dimension-30
    labels: ["*-P"]

  - claim: Basic DE has the mean errors of Table 5.
    test: table
    experiment: dimension-30
    labels: [DE]

  - claim: At D = 30, GADE has the lowest sum of relative errors of the six.
    gist: GADE is the best of six algorithms by relative error at D = 30
    headline: true
    test: place
    place: 1
    experiment: dimension-30
    labels: [GADE]
    note: Our basic DE is weaker than the published one, which changes the sums.

  - claim: At D = 10, GADE has the second lowest sum of relative errors.
    test: place
    place: 2
    experiment: dimension-10
    labels: [GADE]

  - claim: At D = 30, GADE beats basic DE.
    gist: GADE beats basic DE at D = 30
    headline: true
    test: better
    experiment: dimension-30
    labels: [GADE]
    rivals: [DE]

  - claim: At D = 30, GADE is at least level with the four other rules.
    test: level
    experiment: dimension-30
    labels: [GADE]
    rivals: [SaDE-P, JADE-P, SHADE-P, MDE_pBX-P]

  - claim: GADE has the mean errors of Table 2.
    test: table
    experiment: dimension-10
    labels: [GADE]

  - claim: The four other rules for F and CR have the mean errors of Table 2.
    test: table
    experiment: dimension-10
    labels: ["*-P"]

  - claim: Basic DE has the mean errors of Table 2.
    test: table
    experiment: dimension-10
    labels: [DE]

  - claim: With CR = 0.85 and donors that may repeat, basic DE has the mean errors of Table 5.
    test: table
    experiment: fitted-de
    labels: [DE-fitted]
    fitted_on: [f2, f3, f9, f10]
    options: &fitted {published_labels: {DE-fitted: DE}}

  - claim: With CR = 0.85 and donors that may repeat, basic DE has the mean errors of Table 2.
    test: table
    experiment: fitted-de-10
    labels: [DE-fitted]
    fitted: true
    control_experiment: dimension-10
    options: *fitted

  - claim: At D = 30, GADE also has the lowest sum of relative errors beside that basic DE.
    test: place
    place: 1
    experiment: fitted-de
    labels: [GADE]
    rivals: ["*-P", DE-fitted]
    fitted: true
    options: *fitted
