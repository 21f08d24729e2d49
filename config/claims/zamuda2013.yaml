# What Zamuda, Brest and Mezura-Montes (2013) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: SPSRDEMMS has the published mean errors.
    source: Tables I to III
    headline: true
    gist: SPSRDEMMS has the mean errors of Tables I to III
    finding: Ours lie {} standard deviations away.
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    note: >-
      Our SPSRDEMMS follows its authors' program where that differs from the text. Its ancestors' errors are so similar
      that they match too, though less closely.

  - claim: SPSRDEMMS has the published median errors.
    source: Tables I to III
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    options: {statistic: median}

  - claim: SPSRDEMMS has the published standard deviations.
    source: Tables I to III
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    options: {statistic: std}

  - claim: SPSRDEMMS has the published ranges, from the best run to the worst.
    source: Tables I to III
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    options: {statistic: range}

  - claim: As its text describes it, SPSRDEMMS has the published mean errors.
    source: Tables I to III
    test: table
    experiment: ancestors
    labels: [SPSRDEMMS (text)]
    options: {published_labels: {SPSRDEMMS (text): SPSRDEMMS}}

  - claim: SPSRDEMMS has the published running times.
    source: Table IV
    test: none
    note: They belong to the authors' program and machine.
