# What Fister et al. (2021) claim, in our words, and the test that decides each. docs/claims.md defines the tests.

readings:
  dimension: 10
  experiments: [lifetime-every-generation, inherited-age, swapped-strategies, divided-population]

claims:
  - claim: "Hypothesis 1: gPVajDE can solve global optimisation problems."
    test: solves
    experiment: comparison
    labels: [c-2, c-3]
    note: The paper sets no threshold, so this takes the claim at its weakest.

  - claim: "Hypothesis 2: non-linear size reduction (NLSR) beats linear reduction (LSR) in every dimension."
    gist: non-linear size reduction beats linear reduction
    headline: true
    test: better
    experiment: size-control
    labels: [NLSR c-*]
    rivals: [LSR c-*]
    note: The paper says only that LSR shrinks the population evenly, so how it meets aging and births is our reading.

  - claim: >-
      Hypothesis 3: with two or three islands, diversity lasts longer than in DE, jDE and SaDE on the unimodal and
      simple multimodal functions.
    test: better
    experiment: diversity
    trace: member_diversity
    functions: &simple [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10]
    labels: [c-2, c-3]
    rivals: [DE, jDE, SaDE]
    note: >-
      Eq. 12 is a sum over the members, so it is divided by their number. The test takes the median over each run, and
      so sees its middle.

  - claim: "Hypothesis 4: with two to five islands, gPVajDE is at least level with DE."
    test: level
    experiment: comparison
    labels: &few_islands [c-2, c-3, c-4, c-5]
    rivals: [DE]

  - claim: "Hypothesis 4: with two to five islands, gPVajDE is at least level with jDE."
    gist: gPVajDE with two to five islands is at least level with jDE
    headline: true
    test: level
    experiment: comparison
    labels: *few_islands
    rivals: [jDE]

  - claim: "Hypothesis 4: with two to five islands, gPVajDE is at least level with SaDE."
    test: level
    experiment: comparison
    labels: *few_islands
    rivals: [SaDE]

  - claim: L-SHADE and jSO stay ahead of gPVajDE.
    gist: L-SHADE and jSO stay ahead of gPVajDE
    headline: true
    test: worse
    experiment: comparison
    labels: *few_islands
    rivals: [L-SHADE, jSO]

  - claim: The best maximum lifetime at D = 10 is 24.
    test: best
    experiment: long-lifetimes
    dimensions: [10]
    labels: [MaxLT 24]
    rivals: [MaxLT *]
    note: &longer The paper's lifetimes end at 36, where the ranks still improve, so 100 and 1,000,000 were run as well.

  - claim: The best maximum lifetime at D = 30 is 32.
    test: best
    experiment: long-lifetimes
    dimensions: [30]
    labels: [MaxLT 32]
    rivals: [MaxLT *]
    note: *longer

  - claim: The best maximum lifetime at D = 50 is 36.
    test: best
    experiment: long-lifetimes
    dimensions: [50]
    labels: [MaxLT 36]
    rivals: [MaxLT *]
    note: *longer

  - claim: Two to four islands are best.
    gist: two to four islands are best
    headline: true
    test: best
    experiment: comparison
    labels: [c-2, c-3, c-4]
    rivals: [c-*]

  - claim: Over the whole landscape, two to four islands with a little migration are best.
    test: best
    experiment: landscape
    labels: &valley ["n=[234], pm=0.00[123], *"]
    rivals: ["n=*"]

  - claim: With two to four islands, a little migration beats none.
    test: better
    experiment: landscape
    labels: *valley
    rivals: ["n=[234], pm=0, *"]

  - claim: "Hypothesis 3: with one island, gPVajDE ends with larger errors than DE, jDE and SaDE."
    test: worse
    experiment: comparison
    labels: [c-1]
    rivals: [DE, jDE, SaDE]
    note: The paper speaks of worse results, which may mean errors or diversity. Each reading has its claim.

  - claim: >-
      Hypothesis 3: with two or three islands, more diversity is left in the last tenth of a run than in DE, jDE and
      SaDE, on the unimodal and simple multimodal functions.
    test: better
    experiment: diversity
    trace: member_diversity
    after: 0.9
    functions: *simple
    labels: [c-2, c-3]
    rivals: [DE, jDE, SaDE]
    note: Diversity is again that of one member.

  - claim: >-
      Hypothesis 3: with one island, gPVajDE keeps less diversity than DE, jDE and SaDE on the unimodal and simple
      multimodal functions.
    test: worse
    experiment: diversity
    trace: member_diversity
    functions: *simple
    labels: [c-1]
    rivals: [DE, jDE, SaDE]
    note: The paper says this of all four classes of function; diversity per member is kept for the first two.
