# What Zamuda, Brest and Mezura-Montes (2013) claim, in our words. docs/claims.md defines the tests.

claims:
  - claim: SPSRDEMMS has the mean errors of Tables I to III.
    gist: SPSRDEMMS, as its authors programmed it, has the published mean errors
    headline: true
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    note: &program It follows its authors' program where that differs from the text.

  - claim: The algorithm as the text describes it has the mean errors of Table I.
    gist: the algorithm of the paper's text has the published mean errors
    headline: true
    test: table
    experiment: ancestors
    dimensions: [10]
    labels: [SPSRDEMMS (text)]
    options: {published_labels: {SPSRDEMMS (text): SPSRDEMMS}}

  - claim: It has the running times of Table IV.
    test: none
    note: They belong to the authors' program and machine. Table IV here gives ours.

  - claim: SPSRDEMMS has the median errors of Tables I to III.
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    options: {statistic: median}
    note: *program

  - claim: SPSRDEMMS has the standard deviations of Tables I to III.
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    options: {statistic: std}
    note: *program

  - claim: SPSRDEMMS has the ranges, from the best run to the worst, of Tables I to III.
    test: table
    experiment: errors
    labels: [SPSRDEMMS]
    control_experiment: ancestors
    options: {statistic: range}
    note: *program
