# yaml-language-server: $schema=../../workflow/schemas/study.schema.json
# snakemake --cores 8 --config studies=cec2006 scale=paper
title: The CEC2006 competition, with constraints

# 24 problems, each in its own dimension; 25 runs of 500,000 evaluations.
competition: cec2006
zero_below: 1e-8 # No rule of the competition. It keeps round-off out of the ranks and tests.

scales:
  quick:
    at_most: {runs: 5, budget: 20000}
  smoke:
    at_most: {runs: 2, budget: 600, functions: 3}

experiments:
  entries:
    title: Baselines and your own algorithms
    configurations:
      # To enter your own algorithm, uncomment this line. Its file is named relative to this one.
      # - {label: Mine, algorithm: "../../mine.py:search"}
      - {algorithm: epsilon-lshade}
      - {algorithm: epsilon-de}
      - {algorithm: lshade}
      - {algorithm: jde}
    outputs:
      - {kind: success_table, name: success}
      - {kind: comparison_table, name: errors, title: Errors and rank-sum tests}
      - {kind: summary_table, name: statistics, title: Five statistics of each algorithm}
      - {kind: critical_difference, name: ranks, title: Mean ranks}
      - {kind: convergence, name: convergence, options: {functions: [g02, g10, g13, g23]}}
