title: "PMIM: islands that merge by entropy"
citation: Arellano-Verdejo et al. (2017)
published: ../published/arellano2017.csv
main_figure: overview
glossary:
  Island: Island is the island model with migration.
  GA: GA is a single population.
  "PMIM *2/3": With 2/3, a merged island keeps two thirds of its members.
  "PMIM random*": PMIM random merges islands at random, not by entropy.
claims: ../claims/arellano2017.yaml
readings: [../../docs/papers/arellano2017.md]

# The paper's Table 4 is Yao et al.'s first nine functions and their Griewank.
problems:
  - suite: yao1999
    functions: {f1: 1, f2: 2, f3: 3, f4: 4, f5: 5, f6: 6, f7: 7, f8: 8, f9: 9, f10: 11}
dimensions: [500]
runs: 100
# What the island model spends: 1,000 members for 8 rounds of 100 generations. Merging leaves some of it unspent.
budget: 800000

scales:
  quick:
    runs: 2
    budget: 128000
    parameters: {population: 160}
  smoke:
    dimensions: [10]
    budget: 51200
    parameters: {population: 64}
    at_most: {runs: 2, functions: 2}

definitions:
  # Table 5 has PMIM merge by entropy and keep one island's worth; Section 4 has it merge at random and keep two thirds.
  pmim: &pmim
    label: PMIM
    algorithm: pmim
    parameters: {generations: 100, pairing: entropy, survivors: one_island}
  pmim_two_thirds: &pmim_two_thirds
    label: PMIM 2/3
    algorithm: pmim
    parameters: {generations: 100, pairing: entropy, survivors: two_thirds}
  random: &random
    label: PMIM random
    algorithm: pmim
    parameters: {generations: 100, pairing: random, survivors: one_island}
  random_two_thirds: &random_two_thirds
    label: PMIM random 2/3
    algorithm: pmim
    parameters: {generations: 100, pairing: random, survivors: two_thirds}
  ring: &ring {label: Island, algorithm: island-model, parameters: {generations: 100}}
  savings: &savings
    control: Island
    labels: [Island, PMIM, PMIM 2/3, PMIM random, PMIM random 2/3]
    published_labels: {PMIM 2/3: PMIM, PMIM random: PMIM, PMIM random 2/3: PMIM}

experiments:
  functions:
    title: Merging against migration
    note: The paper does not describe its genetic algorithm, so this one is ours.
    configurations:
      - *pmim
      - *pmim_two_thirds
      - *random
      - *random_two_thirds
      - *ring
      - {label: GA, algorithm: single-population, parameters: {generations: 800}}
    outputs:
      - kind: published_improvement_table
        name: table-6
        title: "Table 6: improvement over the island model"
        options: *savings
      - kind: published_improvement
        name: improvement
        title: Improvement over the island model, beside Tables 6 and 13
        options: {<<: *savings, measures: [error, evaluations], note: Table 6 also has the savings in time.}
      - kind: published_improvement
        name: overview
        title: What PMIM saves, by the paper's Table 5
        options:
          {control: Island, labels: [Island, PMIM], measures: [error, evaluations], width: 3.85, footnote: false}
      - kind: rank_table
        name: table-7
        title: "Table 7: Friedman ranks"
        options: {labels: [PMIM, Island, GA], blocks: [mean]}
      - kind: holm_table
        name: tables-8-9
        title: "Tables 8 and 9: aligned Friedman ranks and Holm's procedure"
        options: {labels: [PMIM, Island, GA], control: PMIM, ranks: aligned}
      - kind: published_improvement_table
        name: table-13
        title: "Table 13: average improvement over the island model"
        options: {<<: *savings, rows: averages}
      - {kind: mean_table, name: errors}

  random-search:
    title: Random search as the third algorithm
    note: Tables 7-9 call the third algorithm RS, and the text calls it both a genetic algorithm and random search.
    scales:
      smoke: {skip: true}
      quick: {skip: true}
    configurations: [*pmim, *ring, {label: RS, algorithm: random-search}]
    outputs:
      - kind: holm_table
        name: tables-8-9-random
        title: "Tables 8 and 9 with random search: aligned Friedman ranks and Holm's procedure"
        options: {control: PMIM, ranks: aligned}

  jade:
    title: PMIM against JADE
    note: JADE spends the whole budget, and PMIM 56 % of it. The published JADE columns fit D = 100, not 500.
    configurations:
      - {label: JADE, algorithm: jade, parameters: {archive_rate: 0}}
      - {label: JADE-archive, algorithm: jade}
      - *pmim
    outputs:
      - kind: mean_table
        name: table-10
        title: "Table 10: quality of the solutions"
        options: {published_columns: [JADE, JADE-archive, PMIM]}

  entropy:
    title: Entropy of each island
    functions: [f1, f9]
    runs: 1
    note: A merged island takes the lower of its two numbers.
    traces: [entropy]
    configurations: [*pmim, *random_two_thirds, *ring]
    outputs:
      - kind: trace
        name: entropy
        title: "Fig. 1: the entropy of each island"
        options: {traces: [entropy], series: map, runs: median, y_label: Entropy per bit, y_scale: log}

  parking:
    title: Allocation of parking slots
    note: The cities, the coding and the penalty are ours; the paper's instances are not published.
    problems: [{suite: parking, prefix: city}]
    dimensions: [100]
    budget: 1000000
    # Table 11. Ten bits reach each of at most 800 slots.
    parameters: {population: 100, islands: 10, rounds: 10, generations: 1000, bits: 10}
    configurations: [*pmim, *pmim_two_thirds, *random, *random_two_thirds, *ring]
    scales:
      quick: {budget: 100000, parameters: {generations: 100}}
      smoke: {budget: 5000, parameters: {generations: 5}}
    outputs:
      - kind: published_improvement_table
        name: table-12
        title: "Table 12: improvement on the parking problem, in our own cities"
        options:
          <<: *savings
          measures: [evaluations, error]
          published_functions:
            city1: parking_1
            city2: parking_2
            city3: parking_3
            city4: parking_4
            city5: parking_5
            city6: parking_6
            city7: parking_7
            city8: parking_8
            city9: parking_9
