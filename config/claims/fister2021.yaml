# What Fister et al. (2021) claim, in our words, and the test that decides each. docs/claims.md defines the tests.

readings:
  experiments: [comparison-short, lifetime-every-generation, inherited-age, swapped-strategies, divided-population]

claims:
  - claim: With two to five islands, gPVajDE is at least level with DE, jDE and SaDE.
    source: Fig. 5; Discussion, 4
    headline: true
    gist: gPVajDE, a DE on islands, is level with DE, jDE and SaDE
    finding: It wins {} of the runs against the strongest of them.
    test: level
    experiment: comparison
    labels: &few_islands ["c-[2-5]"]
    rivals: [DE, jDE, SaDE]

  - claim: L-SHADE and jSO stay ahead of gPVajDE.
    source: Fig. 5; Discussion, 4
    headline: true
    finding: gPVajDE wins {} of the runs against the weaker of them.
    test: worse
    experiment: comparison
    labels: *few_islands
    rivals: [L-SHADE, jSO]

  - claim: They also stay ahead of two islands alone, which Table 3 mostly prefers.
    source: Fig. 5; Discussion, 4
    test: worse
    experiment: comparison
    labels: [c-2]
    rivals: [L-SHADE, jSO]
    note: Table 1 prints a budget of 1,000 D evaluations. We use the 10,000 D that the suite prescribes.

  - claim: Two to six islands are best.
    source: Fig. 5; Comparative analysis
    headline: true
    finding: Depending on D, the best is {}, where c-n has n islands.
    test: best
    experiment: comparison
    labels: ["c-[2-6]"]
    rivals: [c-*]

  - claim: Non-linear size reduction (NLSR) beats linear reduction (LSR) in every dimension.
    source: Table 2; Discussion, 2
    headline: true
    gist: Non-linear size reduction beats linear reduction
    finding: The paper does not define its linear one. Against ours, it wins {} of the runs.
    test: better
    paired: true
    experiment: size-control
    labels: [NLSR c-*]
    rivals: [LSR c-*]
    substituted: The paper does not say how its LSR treats aging and births, so this LSR is ours.

  - claim: With two or three islands, diversity lasts longer than in DE, jDE and SaDE on F1 to F10.
    source: Discussion, 3
    headline: true
    gist: &diversity Two or three islands keep their diversity longer than DE, jDE and SaDE
    finding: Over a whole run, they beat the most diverse of those in {} of the runs.
    test: better
    experiment: diversity
    trace: diversity
    functions: &simple [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10]
    labels: [c-2, c-3]
    rivals: [DE, jDE, SaDE]
    note: The paper shows no measurement. This compares the median of its Eq. 12 over a run.

  - claim: The same holds in the last tenth of a run.
    source: Discussion, 3
    headline: true
    gist: *diversity
    finding: In its last tenth, they do in {}.
    test: better
    experiment: diversity
    trace: diversity
    after: 0.9
    functions: *simple
    labels: [c-2, c-3]
    rivals: [DE, jDE, SaDE]

  - claim: Over a whole run, it also holds per member.
    source: Discussion, 3
    test: better
    experiment: diversity
    trace: member_diversity
    functions: *simple
    labels: [c-2, c-3]
    rivals: [DE, jDE, SaDE]
    note: Eq. 12 is a sum, so it favours the larger population.

  - claim: With one island, gPVajDE ends with larger errors than DE, jDE and SaDE.
    source: Discussion, 3
    test: worse
    experiment: comparison
    labels: [c-1]
    rivals: [DE, jDE, SaDE]
    note: The paper speaks of worse results, which may mean errors or, as in the next claim, diversity.

  - claim: With one island, gPVajDE keeps less diversity than DE, jDE and SaDE.
    source: Discussion, 3
    test: worse
    experiment: diversity
    trace: diversity
    labels: [c-1]
    rivals: [DE, jDE, SaDE]

  - claim: gPVajDE can solve global optimisation problems.
    source: Discussion, 1
    test: solves
    experiment: comparison
    labels: [c-2, c-3]
    note: The paper sets no threshold, so this takes the claim at its weakest.

  - claim: Of eight maximum lifetimes, 24 is the best at D = 10.
    source: Fig. 2
    test: best
    experiment: aging
    dimensions: [10]
    labels: [MaxLT 24]
    rivals: [MaxLT *]

  - claim: Of eight maximum lifetimes, 32 is the best at D = 30.
    source: Fig. 2
    test: best
    experiment: aging
    dimensions: [30]
    labels: [MaxLT 32]
    rivals: [MaxLT *]

  - claim: Of eight maximum lifetimes, 36 is the best at D = 50.
    source: Fig. 2
    test: best
    experiment: aging
    dimensions: [50]
    labels: [MaxLT 36]
    rivals: [MaxLT *]
    note: A finding of ours is that 100, which the paper did not try, is better still in every dimension.

  - claim: Of 702 settings, two to four islands with a little migration are best.
    source: Fig. 4
    test: best
    experiment: landscape
    dimensions: [30, 50]
    labels: &valley ["n=[234], pm=0.00[123], *"]
    rivals: ["n=*"]

  - claim: The best of those settings has two islands at D = 10 and 50.
    source: Table 3
    test: best
    experiment: landscape
    dimensions: [10, 50]
    labels: ["n=2, *"]
    rivals: ["n=*"]

  - claim: The best of those settings has three islands at D = 30.
    source: Table 3
    test: best
    experiment: landscape
    dimensions: [30]
    labels: ["n=3, *"]
    rivals: ["n=*"]

  - claim: With two to four islands, a little migration beats none.
    source: Fig. 4; Table 3
    test: better
    experiment: landscape
    labels: *valley
    rivals: ["n=[234], pm=0, *"]
